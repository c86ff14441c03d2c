package kernel

import "saltus/core/internal/expr"

// Assignments collects the contents of a Block. All values are computed before any is stored.
type Assignments struct {
	cells  []Cell
	values []*expr.Node
}

// Set assigns value to c.
func (a *Assignments) Set(c Cell, value *expr.Node) {
	a.cells, a.values = append(a.cells, c), append(a.values, value)
}

// SetAll assigns each of values to the matching cell.
func (a *Assignments) SetAll(cells []Cell, values []*expr.Node) {
	for i, c := range cells {
		a.Set(c, values[i])
	}
}

// Block is straight-line code.
type Block struct {
	code []instruction
	// before has the blocks that serve the program's table first. In one of those, bands is set.
	before []*Block
	bands  *bandLoop
}

// Two instructions are not operations of the graph, and borrow the numbers of leaves.
const (
	move = expr.Cell
	// addProduct is a + b × c with both roundings. It halves the tape's work on a step.
	addProduct = expr.Bound
)

// instruction is to = op(a, b, c). Operands that op does not have repeat a. For an integral, c
// indexes Program.integrals.
type instruction struct {
	op          expr.Op
	to, a, b, c Cell
}

// Block compiles the assignments that fill makes. Their only free leaves must be cells.
func (p *Program) Block(fill func(*Assignments)) *Block {
	var a Assignments
	fill(&a)
	for i, value := range a.values {
		a.values[i] = p.lower(value)
	}
	var before []*Block
	if p.table != nil {
		before = p.table.split(&a)
	}
	b := p.assembled(a)
	b.before = before
	return b
}

func (p *Program) assembled(a Assignments) *Block {
	b := &Block{code: p.assemble(a, &p.scratch)}
	p.length += len(b.code)
	return b
}

// assembler orders a block's nodes and finds each a cell, reusing those that are done with.
type assembler struct {
	program *Program
	code    []instruction
	home    map[*expr.Node]Cell
	// pending counts the readers that a node is still waiting for.
	pending map[*expr.Node]int
	// direct holds values that can be computed straight into their destination.
	direct  map[*expr.Node]Cell
	scratch *[]Cell
	used    int
	free    []Cell
}

func (p *Program) assemble(a Assignments, scratch *[]Cell) []instruction {
	s := assembler{
		program: p, scratch: scratch,
		home: map[*expr.Node]Cell{}, pending: map[*expr.Node]int{}, direct: map[*expr.Node]Cell{},
	}
	read := map[Cell]bool{}
	for _, value := range a.values {
		s.count(value, read)
	}
	for i, c := range a.cells {
		if !read[c] {
			s.direct[a.values[i]] = c
		}
	}
	// The stores come in order, so only a cell that is written before it is copied must be saved.
	sources, written := make([]Cell, len(a.cells)), map[Cell]bool{}
	for i, value := range a.values {
		sources[i] = s.emit(value)
		if value.Op == expr.Cell && written[sources[i]] {
			sources[i] = s.move(s.borrow(), sources[i])
		}
		written[a.cells[i]] = true
	}
	for i, c := range a.cells {
		if sources[i] != c {
			s.move(c, sources[i])
		}
	}
	return s.code
}

// count books a reader of n, and notes the cells that n reads.
func (s *assembler) count(n *expr.Node, read map[Cell]bool) {
	if n.Op == expr.Cell {
		read[Cell(n.Index)] = true
	}
	if n.Args == nil {
		return
	}
	if s.pending[n]++; s.pending[n] == 1 {
		for _, arg := range n.Args {
			s.count(arg, read)
		}
	}
}

func (s *assembler) move(to, from Cell) Cell {
	s.code = append(s.code, instruction{move, to, from, from, from})
	return to
}

func (s *assembler) borrow() Cell {
	if last := len(s.free) - 1; last >= 0 {
		c := s.free[last]
		s.free = s.free[:last]
		return c
	}
	if s.used == len(*s.scratch) {
		*s.scratch = append(*s.scratch, s.program.Cell())
	}
	s.used++
	return (*s.scratch)[s.used-1]
}

// emit appends the code for n, unless it is there already, and returns the cell that holds n.
func (s *assembler) emit(n *expr.Node) Cell {
	switch n.Op {
	case expr.Const:
		return s.program.constant(n.Value)
	case expr.Cell:
		return Cell(n.Index)
	case expr.Bound:
		return cellFor(s.program, s.program.bounds, n.Index)
	case expr.Time, expr.Var, expr.Param, expr.Past, expr.Draw:
		panic("kernel: a leaf was not given a cell")
	}
	if c, ok := s.home[n]; ok {
		return c
	}
	op, args := n.Op, n.Args
	if op == expr.Integral {
		args = args[2:]
	} else if last := args[len(args)-1]; op == expr.Add && last.Op == expr.Mul && s.unshared(last) {
		op, args = addProduct, []*expr.Node{args[0], last.Args[0], last.Args[1]}
	}
	var operands [3]Cell
	for i := range operands {
		operands[i] = operands[0]
		if i < len(args) {
			operands[i] = s.emit(args[i])
		}
	}
	if n.Op == expr.Integral {
		operands[2] = s.program.addIntegral(n, s.emit(n.Args[1]))
	}
	for _, arg := range args {
		if arg.Args == nil {
			continue
		}
		if s.pending[arg]--; s.pending[arg] == 0 {
			s.free = append(s.free, s.home[arg])
		}
	}
	to, ok := s.direct[n]
	if !ok {
		to = s.borrow()
	}
	s.home[n] = to
	s.code = append(s.code, instruction{op, to, operands[0], operands[1], operands[2]})
	return to
}

// unshared reports whether n is still to be computed, and for one reader only.
func (s *assembler) unshared(n *expr.Node) bool {
	_, done := s.home[n]
	return !done && s.pending[n] == 1
}

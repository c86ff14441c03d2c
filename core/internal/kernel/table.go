package kernel

import (
	"slices"

	"saltus/core/internal/expr"
)

// Table lays out matrices whose columns all obey the same formulas, so that a block need only spell
// out the first. An assignment to a cell of the first column is made in every column, by a loop.
// Blocks must name no cell of another column, but Go reads and writes them like any cell.
//
// The loop takes the columns in bands, which fill the lanes of a vector. So each Lane of a program
// with a table has a copy of the cells to itself.
type Table struct {
	program       *Program
	rows, columns int
	// first marks the cells of the first column. used is 0 in the columns that only fill the last band.
	first map[Cell]bool
	used  Cell
	// totals has the terms of each Total.
	totals map[node]node
}

// NewTable gives p its table. It can have only one.
func (p *Program) NewTable(rows, columns int) *Table {
	t := &Table{program: p, rows: rows, columns: columns, first: map[Cell]bool{}, totals: map[node]node{}}
	p.table, t.used = t, t.Cells()[0]
	return t
}

// stride is the distance from one band to the next, and span that past all of them.
func (t *Table) stride() Cell { return Cell(t.rows * Lanes) }                         //nolint:gosec // Small.
func (t *Table) span() Cell   { return t.stride() * Cell((t.columns+Lanes-1)/Lanes) } //nolint:gosec // Small.

func (t *Table) cell(first Cell, column int) Cell {
	return first + t.stride()*Cell(column/Lanes) + Cell(column%Lanes) //nolint:gosec // Small.
}

// Cells returns a new matrix, row after row.
func (t *Table) Cells() []Cell {
	// Matrices that lie a power of two apart would fight over the same lines of the cache.
	const gap = 6 * Lanes
	cells := make([]Cell, 0, t.rows*t.columns)
	for first := t.program.size; len(cells) < cap(cells); first += Lanes {
		t.first[first] = true
		for column := range t.columns {
			cells = append(cells, t.cell(first, column))
		}
	}
	t.program.size += t.span() + gap
	return cells
}

// Total returns the sum of term over all columns. Only an assignment outside the table may read it.
func (t *Table) Total(term *expr.Node) *expr.Node {
	p := t.program
	total := p.Read(p.Cell())
	t.totals[total] = p.Read(t.used).Select(term, p.Graph.Const(0))
	return total
}

// Has reports whether c is in the first column. A nil table has no cell.
func (t *Table) Has(c Cell) bool { return t != nil && t.first[c] }

// markUsed prepares a new machine.
func (t *Table) markUsed(cells Lane) {
	for column := range t.columns {
		cells[t.cell(t.used, column)] = 1
	}
}

// bandLoop makes a block's code run abreast on each band. Before that, the cells in shared and totals
// are copied across their vectors. After it, each of totals becomes the sum of its vector.
type bandLoop struct{ shared, totals []Cell }

// split takes the table's part out of a block's assignments, and returns it as blocks to run before
// the rest. What is the same in every column is computed once, by the first of them.
func (t *Table) split(a *Assignments) []*Block {
	p := t.program
	var once, each, rest Assignments
	loop := &bandLoop{}
	for i, c := range a.cells {
		if t.Has(c) {
			each.Set(c, a.values[i])
		} else {
			rest.Set(c, a.values[i])
		}
	}
	expr.Walk(func(n node) {
		if term := t.totals[n]; term != nil {
			loop.totals = append(loop.totals, Cell(n.Index)) //nolint:gosec // It was a Cell.
			once.Set(Cell(n.Index), n.Const(0))              //nolint:gosec // Likewise.
			each.Set(Cell(n.Index), n.Add(p.lower(term)))    //nolint:gosec // Likewise.
		}
	}, rest.values...)
	if *a = rest; len(each.cells) == 0 {
		return nil
	}
	varies := map[node]bool{}
	expr.Walk(func(n node) {
		varies[n] = n.Op == expr.Cell && (t.Has(Cell(n.Index)) || t.totals[n] != nil) || //nolint:gosec // It was a Cell.
			slices.ContainsFunc(n.Args, func(arg node) bool { return varies[arg] })
	}, each.values...)
	hoist := p.Graph.Rewrite(func(n node, _ func(node) node) node {
		if varies[n] || n.Op == expr.Const {
			return nil
		}
		c := p.Cell()
		once.Set(c, n)
		loop.shared = append(loop.shared, c)
		return p.Read(c)
	})
	for i, value := range each.values {
		each.values[i] = hoist(value)
	}
	blocks := []*Block{p.assembled(once), p.assembled(each)}
	blocks[1].bands = loop
	return blocks
}

// interpretBands is the portable back end of a band loop.
func (m *Machine) interpretBands(b *Block, cells Lane) {
	t := m.program.table
	for _, c := range slices.Concat(b.bands.shared, b.bands.totals) {
		cells[c+1], cells[c+2], cells[c+3] = cells[c], cells[c], cells[c]
	}
	m.moved = append(m.moved[:0], b.code...)
	if m.strides == nil {
		m.strides = make([]Cell, m.program.size/Lanes)
		for c := range t.first {
			m.strides[c/Lanes] = t.stride()
		}
	}
	for range t.span() / t.stride() {
		m.interpretAbreast(m.moved, cells)
		for i, first := range b.code {
			in := &m.moved[i]
			in.to, in.a = in.to+m.strides[first.to/Lanes], in.a+m.strides[first.a/Lanes]
			in.b, in.c = in.b+m.strides[first.b/Lanes], in.c+m.strides[first.c/Lanes]
		}
	}
	for _, c := range b.bands.totals {
		cells[c] = cells[c] + cells[c+1] + cells[c+2] + cells[c+3]
	}
}

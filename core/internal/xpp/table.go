package xpp

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// grid is where a table has its values. XPPAUT joins them by lines, and goes on with the first and the last.
type grid struct {
	count    int
	from, to float64
}

func (g grid) spacing() float64 { return (g.to - g.from) / float64(g.count-1) }

// cell is the index of the value at which the line for x begins.
func (g grid) cell(x *term) *term {
	place := apply("/", plus(x, -g.from), number(g.spacing()))
	return builtin("floor", builtin("min", builtin("max", place, number(0.5)), number(float64(g.count)-1.5)))
}

func (g grid) node(index *term) *term { return plus(apply("*", number(g.spacing()), index), g.from) }

// declareTable reads what follows the word table: a name, and then % with a grid and a formula, or the numbers of a file.
func (im *importer) declareTable(text string) {
	fields := strings.Fields(text)
	switch {
	case len(fields) == 2:
		panic(refuse("the table %s is in the file %s, which could not be read; the command looks for it beside the .ode file, or write all its numbers on this line, in place of its name",
			syntax.Shorten(plain(fields[0])), syntax.Shorten(plain(fields[1]))))
	case len(fields) > 2 && fields[1] == "@":
		panic(unsupported("tables of two arguments", "table "+fields[0]+" @"))
	case len(fields) < 6:
		panic(refuse("a table has a name, then a file or a formula, as in table f %% 11 0 1 sin(t)"))
	}
	s := im.declare(fields[0], functionRole)
	if s.formals = []string{"x"}; fields[1] == "%" {
		im.tabulate(s, im.readGrid(fields[2:]), strings.Join(fields[5:], " "))
	} else {
		im.listValues(s, fields[1:])
	}
}

func (im *importer) readGrid(fields []string) grid {
	const most = 1e9
	count := im.optionValue("the table's length", fields[0])
	g := grid{int(min(math.Abs(count), most)), im.optionValue("the table's start", fields[1]), im.optionValue("the table's end", fields[2])}
	if count < 2 || count > most || !(g.from < g.to) || math.IsInf(g.spacing(), 0) {
		panic(refuse("a table needs at least 2 values, and a start below its end"))
	}
	return g
}

// tabulate makes s the lines through a formula's values on a grid. These follow the parameters, as in XPPAUT.
func (im *importer) tabulate(s *symbol, g grid, text string) {
	x := newTerm(formalTerm, "x")
	formula, cell := im.declareOwn(s.written+"_formula", functionRole), im.declareOwn(s.written+"_cell", functionRole)
	formula.formals, formula.text = []string{"t"}, text
	cell.formals, cell.body = s.formals, g.cell(x)
	index := newTerm(callTerm, cell.key, x)
	left, right := newTerm(callTerm, formula.key, g.node(index)), newTerm(callTerm, formula.key, g.node(plus(index, 1)))
	s.body = apply("+", left, apply("/", apply("*", apply("-", right, left), apply("-", x, g.node(index))), number(g.spacing())))
	im.tabulated = append(im.tabulated, formula)
}

// checkTables looks for what XPPAUT computes once for a table, and a function would compute anew.
func (im *importer) checkTables() {
	for _, formula := range im.tabulated {
		if im.line = formula.line; !im.isConstant(formula.body) {
			panic(unsupported("a table whose formula holds random numbers, or anything that changes during a run", "table"))
		}
		for _, key := range slices.Sorted(maps.Keys(im.reads(formula.body))) {
			if s := im.symbols[key]; s.role > numberRole {
				im.warn("XPPAUT 6.11 fills this table before it has computed %s and takes 0, but Saltus takes its value", syntax.Shorten(plain(s.written)))
			}
		}
	}
}

// listValues reads the numbers of a table's file. An i before the first asks for steps, and an s for cubic curves.
func (im *importer) listValues(s *symbol, fields []string) {
	g, values := im.readGrid([]string{strings.TrimLeft(fields[0], "is"), fields[1], fields[2]}), fields[3:]
	if len(values) < g.count {
		panic(refuse("the table %s has only %d of its %d values", syntax.Shorten(s.written), len(values), g.count))
	}
	x := newTerm(formalTerm, "x")
	args := []*term{x, number(g.from), number(g.to)}
	for _, value := range values[:g.count] {
		args = append(args, literal(im.leadingNumber("a value of "+s.written, value)))
	}
	if s.body = im.needed("table", args...); !strings.ContainsAny(fields[0][:1], "is") {
		return
	}
	lines, cell := im.declareOwn(s.written+"_lines", functionRole), im.declareOwn(s.written+"_cell", functionRole)
	lines.formals, lines.body, cell.formals, cell.body = s.formals, s.body, s.formals, g.cell(x)
	index := newTerm(callTerm, cell.key, x)
	value := func(k float64) *term { return newTerm(callTerm, lines.key, g.node(plus(index, k))) }
	// XPPAUT rounds the index towards zero, so the first step reaches back before the start.
	low, high, inside := g.from-g.spacing(), g.to, value(0)
	if fields[0][0] == 's' {
		low, high = g.from+g.spacing(), g.to-g.spacing()
		inside = cubic(apply("/", apply("-", x, g.node(index)), number(g.spacing())), value)
	}
	s.body = builtin("if", apply("and", apply(">", x, number(low)), apply("<", x, number(high))), inside, newTerm(callTerm, lines.key, x))
}

// cubic is Lagrange's polynomial in u through the values at -1, 0, 1 and 2.
func cubic(u *term, value func(k float64) *term) *term {
	sum := number(0)
	for k := -1.0; k <= 2; k++ {
		product, divisor := value(k), 1.0
		for other := -1.0; other <= 2; other++ {
			if other != k {
				product, divisor = apply("*", product, plus(u, -other)), divisor*(k-other)
			}
		}
		sum = withoutNeutral(apply("+", sum, apply("/", product, number(divisor))))
	}
	return sum
}

// WithTables returns the text of an .ode file with the numbers of each table's file in place of that
// file's name. read returns the text of a file, or "". A line stays as it is if that is no table.
func WithTables(source string, read func(name string) string) string {
	lines, size := splitLines(source), len(source)
	for i, text := range lines {
		code, _, _ := strings.Cut(text, "#")
		word, rest := keyword(strings.TrimSpace(code))
		if fields := strings.Fields(rest); isCommand(word, "table") && len(fields) == 2 && size <= syntax.MaxBytes {
			if numbers := numbersOfTable(read(fields[1])); numbers != "" {
				lines[i], size = "table "+fields[0]+" "+numbers, size+len(numbers)
			}
		}
	}
	if size == len(source) {
		return source
	}
	return strings.Join(lines, "\n")
}

// numbersOfTable returns the first number of each line, up to a line that has none.
func numbersOfTable(text string) string {
	const least = 5
	var numbers []string
	for i, line := range splitLines(text) {
		first := append(items(line), "")[0]
		value := first
		if i == 0 {
			value = strings.TrimLeft(first, "is")
		}
		if _, err := strconv.ParseFloat(value, 64); err != nil {
			break
		}
		numbers = append(numbers, first)
	}
	if len(numbers) < least {
		return ""
	}
	return strings.Join(numbers, " ")
}

// hinged writes our table as a line with a bend at each inner value, since a file of XPPAUT's holds no list of numbers.
func (e *exporter) hinged(args []*term) *term {
	const most = 20
	x, numbers := args[0], make([]float64, len(args)-1)
	for i, arg := range args[1:] {
		if numbers[i] = e.value(arg); len(e.reads(arg)) > 0 || math.IsNaN(numbers[i]) || len(numbers) > most+2 {
			panic(unwritable("XPPAUT keeps a table in a file of its own, so only one of up to %d plain numbers can be written out", most))
		}
	}
	values := numbers[2:]
	g := grid{len(values), min(numbers[0], numbers[1]), max(numbers[0], numbers[1])}
	if numbers[1] < numbers[0] {
		slices.Reverse(values)
	}
	sum, before := number(values[0]), 0.0
	for k := range g.count - 1 {
		slope, beyond := (values[k+1]-values[k])/g.spacing(), plus(x, -(g.from+float64(float64(k)*g.spacing())))
		if k > 0 {
			beyond = builtin("max", beyond, number(0))
		}
		if slope != before {
			sum = apply("+", sum, apply("*", number(slope-before), beyond))
		}
		before = slope
	}
	return sum
}

package xpp

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// odeFunctions gives the number of arguments of the functions that can be translated.
var odeFunctions = map[string]int{
	"sin": 1, "cos": 1, "tan": 1, "asin": 1, "acos": 1, "atan": 1, "sinh": 1, "cosh": 1, "tanh": 1,
	"exp": 1, "ln": 1, "log": 1, "log10": 1, "sqrt": 1, "abs": 1, "heav": 1, "sign": 1, "flr": 1, "ceil": 1,
	"atan2": 2, "max": 2, "min": 2, "mod": 2, "shift": 2,
}

// rareFunctions are more of them, whose names a file may take for itself.
var rareFunctions = map[string]int{
	"erf": 1, "erfc": 1, "lgamma": 1, "besselj": 2, "bessely": 2, "besseli": 2, "besselis": 2,
	"ran": 1, "normal": 2, "poisson": 1, "delay": 2, "del_shft": 3,
}

const aboutBesselI = "Debian's XPPAUT 6.11 computes besseli wrongly, so its results may differ"

var unsupportedFunctions = map[string]string{
	"hom_bcs": "boundary value problems", "ishift": "indirect indices", "set": "assignments inside a formula",
}

// odeLevels lists XPPAUT's operators, loosest first. All bind to the left.
var odeLevels = [][]string{{"+", "-", "|"}, {"*", "/", "&"}, {"**", "^", "<=", ">=", "==", "!=", "<", ">"}}

var ourSpelling = map[string]string{"|": "or", "&": "and", "**": "^"}

// formulaParser reads one formula.
type formulaParser struct {
	*importer
	rest    string
	formals []string
	// counter is the value of i' in the sum being written out.
	counter *term
	// split is a name or number that was written with a space in it.
	split string
}

func (im *importer) formula(text string, formals ...string) *term {
	p := formulaParser{importer: im, rest: withoutSpaces(strings.ToLower(text)), formals: formals, split: splitWord(text)}
	t := p.level(0)
	if p.rest != "" {
		panic(p.expected("an operator"))
	}
	if p.split != "" {
		p.warn("XPPAUT drops the spaces in a formula, so “%s” is one word", syntax.Shorten(plain(p.split)))
	}
	return t
}

func (p *formulaParser) expected(what string) refusal {
	if p.rest == "" {
		return refuse("expected %s, but the formula ends", what)
	}
	return refuse("expected %s, but found %q", what, syntax.Shorten(p.rest))
}

func (p *formulaParser) accept(text string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, text)
	return found
}

func (p *formulaParser) expect(text string) {
	if !p.accept(text) {
		panic(p.expected(text))
	}
}

func (p *formulaParser) level(level int) *term {
	t, _ := p.chain(level)
	return t
}

// chain reads a run of the operators of one level, and says if it is a comparison outside parentheses.
func (p *formulaParser) chain(level int) (t *term, bare bool) {
	if level == len(odeLevels) {
		return p.primary(), false
	}
	if level == 1 && p.acceptNot() {
		t = apply("not", p.level(2))
	} else {
		t, bare = p.signed(level)
	}
	for {
		i := slices.IndexFunc(odeLevels[level], p.accept)
		if i < 0 {
			return t, bare
		}
		op := odeLevels[level][i]
		if ourSpelling[op] != "" {
			op = ourSpelling[op]
		}
		right, bareRight := p.signed(level)
		chained := level == 2 && t.kind == operatorTerm && bare
		if t = apply(op, t, right); chained || (bare || bareRight) && t.level() != logicLevel {
			p.warnOfBinding()
		}
		bare = t.level() == comparisonLevel
		if op == "^" && strings.HasPrefix(p.rest, "^") {
			p.warn("XPPAUT reads a^b^c as (a^b)^c")
		}
	}
}

func (p *formulaParser) warnOfBinding() {
	p.warn("XPPAUT compares before it does arithmetic, so that a+b<c is a+(b<c); check the parentheses")
}

// signed reads an operand of the operators of one level.
func (p *formulaParser) signed(level int) (*term, bool) {
	// At the start of a formula, the sign belongs to the level of products.
	if level == 0 || !p.accept("-") {
		if level > 0 {
			p.accept("+")
		}
		return p.chain(level + 1)
	}
	t, bare := p.chain(level + 1)
	if bare {
		p.warnOfBinding()
	}
	return apply("-", t), false
}

func (p *formulaParser) enclosed() *term {
	p.expect("(")
	t := p.level(0)
	p.expect(")")
	return t
}

func (p *formulaParser) primary() *term {
	defer p.descend()()
	p.spend(1)
	if strings.HasPrefix(p.rest, "(") {
		return p.enclosed()
	}
	name := p.nextName()
	if n := numberLength(p.rest); n > 0 && name == "" {
		text := p.rest[:n]
		p.rest = p.rest[n:]
		return literal(text)
	}
	if name == "" {
		panic(p.expected("a number, a name or ("))
	}
	p.rest = p.rest[len(name):]
	switch s := p.symbols[name]; {
	case p.counter != nil && (name == "i'" || name == "i" && p.accept("'")):
		return p.counter
	case slices.Contains(p.formals, name):
		return newTerm(formalTerm, formalKey(name))
	case s != nil && s.role == functionRole:
		return newTerm(callTerm, name, p.arguments(name, len(s.formals))...)
	case s != nil:
		return named(name)
	}
	return p.word(name)
}

// formalKey keeps an argument called t or pi apart from the real one.
func formalKey(name string) string {
	if name == "t" || name == "pi" {
		return name + " "
	}
	return name
}

// word reads what starts with one of XPPAUT's own names.
func (p *formulaParser) word(name string) *term {
	switch {
	case name == "t":
		return newTerm(timeTerm, name)
	case name == "pi":
		return newTerm(piTerm, name)
	case name == "if":
		condition := p.enclosed()
		p.expect("then")
		yes := p.enclosed()
		p.expect("else")
		return builtin("if", condition, yes, p.enclosed())
	case name == "sum":
		return p.sum()
	case name == "not":
		panic(refuse("XPPAUT computes not wrongly after an operator; write (not(…)) in parentheses"))
	case rareFunctions[name] > 0:
		return p.rare(name, p.arguments(name, rareFunctions[name]))
	case unsupportedFunctions[name] != "":
		panic(unsupported(unsupportedFunctions[name], name))
	case odeFunctions[name] == 0 && strings.EqualFold(name, withoutSpaces(p.split)):
		panic(refuse("%s is not defined; XPPAUT drops the space in “%s”, so write a product with *", syntax.Shorten(name), syntax.Shorten(plain(p.split))))
	case odeFunctions[name] == 0:
		panic(refuse("%s is not defined", syntax.Shorten(name)))
	}
	args := p.arguments(name, odeFunctions[name])
	switch name {
	case "flr":
		return builtin("floor", args...)
	case "ceil":
		return apply("-", builtin("floor", apply("-", args[0])))
	case "atan2":
		return atan2(p.once(args[0]), p.once(args[1]))
	case "mod":
		return p.mod(args[0], args[1])
	case "shift":
		return p.shift(args[0], args[1])
	}
	return builtin(name, args...)
}

func (p *formulaParser) rare(name string, args []*term) *term {
	switch name {
	case "delay":
		return p.delay(args[0], args[1])
	case "del_shft":
		return p.delay(p.shift(args[0], args[1]), args[2])
	case "ran":
		return p.needed("uniform", number(0), args[0])
	case "besselis":
		return apply("*", p.rare("besseli", args), builtin("exp", apply("-", builtin("abs", p.once(args[1])))))
	case "besseli":
		p.warn(aboutBesselI)
	}
	if strings.HasPrefix(name, "bessel") && args[0].kind != formalTerm {
		args[0] = number(float64(p.whole(args[0], name)))
	}
	return p.needed(name, args...)
}

// needed is a built-in function whose name the file must then leave free.
func (im *importer) needed(name string, args ...*term) *term {
	im.names.keep(name+" ", name)
	return builtin(name, args...)
}

func (p *formulaParser) arguments(name string, count int) (args []*term) {
	p.expect("(")
	for more := true; more; more = p.accept(",") {
		args = append(args, p.level(0))
	}
	if p.expect(")"); len(args) != count {
		panic(refuse("%s has the wrong number of arguments: %d in place of %d", syntax.Shorten(name), len(args), count))
	}
	return args
}

// atan2 goes by the half angle, whose quotient has no pole on either axis.
func atan2(y, x *term) *term {
	zero, two, pi := number(0), number(2), newTerm(piTerm, "pi")
	radius := builtin("sqrt", apply("+", apply("^", x, two), apply("^", y, two)))
	divisor := builtin("max", apply("+", radius, builtin("abs", x)), number(1e-300))
	acute := apply("*", two, builtin("atan", apply("/", y, divisor)))
	return builtin("if", apply("<", x, zero), apply("-", builtin("if", apply("<", y, zero), apply("-", pi), pi), acute), acute)
}

// mod differs from ours for a negative b: XPPAUT adds b to any negative remainder.
func (p *formulaParser) mod(a, b *term) *term {
	if p.value(b) > 0 {
		return builtin("mod", a, b)
	}
	zero, rest := number(0), builtin("mod", p.once(a), builtin("abs", p.once(b)))
	differs := apply("and", apply("<", b, zero), apply("and", apply("<", a, zero), apply(">", rest, zero)))
	return builtin("if", differs, apply("+", rest, apply("*", number(2), b)), rest)
}

// whole computes an index, which XPPAUT rounds towards zero.
func (p *formulaParser) whole(t *term, of string) int {
	v := p.value(t)
	if !(math.Abs(v) <= maxSize) {
		panic(unsupported("an index that is not plain arithmetic on numbers and parameters", of))
	}
	if t.contains(func(u *term) bool { return u.kind == nameTerm && p.symbols[u.text].role != numberRole }) {
		p.warn("The indices of %s are fixed by the values in the file, and do not follow their parameters", of)
	}
	return int(v)
}

func (p *formulaParser) sum() *term {
	ends := p.arguments("sum", 2)
	first, last := p.whole(ends[0], "sum"), p.whole(ends[1], "sum")
	p.expect("of")
	body, outer := p.rest, p.counter
	var total *term
	for i := first; i <= max(first, last); i++ {
		p.rest, p.counter = body, number(float64(i))
		if summand := p.enclosed(); total == nil {
			total = summand
		} else {
			total = apply("+", total, summand)
		}
		p.spend(len(body) - len(p.rest))
	}
	if p.counter = outer; first > last {
		return number(0)
	}
	return total
}

// shift is the variable or parameter that is declared some places after another.
func (p *formulaParser) shift(from, by *term) *term {
	if from.kind == nameTerm {
		s := p.symbols[from.text]
		alike := p.byRole[s.role]
		if i := s.index + p.whole(by, "shift"); 0 <= i && i < len(alike) && s.role != auxRole && alike[i].isOfFile() {
			return named(alike[i].key)
		}
	}
	panic(unsupported("a shift that leaves the names of one kind", "shift"))
}

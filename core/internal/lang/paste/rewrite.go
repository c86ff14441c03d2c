package paste

import (
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// Nobody pastes more than this, and the cost of matching grows faster than the text.
const (
	maxBytes     = 16 << 10
	maxLineBytes = 2 << 10
	maxEffort    = 2_000_000
	// Reading a time costs about as much as matching this many tokens.
	progressionEffort = 100
)

type document struct {
	lines []*line
	// variables have a rate or a start value. declared has them and all else that is defined.
	variables, declared map[string]bool
	// clock is the independent variable, where that is not t.
	clock string
	// counter is the n of x_{n+1}, if the text is a map.
	counter string
	// effort is what matching may still spend.
	effort int
	// unclear is set if a rewriting would change the meaning.
	unclear bool
	// firstDoubt says why, where the writer can be told.
	firstDoubt *Doubt

	// moments are the compact forms of the impulses' times, and sequences defines those like t_n.
	moments   map[string]bool
	sequences map[string]progression
	counts    map[string]count
	// startsAfter is set by x(0⁺) = …, which comes after any impulse at 0.
	startsAfter bool
	// fromPDF is set if the text has the pieces of a tall brace.
	fromPDF bool
}

// Doubt is the reason why a printed system cannot be read for sure.
type Doubt struct {
	// Code names the cause.
	Code errcode.Code
	// Line counts from 1.
	Line int
	// Message gives the cause and a way out.
	Message string
}

func (d *document) doubt(code errcode.Code, l *line, format string, args ...any) {
	if d.unclear = true; d.firstDoubt == nil {
		d.firstDoubt = &Doubt{code, l.number, fmt.Sprintf(format, args...)}
	}
}

// clause is a statement, or a part of a printed system such as x = h.
type clause struct {
	tokens
	line *line
	// qualifies marks a condition such as if x < h that comes after an equation.
	qualifies bool
	// moments are the times of the values in it, such as the nT of x(nT).
	moments []string
}

// Rewrite returns source in the model language, as far as it can tell what is meant. Lines that
// need no change are kept to the letter. If there is a doubt, all of them are.
func Rewrite(source string) (string, *Doubt) {
	tooLong := func(text string) bool { return len(text) > maxLineBytes }
	if len(source) > maxBytes || slices.ContainsFunc(strings.Split(lineEnds.Replace(source), "\n"), tooLong) {
		return source, nil
	}
	d := &document{
		variables: map[string]bool{}, declared: map[string]bool{}, effort: maxEffort,
		moments: map[string]bool{}, sequences: map[string]progression{}, counts: map[string]count{},
	}
	d.read(strings.ToValidUTF8(source, "\ufffd"))
	d.readGenerations()
	d.readDifferentials()
	for _, l := range d.lines {
		l.code = d.primed(d.anywhere(d.withoutCounts(l), spellings...))
		d.noteNames(l.code)
	}
	clauses := d.restated(d.parts())
	d.lowerOrder(clauses)
	d.assemble(clauses)
	d.checkMoments(clauses)
	d.doubtFlatPowers()
	d.nameClock(clauses)
	if d.effort <= 0 {
		return source, nil
	}
	if text := d.String(); !d.unclear && text != lineEnds.Replace(source) {
		return text, nil
	}
	return source, d.firstDoubt
}

// parts splits the lines into their equations and conditions, and notes the moments in them.
func (d *document) parts() (parts []*clause) {
	for _, l := range d.lines {
		for _, statement := range d.anywhere(d.limits(d.asHistory(l.code)), d.notation()...).split(";") {
			for i, part := range d.separate(d.atStart(statement, whole...)) {
				d.noteMoments(part)
				parts = append(parts, &clause{tokens: part, line: l, qualifies: i > 0})
			}
		}
	}
	for _, c := range parts {
		if d.begins(c.tokens, "t = … =") && d.definesSequence(c.tokens[2:]) {
			c.tokens = c.tokens[:2+c.tokens[2:].find("=")]
		} else if d.definesSequence(c.tokens) {
			c.tokens = nil
		}
	}
	return slices.DeleteFunc(parts, func(c *clause) bool { return c.tokens == nil })
}

// restated gives each line the statements that its parts stand for, and returns them all.
func (d *document) restated(parts []*clause) (clauses []*clause) {
	for _, part := range parts {
		d.timeless(part)
		for _, plain := range d.restate(part.tokens, part.line) {
			c := &clause{plain, part.line, part.qualifies && d.isHeading(plain) && plain.find(":") < 0, part.moments}
			clauses, c.line.clauses = append(clauses, c), append(c.line.clauses, c)
		}
	}
	return clauses
}

// spellings need no knowledge of the model's names.
var spellings = []rule{
	// A dot or a prime may come before the subscript.
	{"NAME ' _ NUMBER", "$1_$2'"},
	{"NAME ' _ NAME", "$1_$2'"},
	{"NAME ' @₁|₂|₃|₄|₅|₆|₇|₈|₉", "$1$2'"},
	{"NAME ' NUMBER @=|(", "$1$2'$3"},
	{"Delta|delta NAME @=|(", "Δ$1 $2"},
	{"NAME | _ ( … ) = … ,", "$1 = $3, $2,"},
	{"NAME | _ ( … ) = … END", "$1 = $3, $2"},
	{"NAME | NAME = … = … ,", "$1 = $4, $2 = $3,"},
	{"NAME | NAME = … = … END", "$1 = $4, $2 = $3"},
	{"d / dt ( NAME ) =", "$1' ="},
	{"d / dt NAME", "$1'"},
	{"d NAME / d t", "$1'"},
	{"d NAME ( t ) / d t", "$1'"},
	{"d NAME / dt", "$1'"},
	{"d ² NAME / dt ²", "$1''"},
	{"d ^ 2 NAME / dt ^ 2", "$1''"},
	{":=", "="},
	{"NUMBER x|X 10 ^", "$1*10^"},
	{"NUMBER x10 ^", "$1*10^"},
	{"√ ( … )", "sqrt($1)"},
	{"√ NAME", "sqrt($1)"},
	{"√ NUMBER", "sqrt($1)"},
	{"| … |", "abs($1)"},
	{"math|np|numpy . NAME", "$1"},
	{"pow ( … , … )", "(($1)^($2))"},
	{". @*|/|^", "$1"},
}

// whole rules take a statement before it is split at its conditions.
var whole = []rule{
	{"NAME ' = … if … else … END", "$1' = if($3, $2, $4)"},
	{"NAME = … if … else … END", "$1 = if($3, $2, $4)"},
	{"t = … : … END", "at t = $1: $2"},
	{"t = … : END", "at t = $1:"},
	{"NAME : NUMBER END", "$1 = $2"},
	{"0 <|<= t <|<= NUMBER END", "default until $1"},
	{"t ∈|in ( 0 , NUMBER ) END", "default until $1"},
}

// primed writes dx/dt as x', and notes an independent variable such as that of dy/dx.
func (d *document) primed(list tokens) tokens {
	for i := 0; i < len(list); i++ {
		captured, rest, ok := d.match(list[i:], "NAME / NAME")
		if !ok {
			if captured, rest, ok = d.match(list[i:], "NAME ( NAME ) / NAME"); !ok {
				continue
			}
		}
		variable, above := differential(captured[0][0])
		clock, below := differential(captured[len(captured)-1][0])
		isEquation := i == 0 && d.begins(rest, "=")
		if !above || !below || !isEquation && (clock != syntax.Time || !d.begins(rest, "=") && list[0].key != "when") {
			continue
		}
		if clock != syntax.Time {
			d.clock = clock
		}
		prime := lex(list[i].space + variable + "'")
		list = slices.Concat(list[:i], prime, rest)
	}
	return list
}

// differential returns the x of dx.
func differential(t token) (string, bool) {
	rest := string([]rune(t.text)[1:])
	return rest, t.key[0] == 'd' && !strings.HasPrefix(t.key, "delta") && rest != "" && syntax.IsLetter([]rune(rest)[0])
}

func (d *document) noteNames(list tokens) {
	for i, t := range list {
		rest := list[i:]
		if d.begins(rest, "NAME '", "NAME ( 0 ) =", "NAME ( 0 +|⁺ ) =") {
			d.variables[t.key] = true
		}
		if d.variables[t.key] || d.begins(rest, "NAME =") {
			d.declared[t.key] = true
		}
		if captured, _, ok := d.match(rest, "NAME ' ( NAME ) ="); ok && captured[1][0].key != syntax.Time {
			d.clock = captured[1][0].text
		}
	}
}

var powers = []rule{{"NAME ^ NUMBER ( t )", "$1(t)^$2"}, {"NAME @²|³ ( t )", "$1(t)$2"}}

// notation is rewritten wherever it stands, once the variables are known.
func (d *document) notation() []rule {
	rules := []rule{
		{"VAR ( t0|t_0 ) =", "$1(0) ="},
		{"VAR ( t = 0 ) =", "$1(0) ="},
		{"VAR + =", "$1(t+) ="},
		{"VAR ←", "$1 ->"},
		{", 0 <|<= CONSTANT <|<= 1", ""},
	}
	if clock := syntax.Canonical(d.clock); clock != "" && !d.declared[clock] {
		rules = append(rules, rule{"VAR ' ( " + clock + " )", "$1'"}, rule{"VAR ( " + clock + " )", "$1"},
			rule{"VAR ( " + clock + " @+|-|⁺|⁻ )", "$1(t$2)"})
	}
	return rules
}

// nameClock defines the x of dy/dx, if the equations may use it.
func (d *document) nameClock(clauses []*clause) {
	if d.clock == "" {
		return
	}
	if d.declared[syntax.Canonical(d.clock)] {
		// The derivative is by something that is not free to be time, so no rewriting is right.
		d.unclear = true
	}
	if slices.ContainsFunc(clauses, func(c *clause) bool { return strings.Contains(c.String(), d.clock) }) {
		d.lines = slices.Insert(d.lines, 0, &line{source: d.clock + " = t"})
	}
}

// lowerOrder turns an equation of second order into two of first.
func (d *document) lowerOrder(clauses []*clause) {
	for _, c := range clauses {
		captured, rest, ok := d.match(c.tokens, "VAR ' ' =")
		if !ok {
			continue
		}
		x := captured[0][0]
		rate := x.text + "_rate"
		if d.declared[syntax.Canonical(rate)] {
			continue
		}
		c.tokens = append(lex(rate+"' ="), rest...)
		for _, other := range clauses {
			other.tokens = d.anywhere(other.tokens, rule{x.key + " '", rate})
		}
		c.line.clauses = slices.Insert(c.line.clauses, slices.Index(c.line.clauses, c), &clause{tokens: lex(x.text + "' = " + rate), line: c.line})
	}
}

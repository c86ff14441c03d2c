package paste

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

var (
	differentialHead = &lazyRegexp{source: `(?:^|[,;] *)d ?(\pL[\pL\d_₀-₉]*?)(_t)? ?(?:\(t\))? *=`}
	// An increment ends its term. It may be parted by LaTeX's \mathrm{d}, or be joined to the factor before it.
	increment = &lazyRegexp{source: `(\pL|\d)?d ?(t|[WB](?:_?\d+|[₀-₉]+|_\pL)?)( ?\(t\))?( *(?:[-+−,.;)]|$| \(\d))`}
)

// readDifferentials puts each increment of an Itô equation in one word.
func (d *document) readDifferentials() {
	var equations []*line
	var timed []string
	for _, l := range d.lines {
		text := unlabelled(l.code).String()
		if heads := differentialHead.compiled().FindAllStringSubmatch(text, -1); heads != nil && increment.compiled().MatchString(text) {
			equations = append(equations, l)
			for _, head := range heads {
				d.variables[syntax.Canonical(head[1])] = true
				if head[2] != "" {
					timed = append(timed, head[1]+"_t", head[1]+"(t)", head[1]+"_0 =", head[1]+"(0) =")
				}
			}
		}
	}
	for _, l := range d.lines {
		text := strings.NewReplacer(timed...).Replace(unlabelled(l.code).String())
		if slices.Contains(equations, l) {
			text = d.withIncrements(l, text)
		}
		l.code = append(lex(text), l.code[len(unlabelled(l.code)):]...)
	}
}

func (d *document) withIncrements(l *line, text string) string {
	if strings.ContainsAny(text, "∘○") || strings.Contains(text, `\circ`) {
		d.doubt(errcode.StratonovichNoise, l, "this is noise in Stratonovich's sense, and Itô's is needed; for b ∘ dW write b*dW, and add b/2 times the derivative of b to the drift")
	}
	text = differentialHead.compiled().ReplaceAllStringFunc(text, func(head string) string { return strings.Replace(head, "d ", "d", 1) })
	return increment.compiled().ReplaceAllStringFunc(text, func(written string) string {
		m := increment.compiled().FindStringSubmatch(written)
		if d.variables[syntax.Canonical(m[2])] {
			return written
		}
		if m[1] != "" {
			m[1] += "*"
		}
		return m[1] + "d" + strings.TrimSuffix(m[2], "_t") + m[3] + m[4]
	})
}

func (d *document) isNoise(t token) bool {
	declared := func(name string) bool { return d.declared[name] || d.variables[name] }
	return t.kind == name && !declared(t.key) && syntax.IsWiener(t.key, declared)
}

func (d *document) isIncrement(t token) bool {
	return d.isNoise(t) || t.key == syntax.TimeStep && !d.declared[t.key]
}

// inItoForm writes x' = a + b*dW/dt, and dx = a + b*dW, as dx = a*dt + b*dW.
func (d *document) inItoForm(list tokens) tokens {
	equals := list.find("=")
	if equals < 0 || !slices.ContainsFunc(list[equals:], d.isNoise) {
		return list
	}
	left := list[:equals].String()
	if d.begins(list, "VAR ' =", "VAR ' ( t ) =") {
		left = "d" + list[0].text
	} else if !differentialHead.compiled().MatchString(left + "=") {
		return list
	}
	formula := unlabelled(list)
	var drift, rest tokens
	for _, term := range termsOf(formula[min(equals+1, len(formula)):]) {
		if slices.ContainsFunc(term, d.isIncrement) {
			rest = append(rest, d.anywhere(term, rule{"/ dt", ""})...)
		} else {
			drift = append(drift, term...)
		}
	}
	if len(rest) == 0 || drift == nil && list[1].key != "'" {
		return list
	}
	right := rest.String()
	if drift != nil {
		if !rest[0].is("+|-") {
			right = "+ " + right
		}
		right = "(" + d.atStart(drift, rule{"+", ""}).String() + ")*dt " + right
	}
	return append(lex(left+" = "+right), list[len(formula):]...)
}

// termsOf splits a sum, and leaves each term its sign.
func termsOf(sum tokens) (terms []tokens) {
	start, depth := 0, 0
	for i, t := range sum {
		if depth == 0 && i > 0 && t.is("+|-") && sum[i-1].endsOperand() {
			terms, start = append(terms, sum[start:i]), i
		}
		depth += t.nesting()
	}
	return append(terms, sum[start:])
}

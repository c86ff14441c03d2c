package paste

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

var (
	hasDerivative = &lazyRegexp{source: `['′’]|\bdt\b|/ ?d ?t`}
	lowShift      = &lazyRegexp{source: `_([a-z])([₊₋])([₀-₉]+)`}
	// A power may come before the subscript, and a variable's own subscript before its generation.
	powerFirst    = &lazyRegexp{source: `(\^\d+|[²³]) ?(_[a-z]\b|_\([^()]*\))`}
	twoSubscripts = &lazyRegexp{source: `_\((\w+),([a-z](?:[+−-]\d+)?)\)`}
	// The heads of a map's equations, from the clearest: x_(n+1) or x(n+1), x_n+1 or xn+1, and x_n or x(n).
	nextHead    = &lazyRegexp{source: `(?:^|[,;\s])(\pL[\pL\d_]*?)_? ?\(([a-z]) ?\+ ?\d\) *=`}
	flatHead    = &lazyRegexp{source: `(?:^|[,;] *)(\pL\d?)_?([ntk])\+1 *=`}
	presentHead = &lazyRegexp{source: `(?:^|[,;\s])(\pL[\pL\d_]*?)(?:_([a-z])|\(([a-z])\)) *=`}
	subscripted = &lazyRegexp{source: `_\(([a-z](?:[+−-][\pL\d]+)?)\)`}
)

// readGenerations writes the x_{n+1} and x_n of a map as x(n+1) and x(n).
func (d *document) readGenerations() {
	if slices.ContainsFunc(d.lines, func(l *line) bool { return hasDerivative.compiled().MatchString(unlabelled(l.code).String()) }) {
		return
	}
	texts := make([]string, len(d.lines))
	for i, l := range d.lines {
		texts[i] = plainSubscripts(unlabelled(l.code).String())
	}
	stems, flat := d.heads(texts)
	if stems == nil {
		return
	}
	// A stem may end a product, as in rx_n.
	names := strings.Join(stems, "|")
	present := regexp.MustCompile(`(` + names + `)_` + d.counter + `( ?[+−-]\d|\pL{2,}\b)?`)
	start := regexp.MustCompile(`(^|[,;\s])(` + names + `)_?[0₀] *=( *[−.\d-])`)
	for i, text := range texts {
		if flat && flatHead.compiled().MatchString(text) {
			text = withSubscripts(text, names, d.counter)
		}
		text = subscripted.compiled().ReplaceAllString(text, "($1)")
		for _, m := range present.FindAllStringSubmatch(text, -1) {
			if flat && strings.IndexAny(m[2], "+−-") == 0 {
				d.doubt(errcode.UnclearSubscript, d.lines[i], "%s may be another generation, or a sum; write %s(%s%s) for the one, or put spaces around the sign", m[0], m[1], d.counter, m[2])
			}
		}
		text = present.ReplaceAllStringFunc(text, func(written string) string {
			m := present.FindStringSubmatch(written)
			if strings.IndexFunc(m[2], syntax.IsLetter) == 0 {
				return written // It is a longer name, such as N_total.
			}
			return m[1] + "(" + d.counter + ")" + m[2]
		})
		texts[i] = start.ReplaceAllString(text, "$1$2(0) =$3")
	}
	if !nextHead.compiled().MatchString(strings.Join(texts, "\n")) && !d.advance(texts) {
		return
	}
	for i, l := range d.lines {
		l.code = append(lex(texts[i]), l.code[len(unlabelled(l.code)):]...)
		for _, m := range nextHead.compiled().FindAllStringSubmatch(texts[i], -1) {
			d.variables[syntax.Canonical(m[1])] = true
		}
	}
}

// unlabelled returns the tokens before the first quotation.
func unlabelled(list tokens) tokens {
	if i := slices.IndexFunc(list, func(t token) bool { return t.kind == label }); i >= 0 {
		return list[:i]
	}
	return list
}

func plainSubscripts(text string) string {
	text = lowShift.compiled().ReplaceAllStringFunc(strings.ReplaceAll(text, "ₜ", "_t"), func(low string) string {
		return "_(" + syntax.Canonical(strings.NewReplacer("₊", "+", "₋", "-").Replace(low[1:])) + ")"
	})
	text = powerFirst.compiled().ReplaceAllString(text, "$2$1")
	return twoSubscripts.compiled().ReplaceAllString(text, "_${1}_($2)")
}

// heads notes the counter of a map, and lists the sequences that have an equation. They are flat if
// nothing shows where a subscript ends.
func (d *document) heads(texts []string) (stems []string, flat bool) {
	whole := strings.Join(texts, "\n")
	for _, head := range []*lazyRegexp{nextHead, flatHead, presentHead} {
		for _, text := range texts {
			for _, m := range head.compiled().FindAllStringSubmatch(text, -1) {
				stem, counter := m[1], strings.Join(m[2:], "")
				isMap := head != presentHead || d.counter != "" || looksBack(whole, stem, counter)
				if isMap && stem != syntax.Time && (d.counter == "" || counter == d.counter) {
					d.counter, stems, flat = counter, append(stems, stem), flat || head == flatHead
				}
			}
		}
	}
	return stems, flat
}

func looksBack(text, stem, counter string) bool {
	text = strings.NewReplacer(" ", "", "−", "-", "_(", "(").Replace(text)
	return strings.Contains(text, stem+"("+counter+"-1)")
}

// withSubscripts lowers the counter in the xn+1 = rxn of a PDF.
func withSubscripts(text, names, counter string) string {
	flat := regexp.MustCompile(`(` + names + `)` + counter)
	list := lex(text)
	for i, t := range list {
		if t.kind == name && !slices.Contains(functions, t.key) {
			list[i].text = flat.ReplaceAllString(t.text, "${1}_"+counter)
		}
	}
	return regexp.MustCompile(`_`+counter+`\+1 *=`).ReplaceAllString(list.String(), "("+counter+"+1) =")
}

// advance turns x(n) = f(x(n-1)) into x(n+1) = f(x(n)). It reports false if the counter is used in any other way.
func (d *document) advance(texts []string) bool {
	generation := regexp.MustCompile(`\(` + d.counter + `(?: ?[−-] ?(\d{1,3}))?\)`)
	for i, text := range texts {
		if !presentHead.compiled().MatchString(text) {
			continue
		}
		rest := lex(generation.ReplaceAllString(text, " "))
		for j, t := range rest {
			if t.key == d.counter && !d.begins(rest[j+1:], "=|∈|>=") || t.key == syntax.Time && d.counter != syntax.Time {
				return false
			}
		}
		texts[i] = generation.ReplaceAllStringFunc(text, func(written string) string {
			switch ago, _ := strconv.Atoi(generation.FindStringSubmatch(written)[1]); ago {
			case 0:
				return "(" + d.counter + "+1)"
			case 1:
				return "(" + d.counter + ")"
			default:
				return "(" + d.counter + "-" + strconv.Itoa(ago-1) + ")"
			}
		})
	}
	return true
}

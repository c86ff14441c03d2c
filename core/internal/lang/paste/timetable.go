package paste

import (
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// compact is equal for all the ways to space and to subscript a time, such as t_{n+1} and tn + 1.
func (list tokens) compact() string {
	var text strings.Builder
	for i, t := range list {
		// Without its sign, n*2 would be one name and 2*3 one number.
		if !t.is("*") || i+1 < len(list) && list[i+1].kind == number {
			text.WriteString(t.key)
		}
	}
	return subscriptMarks.compiled().ReplaceAllString(text.String(), "$1$2$3")
}

// The parts of the patterns below, which apply to compact forms.
const (
	anIndex   = `[nkmij]`
	aNumber   = `\d+(?:\.\d+)?`
	aSymbol   = `(?:alpha|beta|gamma|delta|Delta[tT]?|epsilon|eta|theta|kappa|lambda|mu|xi|pi|rho|sigma|tau|phi|omega|[A-Za-z])(?:\d+|_[A-Za-z]+)?`
	aValue    = `(?:` + aSymbol + `|` + aNumber + `)`
	aSequence = `(?:t|tau|T|theta)`
)

var (
	subscriptMarks = &lazyRegexp{source: `\b(` + aSequence + `)_(?:\((` + anIndex + `[+-]1)\)|(` + anIndex + `)\b)`}
	sequence       = &lazyRegexp{source: `^(` + aSequence + `)(` + anIndex + `)$`}
	oneSymbol      = &lazyRegexp{source: `^` + aSymbol + `$`}
	twoValues      = &lazyRegexp{source: `^(` + aValue + `?)(` + aSymbol + `|/` + aNumber + `)?(/` + aNumber + `)?$`}
	signedTerms    = &lazyRegexp{source: `[+-]?[^+-]+`}
	numberFirst    = &lazyRegexp{source: `^(` + aNumber + `)(` + anIndex + `)$`}
	multiple       = &lazyRegexp{source: `^(?:(` + anIndex + `)|\((` + anIndex + `)([+-][^()]+)\))(?:\*?(` + aNumber + `)|(` + aSymbol + `))?$`}
	listed         = &lazyRegexp{source: `^(` + aSymbol + `),2(` + aSymbol + `)(?:,3(` + aSymbol + `))?,?…$`}
)

// progression is the times (index + shift + phase)·period + delay.
type progression struct {
	index, period string
	shift         int
	// phase and delay are sums in which every term has its sign.
	phase, delay string
}

// progressionOf reads a compact form such as nT, (n+l-1)T or nT+tau.
func (d *document) progressionOf(times string) (p progression, ok bool) {
	if d.effort -= progressionEffort; d.effort < 0 {
		return p, false
	}
	if m := listed.compiled().FindStringSubmatch(times); m != nil && m[1] == m[2] && (m[3] == "" || m[3] == m[1]) {
		return progression{period: symbolText(m[1])}, true
	}
	for _, term := range terms(times) {
		body := numberFirst.compiled().ReplaceAllString(term[1:], "$2*$1")
		m := multiple.compiled().FindStringSubmatch(body)
		if m == nil || p.index != "" || term[0] == '-' || d.variables[m[5]] {
			delay, plain := product(term)
			if p.delay += delay; !plain {
				return p, false
			}
			continue
		}
		p.index, p.period = m[1]+m[2], symbolText(m[4]+m[5])
		for _, inner := range signedTerms.compiled().FindAllString(m[3], -1) {
			whole, err := strconv.Atoi(inner)
			phase, plain := product(inner)
			switch {
			case err == nil:
				p.shift += whole
			case plain:
				p.phase += phase
			default:
				return p, false
			}
		}
	}
	_, counted := d.counts[p.index]
	if ok = p.period != "" || counted || p.index == "n" && !d.declared["n"]; p.period == "" {
		p.period = "1"
	}
	return p, ok && !slices.ContainsFunc(lex(p.phase+p.delay+" "+p.period), func(t token) bool { return t.key == p.index || d.variables[t.key] })
}

// terms splits a sum, and gives each term its sign.
func terms(sum string) (list []string) {
	if !strings.HasPrefix(sum, "-") {
		sum = "+" + sum
	}
	depth, start := 0, 0
	for i, r := range sum {
		depth += token{key: string(r)}.nesting()
		if i > 0 && depth == 0 && (r == '+' || r == '-') {
			list, start = append(list, sum[start:i]), i
		}
	}
	return append(list, sum[start:])
}

// product writes a signed term such as +lT or -T/2 in the language.
func product(term string) (string, bool) {
	m := twoValues.compiled().FindStringSubmatch(term[1:])
	if m == nil || m[1] == "" {
		return "", false
	}
	text := symbolText(m[1])
	if m[2] != "" && m[2][0] != '/' {
		text += "*"
	}
	return " " + term[:1] + " " + text + symbolText(m[2]) + m[3], true
}

// symbolText gives a Greek letter back its shape.
func symbolText(key string) string {
	word := strings.TrimRight(key, "0123456789")
	if letter, ok := syntax.GreekLetter(word); ok {
		return string(letter) + key[len(word):]
	}
	return key
}

// at returns the time at which the index is a number or a name.
func (p progression) at(index string) string {
	n, err := strconv.Atoi(index)
	factor := index
	switch {
	case err == nil && n+p.shift == 0:
		factor = ""
	case err == nil:
		factor = strconv.Itoa(n + p.shift)
	case p.shift != 0:
		factor += " + (" + strconv.Itoa(p.shift) + ")"
	}
	switch factor = unsigned(factor + p.phase); {
	case factor == "1":
		factor = p.period
	case strings.ContainsAny(factor, " /"):
		factor = "(" + factor + ")*" + p.period
	case factor != "":
		factor += "*" + p.period
	}
	if time := unsigned(factor + p.delay); time != "" {
		return time
	}
	return "0"
}

func unsigned(sum string) string { return strings.TrimPrefix(sum, " + ") }

// timetable returns the occasion for times such as nT or t_k, or nil if they are no progression.
func (d *document) timetable(times string) tokens {
	p, ok := d.sequences[times]
	if !ok {
		if p, ok = d.progressionOf(times); !ok {
			return nil
		}
	}
	c, counted := d.counts[p.index]
	offset := p.phase + p.delay
	if !counted || c.first < 0 {
		// The authors who write (n + l)T and (n + 1)T count from 0. But t0 is the start of the run.
		if c.first = 1; p.shift > 0 || p.shift == 0 && strings.HasPrefix(offset, " +") && offset != " + t0" {
			c.first = 0
		}
	}
	text, first := "every "+p.period, p.at(strconv.Itoa(c.first))
	if first != p.period && (first != "0" || !d.startsAfter) {
		text += " from " + first
	}
	if c.last != "" {
		text += " until " + p.at(c.last)
	}
	return lex(text)
}

// Recurrences give a sequence by its step. Their groups are the sequence, twice, and the step.
var recurrences = []*lazyRegexp{
	recurrence(`A\+1=B\+P`), recurrence(`A\+1-B=P`), recurrence(`P=A\+1-B`), recurrence(`A=B-1\+P`), recurrence(`A-B-1=P`),
}

func recurrence(form string) *lazyRegexp {
	return &lazyRegexp{source: "^" + strings.NewReplacer(
		"A", `(?P<A>`+aSequence+anIndex+`)`, "B", `(?P<B>`+aSequence+anIndex+`)`, "P", `(?P<P>`+aValue+`)`).Replace(form) + "$"}
}

// definesSequence notes a statement such as t_n = nT or t_{n+1} = t_n + T, if list is one.
func (d *document) definesSequence(list tokens) bool {
	text := list.compact()
	if name, times, _ := strings.Cut(text, "="); sequence.compiled().MatchString(name) && d.moments[name] {
		if p, ok := d.progressionOf(times); ok && strings.HasSuffix(name, p.index) {
			d.sequences[name] = p
			return true
		}
	}
	for _, recurrence := range recurrences {
		form := recurrence.compiled()
		m := form.FindStringSubmatch(text)
		if m == nil || m[form.SubexpIndex("A")] != m[form.SubexpIndex("B")] || !d.moments[m[form.SubexpIndex("A")]] {
			continue
		}
		name := sequence.compiled().FindStringSubmatch(m[form.SubexpIndex("A")])
		p := progression{index: name[2], period: symbolText(m[form.SubexpIndex("P")])}
		switch first := d.counts[p.index]; {
		case d.declared[name[1]+"1"]:
			p.shift, p.delay = -1, " + "+symbolText(name[1]+"1")
		case d.declared[name[1]+"0"]:
			// Unless the count says otherwise, t_0 is the start of the run, and no impulse.
			if p.delay = " + " + symbolText(name[1]+"0"); first.line == nil || first.first < 0 {
				d.counts[p.index] = count{first: 1}
			}
		}
		d.sequences[name[0]] = p
		return true
	}
	return false
}

package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// noteDeclarations looks at how each statement begins, since statements come in any order and
// f(x) cannot be parsed without knowing whether f is a function, a variable or a constant.
func (p *parser) noteDeclarations() {
	var starts []int
	for i, first := range p.tokens {
		if first.kind == nameToken && (i == 0 || p.tokens[i-1].kind == endToken) {
			starts = append(starts, i)
		}
	}
	for _, p.index = range starts {
		p.noteDeclaration()
	}
	for _, p.index = range starts {
		p.noteDifferential()
	}
	p.noteSequences(starts)
	p.noteMoving(starts)
	p.index = 0
}

func (p *parser) noteDeclaration() {
	name := p.peek(0).text
	switch {
	case p.atLeibniz():
		name = Canonical(p.Text(p.peek(0).Span)[1:])
		p.declared[name], p.moving[name] = false, true
	case p.atStep():
		p.declared[name], p.moving[name] = false, true
		if p.counter == "" || p.counter == Time {
			p.counter = p.peek(2).text
		}
	case p.at(nameToken, "(", nameToken) && p.peek(2).text != Time:
		p.declared[name] = true
	case p.at(nameToken, "(", numberToken), p.at(nameToken, "'"):
		p.declared[name], p.moving[name] = false, true
	case p.at(nameToken, "("), p.at(nameToken, "="):
		p.declared[name] = false
	}
}

// rest returns the tokens of the statement that come after the next one.
func (p *parser) rest() []token {
	rest := p.tokens[p.index+1:]
	return rest[:slices.IndexFunc(rest, func(t token) bool { return t.kind == endToken })]
}

// noteDifferential tells dx = a*dt + b*dW from the definition of a value dx, in which all names are declared.
func (p *parser) noteDifferential() {
	written, isPrefixed := strings.CutPrefix(p.Text(p.peek(0).Span), "d")
	if !isPrefixed || !p.at(nameToken, "=") && (!p.at(nameToken, "(", nameToken, ")", "=") || p.peek(2).text != Time) {
		return
	}
	variable, rest := Canonical(written), p.rest()
	bound := boundIn(rest)
	isKnown := p.moving[variable] || slices.ContainsFunc(rest, func(word token) bool { return word.kind == nameToken && word.text == variable })
	hasStep, hasNoise := false, false
	for _, word := range rest {
		if word.kind == nameToken && !bound[word.text] && !p.declares(word.text) {
			hasStep, hasNoise = hasStep || word.text == TimeStep, hasNoise || IsWiener(word.text, p.declares)
		}
	}
	if first, _ := utf8.DecodeRuneInString(variable); IsLetter(first) && (isKnown && (hasStep || hasNoise) || hasStep && hasNoise) {
		p.differentials[p.index] = true
		p.declared[variable], p.moving[variable] = false, true
	}
}

// boundIn returns the names that may be variables of integration in a statement.
func boundIn(statement []token) map[string]bool {
	bound, integrates := map[string]bool{}, false
	for i, word := range statement {
		integrates = integrates || word.text == "integral"
		if integrates && word.kind == nameToken && i > 0 && i+1 < len(statement) && statement[i-1].kind == "," && statement[i+1].kind == "," {
			bound[word.text] = true
		}
	}
	return bound
}

func (p *parser) declares(name string) bool {
	_, declared := p.declared[name]
	return declared
}

// TimeStep is the increment of time in a Differential.
const TimeStep = "dt"

// IsWiener reports whether name has the form of a Wiener increment, such as dW, dB2 or dW_x,
// and is not more likely the differential of a declared name, or a product with one.
func IsWiener(name string, declared func(string) bool) bool {
	if len(name) < 2 || name[0] != 'd' || !strings.ContainsAny(name[1:2], "WBZw") || declared(name[1:]) {
		return false
	}
	return len(name) == 2 || isDigit(rune(name[2])) || name[2] == '_' || len(name) == 3 && name[1] != 'w' && !declared(name[1:2])
}

// noteSequences takes N(n) = … in a map for a quantity, unless N is somewhere given another argument.
func (p *parser) noteSequences(starts []int) {
	if p.counter == "" {
		return
	}
	applied := map[string]bool{}
	for p.index = range p.tokens {
		if p.at(nameToken, "(") && p.peek(2).text != p.counter && p.peek(2).text != Time {
			applied[p.peek(0).text] = true
		}
	}
	for _, p.index = range starts {
		if name := p.peek(0).text; p.at(nameToken, "(", nameToken, ")") && p.peek(2).text == p.counter && !applied[name] {
			p.declared[name], p.moving[name] = false, true
		}
	}
}

// noteMoving adds the definitions that mention time or a variable, however indirectly.
func (p *parser) noteMoving(starts []int) {
	users := map[string][]string{}
	for _, p.index = range starts {
		if !p.at(nameToken, "=") && !p.at(nameToken, "(") {
			continue
		}
		name := p.peek(0).text
		locals, inHead := boundIn(p.rest()), p.declared[name]
		for _, word := range p.rest() {
			switch inHead = inHead && word.kind != "="; {
			case word.kind != nameToken:
			case inHead:
				locals[word.text] = true
			case !locals[word.text]:
				users[word.text] = append(users[word.text], name)
			}
		}
	}
	news := []string{Time}
	if p.counter != "" && !p.declares(p.counter) {
		news = append(news, p.counter)
	}
	for name := range p.moving {
		news = append(news, name)
	}
	for i := 0; i < len(news); i++ {
		for _, user := range users[news[i]] {
			if !p.moving[user] {
				p.moving[user] = true
				news = append(news, user)
			}
		}
	}
}

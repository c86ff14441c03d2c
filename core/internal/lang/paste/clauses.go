package paste

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/syntax"
)

const (
	relations   = "=|==|!=|/=|<|>|<=|>=|->|∈|+=|-=|*="
	comparisons = "=|==|!=|/=|<|>|<=|>="
	// openers begin an impulse, or the condition after a printed equation.
	openers = "when|whenever|if|every|each|at|for|section"
)

func (d *document) isHeading(list tokens) bool {
	return d.begins(list, openers) && !d.begins(list, "NAME =|'")
}

// separate splits a printed line into its equations and conditions, without their punctuation.
func (d *document) separate(list tokens) (parts []tokens) {
	list = d.unpunctuated(list)
	for len(list) > 0 {
		if d.begins(list, "where|with|let|and|set|given|par|param|init NAME") {
			list = list[1:]
		}
		end := len(list)
		if !d.isHeading(list) && !d.begins(list, "default|title|about|cite", "randomly at") {
			end = d.clauseEnd(list)
		}
		if part := d.unpunctuated(list[:end]); len(part) > 0 {
			parts = append(parts, part)
		}
		list = list[end:]
	}
	return parts
}

// unpunctuated drops the number of an equation, and the marks of the sentence around it.
func (d *document) unpunctuated(list tokens) tokens {
	for len(list) > 0 {
		n := len(list)
		switch numbered := d.equationNumber(list); {
		case list[n-1].is(",|.|&"):
			list = list[:n-1]
		case list[0].is(",|&|•"):
			list = list[1:]
		case numbered >= 0:
			list = list[:numbered]
		case d.begins(list, "( NUMBER ) NAME"):
			list = list[3:]
		default:
			return list
		}
	}
	return list
}

// equationNumber returns where a closing (2) or (1.3a) begins, or -1.
func (d *document) equationNumber(list tokens) int {
	for i := max(len(list)-4, 0); i < len(list); i++ {
		if !d.begins(list[i:], "( NUMBER ) END", "( NUMBER a|b|c|d ) END") {
			continue
		}
		if i == 0 || list[i-1].is(",|.") || list[i-1].endsOperand() && list[i].space != "" && !slices.Contains(functions, list[i-1].key) &&
			(len(list[i].space) > 1 || list[i-1].kind != name || d.variables[list[i-1].key] || list.find("'") < 0) {
			return i
		}
	}
	return -1
}

// clauseEnd returns where the second clause of list begins.
func (d *document) clauseEnd(list tokens) int {
	first := list.find(relations)
	if first < 0 {
		return len(list)
	}
	depth := 0
	for i := first + 1; i < len(list); i++ {
		t, rest := list[i], list[i:]
		switch {
		case depth > 0:
		case t.is(",") && d.startsClause(rest[1:]), t.is("and") && d.begins(rest[1:], "NAME =|->|+=|-=|*=", "NAME ( … ) =", "NAME ' ="):
			return i
		case i > first+1 && d.isHeading(rest) && !d.begins(rest, "if (") && !d.declared[t.key] && list[i-1].endsOperand():
			return i
		case t.space != "" && list[i-1].endsOperand() &&
			d.begins(rest, "NAME =|->|∈", "NAME ' =", "NAME ( … ) =", "NAME ' ( t ) =", "t !=|/=", "VAR !=|/=|<|>|<=|>=", "VAR ( t ) !=|<|>|<=|>="):
			return i
		}
		depth += t.nesting()
	}
	return len(list)
}

func (d *document) startsClause(list tokens) bool {
	list = d.atStart(list, rule{"&", ""})
	next := list.find(",|" + relations)
	return next > 0 && !list[next].is(",") && list[0].kind != number || d.isHeading(list) || d.begins(list, "NUMBER <|<= VAR")
}

// statements are other ways to state a value or an equation.
var statements = []rule{
	{"NAME = … ∈ ( … ) END", "$1 = $2 in [$3]"},
	{"NAME ( 0 ) = … >|>= 0 END", "$1(0) = $2"},
	{"NAME = NUMBER >|>= 0 END", "$1 = $2"},
	{"VAR ( t ) @!=|/=|<|>|<=|>=", "$1 $2"},
	{"NAME ' ' ( t )", "$1''"},
	{"VAR ' ' @+|- … = … END", "$1'' = $4 - ($2$3)"},
	{"VAR ' @+|- … = … END", "$1' = $4 - ($2$3)"},
	{"VAR ' ( t ) @+|- … = … END", "$1' = $4 - ($2$3)"},
	{"VAR += … END", "$1 -> $1 + $2"},
	{"VAR -= … END", "$1 -> $1 - ($2)"},
	{"VAR *= … END", "$1 -> $1*($2)"},
}

// standsAsWritten reports whether a clause is a history, a random impulse or an Itô equation.
func (d *document) standsAsWritten(list tokens) bool {
	return d.begins(list, "history VAR", "randomly at") || slices.ContainsFunc(list, d.isIncrement) && d.begins(list, "NAME =", "NAME ( t ) =")
}

// restate returns the statements that one clause stands for.
func (d *document) restate(list tokens, l *line) []tokens {
	if d.isHeading(list) {
		return []tokens{d.heading(d.withoutUnits(list), l)}
	}
	if list = d.inItoForm(list); d.standsAsWritten(list) {
		return []tokens{list}
	}
	if d.jumper(list, true) != "" || d.begins(list, "VAR <|>|<=|>=|!=", "VAR ( t ) =|<|>|<=|>=|!=") {
		list = d.withoutUnits(list)
	}
	if d.difference(list) != "" && list.find("=") > 0 {
		list = append(lex("Δ"+list[0].text), list[list.find("="):]...)
	}
	if x := d.changed(list); x != "" && list[list.find("=")+1:].find("=") < 0 && d.difference(list[list.find("=")+1:]) == x {
		// This only says what Δ means.
		return nil
	}
	list = d.withUnit(d.atStart(d.withoutCoefficient(percentages(list)), statements...))
	if name, rest := list[0].text, list[1:]; d.begins(list, "NAME =") {
		for _, x := range []string{strings.TrimSuffix(name, "dot"), strings.TrimSuffix(name, "_dot"), strings.TrimSuffix(name[1:], "dt")} {
			if (name[0] == 'd' || strings.HasSuffix(name, "dot")) && d.variables[syntax.Canonical(x)] && x != name && !d.hasRate(x) {
				return []tokens{append(lex(x+"'"), rest...)}
			}
		}
	}
	if captured, _, ok := d.match(list, "( … ) = ( … ) END"); ok {
		if names, values := captured[0].split(","), captured[1].split(","); len(names) == len(values) {
			var each []tokens
			for i := range names {
				each = append(each, fill("$1 = $2", []tokens{names[i], values[i]}))
			}
			return each
		}
	}
	if captured, _, ok := d.match(d.anywhere(list, rule{"VAR ( t )", "$1"}), "… @<|<= VAR @<|<= … END"); ok && captured[0].find(relations) < 0 {
		lower := map[string]string{"<": "$3 > $1", "<=": "$3 ≥ $1"}[captured[1][0].key]
		return []tokens{fill(lower, captured), fill("$3 $4 $5", captured)}
	}
	sides := list.split("=")
	if len(sides) < 3 {
		return []tokens{list}
	}
	value := sides[len(sides)-1]
	if x := d.changed(list); x != "" && d.difference(sides[1]) == x {
		return []tokens{fill("$1 = $2", []tokens{sides[0], value})}
	}
	var each []tokens
	for _, side := range sides[:len(sides)-1] {
		if !d.begins(side, "NAME END", "NAME ( 0 ) END") {
			return []tokens{list}
		}
		each = append(each, fill("$1 = $2", []tokens{side, value}))
	}
	return each
}

// difference returns the x of x(t+) - x(t), if that is all of list or its left side.
func (d *document) difference(list tokens) string {
	captured, rest, ok := d.match(list, "VAR ( t + ) - VAR")
	if !ok || captured[0][0].key != captured[1][0].key || !d.begins(rest, "END", "=", "( t ) END", "( t ) =") {
		return ""
	}
	return list[0].key
}

func (d *document) hasRate(variable string) bool {
	return slices.ContainsFunc(d.lines, func(l *line) bool {
		return strings.Contains(" "+l.code.plain(), " "+syntax.Canonical(variable)+" '")
	})
}

// withoutCoefficient divides an equation such as m v' + c v = 0 by m.
func (d *document) withoutCoefficient(list tokens) tokens {
	if d.begins(list, "VAR") || !d.begins(list, "NAME", "NUMBER") {
		return list
	}
	var rules []rule
	for _, times := range []string{" ", " * "} {
		for _, primes := range []string{"' '", "'"} {
			pattern, left := "@"+list[0].key+times+"VAR "+primes, "$2"+strings.ReplaceAll(primes, " ", "")
			rules = append(rules, rule{pattern + " = … END", left + " = ($3)/$1"}, rule{pattern + " @+|- … = … END", left + " = ($5 - ($3$4))/$1"})
		}
	}
	return d.atStart(list, rules...)
}

// percentages writes 35% as 0.35 where it is a value or a factor. In x - 35% it is neither.
func percentages(list tokens) tokens {
	for i := 1; i+1 < len(list); i++ {
		if list[i].kind != number || !list[i+1].is("%|percent") {
			continue
		}
		rest := list[i+2:]
		if len(rest) > 0 && rest[0].is("of") {
			rest = append(lex("*"), rest[1:]...)
		}
		fraction, ok := syntax.Percent(list[i].text)
		isFactor := list[i-1].is("*|*=") || len(rest) > 0 && (rest[0].is("*") || rest[0].kind == name && !IsUnit(rest[0].key))
		if ok && (isFactor || list[i-1].is("=") && list[0].kind == name && !strings.HasPrefix(list[0].key, "Delta")) {
			list = slices.Concat(list[:i], lex(list[i].space+fraction), rest)
		}
	}
	return list
}

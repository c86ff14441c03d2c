package paste

import (
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// A pattern is a list of these, with spaces between:
//
//	NAME, NUMBER  one such token
//	VAR           the name of a variable
//	CONSTANT      a name other than a variable's or t
//	…             the shortest run of tokens that will do, with its parentheses balanced
//	END           nothing more
//	a|b           one of these tokens
//
// The first five are captured, as is a choice that begins with @. Templates call them $1, $2, ….
type rule struct{ pattern, template string }

// match tries a pattern at the start of list, and returns what it captured and what is left.
func (d *document) match(list tokens, pattern string) (captured []tokens, rest tokens, ok bool) {
	if pattern == "" {
		return nil, list, true
	}
	part, pattern, _ := strings.Cut(pattern, " ")
	switch {
	case part == "END":
		return nil, nil, len(list) == 0
	case len(list) == 0:
		return nil, nil, false
	case part == "…":
		return d.matchRun(list, pattern)
	}
	first, keep := list[0], true
	switch part {
	case "NAME":
		ok = first.kind == name
	case "NUMBER":
		ok = first.kind == number
	case "VAR":
		ok = d.variables[first.key]
	case "CONSTANT":
		ok = first.kind == name && !d.variables[first.key] && first.key != syntax.Time
	default:
		part, keep = strings.CutPrefix(part, "@")
		ok = first.is(part)
	}
	if ok {
		captured, rest, ok = d.match(list[1:], pattern)
	}
	if ok && keep {
		captured = slices.Insert(captured, 0, list[:1])
	}
	return captured, rest, ok
}

func (d *document) matchRun(list tokens, pattern string) (captured []tokens, rest tokens, ok bool) {
	depth := 0
	for i, t := range list {
		if d.effort--; d.effort < 0 {
			break
		}
		if depth += t.nesting(); depth < 0 {
			break
		}
		if depth > 0 {
			continue
		}
		if captured, rest, ok = d.match(list[i+1:], pattern); ok {
			return slices.Insert(captured, 0, list[:i+1]), rest, true
		}
	}
	return nil, nil, false
}

// begins reports whether list begins with any of the patterns.
func (d *document) begins(list tokens, patterns ...string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		_, _, ok := d.match(list, pattern)
		return ok
	})
}

func fill(template string, captured []tokens) tokens {
	var replacements []string
	for i, part := range captured {
		replacements = append(replacements, "$"+strconv.Itoa(i+1), part.String())
	}
	return lex(strings.NewReplacer(replacements...).Replace(template))
}

// atStart applies each rule in turn to the start of list.
func (d *document) atStart(list tokens, rules ...rule) tokens {
	for _, r := range rules {
		if captured, rest, ok := d.match(list, r.pattern); ok {
			space := list[0].space
			if list = append(fill(r.template, captured), rest...); len(list) > 0 {
				list[0].space = space
			}
		}
	}
	return list
}

// anywhere applies each rule in turn all along list.
func (d *document) anywhere(list tokens, rules ...rule) tokens {
	for _, r := range rules {
		for i := 0; i < len(list); i++ {
			if d.begins(list[i:], r.pattern) {
				list = slices.Concat(list[:i], d.atStart(list[i:], r))
			}
		}
	}
	return list
}

package paste

import (
	"slices"
	"strconv"

	"saltus/core/internal/lang/errcode"
)

// indices are the letters that count impulses.
const indices = "n|k|m|i|j"

// count is what a note such as n = 1, 2, … says of an index.
type count struct {
	// first is -1 where it is left open: Z+ and N begin with 0 for some authors, and 1 for others.
	first int
	// last is "" for a count without end.
	last string
	line *line
}

var numberSet = &lazyRegexp{source: `^[NZℕℤ](_?0|_star|_)?$`}

// withoutCounts notes and removes what a line says of its indices.
func (d *document) withoutCounts(l *line) tokens {
	list := l.code
	for i := 0; i < len(list); i++ {
		if !list[i].is(indices) || i > 0 && list[i-1].is("+|-|*|/|^|=") {
			continue
		}
		c, rest, ok := d.count(list[i+1:])
		// Away from the time of an impulse, k ≥ 0 is more likely said of a parameter.
		if !ok || list[i+1].is(">=") && (!d.mentionsTime(list[:i]) || !list[i-1].is(",|(|for|all|∀")) {
			continue
		}
		index := list[i].key
		switch known, noted := d.counts[index]; {
		case !noted || known.first < 0:
			c.line = l
			d.counts[index] = c
		case c.first >= 0 && (c.first != known.first || c.last != known.last):
			d.doubt(errcode.UnclearCount, l, "%s is counted in two ways; give the other count another letter", index)
		}
		for i > 0 && list[i-1].is("for|all|each|every|∀|where|with|and") {
			i--
		}
		if i > 0 && list[i-1].is("(") && d.begins(rest, ")") {
			i, rest = i-1, rest[1:]
		}
		if i > 0 && list[i-1].is(",") && d.begins(rest, ",|:") {
			i--
		}
		list = slices.Concat(list[:i], rest)
	}
	return list
}

func (d *document) mentionsTime(list tokens) bool {
	for i := range list {
		if d.begins(list[i:], "t =|!=", "+|⁺ ) =") {
			return true
		}
	}
	return false
}

// count reads what follows the index in n = 1, 2, …, n ∈ Z+ or n ≥ 1.
func (d *document) count(list tokens) (c count, rest tokens, ok bool) {
	switch {
	case d.begins(list, ">= 0|1 END", ">= 0|1 ,|.|)"):
		c.first, _ = strconv.Atoi(list[1].key)
		return c, list[2:], true
	case d.begins(list, "=|∈|in ("):
		c, rest, ok = d.enumeration(list[2:])
		if ok && list[0].key != "in" && d.begins(rest, ")") {
			return c, rest[1:], true
		}
		return c, nil, false
	case d.begins(list, "="):
		return d.enumeration(list[1:])
	case len(list) < 2 || !list[0].is("∈|in") || !numberSet.compiled().MatchString(list[1].key):
		return c, nil, false
	}
	set, rest := list[1].key, list[2:]
	for len(rest) > 0 && (rest[0].is("^|_|+|⁺|₊|*|₀") || rest[0].is("0") && rest[0].space == "") {
		set, rest = set+rest[0].key, rest[1:]
	}
	if _, after, marked := d.match(rest, "( + )"); marked {
		set, rest = set+"+", after
	}
	if listed, after, spelt := d.count(rest); spelt {
		return listed, after, true
	}
	c.first = -1
	switch {
	case fromZero.compiled().MatchString(set):
		c.first = 0
	case fromOne.compiled().MatchString(set):
		c.first = 1
	}
	return c, rest, true
}

var (
	fromZero = &lazyRegexp{source: `[0₀]`}
	fromOne  = &lazyRegexp{source: `\*|star|^[Nℕ].*[+⁺₊]`}
)

// enumeration reads 1, 2, … or 0, 1, …, N or 1, 2, 3. Two numbers alone may have a decimal comma.
func (d *document) enumeration(list tokens) (c count, rest tokens, ok bool) {
	if !d.begins(list, "NUMBER") {
		return c, nil, false
	}
	first, err := strconv.Atoi(list[0].key)
	last, rest := first, list[1:]
	for d.begins(rest, ", "+strconv.Itoa(last+1)) {
		last, rest = last+1, rest[2:]
	}
	c.first = first
	dots := slices.IndexFunc(rest[:min(2, len(rest))], func(t token) bool { return t.text == "…" })
	if dots < 0 || dots == 1 && !rest[0].is(",") {
		c.last = strconv.Itoa(last)
		return c, rest, err == nil && last-first > 1 && !d.begins(rest, ", NUMBER")
	}
	rest = rest[dots+1:]
	switch {
	case d.begins(rest, ", ∞"):
		rest = rest[2:]
	case d.begins(rest, ", NAME END", ", NAME ,|.|)|;", ", NUMBER END", ", NUMBER ,|.|)|;"):
		c.last, rest = rest[1].text, rest[2:]
	}
	return c, rest, err == nil
}

package observed

import (
	"slices"
	"strings"
	"unicode"

	"saltus/core/internal/lang"
)

// Words that a header may have beside a name, by what they make of the column.
var (
	timeWords      = strings.Fields("t time times timestamp datetime generation generations gen step zeit temps tiempo tempo tijd время")
	dateWords      = strings.Fields("date dates datum fecha дата")
	deviationWords = strings.Fields("sd std stdev stddev sigma σ se sem stderr error errors err deviation uncertainty ±")
	weightWords    = strings.Fields("weight weights wt w")
	idleWords      = strings.Fields("of the in per no num number numbers count counts pelts density densities population pop abundance " +
		"observed obs measured data value values level concentration conc size mean average avg standard dev " +
		"hundreds thousands millions individuals elapsed sampling sample")
	// alteredWords say that a column holds something else than the name beside them, even in brackets.
	alteredWords = strings.Fields("log ln log10 log2 sqrt cumulative predicted fitted model min max lower upper variance var")
)

func isDateWord(word string) bool { return slices.Contains(dateWords, word) }

// wordsOf returns the words of a text in lower case, with subscripts as digits.
func wordsOf(text string) []string {
	const longest = 200
	text = strings.Map(func(c rune) rune {
		if '₀' <= c && c <= '₉' {
			return c - '₀' + '0'
		}
		return unicode.ToLower(c)
	}, text[:min(len(text), longest)])
	return strings.FieldsFunc(strings.ReplaceAll(text, "±", " ± "), func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '±' && c != '\''
	})
}

func without(words, dropped []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return slices.Contains(dropped, word) })
}

// bare is a header or a label without its unit: what stands in brackets, or after a comma or a spaced slash.
func bare(text string) string {
	if at := strings.IndexAny(text, "([{,"); at > 0 {
		text = text[:at]
	}
	text, _, _ = strings.Cut(text, " / ")
	return strings.TrimSpace(text)
}

// isTimeHeader reports whether a header names time or a unit of it, and nothing else.
func isTimeHeader(header string) bool {
	words := without(wordsOf(bare(header)), idleWords)
	if at := slices.IndexFunc(words, func(word string) bool { return word == "since" || word == "after" || word == "post" }); at > 0 {
		words = words[:at]
	}
	for i, word := range words {
		// One letter is a unit only after another word, as in t/s.
		if _, isUnit := unitNamed(word); !slices.Contains(timeWords, word) && !isDateWord(word) && (!isUnit || i == 0 && len(word) == 1) {
			return false
		}
	}
	return len(words) > 0
}

// name is a variable or a named quantity, with the forms in which headers are compared with it.
type name struct {
	name, folded string
	labels       []string
}

func nameOf(text, label string) name {
	return name{text, joined(wordsOf(text)), []string{joined(wordsOf(label)), joined(wordsOf(bare(label))), joined(without(wordsOf(bare(label)), idleWords))}}
}

func joined(words []string) string { return strings.Join(words, "") }

// alike lets words of some length differ by a plural.
func alike(a, b string) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	return a != "" && (a == b || len(a) > 2 && (b == a+"s" || b == a+"es"))
}

// namesFor returns the names that a header fits best, by their indices.
func (r *reader) namesFor(header string) (found []int) {
	all, words := wordsOf(header), wordsOf(bare(header))
	whole, short, core := joined(all), joined(words), joined(without(words, idleWords))
	canonical := lang.Canonical(bare(header))
	tests := []func(n name) bool{
		func(n name) bool { return n.name == header || alike(n.labels[0], whole) && len(all) > len(words) },
		func(n name) bool { return n.name == canonical },
		func(n name) bool { return n.folded == short },
		func(n name) bool { return alike(n.folded, short) || alike(n.labels[1], short) },
		func(n name) bool {
			return slices.Contains(strings.FieldsFunc(bare(header), isJoint), n.name) && n.folded == core
		},
		func(n name) bool { return alike(n.folded, core) || alike(n.labels[2], core) },
		// As in "count (hare)". A letter or two in brackets may be a unit.
		func(n name) bool { return core == "" && len(n.name) > 2 && alike(n.folded, joined(all[len(words):])) },
	}
	if len(without(all[len(words):], slices.Concat(alteredWords, deviationWords, weightWords[:3]))) < len(all[len(words):]) {
		tests = tests[:1]
	}
	for _, fits := range tests {
		for i, n := range r.names {
			if fits(n) {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

func isJoint(c rune) bool { return strings.ContainsRune(" _.-()[]", c) }

// spreadIn reads a header such as hare_sd or weight(hare): the role, and what is left of the header.
func (r *reader) spreadIn(header string) (role Role, rest string) {
	var others []string
	for _, part := range strings.FieldsFunc(strings.ReplaceAll(header, "±", " ± "), isJoint) {
		switch word := strings.ToLower(part); {
		case slices.Contains(r.allNames(), part):
			others = append(others, part)
		case slices.Contains(deviationWords, word):
			role = Deviation
		case slices.Contains(weightWords, word) && role == Unused:
			role = Weight
		case !slices.Contains(idleWords, word):
			others = append(others, part)
		}
	}
	return role, strings.Join(others, " ")
}

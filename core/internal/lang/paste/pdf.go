package paste

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/errcode"
)

// bracePieces are the codes in which TeX's fonts keep the parts of a tall brace.
var bracePieces = &lazyRegexp{source: "[\uf8f1-\uf8f4\uf8fc-\uf8fe\x1a\x1b⎧⎨⎩⎪⎫⎬⎭]"}

var (
	liftedSigns = &lazyRegexp{source: `^[\s+−]+$`}
	// A gap is what a lifted sign leaves before a parenthesis, and an opening one begins a jump.
	gap        = &lazyRegexp{source: `\S \)`}
	openingGap = &lazyRegexp{source: `^(\s*\pL\d?\([^=]*\S) (\) =)`}
	unprimed   = &lazyRegexp{source: `^(\s*\pL\d?) (\(t\) =|=)`}
	numerator  = &lazyRegexp{source: `^(\s*d\pL\d?(?: ?\(t\))?)\s*(=|$)`}
)

// lowered puts back what a PDF reader gives on a line of its own because it is set above or below
// the row: primes, the signs of x(t⁺) and x(t⁻), and the dt of a derivative. It keeps the number of rows.
func lowered(rows []string) []string {
	rows = slices.Clone(rows)
	for i, row := range rows {
		rows[i] = bracePieces.compiled().ReplaceAllString(withoutColours(row), " ")
	}
	var filled []int
	for i, row := range rows {
		if strings.TrimSpace(row) != "" {
			filled = append(filled, i)
		}
	}
	for n, i := range filled {
		switch row := strings.TrimSpace(rows[i]); {
		case row == "(" && n == 0:
			// The brace of a system of two rows.
			rows[i] = ""
		case row == "′" && n+1 < len(filled) && unprimed.compiled().MatchString(rows[filled[n+1]]):
			rows[i], rows[filled[n+1]] = "", unprimed.compiled().ReplaceAllString(rows[filled[n+1]], "$1'$2")
		case row == "dt":
			for _, above := range slices.Backward(filled[max(n-2, 0):n]) {
				if numerator.compiled().MatchString(rows[above]) {
					rows[i], rows[above] = "", numerator.compiled().ReplaceAllString(rows[above], "$1/dt $2")
					break
				}
			}
		}
	}
	return withSignsLowered(rows)
}

// withSignsLowered acts only if there is a plus for each jump's left side and for nothing else.
func withSignsLowered(rows []string) []string {
	mended := slices.Clone(rows)
	pluses, minuses := 0, 0
	for i, row := range rows {
		if liftedSigns.compiled().MatchString(row) {
			pluses, minuses, mended[i] = pluses+strings.Count(row, "+"), minuses+strings.Count(row, "−"), ""
			continue
		}
		if openingGap.compiled().MatchString(row) && !strings.Contains(row, "+ ) =") {
			pluses, mended[i] = pluses-1, openingGap.compiled().ReplaceAllString(row, "$1+$2")
		}
		minuses -= len(gap.compiled().FindAllString(mended[i], -1))
	}
	if pluses != 0 || minuses > 0 {
		return rows
	}
	return mended
}

// doubtFragments looks for the pieces of a fraction, which no rule can put together for sure.
func (d *document) doubtFragments(clauses []*clause) {
	for _, c := range clauses {
		hasRelation := slices.ContainsFunc(c.tokens, func(t token) bool { return t.is(relations) })
		if len(c.tokens) > 0 && !hasRelation && !d.isHeading(c.tokens) && !d.begins(c.tokens, "default|title|about|cite|period") {
			d.doubt(errcode.BrokenByPDF, c.line, "this is no whole equation; a PDF breaks up fractions and powers, so type them again, as in x/(1 + x^2), and delete any prose")
		}
	}
}

// flatPower matches the e−ax that a PDF gives for a power. A true minus has spaces around it there.
var flatPower = &lazyRegexp{source: `(?:^|[^A-Za-z_])\pL?e−[\pL(]`}

func (d *document) doubtFlatPowers() {
	for _, l := range d.lines {
		text := l.code.String()
		if flatPower.compiled().MatchString(text) && strings.Contains(text, " = ") && !d.declared["e"] {
			d.doubt(errcode.BrokenByPDF, l, "e−… may be a power that a PDF has flattened; write exp(−…) for that, or put spaces around the minus")
		}
	}
}

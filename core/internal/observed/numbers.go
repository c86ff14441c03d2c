package observed

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lab"
)

var gaps = []string{
	"", "na", "n/a", "n.a.", "n.a", "<na>", "nan", "-nan", "nat", "null", "nil", "none", "missing", "nd", "n.d.", "no data", "unknown",
	"#n/a", "#nv", "#div/0!", "#value!", "#num!", "#null!", `\n`, "-", "--", "---", "–", "—", ".", "..", "...", "…", "?", "*",
}

func isGap(cell string) bool { return len(cell) < 8 && slices.Contains(gaps, strings.ToLower(cell)) }

func isNumber(cell string) bool {
	_, ok := numberIn(cell, point)
	if !ok {
		_, ok = numberIn(cell, comma)
	}
	return ok
}

// numberIn reads a finite number with the given decimal mark. The other mark, a space or an apostrophe may set off thousands.
func numberIn(cell, mark string) (value float64, ok bool) {
	decimal, groupers := ".", ",'’ \u00a0\u202f\u2009"
	if mark == comma {
		decimal, groupers = ",", "."+groupers[1:]
	}
	sign, digits := "", strings.ReplaceAll(cell, "−", "-")
	if digits != "" && (digits[0] == '-' || digits[0] == '+') {
		sign, digits = digits[:1], digits[1:]
	}
	exponent := ""
	if at := strings.IndexAny(digits, "eE"); at >= 0 {
		digits, exponent = digits[:at], digits[at:]
	}
	whole, fraction, _ := strings.Cut(digits, decimal)
	if at := strings.IndexAny(whole, groupers); at >= 0 {
		groups := strings.Split(whole, string([]rune(whole[at:])[0]))
		if at == 0 || at > 3 || whole[0] == '0' || exponent != "" || slices.ContainsFunc(groups[1:], func(g string) bool { return len(g) != 3 }) {
			return 0, false
		}
		whole = strings.Join(groups, "")
	}
	if !allDigits(whole+fraction) || strings.Contains(exponent, "_") {
		return 0, false
	}
	value, err := strconv.ParseFloat(sign+whole+"."+fraction+exponent, 64)
	return value, err == nil
}

// markShown returns the decimal mark that some cells can only be read with, or "" if that is neither or both.
func (r *reader) markShown(columns ...int) string {
	shown := map[string]bool{}
	for _, row := range r.rows {
		for _, column := range columns {
			_, withPoint := numberIn(row.cell(column), point)
			_, withComma := numberIn(row.cell(column), comma)
			shown[point] = shown[point] || withPoint && !withComma
			shown[comma] = shown[comma] || withComma && !withPoint
		}
	}
	switch {
	case shown[point] == shown[comma]:
		return ""
	case shown[point]:
		return point
	}
	return comma
}

// numbers reads a column. A gap is NaN.
func (r *reader) numbers(column int) ([]float64, error) {
	values := make([]float64, len(r.rows))
	chosen := Decimal.In(r.options)
	mark := chosen
	for i, row := range r.rows {
		cell := row.cell(column)
		withPoint, pointFits := numberIn(cell, point)
		withComma, commaFits := numberIn(cell, comma)
		switch {
		case isGap(cell):
			values[i] = math.NaN()
			continue
		case !pointFits && !commaFits:
			return nil, lab.BadInput("%s is not a number. Mend it, or write NA for a gap.", r.place(row, column))
		case chosen == point && !pointFits, chosen == comma && !commaFits:
			return nil, lab.BadInput("%s is not a number with a decimal %s.", r.place(row, column), chosen)
		case pointFits && commaFits && withPoint != withComma && mark == "":
			if mark = r.markFor(column, cell); mark == "" {
				return nil, lab.BadInput("%s could be %v with a decimal point or %v with a decimal comma. Say which with the option decimal.",
					r.place(row, column), withPoint, withComma)
			}
		}
		if values[i] = withPoint; !pointFits || commaFits && mark == comma {
			values[i] = withComma
		}
	}
	return values, nil
}

// markFor decides the decimal mark of a column with a cell such as 1,234. It is "" if nothing does.
func (r *reader) markFor(column int, cell string) string {
	r.table.Doubts = append(r.table.Doubts, Decimal.Name)
	mark := r.markShown(column)
	if mark == "" {
		mark = r.markShown(r.used()...)
	}
	// Beside 987, 1.234 may well be the next count.
	hundreds := slices.ContainsFunc(r.rows, func(row row) bool { return len(row.cell(column)) == 3 && allDigits(row.cell(column)) })
	assumed := mark == "" && strings.Contains(cell, ".") && (r.separator == ',' || !hundreds)
	if assumed {
		mark = point
	}
	if value, _ := numberIn(cell, mark); mark != "" && (math.Abs(value) >= 1000 || assumed && r.separator == ';') {
		r.note("The decimal mark in %s is taken to be the %s, so %s is %v.", r.title(column), mark, cell, value)
	}
	return mark
}

package typeset

import (
	"strconv"
	"strings"
)

// NameLaTeX returns a name for math mode.
func NameLaTeX(name string) string {
	var w writer
	w.name(name)
	return strings.TrimSpace(w.latex.String())
}

// ValueLaTeX returns a number for math mode, with all its digits.
func ValueLaTeX(value float64) string {
	digits, exponent, scaled := strings.Cut(strconv.FormatFloat(value, 'g', -1, 64), "e")
	if !scaled {
		return digits
	}
	power, _ := strconv.Atoi(exponent)
	return digits + ` \times 10^{` + strconv.Itoa(power) + "}"
}

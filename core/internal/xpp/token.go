package xpp

import (
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// XPPAUT has no rule for what a name looks like. It drops the spaces of a formula, and then takes
// at each place the longest name that is declared, or else a number.

// operators are the characters that have a meaning of their own in a formula.
const operators = "+-*/^<>=!&|(),"

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isWhole(text string) bool {
	return text != "" && strings.Trim(text, "0123456789") == ""
}

// nameLength measures the ordinary name with which text starts.
func nameLength(text string) (n int) {
	for n < len(text) && (isLetter(text[n]) || text[n] == '_' || n > 0 && (isDigit(text[n]) || text[n] == '.')) {
		n++
	}
	return n
}

func isName(text string) bool { return text != "" && nameLength(text) == len(text) }

// canName reports whether text can be told from a number and an operator, as x(0) and a-b can.
func canName(text string) bool {
	return numberLength(text) < len(text) && !strings.ContainsAny(text[:1], operators)
}

// isWord reports whether text is a name that no reader would take for a formula, such as 2b or k$.
func isWord(text string) bool { return canName(text) && !strings.ContainsAny(text, operators+"';{}") }

// numberLength measures the number without a sign with which text starts.
func numberLength(text string) int {
	skipDigits := func(i int) int {
		for i < len(text) && isDigit(text[i]) {
			i++
		}
		return i
	}
	n := skipDigits(0)
	if strings.HasPrefix(text[n:], ".") && skipDigits(n+1) > 1 {
		n = skipDigits(n + 1)
	}
	if n > 0 && n+1 < len(text) && text[n]|0x20 == 'e' {
		exponent := n + 1
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if end := skipDigits(exponent); end > exponent {
			return end
		}
	}
	return n
}

// hexadecimalLength measures the number such as 0x1f or 0x1.8p3 with which text, in lower case, starts.
func hexadecimalLength(text string) int {
	const digits = "0123456789abcdef"
	mantissa, found := strings.CutPrefix(text, "0x")
	rest := strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(mantissa, digits), "."), digits)
	if !found || !strings.ContainsAny(mantissa[:len(mantissa)-len(rest)], digits) {
		return 0
	}
	for _, mark := range []string{"p", "p+", "p-"} {
		if exponent, ok := strings.CutPrefix(rest, mark); ok && exponent != "" && isDigit(exponent[0]) {
			return len(text) - len(strings.TrimLeft(exponent, digits[:10]))
		}
	}
	return len(text) - len(rest)
}

// hexadecimal returns the decimal digits of such a number.
func hexadecimal(text string) string {
	if !strings.Contains(text, "p") {
		text += "p0"
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		panic(refuse("the number %s is too large", syntax.Shorten(text)))
	}
	return digits(v)
}

// tidy gives a decimal point a digit on either side.
func tidy(number string) string {
	if number[0] == '.' {
		number = "0" + number
	}
	return strings.Replace(strings.TrimSuffix(number, "."), ".e", "e", 1)
}

// literal is the term for a number, which may have a minus sign.
func literal(text string) *term {
	if unsigned, negative := strings.CutPrefix(text, "-"); negative {
		return apply("-", literal(unsigned))
	}
	if _, err := strconv.ParseFloat(text, 64); err != nil {
		panic(refuse("the number %s is too large", syntax.Shorten(text)))
	}
	return newTerm(numberTerm, tidy(text))
}

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }

// splitWord returns the first two parts of a name or number that has a space in it, or "".
func splitWord(text string) string {
	inWord := func(r rune) bool { return !strings.ContainsRune(operators, r) }
	parts := strings.Fields(text)
	for i := 1; i < len(parts); i++ {
		left := parts[i-1][len(strings.TrimRightFunc(parts[i-1], inWord)):]
		right := strings.TrimSuffix(parts[i], strings.TrimLeftFunc(parts[i], inWord))
		if left != "" && right != "" && !strings.EqualFold(left, "not") {
			return left + " " + right
		}
	}
	return ""
}

func (p *formulaParser) isDeclared(name string) bool {
	return p.symbols[name] != nil || slices.Contains(p.formals, name)
}

// nextName returns the name with which the rest of the formula starts, or "".
func (p *formulaParser) nextName() string {
	ordinary := nameLength(p.rest)
	for n := min(longestName, len(p.rest)); n > ordinary; n-- {
		if p.isDeclared(p.rest[:n]) {
			return p.rest[:n]
		}
	}
	return p.rest[:ordinary]
}

// acceptNot finds the operator in not x, which has become notx, but leaves a name such as notch whole.
func (p *formulaParser) acceptNot() bool {
	if !strings.HasPrefix(p.rest, "not") || p.isDeclared(p.nextName()) {
		return false
	}
	after := *p
	after.accept("not")
	name := after.nextName()
	known := name == "" || p.isDeclared(name) || slices.Contains(odeWords, name)
	return known && p.accept("not")
}

package syntax

import (
	"strings"
	"unicode"
)

// greek spells the alphabet in the order of its code points, where final sigma has a place too.
var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu
	xi omicron pi rho sigma sigma tau upsilon phi chi psi omega`)

// letterVariants are other shapes of a letter, and signs that look like one.
var letterVariants = map[rune]rune{
	'ϵ': 'ε', 'ϑ': 'θ', 'ϰ': 'κ', 'ϕ': 'φ', 'ϱ': 'ρ', 'ς': 'σ', 'ℎ': 'h',
	'\u00b5': 'μ', '\u2206': 'Δ', '\u2126': 'Ω',
	'𝜖': 'ε', '𝜗': 'θ', '𝜘': 'κ', '𝜙': 'φ', '𝜚': 'ρ',
}

// plainLetter undoes the italics that text copied from a typeset page carries.
func plainLetter(r rune) rune {
	switch {
	case '𝐴' <= r && r <= '𝑍':
		return 'A' + r - '𝐴'
	case '𝑎' <= r && r <= '𝑧':
		return 'a' + r - '𝑎'
	case '𝛢' <= r && r <= '𝛺' && r != '𝛳':
		return 'Α' + r - '𝛢'
	case '𝛼' <= r && r <= '𝜔':
		return 'α' + r - '𝛼'
	}
	if plain, ok := letterVariants[r]; ok {
		return plain
	}
	return r
}

// IsLetter reports whether a name may begin with r.
func IsLetter(r rune) bool {
	r = plainLetter(r)
	// Bold and script letters are left out: whether 𝐱 is x is anybody's guess.
	return unicode.In(r, unicode.Lu, unicode.Ll, unicode.Lo) && !unicode.Is(unicode.Common, r)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

// ContinuesName reports whether r may follow the first letter of a name.
func ContinuesName(r rune) bool { return isDigit(r) || r == '_' || isSubscript(r) || IsLetter(r) }

// Canonical returns the one spelling of a name: α is alpha, and a₁ and a_1 are a1.
func Canonical(name string) string {
	var out strings.Builder
	runes := []rune(name)
	for i, r := range runes {
		switch r = plainLetter(r); {
		case 'α' <= r && r <= 'ω':
			out.WriteString(greek[r-'α'])
		case 'Α' <= r && r <= 'Ω':
			out.WriteString(capitalize(greek[r-'Α']))
		case isSubscript(r):
			out.WriteRune('0' + r - '₀')
		case r == '_' && i > 0 && i+1 < len(runes) && IsLetter(runes[i-1]) &&
			(isDigit(runes[i+1]) || isSubscript(runes[i+1])):
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// GreekLetter returns the letter that word spells, such as λ for lambda and Δ for Delta.
func GreekLetter(word string) (rune, bool) {
	// Backwards, so that sigma is not the final one.
	for i := rune(len(greek) - 1); i >= 0; i-- {
		switch word {
		case greek[i]:
			return 'α' + i, true
		case capitalize(greek[i]):
			return 'Α' + i, true
		}
	}
	return 0, false
}

func capitalize(word string) string { return strings.ToUpper(word[:1]) + word[1:] }

package scene

import (
	"slices"
	"unicode/utf8"
)

// Text is one line of type.
type Text []Span

// Span is a run of characters in one style.
type Span struct {
	Text  string `json:"text"`
	Style Style  `json:"style"`
}

// Style is a way of setting a Span. web/src/text.ts has the same list.
type Style uint8

// The styles.
const (
	Roman Style = iota
	Italic
	Subscript
	Superscript
)

// Plain returns text in roman type.
func Plain(text string) Text { return Text{{Text: text}} }

// Scripted sets words in a style, but Unicode's lowered and raised digits and signs as subscripts and
// superscripts, since the fonts lack them.
func Scripted(words string, style Style) (text Text) {
	plain, lowered, raised := []rune("0123456789+−"), []rune("₀₁₂₃₄₅₆₇₈₉₊₋"), []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻")
	for _, r := range words {
		own := style
		if i := slices.Index(lowered, r); i >= 0 {
			r, own = plain[i], Subscript
		} else if i := slices.Index(raised, r); i >= 0 {
			r, own = plain[i], Superscript
		}
		if len(text) == 0 || text[len(text)-1].Style != own {
			text = append(text, Span{Style: own})
		}
		text[len(text)-1].Text += string(r)
	}
	return text
}

// Width estimates the width of t at the given size, for layout without the font at hand.
func (t Text) Width(size float64) (width float64) {
	for _, span := range t {
		em := 0.47
		if span.Style >= Subscript {
			em = 0.36
		}
		width += em * size * float64(utf8.RuneCountInString(span.Text))
	}
	return width
}

// String returns the characters without their styles.
func (t Text) String() string {
	var text []byte
	for _, span := range t {
		text = append(text, span.Text...)
	}
	return string(text)
}

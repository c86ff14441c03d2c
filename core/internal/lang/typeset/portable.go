package typeset

import (
	"fmt"
	"strings"
)

// letterCommand sets a letter if the document can, and else its code point.
const letterCommand = `\providecommand{\saltusletter}[2]{\ifdefined\Umathchar#1\else` +
	`\ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi}` + "\n"

// Portable makes a display compile under pdfLaTeX, which stops at a letter of a script that the
// document has not loaded.
func Portable(display string) string {
	const lastLatin = 'ÿ'
	var out strings.Builder
	for _, r := range display {
		if r > lastLatin {
			fmt.Fprintf(&out, `\saltusletter{%c}{%04X}`, r, r)
		} else {
			out.WriteRune(r)
		}
	}
	if out.Len() == len(display) {
		return display
	}
	return letterCommand + out.String()
}

package observed

import (
	"strings"
	"unicode/utf8"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
)

const zip = "PK\x03\x04"

// Decode returns the text in a file, which may be UTF-8, UTF-16, or else Latin-1 as Windows extends it.
func Decode(data []byte) string {
	const xls = "\xd0\xcf\x11\xe0"
	text := string(data)
	// The zeros of a binary file would pass for UTF-16.
	if !strings.HasPrefix(text, xls) && !strings.HasPrefix(text, zip) {
		text = lang.Decode(data)
	}
	if utf8.ValidString(text) {
		return text
	}
	windows := []rune("€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ")
	runes := make([]rune, len(text))
	for i := range runes {
		if runes[i] = rune(text[i]); 0x80 <= text[i] && text[i] < 0xa0 {
			runes[i] = windows[text[i]-0x80]
		}
	}
	return string(runes)
}

// plain refuses what is no table of text, and gives the rest one kind of line end.
func plain(text string) (string, error) {
	const advice = "Save the sheet as CSV, or copy its cells and paste them."
	text = strings.TrimRight(strings.TrimPrefix(text, "\ufeff"), "\x1a")
	switch {
	case strings.HasPrefix(text, zip):
		return "", lab.BadInput("The data are a spreadsheet's own file (.xlsx, .ods) or a zip archive, not a table of text. %s", advice)
	case strings.HasPrefix(text, "ÐÏ\x11à"):
		return "", lab.BadInput("The data are a spreadsheet's own file (.xls), not a table of text. %s", advice)
	case strings.HasPrefix(text, "%PDF"):
		return "", lab.BadInput("The data are a PDF, not a table of text. Copy the table's cells and paste them.")
	case len(text) > MaxBytes:
		return "", lab.BadInput("The table is larger than the limit of 1 MB. Keep only the rows and columns that you need.")
	case strings.TrimSpace(text) == "":
		return "", lab.BadInput("The table is empty.")
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", lab.BadInput("The data are not text: line %d has a zero byte. %s", 1+strings.Count(text[:at], "\n"), advice)
	}
	return text, nil
}

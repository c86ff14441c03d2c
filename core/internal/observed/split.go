package observed

import (
	"slices"
	"strings"
	"unicode"
)

// spaces stands for any run of spaces and tabs as the separator.
const spaces = ' '

// row is a line that is not blank. Its cells are trimmed and unquoted, and the last is not empty.
type row struct {
	line  int
	cells []string
	// comment says that it began with #, % or //, which is not in its cells.
	comment bool
	// named says that its first cell was quoted, as R writes the names of rows.
	named bool
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// trim drops the empty cells at a row's end.
func (r *row) trim() {
	for len(r.cells) > 0 && r.cells[len(r.cells)-1] == "" {
		r.cells = r.cells[:len(r.cells)-1]
	}
}

// separated splits a text at the separator that makes numbers and dates of most of its digits.
func separated(text string) (rows []row, separator byte) {
	// The ends of a long table decide as well as all of it.
	const end = 1 << 15
	sample := text
	if len(text) > 2*end {
		sample = text[:end] + "\n" + text[len(text)-end:]
	}
	most := -1
	for _, candidate := range []byte{'\t', ';', '|', ',', spaces} {
		if digits := digitsRead(split(sample, candidate), candidate); digits > most {
			most, separator = digits, candidate
		}
	}
	return split(text, separator), separator
}

// digitsRead sums what rows understand. Spaces find numbers in any sentence, so for them only a run of rows of one width counts.
func digitsRead(rows []row, separator byte) (most int) {
	digits, width := 0, 0
	for _, r := range rows {
		understood := r.understood()
		if separator == spaces && !r.comment && (understood == 0 || len(r.cells) != width) {
			digits, width = 0, len(r.cells)
		}
		digits += understood
		most = max(most, digits)
	}
	return most
}

// understood counts the digits in a row's numbers and dates. It is 0 unless the row looks like data.
func (r row) understood() (digits int) {
	values := 0
	for _, cell := range r.cells {
		switch {
		case isNumber(cell) || isDate(cell):
			values++
			for _, c := range cell {
				if isDigit(c) {
					digits++
				}
			}
		case cell != "" && isGap(cell):
			values++
		}
	}
	if values < 2 || r.comment {
		return 0
	}
	return digits
}

func split(text string, separator byte) (rows []row) {
	for line := 1; text != ""; {
		r, rest := firstRow(text, separator)
		r.line = line
		line += strings.Count(text[:len(text)-len(rest)], "\n")
		if text = rest; len(r.cells) > 0 {
			rows = append(rows, r)
		}
	}
	return rows
}

func firstRow(text string, separator byte) (r row, rest string) {
	blanks, ends := " ", string(separator)+"\n"
	if separator != '\t' {
		blanks = " \t"
	}
	if separator == spaces {
		ends = " \t\n"
	}
	text, r.comment = uncommented(strings.TrimLeft(text, blanks), separator)
	for more := true; more; {
		text = strings.TrimLeft(text, blanks)
		cell, after, isQuoted := quoted(text, ends)
		if !isQuoted {
			end := strings.IndexAny(text, ends)
			if end < 0 {
				end = len(text)
			}
			cell, after = text[:end], text[end:]
		}
		r.named = r.named || isQuoted && len(r.cells) == 0
		r.cells = append(r.cells, strings.TrimFunc(cell, isBlank))
		more, text = after != "" && after[0] != '\n', after[min(1, len(after)):]
	}
	if at := slices.IndexFunc(r.cells, func(cell string) bool { return cell == "#" }); separator == spaces && at > 0 {
		r.cells = r.cells[:at]
	}
	r.trim()
	if separator == spaces {
		r.cells = rejoined(r.cells)
	}
	return r, text
}

// uncommented takes the mark off a comment. A spreadsheet's #N/A is none, nor is a column called #.
func uncommented(text string, separator byte) (rest string, comment bool) {
	if strings.HasPrefix(text, "#N/A") || separator != spaces && strings.HasPrefix(text, "#"+string(separator)) {
		return text, false
	}
	if strings.HasPrefix(text, "#") || strings.HasPrefix(text, "%") || strings.HasPrefix(text, "//") {
		return strings.TrimLeft(text, "#%/"), true
	}
	return text, false
}

// quoted reads a cell in quotes. A quote that is not closed at the end of a cell is an ordinary character.
func quoted(text, ends string) (cell, rest string, ok bool) {
	const longest = 2000
	if text == "" || text[0] != '"' && text[0] != '\'' {
		return "", "", false
	}
	mark := text[:1]
	for i := 1; i < min(len(text), longest); i++ {
		switch {
		case text[i] == '\n' && mark == "'":
			return "", "", false
		case text[i] != mark[0]:
		case strings.HasPrefix(text[i+1:], mark):
			i++
		default:
			if rest = text[i+1:]; !strings.Contains(ends, " ") {
				rest = strings.TrimLeft(rest, " ")
			}
			return strings.ReplaceAll(text[1:i], mark+mark, mark), rest, rest == "" || strings.Contains(ends, rest[:1])
		}
	}
	return "", "", false
}

// rejoined mends what spaces have cut apart: a header and its unit in brackets, a date and its time of day.
func rejoined(words []string) (cells []string) {
	const longest = 200
	for _, word := range words {
		if last := len(cells) - 1; last >= 0 && word != "" && len(cells[last]) < longest {
			open := strings.LastIndexAny(cells[last], "([") > strings.LastIndexAny(cells[last], ")]")
			if open || word[0] == '(' || word[0] == '[' || strings.Contains(word, ":") && isDate(cells[last]+" "+word) {
				cells[last] += " " + word
				continue
			}
		}
		cells = append(cells, word)
	}
	return cells
}

func isBlank(c rune) bool { return unicode.IsSpace(c) || c == '\ufeff' || c == '\u200b' }

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func allDigits(text string) bool { return text != "" && strings.TrimFunc(text, isDigit) == "" }

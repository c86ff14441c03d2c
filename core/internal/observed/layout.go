package observed

import (
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lab"
)

// findHeader parts the rows into the header, which has no cells if there is none, and those below it.
func (r *reader) findHeader() error {
	r.transpose()
	first, width := mainBlock(r.rows)
	if first < 0 {
		return lab.BadInput("No line of the table has a time and a value. It needs a column of each, with numbers, set apart by commas, semicolons, tabs or spaces.")
	}
	// Titles, comments and a row of units compete with the header, which is the last with known words and the right width.
	at, best := -1, 0
	for i, row := range r.rows[:first] {
		if len(row.cells) < 2 || len(row.cells) > MaxColumns || row.understood() > 0 {
			continue
		}
		score := 2 * min(r.known(row), 2)
		if len(row.cells) == width || len(row.cells) == width-1 && r.rows[first].named {
			score += 3
		}
		if score > best || score == best && at >= 0 && !slices.Equal(row.cells, r.rows[at].cells) && (!row.comment || r.rows[at].comment) {
			at, best = i, score
		}
	}
	// A shorter table above the longest would otherwise pass for a title.
	for i := range at - 1 {
		if above := r.rows[i]; !above.comment && r.rows[i+1].understood() > 0 && slices.ContainsFunc(above.cells, isTimeHeader) && r.known(above) == len(above.cells) && len(above.cells) > 1 {
			at = i
			break
		}
	}
	if at >= 0 {
		r.header, width = r.rows[at], len(r.rows[at].cells)
	}
	r.rows = slices.DeleteFunc(r.rows[at+1:], func(row row) bool { return row.comment })
	if width > MaxColumns {
		return lab.BadInput("The table has %d columns, but the limit is %d. Each row must be one time.", width, MaxColumns)
	}
	r.align()
	r.widen()
	if at >= 0 {
		width = len(r.header.cells)
	}
	r.table.Columns = make([]Column, width)
	for i := range r.table.Columns {
		r.table.Columns[i].Header = strings.Join(strings.Fields(r.header.cell(i)), " ")
	}
	return nil
}

// mainBlock finds the longest run of rows that look like data, and their greatest width. first is -1 without one.
func mainBlock(rows []row) (first, width int) {
	first = -1
	start, length, widest, longest := 0, 0, 0, 0
	for i, row := range rows {
		switch {
		case row.comment:
		case row.understood() == 0:
			length, widest = 0, 0
		default:
			if length == 0 {
				start = i
			}
			if length, widest = length+1, max(widest, len(row.cells)); length > longest {
				first, width, longest = start, widest, length
			}
		}
	}
	return first, width
}

// known counts the cells of a row that name time or something in the model.
func (r *reader) known(row row) (count int) {
	for _, cell := range row.cells {
		if isTimeHeader(cell) || len(r.namesFor(cell)) > 0 {
			count++
		}
	}
	return count
}

// align mends some ways in which cells do not stand under their headers: a date cut from its time, tabs that only pad, and R's names of rows.
func (r *reader) align() {
	if at := slices.IndexFunc(r.rows, func(row row) bool { return row.understood() > 0 }); r.separator == spaces && len(r.header.cells) > 2 &&
		isTimeHeader(r.header.cell(0)+" "+r.header.cell(1)) && len(r.rows[at].cells) == len(r.header.cells)-1 && strings.Contains(r.rows[at].cell(0), " ") {
		// The date and its time of day have been joined.
		r.header.cells = slices.Replace(r.header.cells, 0, 2, r.header.cell(0)+" "+r.header.cell(1))
	}
	filled := func(cells []string) []string {
		return slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
	}
	padded, named, count := r.separator == '\t' && r.header.cell(0) != "", len(r.header.cells) > 0, 0
	for _, row := range r.rows {
		if row.understood() > 0 {
			count++
			padded = padded && len(filled(row.cells)) == len(filled(r.header.cells))
			named = named && len(row.cells) == len(r.header.cells)+1 && (row.named && r.header.named || r.separator != ',' && row.cells[0] == strconv.Itoa(count))
		}
	}
	switch {
	case padded:
		r.header.cells = filled(r.header.cells)
		for i := range r.rows {
			r.rows[i].cells = filled(r.rows[i].cells)
		}
	case named && r.known(r.header) > 0 && slices.ContainsFunc(r.header.cells, isTimeHeader) && (r.header.named || r.separator == spaces):
		r.header.cells = slices.Insert(r.header.cells, 0, "")
		r.note("The header is one cell short, so the first column is taken to number the rows.")
	}
}

// keepData leaves only the rows that have a time. It refuses those that may be data but cannot be read as such.
func (r *reader) keepData() error {
	used := r.used()
	hasValue := func(row row) bool {
		return slices.ContainsFunc(used, func(c int) bool { return c != r.time && isNumber(row.cell(c)) })
	}
	hasTime := func(row row) bool { return isNumber(row.cell(r.time)) || isDate(row.cell(r.time)) }
	isData := func(row row) bool { return hasTime(row) && hasValue(row) }
	first, last := slices.IndexFunc(r.rows, isData), -1
	for i, row := range r.rows {
		if isData(row) {
			last = i
		}
	}
	var kept []row
	var leftOut []int
	for i, row := range r.rows {
		within, cell := first < i && i < last, row.cell(r.time)
		switch {
		case hasTime(row) && (i <= last || last < 0 || row.understood() > 0 || len(row.cells) == len(r.table.Columns) && r.separator != spaces):
			kept = append(kept, row)
		case slices.Equal(row.cells, r.header.cells):
		case i > first && i < last && !hasValue(row) && r.known(row) >= 2 && len(row.cells) <= len(r.table.Columns):
			return lab.BadInput("A second table seems to begin in line %d. Keep one table, or put their columns side by side.", row.line)
		case hasValue(row) && !isGap(cell) && (within || last < 0 || len(r.header.cells) > 0 && strings.IndexFunc(cell, isDigit) == 0):
			return lab.BadInput("%s is not a time. Write a number, or a date as 2020-03-31.", r.place(row, r.time))
		case hasValue(row) || within && row.understood() == 0 && !isGap(cell):
			leftOut = append(leftOut, row.line)
		}
	}
	if r.rows = kept; len(leftOut) > 0 {
		r.note("Left out for want of a time: %s.", lines(leftOut))
	}
	if len(kept) == 0 {
		return lab.BadInput("No row has a time in %s.", r.title(r.time))
	}
	if len(kept) > MaxRows {
		return lab.BadInput("The table has %s rows, but the limit is %s. Thin it out.", lab.Grouped(float64(len(kept))), lab.Grouped(MaxRows))
	}
	return r.checkWidths()
}

// checkWidths refuses a row whose cells may have slipped from under their headers.
func (r *reader) checkWidths() error {
	width := len(r.table.Columns)
	for _, row := range r.rows {
		var advice string
		count := len(row.cells)
		switch slipped := count > width && slices.ContainsFunc(row.cells[width:], isNumber); {
		case slipped && r.separator == ',':
			advice = "If commas also stand within numbers, put those in quotes, or set columns apart by semicolons."
		case slipped:
			advice = "Give each column a header."
		case count < width && r.separator == spaces:
			advice = "Where spaces set columns apart, write NA for a gap, and put a header of several words in quotes."
		default:
			continue
		}
		return lab.BadInput("Line %d has %d cells, but the table has %d columns. %s", row.line, count, width, advice)
	}
	return nil
}

func lines(numbers []int) string {
	words := make([]string, len(numbers))
	for i, n := range numbers {
		words[i] = strconv.Itoa(n)
	}
	if len(words) == 1 {
		return "line " + words[0]
	}
	return "lines " + listed(words)
}

package observed

import (
	"slices"
	"strings"
)

// transpose turns a table whose times run along its first row, with a row for each name below.
func (r *reader) transpose() {
	at := slices.IndexFunc(r.rows, func(row row) bool { return row.understood() > 0 })
	if at < 0 || !isTimeHeader(r.rows[at].cell(0)) {
		return
	}
	end := at + 1
	for end < len(r.rows) && end-at <= MaxColumns && r.rows[end].understood() > 0 && !isNumber(r.rows[end].cell(0)) && !isDate(r.rows[end].cell(0)) {
		end++
	}
	across := r.rows[at:end]
	width := len(across[0].cells)
	uneven := func(row row) bool { return len(row.cells) > width || len(row.cells) < width && r.separator == spaces }
	if len(across) < 2 || width > MaxRows || slices.ContainsFunc(across, uneven) {
		return
	}
	r.rows, r.transposed = make([]row, width), true
	for i := range r.rows {
		r.rows[i].line = across[0].line
		for _, row := range across {
			r.rows[i].cells = append(r.rows[i].cells, row.cell(i))
		}
		r.rows[i].trim()
	}
	r.separator = ';'
	r.note("The times run along line %d, so its rows are read as columns.", across[0].line)
}

// widen gives each name a column of its own in a long table: one with a column of times, one of names and one of values.
func (r *reader) widen() {
	const width, mostNames = 3, 50
	times := slices.IndexFunc(r.header.cells, isTimeHeader)
	if len(r.header.cells) != width || times < 0 || r.known(r.header) > 1 {
		return
	}
	data := slices.DeleteFunc(slices.Clone(r.rows), func(row row) bool { return row.understood() == 0 })
	names := slices.IndexFunc(data[0].cells, func(cell string) bool { return !isGap(cell) && !isNumber(cell) && !isDate(cell) })
	if names < 0 || names >= width || names == times || slices.ContainsFunc(r.rows, func(row row) bool { return row.understood() > 0 && len(row.cells) > width }) {
		return
	}
	values, headers := width-times-names, []string{r.header.cells[times]}
	wide := make([]row, len(r.rows))
	for i, long := range r.rows {
		if wide[i] = (row{line: long.line, cells: []string{long.cell(times)}}); !isNumber(long.cell(values)) && long.understood() == 0 && !isNumber(long.cell(times)) {
			continue
		}
		at := 1 + slices.IndexFunc(headers[1:], func(header string) bool {
			return header == long.cell(names) || len(header) > 1 && strings.EqualFold(header, long.cell(names))
		})
		if at == 0 {
			at, headers = len(headers), append(headers, long.cell(names))
		}
		if len(headers) > mostNames {
			return
		}
		wide[i].cells = append(append(wide[i].cells, make([]string, at-1)...), long.cell(values))
	}
	if r.known(row{cells: headers}) > 1 {
		r.note("Each name in %s is read as a column of its own.", quote(r.header.cells[names]))
		r.header.cells, r.rows, r.separator = headers, wide, ';'
	}
}

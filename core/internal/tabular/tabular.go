// Package tabular writes rows of results as text, the same for the command and the page.
package tabular

import (
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/number"
)

// Row holds cells: text, numbers, a list of complex numbers, or a list of reals that fills a cell
// with each entry. NaN is a blank.
type Row []any

// Table makes its rows on demand, since most formats need none of them. They may be asked for more than once.
type Table struct {
	Header []string
	Rows   iter.Seq[Row]
}

// TableOf returns a table of rows that are at hand.
func TableOf(header []string, rows ...Row) Table { return Table{header, slices.Values(rows)} }

// Blanks returns so many empty cells.
func Blanks(count int) Row { return slices.Repeat(Row{""}, count) }

// Suffixed returns each of names with suffix after it.
func Suffixed(names []string, suffix string) []string {
	list := make([]string, len(names))
	for i, name := range names {
		list[i] = name + suffix
	}
	return list
}

// Cells spells out r. Numbers get the given significant digits, or with -1 all that they need.
func (r Row) Cells(digits int, text func(string) string) (cells []string) {
	cells = make([]string, 0, 2*len(r))
	spell := func(value float64) string {
		if math.IsNaN(value) {
			return ""
		}
		return strconv.FormatFloat(value, 'g', digits, 64)
	}
	numbers := func(values []float64) {
		for _, value := range values {
			cells = append(cells, spell(value))
		}
	}
	for _, cell := range r {
		switch cell := cell.(type) {
		case string:
			cells = append(cells, text(cell))
		case float64:
			cells = append(cells, spell(cell))
		case number.Number:
			cells = append(cells, spell(float64(cell)))
		case []float64:
			numbers(cell)
		case number.Numbers:
			numbers(cell)
		case []number.Complex:
			list := complexList(cell, spell)
			// To a spreadsheet, -1 is a number, but -1 -2 and -1+2i are formulas.
			if len(cell) != 1 || cell[0][1] != 0 {
				list = text(list)
			}
			cells = append(cells, list)
		default:
			cells = append(cells, fmt.Sprint(cell))
		}
	}
	return cells
}

func complexList(values []number.Complex, spell func(float64) string) string {
	list := make([]string, len(values))
	for i, value := range values {
		list[i] = spell(float64(value[0]))
		if imaginary := float64(value[1]); imaginary != 0 {
			list[i] += strings.Replace("+"+spell(imaginary), "+-", "-", 1) + "i"
		}
	}
	return strings.Join(list, " ")
}

// WriteCSV writes a table at full precision.
func WriteCSV(to io.Writer, header []string, rows iter.Seq[Row]) error {
	w := csv.NewWriter(to)
	names := make([]string, len(header))
	for i, name := range header {
		names[i] = notAFormula(name)
	}
	if err := w.Write(names); err != nil {
		return err
	}
	for r := range rows {
		if err := w.Write(r.Cells(-1, notAFormula)); err != nil {
			return err
		}
	}
	w.Flush()
	return w.Error()
}

// notAFormula keeps a spreadsheet from running text as a formula.
func notAFormula(text string) string {
	if strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "'" + text
	}
	return text
}

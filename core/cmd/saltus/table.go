package main

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"saltus/core/study"
)

// row holds cells: text, numbers, a list of complex numbers, or a list of reals that fills a cell
// with each entry. NaN is a blank.
type row []any

// table makes its rows on demand, since most formats need none of them.
type table struct {
	header []string
	rows   iter.Seq[row]
}

func tableOf(header []string, rows ...row) table { return table{header, slices.Values(rows)} }

// suffixed returns each of names with suffix after it.
func suffixed(names []string, suffix string) []string {
	list := make([]string, len(names))
	for i, name := range names {
		list[i] = name + suffix
	}
	return list
}

// cells spells out r. Numbers get the given significant digits, or with -1 all that they need.
func (r row) cells(digits int, text func(string) string) (cells []string) {
	number := func(value float64) string {
		if math.IsNaN(value) {
			return ""
		}
		return strconv.FormatFloat(value, 'g', digits, 64)
	}
	numbers := func(values []float64) {
		for _, value := range values {
			cells = append(cells, number(value))
		}
	}
	for _, cell := range r {
		switch cell := cell.(type) {
		case string:
			cells = append(cells, text(cell))
		case float64:
			cells = append(cells, number(cell))
		case study.Number:
			cells = append(cells, number(float64(cell)))
		case []float64:
			numbers(cell)
		case study.Numbers:
			numbers(cell)
		case []study.Complex:
			cells = append(cells, complexList(cell, number))
		default:
			cells = append(cells, fmt.Sprint(cell))
		}
	}
	return cells
}

func complexList(values []study.Complex, number func(float64) string) string {
	list := make([]string, len(values))
	for i, value := range values {
		list[i] = number(float64(value[0]))
		if imaginary := float64(value[1]); imaginary != 0 {
			list[i] += strings.Replace("+"+number(imaginary), "+-", "-", 1) + "i"
		}
	}
	return strings.Join(list, " ")
}

// writeCSV writes t at full precision. Its header holds names only, which start with a letter.
func (t table) writeCSV(to io.Writer) error {
	w := csv.NewWriter(to)
	if err := w.Write(t.header); err != nil {
		return err
	}
	for r := range t.rows {
		if err := w.Write(r.cells(-1, notAFormula)); err != nil {
			return err
		}
	}
	w.Flush()
	return w.Error()
}

// notAFormula keeps a spreadsheet from running text that came from a model.
func notAFormula(text string) string {
	if strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "'" + text
	}
	return text
}

// writeAligned writes tables for reading, with a blank line between them.
func writeAligned(to io.Writer, tables ...table) error {
	const digits = 9
	var text strings.Builder
	for i, t := range tables {
		if i > 0 {
			text.WriteString("\n")
		}
		if t.header != nil {
			text.WriteString(strings.Join(t.header, "\t") + "\n")
		}
		for r := range t.rows {
			text.WriteString(strings.Join(r.cells(digits, printable), "\t") + "\n")
		}
	}
	buffered := bufio.NewWriter(to)
	aligned := tabwriter.NewWriter(buffered, 0, 0, 2, ' ', 0)
	_, err := io.WriteString(aligned, text.String())
	return errors.Join(err, aligned.Flush(), buffered.Flush())
}

// printable keeps text from a model from steering the terminal or breaking a column.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

package main

import (
	"bufio"
	"io"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"saltus/core/internal/tabular"
)

// writeAligned writes tables for reading, with a blank line between them.
func writeAligned(to io.Writer, tables ...tabular.Table) error {
	// A buffered writer keeps its first error for Flush.
	out := bufio.NewWriter(to)
	for i, t := range tables {
		if i > 0 {
			_ = out.WriteByte('\n')
		}
		// The rows are spelt twice, so that a long table need not be held.
		widths := widthsOf(t)
		for cells := range spelt(t) {
			for k, cell := range cells {
				if _, _ = out.WriteString(cell); k < len(cells)-1 {
					_, _ = out.WriteString(strings.Repeat(" ", widths[k]+2-utf8.RuneCountInString(cell)))
				}
			}
			_ = out.WriteByte('\n')
		}
	}
	return out.Flush()
}

// spelt yields the cells of the header and of each row.
func spelt(t tabular.Table) iter.Seq[[]string] {
	const digits = 9
	return func(yield func([]string) bool) {
		if t.Header != nil && !yield(t.Header) {
			return
		}
		for r := range t.Rows {
			if !yield(r.Cells(digits, printable)) {
				return
			}
		}
	}
}

// widthsOf measures the columns. The last cell of a row does not count.
func widthsOf(t tabular.Table) (widths []int) {
	for cells := range spelt(t) {
		for k := range len(cells) - 1 {
			if k == len(widths) {
				widths = append(widths, 0)
			}
			widths[k] = max(widths[k], utf8.RuneCountInString(cells[k]))
		}
	}
	return widths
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

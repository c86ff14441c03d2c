package main

import (
	"bufio"
	"io"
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
		lines, widths := spell(t)
		for _, rest := range lines {
			for k := 0; ; k++ {
				cell, after, more := strings.Cut(rest, "\t")
				if _, _ = out.WriteString(cell); !more {
					break
				}
				_, _ = out.WriteString(strings.Repeat(" ", widths[k]+2-utf8.RuneCountInString(cell)))
				rest = after
			}
			_ = out.WriteByte('\n')
		}
	}
	return out.Flush()
}

// spell returns the header and the rows with tabs between their cells, and the columns' widths.
// A tabwriter would hold several times as much for a long table.
func spell(t tabular.Table) (lines []string, widths []int) {
	const digits = 9
	add := func(cells []string) {
		for k := range len(cells) - 1 {
			if k == len(widths) {
				widths = append(widths, 0)
			}
			widths[k] = max(widths[k], utf8.RuneCountInString(cells[k]))
		}
		lines = append(lines, strings.Join(cells, "\t"))
	}
	if t.Header != nil {
		add(t.Header)
	}
	for r := range t.Rows {
		add(r.Cells(digits, printable))
	}
	return lines, widths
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

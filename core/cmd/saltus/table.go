package main

import (
	"bufio"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"

	"saltus/internal/tabular"
)

type row = tabular.Row

// table makes its rows on demand, since most formats need none of them.
type table struct {
	header []string
	rows   iter.Seq[row]
}

func tableOf(header []string, rows ...row) table { return table{header, slices.Values(rows)} }

var suffixed = tabular.Suffixed

func (t table) writeCSV(to io.Writer) error { return tabular.WriteCSV(to, t.header, t.rows) }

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
			text.WriteString(strings.Join(r.Cells(digits, printable), "\t") + "\n")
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

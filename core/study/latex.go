package study

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/typeset"
)

// LaTeX returns the equations, the parameters' values and the start as one display, for a document
// that loads amsmath.
func (d *Description) LaTeX() string {
	const valuesInLine = 5
	var lines, parameters, starts []string
	for _, equation := range d.Equations {
		lines = append(lines, equation.LaTeX)
	}
	for _, p := range d.Parameters {
		parameters = append(parameters, typeset.NameLaTeX(p.Name)+" = "+typeset.ValueLaTeX(p.Value))
	}
	for _, s := range d.States {
		starts = append(starts, typeset.NameLaTeX(s.Name)+"(0) = "+typeset.ValueLaTeX(s.Start))
	}
	for _, values := range [][]string{parameters, starts} {
		for line := range slices.Chunk(values, valuesInLine) {
			lines = append(lines, strings.Join(line, `, \quad `))
		}
	}
	return typeset.Portable("\\begin{align*}\n  & " + strings.Join(lines, " \\\\\n  & ") + "\n\\end{align*}\n")
}

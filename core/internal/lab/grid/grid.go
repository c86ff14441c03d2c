package grid

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

// UsualPoints along each side make a picture in seconds.
const UsualPoints = 60

// Grid is a rectangle of trajectories. That for Values[i] and Values2[j] has the index
// j × len(Values) + i.
type Grid struct {
	Param   string    `json:"param"`
	Param2  string    `json:"param2"`
	Values  []float64 `json:"values"`
	Values2 []float64 `json:"values2"`
	// Inferred says for each cell whether it was taken from those around it, and not computed. It is absent if none was.
	Inferred []bool `json:"inferred,omitempty"`
	// Paired makes it a list of scattered cells, each at Values[i] and Values2[i]. Only workers exchange such parts.
	Paired bool `json:"-"`
}

// Of fills in the values of two axes from the request.
func Of(s *lab.Setting, sides []lab.Side, first, second *Axis) (Grid, error) {
	if first.Name == second.Name {
		return Grid{}, lab.BadInput("The two axes are both %s.", first.Name)
	}
	points := sides[0].Points.In(s.Options)
	first.Fill(sides[0], s.Options, points)
	second.Fill(sides[1], s.Options, points)
	g := Grid{Param: first.Name, Param2: second.Name, Values: first.Values, Values2: second.Values, Paired: s.Request.Share.Raw}
	if g.Paired {
		if len(g.Values) != len(g.Values2) {
			return Grid{}, lab.BadInput("A part of a survey needs as many values on each axis.")
		}
		return g, nil
	}
	if err := lab.Within(float64(len(first.Values))*float64(len(second.Values)), lab.MaxCells, "cells", "Lower points."); err != nil {
		return Grid{}, err
	}
	return g, nil
}

// Size counts the cells.
func Size(g Grid) int {
	if g.Paired {
		return len(g.Values)
	}
	return len(g.Values) * len(g.Values2)
}

// IsInferred reports whether a cell was not computed.
func IsInferred(g Grid, cell int) bool { return g.Inferred != nil && g.Inferred[cell] }

// At returns the two values of a cell.
func At(g Grid, cell int) (first, second float64) {
	if g.Paired {
		return g.Values[cell], g.Values2[cell]
	}
	return g.Values[cell%len(g.Values)], g.Values2[cell/len(g.Values)]
}

// InferredColumn heads the last column of a table of cells.
const InferredColumn = "inferred"

// Table has a row for each cell: its two values, what describe gives, and whether it is inferred.
func Table(g Grid, header []string, describe func(cell int) tabular.Row) tabular.Table {
	return tabular.Table{Header: slices.Concat([]string{g.Param, g.Param2}, header, []string{InferredColumn}), Rows: func(yield func(tabular.Row) bool) {
		for cell := range Size(g) {
			x, y := At(g, cell)
			if !yield(slices.Concat(tabular.Row{x, y}, describe(cell), tabular.Row{IsInferred(g, cell)})) {
				return
			}
		}
	}}
}

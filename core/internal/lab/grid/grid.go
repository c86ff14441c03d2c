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
}

// Of fills in the values of two axes from the request.
func Of(s *lab.Setting, sides []lab.Side, first, second *Axis) (Grid, error) {
	if first.Name == second.Name {
		return Grid{}, lab.BadInput("The two axes are both %s.", first.Name)
	}
	points := sides[0].Points.In(s.Options)
	first.Fill(sides[0], s.Options, points)
	second.Fill(sides[1], s.Options, points)
	if err := lab.Within(float64(len(first.Values))*float64(len(second.Values)), lab.MaxCells, "cells", "Lower points."); err != nil {
		return Grid{}, err
	}
	return Grid{first.Name, second.Name, first.Values, second.Values}, nil
}

// Size counts the cells.
func Size(g Grid) int { return len(g.Values) * len(g.Values2) }

// At returns the two values of a cell.
func At(g Grid, cell int) (first, second float64) {
	return g.Values[cell%len(g.Values)], g.Values2[cell/len(g.Values)]
}

// Table has a row for each cell: its two values, and then what describe gives.
func Table(g Grid, header []string, describe func(cell int) tabular.Row) tabular.Table {
	return tabular.Table{Header: slices.Concat([]string{g.Param, g.Param2}, header), Rows: func(yield func(tabular.Row) bool) {
		for cell := range len(g.Values) * len(g.Values2) {
			if !yield(slices.Concat(tabular.Row{g.Values[cell%len(g.Values)], g.Values2[cell/len(g.Values)]}, describe(cell))) {
				return
			}
		}
	}}
}

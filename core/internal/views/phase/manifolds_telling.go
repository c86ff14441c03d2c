package phase

import (
	"fmt"
	"slices"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

// tellManifolds adds them to the picture's words and numbers.
func (j job) tellManifolds(found *equilibria.Result) {
	// An endless row of saddles is not read out.
	const mostSpoken = 8
	if len(found.Manifolds) > 0 {
		j.Notes = append(j.Notes, scene.Plain("Stable manifolds (broad) lead to a saddle, and unstable ones (double arrows) away from it."))
		j.Data = withManifolds(j.Data, found)
	}
	for _, note := range found.ManifoldNotes {
		j.Notes = append(j.Notes, scene.Plain(note))
	}
	for _, m := range found.Manifolds[:min(len(found.Manifolds), mostSpoken)] {
		j.Outcome += fmt.Sprintf(" One side of the %s manifold of %s %s.", m.Kind, stateText(m.Saddle), m.Message)
	}
}

func stateText(state []float64) scene.Text {
	const digits = 4
	return slices.Concat(scene.Plain("("), notation.Numbers(state, digits), scene.Plain(")"))
}

// withManifolds lists their points after those of the trajectories, with a first column that names the curve.
func withManifolds(runs func() plot.Data, found *equilibria.Result) func() plot.Data {
	return func() plot.Data {
		d := runs()
		time := slices.Index(d.Header, "t")
		blanks := func(count int) tabular.Row { return slices.Repeat(tabular.Row{""}, count) }
		rows := func(yield func(tabular.Row) bool) {
			for row := range d.Rows {
				if !yield(slices.Concat(tabular.Row{"trajectory"}, row)) {
					return
				}
			}
			for k, m := range found.Manifolds {
				name := tabular.Row{fmt.Sprintf("%s manifold %d", m.Kind, k+1)}
				for i, state := range m.Line {
					if !yield(slices.Concat(name, blanks(time), tabular.Row{m.Time(i), state}, blanks(len(d.Header)-time-1-len(state)))) {
						return
					}
				}
			}
		}
		return plot.Data{Header: slices.Concat([]string{"curve"}, d.Header), Rows: rows, Note: d.Note + " Each side of a manifold follows, from its saddle outward."}
	}
}

package plot

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/plot/notation"
	"saltus/core/internal/studies/verdict"
	"saltus/internal/scene"
)

// statistics tabulates the long run: how often impulses fire, and how high each quantity stands.
func statistics(m *notation.Model, verdict *verdict.Result) (tables []Table) {
	const digits = 4
	s := verdict.Statistics
	if s == nil {
		return nil
	}
	levels := Table{Title: "Levels", Head: notation.Words("Quantity", "Mean", "Peak")}
	tallies := slices.ContainsFunc(s.Gain, func(gain float64) bool { return !math.IsNaN(gain) })
	if tallies {
		levels.Head = append(levels.Head, scene.Plain("Gain per unit time"))
	}
	for i, name := range verdict.Names {
		if i < len(m.States) && m.States[i].Recalls {
			// An earlier generation has the levels of the present one.
			continue
		}
		row := levels.Add(m.Named(name), notation.Number(s.Mean[i], digits), notation.Number(s.Peak[i], digits))
		if tallies {
			row.Cells = append(row.Cells, notation.Number(s.Gain[i], digits))
		}
	}
	if len(m.Own()) == 0 {
		return []Table{levels}
	}
	rates := Table{Title: "Impulses", Head: notation.Words("Impulse", "Per unit time")}
	for i, impulse := range m.Own() {
		rates.Add(m.Prose(cmp.Or(impulse.Label, impulse.Text)), notation.Number(s.Rates[i], digits))
	}
	if len(m.Own()) > 1 {
		rates.Add(scene.Plain("all that jump"), notation.Number(s.ImpulseRate, digits))
	}
	return []Table{rates, levels}
}

package plot

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/study"
	"saltus/internal/scene"
)

// statistics tabulates the long run: how often impulses fire, and how high each quantity stands.
func (m *described) statistics(verdict *study.Verdict) (tables []Table) {
	const digits = 4
	s := verdict.Statistics
	if s == nil {
		return nil
	}
	levels := Table{Title: "Levels", Head: words("Quantity", "Mean", "Peak")}
	tallies := slices.ContainsFunc(s.Gain, func(gain float64) bool { return !math.IsNaN(gain) })
	if tallies {
		levels.Head = append(levels.Head, scene.Plain("Gain per unit time"))
	}
	for i, name := range verdict.Names {
		row := levels.add(m.named(name), number(s.Mean[i], digits), number(s.Peak[i], digits))
		if tallies {
			row.Cells = append(row.Cells, number(s.Gain[i], digits))
		}
	}
	if len(m.Impulses) == 0 {
		return []Table{levels}
	}
	rates := Table{Title: "Impulses", Head: words("Impulse", "Per unit time")}
	for i, rate := range s.Rates {
		rates.add(m.prose(cmp.Or(m.Impulses[i].Label, m.Impulses[i].Text)), number(rate, digits))
	}
	if len(s.Rates) > 1 {
		rates.add(scene.Plain("all that jump"), number(s.ImpulseRate, digits))
	}
	return []Table{rates, levels}
}

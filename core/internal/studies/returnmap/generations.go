package returnmap

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/poincare"
	"saltus/core/internal/root"
)

// seasonalSection returns the clock that ticks once in the period of a map whose generations differ, as under
// "every 3". Only its returns have a graph. A section that the request names is kept.
func seasonalSection(s *lab.Setting, m *poincare.Map) (section int, found bool) {
	if _, named := lab.Section.Given(s.Options); named || !s.CountsGenerations(m.Section) || m.Calendar.Period <= 1 {
		return 0, false
	}
	for i, impulse := range s.Model.Impulses {
		if m.Run.Schedule(i).Every == m.Calendar.Period && impulse.Condition == nil {
			return i, true
		}
	}
	return 0, false
}

// mapWindow is window for a map. It leaves out an escape to infinity. For a population it runs from zero
// to where the graph is back at zero if that is near.
func (g *grapher) mapWindow() (from, to float64) {
	// A motion has escaped at escaped times the size of its start and the fixed points. A graph that ends
	// within beyond times the window is shown to its end, which is sought at so many samples.
	const escaped, beyond, samples, bits = 3, 4, 200, 50
	whole, size := g.Cobweb, math.Abs(g.s.Start[g.line.Variable])
	for _, point := range g.Fixed {
		size = max(size, math.Abs(point.Before))
	}
	size = cmp.Or(size, 1)
	if fate := g.finder.Fate; fate.Motion != "" || fate.Outcome.Status != hybrid.OK {
		density := g.finder.Map.Run.Density(g.line.Variable) && g.s.Start[g.line.Variable] > 0
		if end := slices.IndexFunc(whole, func(x float64) bool { return math.Abs(x) > escaped*size || density && x < 0 }); end >= 0 {
			g.Cobweb = whole[:end]
		}
	}
	from, to = g.window()
	g.Cobweb = whole
	if from != 0 {
		return from, to
	}
	next := func(x float64) float64 {
		sample, _ := g.line.Iterate(x, 1)
		return sample.Y
	}
	grid := lab.Spaced(size, beyond*to, samples)
	for i, x := range grid[1:] {
		if !(next(x) < 0 && next(grid[i]) >= 0) {
			continue
		}
		// The sign changes at a pole too.
		if end := root.Bisect(grid[i], x, bits, func(x float64) bool { return next(x) < 0 }).B; next(end) > -size {
			return 0, end
		}
	}
	return 0, to
}

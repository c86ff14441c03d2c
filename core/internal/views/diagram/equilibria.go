package diagram

import (
	"math"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/branch"
)

// addEquilibria adds the strands of those branches that matter.
func (b *branches) addEquilibria() {
	for _, e := range b.Equilibria.Branches {
		matters := b.matters(&e)
		b.drawn = append(b.drawn, matters)
		if !matters {
			continue
		}
		stable := func(i int) bool { return e.Nodes[i].Stable && e.Kind != "virtual" }
		stretches(len(e.Nodes), stable, func(first, last int, stable bool) {
			s := strand{look: b.restLook(e.Kind, stable), firm: e.Kind != "virtual" && !b.jumping()}
			for _, node := range e.Nodes[first : last+1] {
				s.values, s.heights = append(s.values, node.Value), append(s.heights, node.State[b.variable])
			}
			b.strands = append(b.strands, s)
		})
	}
}

// jumping reports whether the motion goes on through jumps anywhere in the diagram. It asks the columns
// too, since the cycles are the last to arrive.
func (b *branches) jumping() bool {
	return b.Model.Jumps() && (len(b.Branches) > 0 || len(b.columns) == 0 || slices.ContainsFunc(b.columns, column.returns))
}

// matters reports whether a branch bears on the motion. Jumps keep that away from most of the flow's
// equilibria: there only those count on which a column rests, or through which a loop passes.
func (b *branches) matters(e *branch.EquilibriumBranch) bool {
	if !b.jumping() {
		return true
	}
	return slices.ContainsFunc(b.columns, func(c column) bool { return c.Rest != nil && passes(e, c.Value, c.Rest) }) ||
		slices.ContainsFunc(b.Points, func(p branch.Bifurcation) bool { return p.Saddle != nil && passes(e, p.Value, p.Saddle) })
}

// passes reports whether a branch goes through a state at a value, as far as its nodes tell.
func passes(e *branch.EquilibriumBranch, value float64, state []float64) bool {
	for i := 1; i < len(e.Nodes); i++ {
		if p, q := &e.Nodes[i-1], &e.Nodes[i]; between(value, p.Value, q.Value, 0) && liesBetween(state, p.State, q.State) {
			return true
		}
	}
	return false
}

func liesBetween(state, p, q []float64) bool {
	const slack = 1e-3
	for k, v := range state {
		if !between(v, p[k], q[k], slack*math.Abs(v)+math.Abs(p[k]-q[k])) {
			return false
		}
	}
	return true
}

func (b *branches) restLook(kind string, stable bool) look {
	l := look{sheet.Stroke{Color: b.Theme.Nullclines[0], Width: 2.3}, stable, realRest}
	if !stable {
		l.Width, l.Dash = 1.5, 6
	}
	switch kind {
	case "pseudo":
		l.Color, l.rank = b.Theme.Curve(1), pseudoRest
		if stable {
			l.Width = 3.4
		}
	case "virtual":
		l.Stroke, l.rank = sheet.Stroke{Color: b.Theme.Muted, Width: 1, Dash: 1.5}, virtualRest
	}
	return l
}

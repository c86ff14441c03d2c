package diagram

import (
	"math"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/branch"
)

// addCycles adds the strands of periodic orbits, the first branch on top.
func (b *branches) addCycles() {
	for _, c := range slices.Backward(b.Branches) {
		stretches(len(c.Nodes), func(i int) bool { return c.Nodes[i].Stable }, func(first, last int, stable bool) {
			own := make([]strand, len(b.heights(&c, &c.Nodes[first], stable)))
			for i := first; i <= last; i++ {
				heights := b.heights(&c, &c.Nodes[i], stable)
				for k := range min(len(own), len(heights)) {
					own[k].values, own[k].heights = append(own[k].values, c.Nodes[i].Value), append(own[k].heights, heights[k])
				}
			}
			for k, s := range own {
				// Unstable cycles may lie far from all that an impulsive model does.
				s.look, s.firm = b.cycleLook(&c, stable), stable || !b.withReturns
				if !slices.ContainsFunc(own[:k], s.repeats) {
					b.strands = append(b.strands, s)
				}
			}
		})
	}
}

// repeats reports whether two strands of one stretch agree, as the greatest value and a return at the maxima do.
func (s strand) repeats(other strand) bool {
	const same = 1e-6
	return slices.EqualFunc(s.heights, other.heights, func(a, b float64) bool { return math.Abs(a-b) <= same*math.Abs(a) })
}

// heights returns where a cycle is drawn: at its returns, at its extremes, or both.
func (b *branches) heights(c *branch.Branch, node *branch.BranchNode, stable bool) (heights []float64) {
	extremes := b.hasExtremes(c) && len(node.Least) > 0 && (stable || c.Order == 1)
	if b.withReturns || !extremes {
		for _, state := range b.side(node.Before, node.After) {
			heights = append(heights, state[b.variable])
		}
	}
	if extremes {
		heights = append(heights, node.Greatest[b.variable], node.Least[b.variable])
	}
	return heights
}

// hasExtremes reports whether a branch is drawn by them. Where returns are jumps or the ticks of a
// clock, the axis is about those moments alone.
func (b *branches) hasExtremes(c *branch.Branch) bool {
	return !b.Model.Jumps() && (c.Section < 0 || !b.Model.Impulses[c.Section].Timed)
}

func (b *branches) cycleLook(c *branch.Branch, stable bool) look {
	order := float64(c.Order)
	l := look{sheet.Stroke{Color: b.Theme.Curve(0), Width: max(1.8-0.25*math.Log2(order), 0.8)}, stable, ownCycle}
	switch {
	case stable && c.Section != b.section:
		l.Color, l.rank = b.Theme.Nullclines[1], otherCycle
	case stable:
	case b.withReturns:
		l.Stroke = sheet.Stroke{Color: sheet.Translucent(b.Theme.Ink, min(1.1/math.Pow(order, 0.8), 0.85)), Width: max(1.15-0.1*order, 0.7), Dash: 4}
	default:
		l.Width, l.Dash = 1.3, 3
	}
	return l
}

// spansCycle reports whether a column's points lie between the extremes of a stable cycle at its value.
func (b *branches) spansCycle(c column) bool {
	// The nodes are joined by curves, which may bulge by this share of the swing.
	const bulge = 0.05
	for _, cycles := range b.Branches {
		for i := 1; i < len(cycles.Nodes) && c.Order == cycles.Order && len(c.values) > 0; i++ {
			p, q := &cycles.Nodes[i-1], &cycles.Nodes[i]
			if !p.Stable && !q.Stable || !between(c.Value, p.Value, q.Value, 0) || len(p.Least) == 0 || len(q.Least) == 0 {
				continue
			}
			low, high := min(p.Least[b.variable], q.Least[b.variable]), max(p.Greatest[b.variable], q.Greatest[b.variable])
			if between(c.values[0], low, high, bulge*(high-low)) {
				return true
			}
		}
	}
	return false
}

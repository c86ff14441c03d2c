package hybrid

import (
	"math"

	"saltus/core/internal/expr"
)

// These rules are needed both in the kernel and in Go, where a call of the kernel would cost more
// than the rule. Each is written twice, side by side, and TestTwinsAgree holds the two together.

// shortestStep is the size below which a step has stalled.
func (ln *lane) shortestStep() float64 {
	return max(ln.cells[ln.minStep], timeNoise*math.Abs(ln.cells[ln.trial.T1]))
}

func (c *compiler) shortestStep() node {
	return c.program.Read(c.minStep).Max(c.program.Read(c.trial.T1).Abs().Times(timeNoise))
}

// instantWidth is how far apart two located times can be through rounding alone.
func (ln *lane) instantWidth() float64 {
	c, d := ln.cells, ln.trial
	return float64(timeNoise*math.Abs(c[d.T])) + float64(stepNoise*c[d.H])
}

func (c *compiler) instantWidth() node {
	p, d := c.program, c.trial
	return p.Read(d.T).Abs().Times(timeNoise).Add(p.Read(d.H).Times(stepNoise))
}

// After a step that is cut at the fraction s, the next is at most cutReach × s as long, but not
// less than leastCutShare.
const cutReach, leastCutShare = 64, 0.25

// leastAfterCut, in shortest steps, keeps an instant at the very start of a step from causing a stall.
const leastAfterCut = 100

// stepAfterCut is the size of the step after one that is cut at the fraction s. The rest of that is
// thrown away, so it gives no reason to try a longer one.
func (ln *lane) stepAfterCut(s float64) float64 {
	c, d := ln.cells, ln.trial
	return max(min(c[d.Next], c[d.H]*min(1, max(leastCutShare, cutReach*s))), leastAfterCut*ln.shortestStep())
}

func (c *compiler) stepAfterCut() node {
	p, d := c.program, c.trial
	share := p.Read(d.Fraction).Times(cutReach).Max(c.graph.Const(leastCutShare)).Min(c.graph.Const(1))
	return p.Read(d.Next).Min(p.Read(d.H).Mul(share)).Max(c.shortestStep().Times(leastAfterCut))
}

// componentFactor turns a rate or a change of a guard's component into the guard's own, and
// guardRate applies it.
func (ln *lane) componentFactor(g *guard) float64 {
	if g.pinned < 0 {
		return 1
	}
	return g.orientation * ln.cells[ln.variables[g.pinned].scale]
}

func (c *compiler) guardRate(g *guard, ofComponent node) node {
	if g.pinned < 0 {
		return ofComponent
	}
	if v := c.variables[g.pinned]; v.scalable {
		ofComponent = ofComponent.Mul(c.program.Read(v.scale))
	}
	return ofComponent.Times(g.orientation)
}

// onSurface reports whether a guard is zero at the point up to rounding, after measure.
func (ln *lane) onSurface(g *guard) bool {
	size := math.Abs(ln.cells[g.value])
	return size < math.Inf(1) && (size <= ln.cells[g.noise] || size <= math.Abs(ln.slope(g))*ln.instantWidth())
}

// clearOf is the truth that the point is not on a guard's surface, after the rates are evaluated.
// It adds the two roundings, so it never holds where onSurface does.
func (c *compiler) clearOf(g *guard) node {
	p := c.program
	slope := c.guardRate(g, p.Read(c.trial.Latest[g.component]))
	return p.Read(g.noise).Add(slope.Abs().Mul(c.instantWidth())).Less(p.Read(g.value).Abs())
}

// pinnedMargin is clearlyBeyond on the surface of a pinned guard.
func (ln *lane) pinnedMargin(g *guard) float64 {
	return clearReach * (float64(ln.tolerance()*math.Abs(ln.cells[g.root])) + ln.cells[ln.variables[g.pinned].floor])
}

// clearlyBeyond is how far a guard's value must be from zero not to be the solver's error.
func (c *compiler) clearlyBeyond(value node) node {
	p, sum, used := c.program, c.graph.Const(0), expr.Variables(value)&^c.discrete
	for i, v := range c.variables {
		if used>>i&1 == 1 {
			tolerance := c.leaves[i].Abs().Mul(p.Read(c.rtol)).Add(p.Read(v.floor))
			sum = sum.Add(c.graph.Partial(c.leaves[i])(value).Abs().Mul(tolerance))
		}
	}
	for _, leaf := range c.pasts {
		variable, _ := leaf.Delayed()
		if used>>variable&1 == 1 {
			tolerance := leaf.Abs().Mul(p.Read(c.rtol)).Add(p.Read(c.variables[variable].floor))
			sum = sum.Add(c.graph.Partial(leaf)(value).Abs().Mul(tolerance))
		}
	}
	return c.place(sum.Times(clearReach))
}

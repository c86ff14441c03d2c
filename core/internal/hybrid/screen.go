package hybrid

import (
	"math/bits"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid/agenda"
	"saltus/core/internal/kernel"
	"saltus/core/internal/ode"
)

const (
	epsilon = 0x1p-52
	// tiny stands for a positive number below all others, and is not yet subnormal.
	tiny = 1e-300
	// A guard is zero up to rounding within valueNoise of the size of its terms, and two times are
	// the same instant within timeNoise of their size.
	valueNoise = 16 * epsilon
	timeNoise  = agenda.TimeNoise
	// stepNoise, times the step, is the rounding of a time located on the dense output.
	stepNoise = 2e-13
	// guardTolerance is how well a step must resolve a guard's own wiggles. It need only place
	// their extrema, where the guard itself is then evaluated.
	guardTolerance = 1e-7
	// guardNoiseRoom, times a guard's rounding, is allowed besides, lest steps shrink to resolve noise.
	guardNoiseRoom = 1e3
)

// guardBlocks are the parts of the step that concern guards.
type guardBlocks struct {
	// atPoint sets value and noise. restart and carry set start, from value and from end.
	// screen sets the cells that describe a finished trial.
	atPoint, restart, carry, screen *kernel.Block
	tolerances                      []node
	// defined is the truth that no threshold is NaN at the end of the trial, and no feature was leapt.
	defined node
}

func (c *compiler) addGuardBlocks() guardBlocks {
	p := c.program
	var atPoint, restart, carry, screen kernel.Assignments
	blocks := guardBlocks{defined: c.screenFeatures(&screen)}
	for i := range c.guards {
		g := &c.guards[i]
		noise, straight := c.examine(g, c.guardValues[i])
		value, start := c.place(c.guardValues[i]), p.Read(g.start)
		atPoint.Set(g.value, value)
		atPoint.Set(g.noise, noise)
		restart.Set(g.start, p.Read(g.value))
		carry.Set(g.start, p.Read(c.trial.Accepted).Select(p.Read(g.end), start))
		screen.Set(g.end, value)
		screen.Set(g.endNoise, noise)
		c.screen(&screen, g, value)

		end := p.Read(g.end)
		var tolerance node
		if !straight {
			low, high := ode.SlopeRange(c.method, g.component)
			reach := low.Abs().Max(high.Abs()).Mul(p.Read(c.trial.H)).Add(start.Abs()).Add(end.Abs())
			tolerance = reach.Times(guardTolerance).Add(p.Read(g.endNoise).Times(guardNoiseRoom)).Plus(tiny)
		}
		if g.pinned < 0 {
			blocks.tolerances = append(blocks.tolerances, tolerance)
		}
		if g.kind == threshold {
			blocks.defined = blocks.defined.And(end.Equal(end))
		}
	}
	block := func(filled kernel.Assignments) *kernel.Block {
		return p.Block(func(a *kernel.Assignments) { *a = filled })
	}
	blocks.atPoint, blocks.restart = block(atPoint), block(restart)
	blocks.carry, blocks.screen = block(carry), block(screen)
	return blocks
}

// pin recognises a guard that is a variable less a constant, or the reverse.
func (c *compiler) pin(g *guard, value node) {
	used := expr.Variables(value)
	if bits.OnesCount64(used) != 1 || used&c.discrete != 0 || value.Uses&(expr.UsesTime|expr.UsesCell|expr.UsesPast) != 0 {
		return
	}
	i := bits.TrailingZeros64(used)
	if slope := c.graph.Partial(c.leaves[i])(value); slope.Is(1) || slope.Is(-1) {
		atZero := c.graph.Substitute(map[node]node{c.leaves[i]: c.graph.Const(0)})(value)
		g.pinned, g.component, g.orientation = i, i, slope.Value
		g.root = c.fix(c.graph.Const(0).Sub(atZero.Mul(slope)))
	}
}

// examine returns a guard's rounding error, and whether it is linear in state and time, so that
// the variables' error control covers it.
func (c *compiler) examine(g *guard, value node) (noise node, straight bool) {
	size, used := c.size(value), expr.Variables(value)
	straight = !c.graph.Partial(c.graph.Leaf(expr.Time, 0))(value).Moves() && value.Uses&expr.UsesPast == 0
	for i, leaf := range c.leaves {
		if used>>i&1 == 1 && g.pinned < 0 {
			slope := c.graph.Partial(leaf)(value)
			size, straight = size.Add(slope.Mul(leaf).Abs()), straight && !slope.Moves()
		}
	}
	return c.place(size.Times(valueNoise)), straight
}

// screen decides cheaply whether a guard can have a zero within a step. Ends on the same side do
// not rule that out, but slopes too gentle to reach zero and come back in time do.
func (c *compiler) screen(a *kernel.Assignments, g *guard, end node) {
	p := c.program
	side := p.Read(g.side)
	low, high := ode.SlopeRange(c.method, g.component)
	low, high = c.guardRate(g, low), c.guardRate(g, high)
	if g.orientation < 0 {
		low, high = high, low
	}
	positive := side.Above(0)
	toward, away := positive.Select(low.Neg(), high), positive.Select(high, low.Neg())
	turns := toward.Min(away).Above(0)
	before, after := p.Read(g.start).Mul(side), end.Mul(side)
	inReach := before.Mul(away).Add(after.Mul(toward)).LessEq(p.Read(c.trial.H).Mul(away).Mul(toward))
	leavesZero := side.IsZero().And(end.Abs().Above(0))
	a.Set(g.turns, turns)
	// An end exactly on zero counts if the start was not.
	reached := after.Less(before.Max(end.Const(0)).Min(end.Const(tiny)))
	a.Set(g.doubt, reached.Add(turns.And(inReach)).Add(leavesZero))
}

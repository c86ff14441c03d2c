package hybrid

import (
	"slices"

	"saltus/core/internal/kernel"
)

// Most instants are uneventful: one variable passes cleanly through its threshold, nothing else is
// near, and the jump lands clear of every guard. An express routine passes such an instant in one
// call of the kernel, several times faster than Go can in a browser. It decides nothing: if any
// rule could come into play it changes nothing, and the instant is passed as usual.

// express holds the cells that all express routines share.
type express struct {
	// clean is set if the instant was uneventful. Unless rehearse is set, it is then passed too.
	clean, passed, rehearse kernel.Cell
	// steps adds up those that led to the instants passed, until they are booked.
	steps kernel.Cell
	// before is the state on arrival.
	before []kernel.Cell
}

const (
	// guessSteps of Newton's method lead from the secant's zero to the cubic's, on all but strongly curved steps.
	guessSteps = 2
	// lastNewtonStep, of the fraction located, leaves an error of about its square, which is rounding.
	lastNewtonStep = 3e-8
	// clearBounce is well above unseenBounce, since the step's end only estimates the rounding there.
	clearBounce = 100
	// maxExpressGuards bounds the systems that get express routines, whose size is quadratic in it.
	maxExpressGuards = 8
)

func (c *compiler) addExpress(guards guardBlocks) {
	p := c.program
	c.express = express{clean: p.Cell(), passed: p.Cell(), steps: p.Cell(), rehearse: p.Cell(), before: p.Cells(len(c.variables))}
	if c.tangents != nil || c.hasColumns() || c.Model.Kinds() != 0 || len(c.guards) > maxExpressGuards {
		return
	}
	p.KeepJournal(slices.Concat([]kernel.Cell{c.time}, c.express.before, c.state))
	for i := c.switches; i < len(c.guards); i++ {
		g := &c.guards[i]
		if declared := &c.Impulses[g.impulse]; g.pinned < 0 || len(declared.Jumps) == 0 || declared.Stops {
			continue
		}
		blocks := append([]*kernel.Block{c.expressGuess(g)}, c.method.Fit()...)
		blocks = append(blocks, c.expressLocate(g, c.guardValues[i]), c.trial.Interpolate(),
			p.Block(func(a *kernel.Assignments) { a.Set(c.state[g.pinned], p.Read(g.root)) }))
		if len(c.guards) > 1 {
			blocks = append(blocks, c.trial.Evaluate(), guards.atPoint)
		}
		blocks = append(blocks, c.expressJump(g), c.trial.Evaluate(), guards.atPoint, c.expressLand(g))
		blocks = append(blocks, c.expressCommit(g), c.trial.RestartIf(c.express.passed))
		// No instant is clean while a variable has a scale.
		g.express = p.Routine(kernel.AssumeOnes(c.scales(), blocks...)...)
		g.detour = p.AddDetour(c.step, g.express, c.trial.Accepted, g.doubt)
	}
}

// require narrows clean to where all conditions hold.
func (c *compiler) require(a *kernel.Assignments, conditions ...node) {
	a.Set(c.express.clean, allOf(append(conditions, c.program.Read(c.express.clean))))
}

// allOf joins the conditions by halves, so that none waits for all the others.
func allOf(conditions []node) node {
	half := len(conditions) / 2
	if half == 0 {
		return conditions[0]
	}
	return allOf(conditions[:half]).And(allOf(conditions[half:]))
}

// expressGuess finds the crossing on the cubic through the ends of the step. That need not wait for the dense output.
func (c *compiler) expressGuess(g *guard) *kernel.Block {
	p, d := c.program, c.trial
	start, end := p.Read(g.start), p.Read(g.end)
	overStep := func(rates []kernel.Cell) node { return c.guardRate(g, p.Read(rates[g.component])).Mul(p.Read(d.H)) }
	first, last, change := overStep(d.Slope), overStep(d.EndSlope), end.Sub(start)
	cubic := []node{start, first, change.Times(3).Sub(first.Times(2)).Sub(last), first.Add(last).Sub(change.Times(2))}
	s := start.Div(start.Sub(end))
	for range guessSteps {
		s = s.Sub(kernel.Polynomial(s, cubic).Div(kernel.Polynomial(s, derived(cubic))))
	}
	return p.Block(func(a *kernel.Assignments) { a.Set(d.Fraction, s) })
}

// derived returns the coefficients of a polynomial's derivative.
func derived(coefficients []node) (slopes []node) {
	for k, coefficient := range coefficients[1:] {
		slopes = append(slopes, coefficient.Times(float64(k+1)))
	}
	return slopes
}

// expressLocate finds the crossing, if it is the only thing of note in the step.
func (c *compiler) expressLocate(g *guard, value node) *kernel.Block {
	p, d := c.program, c.trial
	start, end, side := p.Read(g.start), p.Read(g.end), p.Read(g.side)
	shape := []node{start}
	for _, cell := range d.Dense[g.component] {
		shape = append(shape, c.guardRate(g, p.Read(cell)))
	}
	// A step of Halley's method mostly reaches rounding from the guess, and one of Newton's shows whether it has.
	s, slopes := p.Read(d.Fraction), derived(shape)
	height, slope, bend := kernel.Polynomial(s, shape), kernel.Polynomial(s, slopes), kernel.Polynomial(s, derived(slopes))
	s = s.Sub(height.Mul(slope).Div(slope.Mul(slope).Sub(height.Times(0.5).Mul(bend))))
	slope = kernel.Polynomial(s, slopes)
	step := kernel.Polynomial(s, shape).Div(slope)
	s = s.Sub(step)
	t := p.Read(d.T).Add(s.Mul(p.Read(d.H)))
	gap := t.Sub(p.Read(g.last))
	conditions := []node{
		p.Read(g.turns).Not(), start.Mul(side).Above(0), end.Mul(side).Add(p.Read(g.endNoise)).Below(0),
		side.Times(g.direction).LessEq(side.Const(0)),
		step.Abs().Less(s.Times(lastNewtonStep)), s.Below(1), c.instantWidth().Less(p.Read(d.Stop).Sub(t)),
		c.clearlyBeyond(value).Less(end.Sub(start).Abs()),
		// Crossings are not piling up.
		t.Sub(p.Read(c.began)).Times(zenoGap).Add(c.instantWidth()).Times(2).Less(gap),
		p.Read(g.endNoise).Mul(p.Read(d.H)).Times(clearBounce).Less(slope.Abs().Mul(gap)),
	}
	for i := range c.guards {
		if other := &c.guards[i]; other != g {
			conditions = append(conditions, p.Read(other.doubt).IsZero())
		}
	}
	for i, v := range c.variables {
		conditions = append(conditions, p.Read(d.Y1[i]).Abs().LessEq(p.Read(v.high)), p.Read(v.scale).Equal(t.Const(1)))
	}
	return p.Block(func(a *kernel.Assignments) {
		a.Set(d.Fraction, s)
		a.Set(c.express.clean, allOf(conditions))
	})
}

// expressJump notes the arrival, and jumps.
func (c *compiler) expressJump(g *guard) *kernel.Block {
	p, declared := c.program, &c.Impulses[g.impulse]
	var conditions []node
	for i := range c.guards {
		if other := &c.guards[i]; other != g {
			conditions = append(conditions, c.clearOf(other), p.Read(other.value).Mul(p.Read(other.side)).Above(0))
		}
	}
	if declared.Condition != nil {
		conditions = append(conditions, c.place(c.adopt(declared.Condition)).IsZero().Not())
	}
	return p.Block(func(a *kernel.Assignments) {
		a.SetAll(c.express.before, p.ReadAll(c.state))
		for _, jump := range declared.Jumps {
			a.Set(c.state[jump.Variable], c.place(c.adopt(jump.Value)))
		}
		c.require(a, conditions...)
	})
}

// expressLand checks where the jump has led.
func (c *compiler) expressLand(g *guard) *kernel.Block {
	p := c.program
	var conditions []node
	for _, v := range c.variables {
		size := p.Read(v.mantissa).Abs()
		conditions = append(conditions, p.Read(v.low).LessEq(size), size.LessEq(p.Read(v.high)))
	}
	for i := range c.guards {
		other := &c.guards[i]
		value := p.Read(other.value)
		conditions = append(conditions, c.clearOf(other))
		switch {
		case other == g:
		case other.direction != 0:
			conditions = append(conditions, value.Times(other.direction).Below(0))
		default:
			conditions = append(conditions, value.Mul(p.Read(other.side)).Above(0))
		}
	}
	return p.Block(func(a *kernel.Assignments) { c.require(a, conditions...) })
}

// expressCommit does the bookkeeping of a clean instant.
func (c *compiler) expressCommit(g *guard) *kernel.Block {
	p, d := c.program, c.trial
	pass := p.Read(c.express.clean).And(p.Read(c.express.rehearse).Not())
	return p.Block(func(a *kernel.Assignments) {
		commit := func(cell kernel.Cell, value node) { a.Set(cell, pass.Select(value, p.Read(cell))) }
		for i := c.switches; i < len(c.guards); i++ {
			commit(c.guards[i].side, p.Read(c.guards[i].value).Sign())
		}
		for _, other := range c.guards {
			commit(other.start, p.Read(other.value))
		}
		commit(g.last, p.Read(c.time))
		commit(d.Next, c.stepAfterCut())
		commit(c.express.steps, p.Read(c.express.steps).Plus(CheckpointSteps).Sub(p.Read(c.countdown)))
		commit(c.countdown, pass.Const(CheckpointSteps))
		commit(c.attention, pass.Const(0))
		a.Set(c.express.passed, pass)
	})
}

package hybrid

import "saltus/core/internal/kernel"

const (
	// guessSteps of Newton's method lead from the secant's zero to the cubic's, on all but strongly curved steps.
	guessSteps = 2
	// lastNewtonStep, of the fraction located, leaves an error of about its square, which is rounding.
	lastNewtonStep = 3e-8
	// clearBounce is well above unseenBounce, since the step's end only estimates the rounding there.
	clearBounce = 100
)

// expressCross moves to where a pinned guard is crossed.
func (c *compiler) expressCross(g *guard, value node) []*kernel.Block {
	p := c.program
	pin := p.Block(func(a *kernel.Assignments) { a.Set(c.state[g.pinned], p.Read(g.root)) })
	blocks := append([]*kernel.Block{c.expressGuess(g)}, c.method.Fit()...)
	return append(blocks, c.expressLocate(g, value), c.trial.Interpolate(), pin)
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
	return p.Block(func(a *kernel.Assignments) {
		a.Set(d.Fraction, s)
		a.Set(c.express.clean, allOf(append(conditions, c.nothingElse(g)...)))
	})
}

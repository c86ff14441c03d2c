package hybrid

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/ode"
)

// addStep builds the routines that integrate the given rates and watch the guards.
func (c *compiler) addStep(rates []node) {
	p := c.program
	motion := map[node]node{c.graph.Leaf(expr.Time, 0): c.graph.Const(1)}
	for i, v := range c.variables {
		// Written through the mantissa's rate, so that the two share their work.
		rate := c.overScale[i](c.rates[i])
		if v.scalable {
			rate = rate.Mul(p.Read(v.scale))
		}
		motion[c.leaves[i]] = rate
	}
	delays := whole && c.delayed != nil
	if delays {
		c.addPastMotion(motion)
	}
	along := c.graph.Along(motion)
	for i, value := range c.guardValues {
		g := &c.guards[i]
		c.pin(g, value)
		if g.pinned < 0 {
			g.component, rates = len(rates), append(rates, c.place(along(value)))
		}
	}
	c.problem.Time, c.problem.State, c.problem.Rates = c.time, c.state, c.addFeatures(rates, along)
	c.addMethod()

	guards := c.addGuardBlocks()
	c.guardBlocks = guards
	c.measure = p.Routine(c.trial.Evaluate(), c.trial.Restart(), guards.atPoint, guards.restart)
	c.evaluate, c.restart = p.Routine(c.trial.Evaluate(), guards.atPoint), p.Routine(c.trial.Restart(), guards.restart)
	c.fit = p.Routine(c.method.Fit()...)
	c.probe = p.Routine(c.trial.Interpolate(), guards.atPoint)

	tolerances := c.stateTolerances()
	if c.tangents != nil {
		tolerances = append(tolerances, c.tangentTolerances()...)
	}
	if c.hasColumns() {
		tolerances = append(tolerances, c.columnTolerances()...)
	}
	c.tolerances = c.problem.Cells(p, len(tolerances))
	c.tolerate = p.Routine(p.Block(func(a *kernel.Assignments) {
		for i, tolerance := range c.tighten(tolerances) {
			if tolerance != nil {
				a.Set(c.tolerances[i], tolerance)
			}
		}
	}))
	judge := c.method.Judge(append(tolerances, guards.tolerances...), len(c.variables), guards.defined)
	blocks := append([]*kernel.Block{guards.carry}, c.method.Try()...)
	blocks = append(blocks, guards.screen, judge, c.attentionBlock())
	if delays {
		// Every step goes into the record.
		blocks = append(blocks, c.method.Fit()...)
	}
	done := c.attention
	if c.noisy() {
		done = c.random.noise.leave
		hungry := c.random.noise.method.Hungry().Mul(p.Read(c.live))
		blocks = append(blocks, p.Block(func(a *kernel.Assignments) { a.Set(done, p.Read(c.attention).Add(hungry)) }))
	}
	c.step = p.Loop(done, blocks...)
	c.addMargins()
	c.addExpress()
	p.ExpectOnes(c.step, c.scales())
}

// scales lists the cells that hold 1 unless a density is tiny.
func (c *compiler) scales() (cells []kernel.Cell) {
	for _, v := range c.variables {
		if v.scalable {
			cells = append(cells, v.scale, v.inverse)
		}
	}
	return cells
}

// addMethod lays out the trial for the problem, and chooses how the kernel takes it.
func (c *compiler) addMethod() {
	read := c.problem.Rates
	if c.noisy() {
		read = append(c.addNoise(), read...)
	}
	if whole && c.delayed != nil {
		c.problem.Inputs = c.stageInputs(read)
	}
	c.trial = ode.NewTrial(c.program, c.problem)
	if c.noisy() {
		c.random.noise.method = ode.NewIto(c.trial, c.random.noise.Noise)
		c.method = c.random.noise.method
	} else {
		c.method = ode.Explicit(c.trial)
	}
}

// extent is the larger size of component i at the two ends of the step.
func (c *compiler) extent(i int) node {
	return c.program.Read(c.trial.Y[i]).Abs().Max(c.program.Read(c.trial.Y1[i]).Abs())
}

func (c *compiler) stateTolerances() []node {
	var tolerances []node
	for i, v := range c.variables {
		tolerances = append(tolerances, c.extent(i).Mul(c.program.Read(c.rtol)).Add(c.program.Read(v.floor)))
	}
	return tolerances
}

func (c *compiler) attentionBlock() *kernel.Block {
	p, d := c.program, c.trial
	// Truth values are added here, which is the cheapest "or".
	notable := p.Read(c.watched).Add(p.Read(d.T1).Equal(p.Read(d.Stop)))
	for _, g := range c.guards {
		notable = notable.Add(p.Read(g.doubt))
	}
	for i, v := range c.variables {
		size := p.Read(d.Y1[i]).Abs()
		notable = notable.Add(size.Less(p.Read(v.low))).Add(p.Read(v.high).Less(size))
	}
	if whole && c.random != nil {
		notable = notable.Add(c.mayRunBackward())
	}
	countdown := p.Read(c.countdown).Plus(-1)
	stalled := p.Read(d.Next).Less(c.shortestStep())
	if c.delayed != nil {
		// Go feeds every trial.
		stalled = c.graph.Const(1)
	}
	return p.Block(func(a *kernel.Assignments) {
		a.Set(c.countdown, countdown)
		a.Set(c.attention, notable.Mul(p.Read(d.Accepted)).Add(stalled).Add(countdown.Below(1)).Mul(p.Read(c.live)))
	})
}

package hybrid

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/ode"
)

// Within a step each Wiener process is its chord, so a noisy model has rates like any other, and the rules
// for guards, densities and instants carry over. This file writes those rates, and tells ode.Ito the rest.

// noise is what a system with Wiener processes has besides.
type noise struct {
	ode.Noise
	method *ode.Ito
	// leave ends the step loop, at attention or when the method must be fed.
	leave kernel.Cell
	// spread leaves at the point the factor of each noise in each variable, and each guard's variance.
	spread    *kernel.Routine
	factors   []noiseFactor
	variances []kernel.Cell
	// belated has the guards that read the past of a variable with noise.
	belated []belatedGuard
}

// belatedGuard sees that past only at the steps, and so misses brief crossings. Lengths has the delays.
type belatedGuard struct {
	guard   int
	lengths []kernel.Cell
}

type noiseFactor struct {
	variable, noise int
	cell            kernel.Cell
	proportional    bool
}

// diffusion is the compiler's work on the noise.
type diffusion struct {
	// restless has the variables that have noise, or a rate that jumps with the state.
	restless uint64
	// drifts and factors[noise][variable] are Itô's coefficients, with roots that are 0 below zero.
	drifts  []node
	factors [][]node
	// bases lists those of roots, and rough has the cell of each.
	bases []node
	rough map[node]kernel.Cell
}

func (c *compiler) beginNoise() {
	c.random.noise = &noise{Noise: ode.Noise{Pushes: c.program.Cells(len(c.Model.Noises))}, leave: c.program.Cell()}
	c.diffusion = &diffusion{rough: map[node]kernel.Cell{}}
	var flowing uint64
	for i, v := range c.Model.Variables {
		if v.Rate != nil {
			flowing |= 1 << i
		}
	}
	for i, v := range c.Model.Variables {
		restless := v.Diffusion != nil
		expr.Walk(func(n node) {
			restless = restless || (n.Compares() || n.Op == expr.Floor) && expr.Variables(n)&flowing != 0
		}, v.Rate)
		if restless {
			c.diffusion.restless |= 1 << i
		}
	}
}

// restless reports whether a switch may be crossed without end, or slid on. Such a one gets no guard.
func (c *compiler) restless(n node) bool {
	return c.noisy() && expr.Variables(n)&c.diffusion.restless != 0
}

// isRoot reports whether n is a power of the state that may be fractional.
func (c *compiler) isRoot(n node) bool {
	return (n.Op == expr.Sqrt || n.Op == expr.Pow) && n.Args[0].Uses&expr.UsesVar != 0 && c.flows(n.Args[0])
}

// roughCell returns the cell that says whether the roots of a base are held.
func (c *compiler) roughCell(base node) kernel.Cell {
	df := c.diffusion
	if _, known := df.rough[base]; !known {
		df.bases, df.rough[base] = append(df.bases, base), c.program.Cell()
	}
	return df.rough[base]
}

// truncate returns a root that is 0 where its base is not positive.
func truncate(root node) node {
	defined := root.Args[0].Above(0)
	if exponent := root.Args[len(root.Args)-1]; root.Op == expr.Pow {
		defined = defined.Or(exponent.Equal(exponent.Call(expr.Floor))).Or(exponent.Below(0))
	}
	return defined.Select(root, root.Const(0))
}

// truncating returns a function that truncates the roots which depend on some variables.
func (c *compiler) truncating(variables uint64) func(node) node {
	return c.graph.Rewrite(func(n node, rewrite func(node) node) node {
		if !c.isRoot(n) || expr.Variables(n.Args[0])&variables == 0 {
			return nil
		}
		return truncate(c.graph.Rebuild(n, rewrite))
	})
}

// holding returns a function that prepares a factor of the noise for a step. Its switches, and its roots
// near zero, are read at the start as Itô's integral asks, since they have no derivative to correct for.
func (c *compiler) holding(plain func(node) node) func(node) node {
	p := c.program
	hold := func(n node) node { return c.hold(plain(n)) }
	return c.graph.Rewrite(func(n node, rewrite func(node) node) node {
		switch {
		case n.Compares() && c.restless(n):
			return hold(n).Above(0)
		case n.Op == expr.Floor && c.restless(n):
			return hold(n)
		case c.isRoot(n):
			return p.Read(c.roughCell(plain(n.Args[0]))).Select(hold(n), truncate(c.graph.Rebuild(n, rewrite)))
		}
		return nil
	})
}

// following returns the derivative along a motion of the variables. The past stands still, but for a delay of 0.
func (c *compiler) following(rates []node, clock float64) func(node) node {
	motion := map[node]node{c.graph.Leaf(expr.Time, 0): c.graph.Const(clock)}
	for i, rate := range rates {
		motion[c.graph.Leaf(expr.Var, i)] = rate
	}
	for _, leaf := range c.pasts {
		variable, delay := leaf.Delayed()
		motion[leaf] = c.program.Read(c.delayed.lengths[delay]).Select(c.graph.Const(0), rates[variable])
	}
	return c.graph.Along(motion)
}

// noisyRates returns those of all variables along the chords, in Stratonovich's form.
func (c *compiler) noisyRates() []node {
	df, zero, declared := c.diffusion, c.graph.Const(0), c.Model.Variables
	plain := c.truncating(^uint64(0))
	hold, held := c.holding(plain), make([][]node, len(c.Model.Noises))
	df.factors = make([][]node, len(held))
	for k := range held {
		for _, v := range declared {
			factor := zero
			if v.Diffusion != nil && v.Diffusion[k] != nil {
				factor = c.smooth(v.Diffusion[k])
			}
			df.factors[k], held[k] = append(df.factors[k], plain(factor)), append(held[k], hold(factor))
		}
	}
	// A stage may overshoot where the noise has a root, so the drift's roots must bear that too.
	bearing := c.truncating(expr.Variables(df.bases...))
	for _, v := range declared {
		drift := zero
		if v.Rate != nil {
			drift = bearing(c.smooth(v.Rate))
		}
		df.drifts = append(df.drifts, drift)
	}
	rates := slices.Clone(df.drifts)
	for k, factors := range held {
		along, push := c.following(factors, 0), c.program.Read(c.random.noise.Pushes[k])
		for i, factor := range factors {
			if slope := c.steadySlope(df.factors[k][i], i); slope != nil {
				// The commonest noise adds the same rate for each head at all stages.
				rates[i] = rates[i].Add(c.graph.Leaf(expr.Var, i).Mul(c.hold(slope.Mul(push.Sub(slope.Times(0.5))))))
			} else {
				rates[i] = rates[i].Sub(along(factor).Times(0.5)).Add(factor.Mul(push))
			}
		}
	}
	return rates
}

// steadySlope returns the other factor, if n is variable i times something that does not flow, and else nil.
func (c *compiler) steadySlope(n node, i int) node {
	leaf := c.graph.Leaf(expr.Var, i)
	if n.Op != expr.Mul || n.Args[0] != leaf && n.Args[1] != leaf || n.Uses&(expr.UsesCell|expr.UsesPast) != 0 {
		return nil
	}
	if slope := c.graph.Partial(leaf)(n); !c.flows(slope) {
		return slope
	}
	return nil
}

// hold returns what a value was at the start of the step.
func (c *compiler) hold(value node) node {
	cell := c.program.Cell()
	c.random.noise.Held = append(c.random.noise.Held, ode.Held{Cell: cell, Value: value})
	return c.program.Read(cell)
}

// noiseLeak is not zero if the noise of a variable stays when that goes to zero.
func (c *compiler) noiseLeak(i int) node {
	leak, one := c.graph.Const(0), c.graph.Const(1)
	for _, factor := range c.Model.Variables[i].Diffusion {
		if factor != nil {
			staying := c.factorings[i].quotient(c.graph, c.graph.Const(0), one, func(node) node { return one })(c.adopt(factor))
			leak = leak.Add(c.undelay(func(int) float64 { return 1 })(staying).Abs())
		}
	}
	return leak
}

// addNoise describes the noise to the method, after the guards. It returns all that the method reads.
func (c *compiler) addNoise() (read []node) {
	n := c.random.noise
	place := func(value node) node {
		read = append(read, c.place(value))
		return read[len(read)-1]
	}
	scales := c.newTimeScales()
	n.Rate, n.Spreading = place(scales.rate), place(scales.spreading)
	for i := range n.Held {
		n.Held[i].Value = place(n.Held[i].Value)
	}
	for _, base := range c.diffusion.bases {
		n.Roots = append(n.Roots, ode.Root{
			Base: place(base), Drift: place(scales.drift(base)), Variance: place(scales.variance(base)),
			Inflow: place(c.atZero(expr.Variables(base) &^ c.discrete)(scales.drift(base))), Rough: c.diffusion.rough[base],
		})
	}
	for i := range c.variables {
		var positive node
		if truth := c.staysPositive(i); truth != nil {
			positive = place(truth)
		}
		n.Positive = append(n.Positive, positive)
	}
	var spread kernel.Assignments
	n.variances = c.program.Cells(len(c.guards))
	for i := c.switches; i < len(c.guards); i++ {
		g, variance := &c.guards[i], place(scales.variance(c.guardValues[i]))
		n.Barriers = append(n.Barriers, ode.Barrier{Start: g.start, End: g.end, Distance: c.program.Cell(), Variance: variance})
		spread.Set(n.variances[i], variance)
		c.noteIfBelated(i)
	}
	for k, factors := range c.diffusion.factors {
		for i, factor := range factors {
			if !factor.Is(0) {
				n.factors = append(n.factors, noiseFactor{i, k, c.program.Cell(), c.factorings[i].share(factor) == allTerms})
				spread.Set(n.factors[len(n.factors)-1].cell, c.place(factor))
			}
		}
	}
	n.spread = c.program.Routine(c.program.Block(func(a *kernel.Assignments) { *a = spread }))
	return read
}

func (c *compiler) noteIfBelated(guard int) {
	belated := belatedGuard{guard: guard}
	for _, leaf := range expr.Leaves(expr.Past, c.guardValues[guard]) {
		if variable, delay := leaf.Delayed(); c.Model.Variables[variable].Diffusion != nil {
			belated.lengths = append(belated.lengths, c.delayed.lengths[delay])
		}
	}
	if belated.lengths != nil {
		c.random.noise.belated = append(c.random.noise.belated, belated)
	}
}

// atZero returns a function that sets some variables to 0.
func (c *compiler) atZero(variables uint64) func(node) node {
	zeros := map[node]node{}
	for i, leaf := range c.leaves {
		if variables>>i&1 == 1 {
			zeros[leaf] = c.graph.Const(0)
		}
	}
	return c.graph.Substitute(zeros)
}

// staysPositive is the truth that at zero a variable would have no noise and no drift downward. It is nil
// unless that noise has a root, without which steps never come near zero.
func (c *compiler) staysPositive(i int) node {
	atZero := c.atZero(1 << i)
	// A drift that is undefined at zero, as x log x is, does not count against it.
	truth, rooted := atZero(c.diffusion.drifts[i]).Below(0).Not(), false
	for _, factors := range c.diffusion.factors {
		truth = truth.And(atZero(factors[i]).IsZero())
		expr.Walk(func(n node) { rooted = rooted || c.isRoot(n) }, factors[i])
	}
	if !rooted {
		return nil
	}
	return truth
}

package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid/structure"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
	"saltus/core/internal/ode"
)

// compiler builds a System. Its expressions still have variables, parameters and time as leaves,
// until place gives those their cells.
type compiler struct {
	*System
	graph *expr.Graph
	// adopt copies from the model, smooth copies and freezes switches, size is termSize.
	adopt, smooth, place, size func(node) node
	// gate is expr.Graph.Gated. It comes before place, which would hide a switch on parameters.
	gate func(node) node

	discrete uint64
	sides    map[[2]node]kernel.Cell
	// fixed collects what bind computes.
	fixed kernel.Assignments

	leaves, rates, guardValues []node
	problem                    ode.Problem
	diffusion                  *diffusion
	guardBlocks                guardBlocks
	// pasts lists the Past leaves.
	pasts      []node
	factorings []*factoring
	// overScale divides by each variable's scale.
	overScale []func(node) node
}

// Analyse returns the structure of m, without compiling it.
func Analyse(m *model.Model) Structure { return structure.Of(m, m.Impulses) }

// Compile prepares m for running.
func Compile(m *model.Model, options Options) *System {
	s := compile(m, options).System
	s.program.Accelerate()
	return s
}

func compile(m *model.Model, options Options) *compiler {
	p := kernel.NewProgram()
	s := &System{
		Model: m, Impulses: m.Impulses, shown: len(m.Variables), program: p, params: p.Cells(len(m.Parameters)), time: p.Cell(), began: p.Cell(),
		rtol: p.Cell(), minStep: p.Cell(), countdown: p.Cell(), watched: p.Cell(), live: p.Cell(), attention: p.Cell(),
	}
	if options.Maxima != nil {
		s.Impulses = append(slices.Clip(s.Impulses), options.Maxima.impulse(m))
	}
	s.Structure = structure.Of(m, s.Impulses)

	c := &compiler{System: s, graph: &p.Graph, sides: map[[2]node]kernel.Cell{}}
	c.adopt, c.gate, c.size = c.graph.Rewrite(spellOut), c.graph.Gated(), termSize(c.graph)
	freeze, place := c.graph.Rewrite(c.freeze), c.graph.Rewrite(c.placeLeaves)
	c.place = func(n node) node { return place(c.gate(n)) }
	c.smooth = func(n node) node { return freeze(c.adopt(n)) }

	if whole && isRandom(m) {
		c.addRandom()
	}
	if whole && len(m.Delays) > 0 {
		c.addDelays()
		c.addHistory()
	}
	c.addVariables()
	c.addThresholds()
	var rates []node
	for i, rate := range c.rates {
		rates = append(rates, c.place(c.overScale[i](rate)))
	}
	if options.Tangents {
		rates = append(rates, c.addTangents()...)
		c.addPushGradients()
	}
	if whole && len(options.Columns) > 0 {
		rates = append(rates, c.addColumns(options.Columns)...)
	}
	c.addStep(rates)
	for i := range s.Impulses {
		c.addImpulse(&s.impulses[i], &s.Impulses[i])
	}
	c.addSurvey()
	if whole && c.random != nil {
		c.addHazards(c.guardBlocks)
	}
	if m.Period != nil {
		s.season = c.fix(c.adopt(m.Period))
	}
	s.bind = p.Routine(p.Block(func(a *kernel.Assignments) { *a = c.fixed }))
	return c
}

// placeLeaves is the rule that gives leaves their cells, and moves what depends on parameters
// alone out of the step.
func (c *compiler) placeLeaves(n node, place func(node) node) node {
	p := c.program
	switch {
	case whole && n.Op == expr.Past:
		variable, _ := n.Delayed()
		return c.recall(n, plainly, place(c.leaves[variable]))
	case whole && n.Op == expr.Draw:
		return p.Read(c.random.drawCells[n.Index])
	case n.Op == expr.Time:
		return p.Read(c.time)
	case n.Op == expr.Param:
		return p.Read(c.params[n.Index])
	case n.Op == expr.Var:
		v := c.variables[n.Index]
		if v.scalable {
			return p.Read(v.mantissa).Mul(p.Read(v.scale))
		}
		return p.Read(v.mantissa)
	case n.Args != nil && n.Uses&^(expr.UsesParam|expr.UsesIntegral) == 0:
		return p.Read(c.fix(n))
	}
	return nil
}

// fix returns a cell in which bind leaves n, an expression of parameters.
func (c *compiler) fix(n node) kernel.Cell {
	cell := c.program.Cell()
	c.fixed.Set(cell, c.graph.Rewrite(func(n node, _ func(node) node) node {
		if n.Op == expr.Param {
			return c.program.Read(c.params[n.Index])
		}
		return nil
	})(n))
	return cell
}

func (c *compiler) addVariables() {
	p := c.program
	for i, v := range c.Model.Variables {
		if v.Rate == nil {
			c.discrete |= 1 << i
		}
	}
	var noisy []node
	if c.noisy() {
		noisy = c.noisyRates()
	}
	for i, declared := range c.Model.Variables {
		leaf, rate := c.graph.Leaf(expr.Var, i), c.graph.Const(0)
		if noisy != nil {
			rate = noisy[i]
		} else if declared.Rate != nil {
			rate = c.smooth(declared.Rate)
		}
		f, changes := factorOut(leaf), declared.Rate != nil || c.generation() >= 0
		v := variable{
			mantissa: p.Cell(), scale: p.Cell(), inverse: p.Cell(), scalable: f.share(rate) != noTerm || changes && rate.Is(0) && c.onlyMultiplied(f),
			floor: p.Cell(), low: p.Cell(), high: p.Cell(), rateSize: p.Cell(), leak: p.Cell(),
		}
		overScale := func(n node) node { return n }
		if v.scalable {
			overScale = f.quotient(c.graph, p.Read(v.mantissa), p.Read(v.inverse), func(leaf node) node {
				if !whole {
					return nil
				}
				return c.recall(leaf, overItsScale, p.Read(v.mantissa))
			})
		}
		c.variables, c.state = append(c.variables, v), append(c.state, v.mantissa)
		c.leaves, c.rates = append(c.leaves, leaf), append(c.rates, rate)
		c.factorings, c.overScale = append(c.factorings, f), append(c.overScale, overScale)
	}
}

// onlyMultiplied reports whether a variable has jumps, and all of them vanish with it.
func (c *compiler) onlyMultiplied(f *factoring) (only bool) {
	for _, impulse := range c.Impulses {
		for _, jump := range impulse.Jumps {
			if jump.Variable == f.variable.Index {
				only = f.share(c.adopt(jump.Value)) == allTerms
				if !only {
					return false
				}
			}
		}
	}
	return only
}

// addThresholds puts the thresholds' guards after those of all switches.
func (c *compiler) addThresholds() {
	values := make([]node, len(c.Impulses))
	for i, declared := range c.Impulses {
		if t := declared.Threshold; t != nil {
			values[i] = c.smooth(t.Left).Sub(c.smooth(t.Right))
		}
	}
	c.switches = len(c.guards)
	for i, value := range values {
		c.impulses = append(c.impulses, impulse{guard: -1})
		if value != nil {
			c.impulses[i].guard = len(c.guards)
			c.addGuard(guard{kind: threshold, policy: policyFor(c.Model, i), discrete: !c.flows(value), impulse: i, direction: float64(c.Impulses[i].Threshold.Direction)}, value)
		}
	}
}

func (c *compiler) addGuard(g guard, value node) guard {
	p := c.program
	g.side, g.value, g.start, g.end = p.Cell(), p.Cell(), p.Cell(), p.Cell()
	g.noise, g.endNoise, g.turns, g.doubt = p.Cell(), p.Cell(), p.Cell(), p.Cell()
	g.pinned, g.last = -1, p.Cell()
	c.guards, c.guardValues = append(c.guards, g), append(c.guardValues, value)
	return g
}

// timesOf lists a clock's times in the order of its schedule. One that is left out is nil.
func timesOf(clock *model.Clock) []node {
	if clock.Every != nil {
		return []node{clock.Every, clock.From, clock.Until}
	}
	return clock.At
}

func (c *compiler) addImpulse(compiled *impulse, declared *model.Impulse) {
	p := c.program
	if clock := declared.Clock; clock != nil {
		for _, t := range timesOf(clock) {
			if t == nil {
				t = c.graph.Const(math.Inf(1))
			}
			compiled.schedule = append(compiled.schedule, c.fix(c.adopt(t)))
		}
	}
	if declared.Lag != nil {
		compiled.lag = c.fix(c.adopt(declared.Lag))
	}
	compiled.allowed = p.Cell()
	compiled.apply = p.Routine(p.Block(func(a *kernel.Assignments) {
		allowed := c.graph.Const(1)
		if declared.Condition != nil {
			allowed = c.place(c.adopt(declared.Condition))
		}
		a.Set(compiled.allowed, allowed)
		for _, declared := range declared.Jumps {
			j, value := jump{variable: declared.Variable, plain: p.Cell(), scaled: p.Cell(), shift: p.Cell()}, c.adopt(declared.Value)
			a.Set(j.plain, c.place(value))
			shift := c.graph.Const(0)
			scaled := c.overScale[j.variable](value)
			if c.variables[j.variable].scalable && c.factorings[j.variable].share(value) == allTerms {
				scaled, shift = shiftExponential(scaled)
			}
			a.Set(j.scaled, c.place(scaled))
			a.Set(j.shift, c.place(shift))
			if c.tangents != nil {
				j.slopes = c.assignGradient(a, value)
			}
			compiled.jumps = append(compiled.jumps, j)
		}
	}))
}

// probeDepth is how far below its present size a variable is put to see whether its rate vanishes
// with it: enough to pass a kink, but not so far that rounding hides a term.
const probeDepth = 1e-6

func (c *compiler) addSurvey() {
	c.survey = c.program.Routine(c.program.Block(func(a *kernel.Assignments) {
		for i, v := range c.variables {
			a.Set(v.rateSize, c.place(c.size(c.rates[i])))
			leak := c.graph.Const(1)
			switch {
			case v.scalable && c.Model.Variables[i].Rate == nil:
				leak = c.graph.Const(0)
			case v.scalable:
				if whole && c.delayed != nil {
					leak = c.delayedLeak(i)
				} else {
					leak = c.factorings[i].quotient(c.graph, c.graph.Const(0), leak, nil)(c.adopt(c.Model.Variables[i].Rate))
				}
				if c.noisy() {
					leak = leak.Abs().Add(c.noiseLeak(i))
				}
				leak = c.graph.Substitute(map[node]node{c.leaves[i]: c.leaves[i].Times(probeDepth)})(leak)
			}
			a.Set(v.leak, c.place(leak))
		}
	}))
}

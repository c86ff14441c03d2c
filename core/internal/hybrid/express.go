package hybrid

import (
	"slices"

	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// Most instants are uneventful: one clock ticks or one variable passes cleanly through its threshold,
// nothing else is near, and the jump lands clear of every guard. An express routine passes such an instant in one
// call of the kernel, several times faster than Go can in a browser. It decides nothing: if any
// rule could come into play it changes nothing, and the instant is passed as usual.

// express holds the cells that all express routines share.
type express struct {
	// clean is set if the instant was uneventful. Unless rehearse is set, it is then passed too.
	clean, passed, rehearse kernel.Cell
	// steps adds up those that led to the instants passed, until they are booked.
	steps kernel.Cell
	// While a clock is skimmed, its next tick is at origin + ticks × every. Otherwise Go says where steps stop.
	origin, ticks, every kernel.Cell
	// before is the state on arrival.
	before []kernel.Cell
}

const (
	// maxExpressGuards bounds the systems that get express routines, whose size is quadratic in it.
	maxExpressGuards = 8
)

func (c *compiler) addExpress() {
	p := c.program
	c.express = express{
		clean: p.Cell(), passed: p.Cell(), rehearse: p.Cell(), steps: p.Cell(),
		origin: p.Cell(), ticks: p.Cell(), every: p.Cell(), before: p.Cells(len(c.variables)),
	}
	if c.tangents != nil || c.hasColumns() || c.Model.Kinds() != 0 || len(c.guards) > maxExpressGuards {
		return
	}
	p.KeepJournal(slices.Concat([]kernel.Cell{c.time}, c.express.before, c.state))
	for i := range c.Impulses {
		if declared := &c.Impulses[i]; len(declared.Jumps) > 0 && !declared.Stops {
			c.addExpressFor(i)
		}
	}
}

func (c *compiler) addExpressFor(impulse int) {
	p, compiled := c.program, &c.impulses[impulse]
	measure := []*kernel.Block{c.trial.Evaluate(), c.guardBlocks.atPoint}
	var g *guard
	var blocks []*kernel.Block
	when, others := []kernel.Cell{c.trial.Accepted}, len(c.guards)
	if compiled.guard < 0 {
		blocks = []*kernel.Block{c.expressTick()}
	} else if g = &c.guards[compiled.guard]; g.pinned >= 0 {
		blocks, when, others = c.expressCross(g, c.guardValues[compiled.guard]), append(when, g.doubt), others-1
	} else {
		return
	}
	if others > 0 {
		blocks = append(blocks, measure...)
	}
	blocks = append(append(blocks, c.expressJump(&c.Impulses[impulse], g)), measure...)
	blocks = append(blocks, c.expressLand(g), c.expressCommit(g), c.trial.RestartIf(c.express.passed))
	// No instant is clean while a variable has a scale.
	compiled.express = p.Routine(kernel.AssumeOnes(c.scales(), blocks...)...)
	compiled.detour = p.AddDetour(c.step, compiled.express, when...)
}

// nothingElse lists the conditions under which a step has nothing of note but g, which is nil for a clock.
func (c *compiler) nothingElse(g *guard) (conditions []node) {
	p := c.program
	for i := range c.guards {
		if other := &c.guards[i]; other != g {
			conditions = append(conditions, p.Read(other.doubt).IsZero())
		}
	}
	for i, v := range c.variables {
		conditions = append(conditions, p.Read(c.trial.Y1[i]).Abs().LessEq(p.Read(v.high)), p.Read(v.scale).Equal(c.graph.Const(1)))
	}
	return conditions
}

// expressTick moves to the end of a step that a clock has stopped. Whose tick that is, Go knows.
func (c *compiler) expressTick() *kernel.Block {
	p, d := c.program, c.trial
	return p.Block(func(a *kernel.Assignments) {
		a.SetAll(c.state, p.ReadAll(d.Y1))
		a.Set(c.time, p.Read(d.T1))
		a.Set(c.express.clean, allOf(append(c.nothingElse(nil), p.Read(d.T1).Equal(p.Read(d.Stop)))))
	})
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

// expressJump notes the arrival, and jumps.
func (c *compiler) expressJump(declared *model.Impulse, g *guard) *kernel.Block {
	p := c.program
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
		if e := &c.express; g == nil {
			ticks := p.Read(e.ticks).Plus(1)
			commit(e.ticks, ticks)
			commit(d.Stop, p.Read(e.origin).Add(ticks.Mul(p.Read(e.every))))
		} else {
			commit(g.last, p.Read(c.time))
			commit(d.Next, c.stepAfterCut())
		}
		commit(c.express.steps, p.Read(c.express.steps).Plus(CheckpointSteps).Sub(p.Read(c.countdown)))
		commit(c.countdown, pass.Const(CheckpointSteps))
		commit(c.attention, pass.Const(0))
		a.Set(c.express.passed, pass)
	})
}

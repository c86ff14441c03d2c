package sweep

import (
	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

// column is one trajectory on its way.
type column struct {
	plan  *Plan
	index int
	trail *attractor.Trail
	// kept holds the state before and then after each kept return.
	kept []float64
	// Once the trail repeats with order cycle, one more cycle is recorded in last. factors
	// has what each variable is multiplied by from one cycle to the next.
	cycle         int
	last, factors []float64
	// history is that at the start of the recorded cycle, if the trail remembers.
	history hybrid.Snapshot
}

// nextLook spaces out the looks for a cycle, each of which tries every order. Most cycles are
// reached early.
func nextLook(returns int) int {
	spacing := attractor.MaxOrder
	if returns < 2*attractor.MaxOrder {
		spacing /= 4
	}
	return returns - returns%spacing + spacing
}

func worthALook(returns int) bool { return nextLook(returns-1) == returns }

func (c *column) begin(run *hybrid.Run, plan *Plan, index int, problem poincare.Problem, start []float64) {
	if c.trail == nil {
		c.trail = attractor.NewTrail(run)
	}
	c.plan, c.index, c.kept, c.cycle, c.last = plan, index, nil, 0, c.last[:0]
	c.trail.Horizon = plan.Horizon
	c.trail.Start(problem, &hybrid.Point{Mantissa: start})
}

// hear takes a pause of the run, and reports whether the column has all its returns.
func (c *column) hear(pause hybrid.Pause) (done bool) {
	t, plan := c.trail, c.plan
	if t.Run.Skimmed.Count > 0 && t.Returns+t.Run.Skimmed.Count > plan.Transient {
		c.keepSkimmed()
	}
	switch t.Hear(pause) {
	case poincare.Nothing:
		return false
	case poincare.Ended:
		return true
	case poincare.Rerouted:
		c.kept, c.cycle, c.last = c.kept[:0], 0, c.last[:0]
		return false
	case poincare.Returned:
	}
	c.keep(t.Returns, t.Firing.Before, t.Firing.After)
	if done = c.review(); !done && c.cycle == 0 {
		t.Skim(c.nextReview() - t.Returns - 1)
	}
	return done
}

// keep records the states at a return, if it is one of those wanted.
func (c *column) keep(number int, before, after []float64) {
	if number <= c.plan.Transient || number > c.plan.Transient+c.plan.Keep {
		return
	}
	if c.kept == nil {
		c.kept = make([]float64, 0, 2*c.plan.Keep*len(before))
	}
	c.kept = append(append(c.kept, before...), after...)
}

func (c *column) keepSkimmed() {
	skimmed := &c.trail.Run.Skimmed
	for k := range skimmed.Count {
		_, before, after := skimmed.At(k)
		c.keep(c.trail.Returns+1+k, before, after)
	}
}

// nextReview returns the number of the next return at which review has anything to do, while no cycle is recorded.
func (c *column) nextReview() int {
	returns, wanted := c.trail.Returns, c.plan.Transient+c.plan.Keep
	switch {
	case returns >= wanted:
		return min(nextLook(returns), c.plan.Horizon)
	case c.plan.Exhaustive:
		return wanted
	}
	return min(nextLook(returns), wanted)
}

// review follows a return, and reports whether the column has all that it needs.
func (c *column) review() (done bool) {
	t, plan := c.trail, c.plan
	width := 2 * len(t.Firing.Before)
	switch {
	case t.Returns >= plan.Transient+plan.Keep:
		// The judge would follow one that does not repeat as far as the horizon, but not abreast.
		first := t.Returns == plan.Transient+plan.Keep
		return t.Returns >= plan.Horizon || (first || worthALook(t.Returns)) && t.Cycle() > 0
	case c.cycle > 0:
		c.last = append(append(c.last, t.Firing.Before...), t.Firing.After...)
		if len(c.last) < c.cycle*width {
			return false
		}
		if !t.Remembers() || c.history.Mantissa != nil && t.Recalls(&c.history, c.shrinking()) {
			c.repeatCycle(width)
			return true
		}
		c.cycle, c.last = 0, c.last[:0]
	case !plan.Exhaustive && worthALook(t.Returns) && len(t.Run.Essential) == len(t.Firing.Before):
		// A tally does not repeat with the cycle, so a model that has one takes no short cut.
		c.cycle, c.factors = t.CycleWithLosses(c.factors[:0])
		if c.history = (hybrid.Snapshot{}); c.cycle > 0 && t.Remembers() {
			c.history = t.History()
		}
	}
	return false
}

// shrinking returns the set of variables that fall by a factor in each cycle.
func (c *column) shrinking() (set uint64) {
	for i, factor := range c.factors {
		if factor != 1 {
			set |= 1 << i
		}
	}
	return set
}

// repeatCycle fills in the remaining returns from the last cycle.
func (c *column) repeatCycle(width int) {
	done := c.trail.Returns
	for n := done; n < c.plan.Transient+c.plan.Keep && c.plan.Keep > 0; n++ {
		states := c.last[(n-done)%c.cycle*width:][:width]
		for i, factor := range c.factors {
			states[i] *= factor
			states[i+width/2] *= factor
		}
		if n >= c.plan.Transient {
			c.kept = append(c.kept, states...)
		}
	}
}

func (c *column) finish(judge *attractor.Judge) *Result {
	for judge.Reroute(c.trail) {
		c.kept, c.cycle, c.last = nil, 0, c.last[:0]
		for !c.hear(c.trail.Run.Advance()) {
		}
	}
	n := len(c.trail.Run.Model.Variables)
	count := len(c.kept) / (2 * n)
	result := &Result{
		Section: c.trail.Section, Watched: c.trail.Watched(), Before: make([][]float64, count), After: make([][]float64, count),
		Trail: c.trail, Judge: judge,
	}
	for k := range count {
		pair := c.kept[2*n*k:]
		result.Before[k], result.After[k] = pair[:n:n], pair[n:2*n:2*n]
	}
	result.Fate = judge.Decide(c.trail)
	if result.Order > 0 && c.trail.Watched() != result.Watched {
		result.Listed = c.trail.FormerOrder
	}
	return result
}

package hybrid

import (
	"iter"
	"math/bits"

	"saltus/core/internal/kernel"
)

// convoy is the state of one call of Convoy.
type convoy struct {
	solvers []*Solver
	// resume lets a lane's errand go on until it needs steps for a run, or is over.
	resume [kernel.Lanes]func() (*Run, bool)
	// waiting has the set of lanes that need steps in each solver, of which serving is having them taken.
	waiting []uint
	serving int
	// shelved has the cells of that solver's idle runs, or is empty. Steps abreast would spoil them.
	shelved [kernel.Lanes][]float64
}

// Convoy carries out an errand for each of the first lanes, taking turns. An errand may Advance its lane's run in
// any of the solvers, and those who then wait for the same solver take their steps abreast. Each run does exactly
// what it would do alone. This suits work that is too involved for Drive, which costs less for each pause.
func Convoy(solvers []*Solver, lanes int, errand func(lane int)) {
	c := &convoy{solvers: solvers, waiting: make([]uint, len(solvers))}
	for lane := range lanes {
		// An errand ends by itself, so nothing is left to stop.
		c.resume[lane], _ = iter.Pull(func(yield func(*Run) bool) {
			c.enlist(lane, func(r *Run) { yield(r) })
			defer c.enlist(lane, nil)
			errand(lane)
		})
		c.letGoOn(lane)
	}
	for c.chooseSolver() {
		runs, active := &c.solvers[c.serving].Runs, c.waiting[c.serving]
		for lane, r := range runs {
			// A lone run's steps leave the other lanes alone.
			if active>>lane&1 == 0 && active&(active-1) != 0 && len(c.shelved[lane]) == 0 {
				c.shelved[lane] = r.machine.Save(lane, c.shelved[lane])
				r.park()
			}
		}
		runs[0].machine.RunAbreast(runs[0].step, active)
		for lane, r := range runs {
			if active>>lane&1 == 1 && r.cells[r.attention] != 0 {
				c.waiting[c.serving] &^= 1 << lane
				c.letGoOn(lane)
			}
		}
	}
}

func (c *convoy) enlist(lane int, await func(*Run)) {
	for _, s := range c.solvers {
		// One that is fed before each trial has no steps to share.
		if r := s.Runs[lane]; !r.needsFeeding() {
			r.await = await
		}
	}
}

func (c *convoy) letGoOn(lane int) {
	r, _ := c.resume[lane]()
	for k, s := range c.solvers {
		if s.Runs[lane] == r {
			c.waiting[k] |= 1 << lane
		}
	}
}

// chooseSolver moves on to one for which more are waiting, and reports whether anyone waits at all.
func (c *convoy) chooseSolver() bool {
	best := c.serving
	for k, lanes := range c.waiting {
		if bits.OnesCount(lanes) > bits.OnesCount(c.waiting[best]) {
			best = k
		}
	}
	if best != c.serving || c.waiting[best] == 0 {
		for lane, r := range c.solvers[c.serving].Runs {
			r.machine.Restore(lane, c.shelved[lane])
			c.shelved[lane] = c.shelved[lane][:0]
		}
	}
	c.serving = best
	return c.waiting[best] != 0
}

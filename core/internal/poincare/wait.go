package poincare

import (
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
)

// newGround is the share of its range by which a variable must go beyond that range for the motion
// to count as still exploring.
const newGround = 0.02

const (
	// A variable goes to and fro if the halves of a wait share circlingShare of its range, and that is
	// over circlingReach tolerances, which the solver's error is not.
	circlingShare, circlingReach = 0.25, 100
	// One that covers less than creepShare of its peak in half a wait has all but stopped.
	creepShare = 1e-3
	// Other impulses may fire at strayInstants in a transient, without being taken to go on.
	strayInstants = 2
	// After leastRepeats of their instants, meeting an earlier one is no accident of the start.
	leastRepeats = 8
	// Points within sameReach tolerances are the same but for the solver's error.
	sameReach = 30
)

// wait is what a follower remembers since the last return.
type wait struct {
	// It began at the step count since, and is reviewed after half and all of patience.
	since, patience int
	// early and late are the ranges of the variables before and after the half.
	early, late []span

	// checkpoint is the latest, with the densities' growth rates and the thresholds' distances
	// there. The slices are empty until there is one.
	checkpoint        hybrid.Point
	growth, distances []float64

	// Other impulses have fired at `others` instants. anchor is the last whose number was a power
	// of two, and active the impulses that have fired since, or else since the anchor before.
	others int
	anchor hybrid.Point
	active uint64
}

type span struct{ low, high float64 }

func (w *wait) reset(steps, patience int) {
	w.since, w.patience, w.others, w.active = steps, patience, 0, 0
	w.early, w.late, w.growth = w.early[:0], w.late[:0], w.growth[:0]
}

func widen(spans []span, p *hybrid.Point) []span {
	for i := range p.Mantissa {
		v := p.Value(i)
		if i == len(spans) {
			spans = append(spans, span{v, v})
		}
		spans[i] = span{min(spans[i].low, v), max(spans[i].high, v)}
	}
	return spans
}

// keepWaiting looks at a pause that is no return.
func (f *Follower) keepWaiting(p *hybrid.Point, checkpoint bool) News {
	r, w := f.Run, &f.wait
	if r.Schedule(f.Section).Pending && r.Impulses[f.Section].Condition == nil {
		if r.Steps-w.since > maxWait {
			return f.giveUp(hybrid.Limit, "The next return lies beyond the limit of 4,000,000 steps between two returns.")
		}
		return Nothing
	}
	settled := checkpoint && f.settled(p)
	if settled && f.rests(p) {
		return f.fallSilent(hybrid.Equilibrium, "settles at an equilibrium")
	}
	repeated := !checkpoint && len(r.Instant.Firings) > 0 && !f.NoReturns && f.othersRepeat(p)
	if repeated {
		return f.reroute()
	}
	waited := r.Steps - w.since
	if waited < w.patience/2 || len(w.early) == 0 {
		w.early = widen(w.early, p)
		return Nothing
	}
	w.late = widen(w.late, p)
	if waited < w.patience {
		return Nothing
	}
	return f.endOfPatience(p)
}

// endOfPatience compares the two halves of a long wait, and goes on only if the second was new.
func (f *Follower) endOfPatience(p *hybrid.Point) News {
	w := &f.wait
	exploring, still := f.review()
	if why := f.section.exhausted(f.Circling, exploring, f.Returns); why != nil && !f.NoReturns {
		return f.lose(why)
	}
	blurred := f.section.blurred(false)
	atRest := still && p.T > f.Calendar.Steady && f.rests(p)
	switch {
	case (exploring != 0 || p.T <= f.Calendar.Steady) && w.patience < f.longestWait(p) && !(atRest && f.Rests != nil):
		for i, late := range w.late {
			w.early[i] = span{min(w.early[i].low, late.low), max(w.early[i].high, late.high)}
		}
		w.patience, w.late = 2*w.patience, w.late[:0]
		return Nothing
	case w.others > strayInstants:
		return f.reroute()
	case atRest:
		return f.fallSilent(hybrid.Equilibrium, "creeps toward an equilibrium")
	case blurred != nil && !f.NoReturns:
		return f.lose(blurred)
	case exploring != 0 || p.T <= f.Calendar.Steady || f.Circling == 0:
		return f.fallSilent(hybrid.Limit, fmt.Sprintf("is still on its way at t = %.3g, the limit of the wait for a return", p.T))
	}
	return f.fallSilent(hybrid.Limit, "keeps going over the same ground, without coming to rest")
}

func (f *Follower) longestWait(p *hybrid.Point) int {
	if p.T > f.Calendar.Steady {
		return f.section.longestWait(f.MaxPatience)
	}
	return f.MaxPatience
}

// review returns the set of variables that have covered new ground, and whether all have hardly
// moved. It sets Circling.
func (f *Follower) review() (exploring uint64, still bool) {
	still, f.Circling = true, 0
	for _, i := range f.Run.Essential {
		early, late := f.wait.early[i], f.wait.late[i]
		if margin := newGround * (early.high - early.low); late.high > early.high+margin || late.low < early.low-margin {
			exploring |= 1 << i
		}
		shared := min(early.high, late.high) - max(early.low, late.low)
		if shared > (late.high-late.low)*circlingShare && shared > circlingReach*f.Rtol*max(f.Run.Scale(i), math.Abs(late.high)) {
			f.Circling |= 1 << i
		}
		still = still && late.high-late.low <= creepShare*f.peaks[i]
	}
	return exploring, still
}

// othersRepeat notes an instant of other impulses, and reports whether these have come back to an
// earlier one (Brent's cycle detection).
func (f *Follower) othersRepeat(p *hybrid.Point) bool {
	w := &f.wait
	// The set is emptied only now, since the wait may end before another instant comes.
	if w.others&(w.others-1) == 0 {
		w.active = 0
	}
	for _, firing := range f.Run.Instant.Firings {
		w.active |= 1 << firing.Impulse
	}
	w.others++
	if w.others > leastRepeats && p.T > f.Calendar.Steady && f.Calendar.Trouble == "" && f.Gap(p, &w.anchor, 0) <= sameReach*f.Rtol {
		return true
	}
	if w.others&(w.others-1) == 0 {
		w.anchor.Set(p)
	}
	return false
}

// reroute makes the last declared of the impulses that still fire the section.
func (f *Follower) reroute() News {
	for i := range slices.Backward(f.Run.Impulses) {
		if f.wait.active>>i&1 == 1 {
			f.Section, f.Returns, f.landed.Before = i, 0, nil
			break
		}
	}
	f.Run.Now(&f.now)
	f.Calendar = f.almanac.calendar(f.Run, f.Problem, f.now.State())
	f.wait.reset(f.Run.Steps, f.Patience)
	return Rerouted
}

func (f *Follower) fallSilent(status hybrid.Status, fate string) News {
	return f.giveUp(status, f.Silently(fate))
}

// Silently says in a sentence what the motion does while the section's impulse does not fire.
func (f *Follower) Silently(fate string) string {
	return f.section.silently(f.Run.System, f.Section, f.Returns > 0, fate)
}

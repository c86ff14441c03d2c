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
	// of two, and active the impulses that have fired since.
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
	if checkpoint && f.settled(p) && f.rests(p) {
		return f.fallSilent(hybrid.Equilibrium, "settles at an equilibrium")
	}
	if !checkpoint && len(r.Instant.Firings) > 0 && !f.NoReturns && f.othersRepeat(p) {
		return f.reroute()
	}
	waited := r.Steps - w.since
	if waited < w.patience/2 || len(w.early) == 0 {
		w.early = widen(w.early, p)
		return Nothing
	}
	if w.late = widen(w.late, p); waited < w.patience {
		return Nothing
	}
	return f.endOfPatience(p)
}

// endOfPatience compares the two halves of a long wait, and goes on only if the second was new.
func (f *Follower) endOfPatience(p *hybrid.Point) News {
	w := &f.wait
	exploring, still := f.review()
	// A variable that has had maxima, and is on its way somewhere, may be slow to have the next.
	watched := f.Watched()
	if f.NoReturns {
		watched = -1
	}
	if watched >= 0 && f.Circling&^(1<<watched) != 0 && (f.Returns == 0 || exploring>>watched&1 == 0) {
		return f.loseMaxima(hybrid.Limit, "has no more maxima")
	}
	atRest := still && p.T > f.Calendar.Steady && f.rests(p)
	switch {
	case (exploring != 0 || p.T <= f.Calendar.Steady) && w.patience < f.longestWait(p) && !(atRest && f.Rests != nil):
		for i, late := range w.late {
			w.early[i] = span{min(w.early[i].low, late.low), max(w.early[i].high, late.high)}
		}
		w.patience, w.late = 2*w.patience, w.late[:0]
		return Nothing
	case w.others > 2 && w.active != 0:
		return f.reroute()
	case atRest:
		return f.fallSilent(hybrid.Equilibrium, "creeps toward an equilibrium")
	case watched >= 0 && f.slaved:
		return f.loseBlurredMaxima()
	case exploring != 0 || p.T <= f.Calendar.Steady || f.Circling == 0:
		return f.fallSilent(hybrid.Limit, fmt.Sprintf("is still on its way at t = %.3g, the limit of the wait for a return", p.T))
	}
	return f.fallSilent(hybrid.Limit, "keeps going over the same ground, without coming to rest")
}

// longestWait is shorter for maxima than for an impulse: a motion that has none may well drift for ever.
func (f *Follower) longestWait(p *hybrid.Point) int {
	const forMaxima = 300_000
	if f.Watched() >= 0 && p.T > f.Calendar.Steady {
		return min(f.MaxPatience, forMaxima)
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
		if shared > (late.high-late.low)/4 && shared > 100*f.Rtol*max(f.Run.Scale(i), math.Abs(late.high)) {
			f.Circling |= 1 << i
		}
		still = still && late.high-late.low <= 1e-3*f.peaks[i]
	}
	return exploring, still
}

// settled reports whether the state has stopped moving, apart from densities that decay steadily.
func (f *Follower) settled(p *hybrid.Point) bool {
	r, w := f.Run, &f.wait
	known := len(w.growth) > 0
	if !known {
		w.growth = append(w.growth, make([]float64, len(p.Mantissa))...)
		w.distances = append(w.distances[:0], make([]float64, len(r.Impulses))...)
	}
	var decaying uint64
	for _, i := range r.Essential {
		if known && f.Negligible(p, i) && p.Mantissa[i] != 0 {
			growth := (p.Log(i) - w.checkpoint.Log(i)) / (p.T - w.checkpoint.T)
			if growth < 0 && math.Abs(growth-w.growth[i]) < 1e-3*-growth {
				decaying |= 1 << i
			}
			w.growth[i] = growth
		}
		// At a degenerate equilibrium a density falls like a power of t, and the steps grow with t.
		if known && p.T > 1.25*w.checkpoint.T && r.Density(i) && math.Abs(p.Value(i)) < min(1e-8*f.peaks[i], math.Abs(w.checkpoint.Value(i))/2) {
			decaying |= 1 << i
		}
	}
	// Time may yet stir a model that depends on it.
	settled := known && len(r.Forcing) == 0 && f.GapInState(p, &w.checkpoint, decaying) <= max(1e-8, 30*f.Rtol) && !f.drifts(p)
	for i, impulse := range r.Model.Impulses {
		if impulse.Threshold == nil {
			settled = settled && !r.Schedule(i).Pending
			continue
		}
		settled = settled && r.Distance(i) >= w.distances[i]/2
		w.distances[i] = r.Distance(i)
	}
	w.checkpoint.Set(p)
	return settled
}

// drifts reports whether some variable moves steadily, and has gone only a little way since the last
// checkpoint because the steps are so short.
func (f *Follower) drifts(p *hybrid.Point) bool {
	last := &f.wait.checkpoint
	return slices.ContainsFunc(f.Run.Essential, func(i int) bool {
		moved := p.Value(i) - last.Value(i)
		return math.Abs(moved-f.Run.Rate(i)*(p.T-last.T)) < math.Abs(moved)/10
	})
}

// othersRepeat notes an instant of other impulses, and reports whether these have come back to an
// earlier one (Brent's cycle detection).
func (f *Follower) othersRepeat(p *hybrid.Point) bool {
	w := &f.wait
	for _, firing := range f.Run.Instant.Firings {
		w.active |= 1 << firing.Impulse
	}
	w.others++
	if w.others > 8 && p.T > f.Calendar.Steady && f.Calendar.Trouble == "" && f.Gap(p, &w.anchor, 0) <= 30*f.Rtol {
		return true
	}
	if w.others&(w.others-1) == 0 {
		w.anchor.Set(p)
		w.active = 0
	}
	return false
}

// reroute makes the last declared of the impulses that still fire the section.
func (f *Follower) reroute() News {
	for i := range slices.Backward(f.Run.Impulses) {
		if f.wait.active>>i&1 == 1 {
			f.Section, f.Returns = i, 0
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
	if f.Watched() >= 0 {
		return "The motion " + fate + "."
	}
	return fmt.Sprintf("%s: the motion %s.", Silence(f.Run.System, f.Section, f.Returns > 0), fate)
}

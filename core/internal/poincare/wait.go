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
	if checkpoint && f.settled(p) {
		return f.fallSilent(hybrid.Equilibrium, "settles at an equilibrium")
	}
	if !checkpoint && len(r.Instant.Firings) > 0 && f.othersRepeat(p) {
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
	exploring, still := f.review()
	switch {
	case (exploring || p.T <= f.Calendar.Steady) && w.patience < f.MaxPatience:
		for i, late := range w.late {
			w.early[i] = span{min(w.early[i].low, late.low), max(w.early[i].high, late.high)}
		}
		w.patience, w.late = 2*w.patience, w.late[:0]
		return Nothing
	case w.others > 2 && w.active != 0:
		return f.reroute()
	case !still && len(r.Model.Impulses) == 0 && r.FirstIsSlaved():
		return f.giveUpMaxima()
	case still:
		return f.fallSilent(hybrid.Equilibrium, "creeps toward an equilibrium")
	}
	if exploring {
		return f.fallSilent(hybrid.Limit, fmt.Sprintf("is still on its way at t = %.3g, the limit of the wait for a return", p.T))
	}
	return f.fallSilent(hybrid.Limit, "keeps going over the same ground, without coming to rest")
}

// review compares the two halves of the wait.
func (f *Follower) review() (exploring, still bool) {
	still = true
	for _, i := range f.Run.Essential {
		early, late := f.wait.early[i], f.wait.late[i]
		margin := newGround * (early.high - early.low)
		exploring = exploring || late.high > early.high+margin || late.low < early.low-margin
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
		// At a degenerate equilibrium a density falls like 1/t, and the long steps soon show that.
		if known && r.Striding() && r.Density(i) && math.Abs(p.Value(i)) < min(1e-8*f.peaks[i], math.Abs(w.checkpoint.Value(i))/2) {
			decaying |= 1 << i
		}
	}
	// Time may yet stir a model that depends on it.
	settled := known && len(r.Forcing) == 0 && f.gapInState(p, &w.checkpoint, decaying) <= max(1e-8, 30*f.Rtol) && !f.drifts(p)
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
	return f.Run.HeldBack() && slices.ContainsFunc(f.Run.Essential, func(i int) bool {
		moved := p.Value(i) - last.Value(i)
		return math.Abs(moved-f.Run.Rate(i)*(p.T-last.T)) < math.Abs(moved)/10
	})
}

// gapInState is Gap without the phase.
func (f *Follower) gapInState(a, b *hybrid.Point, ignored uint64) float64 {
	moved := *a
	moved.T = b.T
	return f.Gap(&moved, b, ignored)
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
	if len(f.Run.Model.Impulses) == 0 {
		return f.giveUp(status, "The motion "+fate+".")
	}
	return f.giveUp(status, fmt.Sprintf("%s: the motion %s.", Silence(f.Run.System, f.Section, f.Returns > 0), fate))
}

package hybrid

import (
	"math"
	"slices"
)

// clock is the schedule of a timed impulse. For a threshold, next is infinite.
type clock struct {
	// It ticks at origin + count × every up to last, or else at times[count].
	every, origin, last float64
	times               []float64
	count               float64
	next                float64
	// due is set while the impulse, of either kind, waits to fire at the present instant, and
	// fired once it has had its turn.
	due, fired bool
}

// sameInstant is how far from t a clock's time can be through rounding alone.
func sameInstant(t float64) float64 { return float64(timeNoise * math.Abs(t)) }

func (k *clock) setCount(count float64) {
	k.count, k.next = count, math.Inf(1)
	if k.every > 0 {
		if next := k.origin + float64(count*k.every); next <= k.last+sameInstant(next) {
			k.next = next
		}
	} else if count < float64(len(k.times)) {
		k.next = k.times[int(count)]
	}
}

// windClocks sets each clock to its first time that is not before the start.
func (r *Run) windClocks() {
	if period := r.cells[r.season]; r.Model.Period != nil && !(period > 0 && finite(period)) {
		r.end(Undefined, "The period of the seasons is %.6g, but it must be a positive number.", period)
	}
	for i, compiled := range r.impulses {
		k := &r.clocks[i]
		times := slices.Grow(k.times[:0], len(compiled.schedule))[:len(compiled.schedule)]
		r.cells.Load(times, compiled.schedule)
		declared := r.Impulses[i].Clock
		periodic := declared != nil && declared.Every != nil
		if slices.ContainsFunc(times, math.IsNaN) {
			r.end(Undefined, "A time in “%s” is undefined.", r.Impulses[i].Text)
		} else if periodic && (times[0] <= 0 || math.IsInf(times[0], 0)) {
			r.end(Undefined, "The period in “%s” is %.6g, but it must be a positive number.", r.Impulses[i].Text, times[0])
		}

		earliest := r.began - sameInstant(r.began)
		if !periodic {
			slices.Sort(times)
			*k = clock{times: slices.CompactFunc(times, func(a, b float64) bool { return math.Abs(a-b) <= sameInstant(a) })}
			passed, _ := slices.BinarySearch(k.times, earliest)
			k.setCount(float64(passed))
			continue
		}
		*k = clock{every: times[0], last: times[2], times: times[:0]}
		first := 1.0
		if declared.From != nil {
			k.origin, first = times[1], 0
		}
		earliest -= sameInstant(k.origin)
		k.setCount(max(first, math.Ceil((earliest-k.origin)/k.every)))
	}
}

// aim makes steps stop at the next tick, or at the end.
func (r *Run) aim() {
	stop := r.until
	for i := range r.clocks {
		if next := r.clocks[i].next; next < stop {
			stop = next
		}
	}
	if stop >= r.until-sameInstant(stop) {
		stop = r.until
	}
	r.cells[r.stepper.Stop] = stop
}

// Schedule describes when a timed impulse fires in the long run.
type Schedule struct {
	// Every is its period, or 0 if it fires only finitely often, or is a threshold.
	Every float64
	// Steady is the time from which it either repeats or is silent for good.
	Steady float64
	// Pending is set if it has a tick still to come.
	Pending bool
}

// Schedule returns that of an impulse, for this run's parameters.
func (r *Run) Schedule(impulse int) Schedule {
	k := &r.clocks[impulse]
	s := Schedule{Steady: math.Inf(-1), Pending: k.next < math.Inf(1)}
	switch {
	case k.every > 0 && math.IsInf(k.last, 1):
		s.Every, s.Steady = k.every, k.origin
	case k.every > 0:
		s.Steady = k.last
	case len(k.times) > 0:
		s.Steady = k.times[len(k.times)-1]
	}
	return s
}

// Package agenda keeps what is due at times that are known beforehand.
package agenda

import (
	"math"
	"slices"
)

// TimeNoise is the share of its size by which a time may be off after a few operations.
const TimeNoise = 16 * 0x1p-52

// Rounding is how far from t another time can be through rounding alone.
func Rounding(t float64) float64 { return float64(TimeNoise * math.Abs(t)) }

// Agenda is a queue of what is due. Each entry is a series of times, and has an owner: a number that
// means something to the caller alone.
//
// The caller steps exactly onto Next, and calls Take there and at any other instant. Each time is
// then taken once, and times that differ by rounding alone are taken together. Entries may be added
// at any moment, for times still to come. A beat is counted and not summed, so it does not drift.
//
// The zero value is empty, and starts at time 0. One that is Reset and filled alike allocates nothing.
type Agenda struct {
	entries []entry
	// earliest is the start, less rounding.
	earliest float64
}

// Beat is the times Origin + k × Every, from k = Skip on and up to Last.
type Beat struct {
	Every, Origin, Skip, Last float64
}

// entry is due at the beat if that has a period, and else at the times. Count says at which.
type entry struct {
	owner int
	Beat
	times       []float64
	count, next float64
}

func (e *entry) setCount(count float64) {
	e.count, e.next = count, math.Inf(1)
	if e.Every > 0 {
		if next := e.Origin + float64(count*e.Every); next <= e.Last+Rounding(next) {
			e.next = next
		}
	} else if count < float64(len(e.times)) {
		e.next = e.times[int(count)]
	}
}

func (e *entry) due(t float64) bool { return e.next <= t+Rounding(t)+Rounding(e.Origin) }

// Reset empties the agenda. Times before start will be left out, but not those at it.
func (a *Agenda) Reset(start float64) { a.entries, a.earliest = a.entries[:0], start-Rounding(start) }

// add returns a new entry, which takes over the memory of one from before Reset.
func (a *Agenda) add(owner int) *entry {
	a.entries = slices.Grow(a.entries, 1)[:len(a.entries)+1]
	e := &a.entries[len(a.entries)-1]
	*e = entry{owner: owner, times: e.times[:0]}
	return e
}

// Repeat adds a beat. One without a positive period is never due.
func (a *Agenda) Repeat(owner int, beat Beat) {
	e := a.add(owner)
	e.Beat = beat
	e.setCount(max(beat.Skip, math.Ceil((a.earliest-Rounding(beat.Origin)-beat.Origin)/beat.Every)))
}

// At adds times, in any order.
func (a *Agenda) At(owner int, times ...float64) {
	e := a.add(owner)
	e.times = append(e.times, times...)
	slices.Sort(e.times)
	e.times = slices.CompactFunc(e.times, func(a, b float64) bool { return math.Abs(a-b) <= Rounding(a) })
	passed, _ := slices.BinarySearch(e.times, a.earliest)
	e.setCount(float64(passed))
}

// Next returns the earliest time that has not been taken, or infinity.
func (a *Agenda) Next() float64 {
	next := math.Inf(1)
	for i := range a.entries {
		if own := a.entries[i].next; own < next {
			next = own
		}
	}
	return next
}

// Take appends to owners that of each entry that is due at t, in the order in which they were added,
// and moves those entries on to their next time.
func (a *Agenda) Take(t float64, owners []int) []int {
	for i := range a.entries {
		if e := &a.entries[i]; e.due(t) {
			owners = append(owners, e.owner)
			e.setCount(e.count + 1)
		}
	}
	return owners
}

// Sole returns the owner of the one entry that is due at t, or -1 if there are none or several.
func (a *Agenda) Sole(t float64) int {
	owner := -1
	for i := range a.entries {
		if e := &a.entries[i]; e.due(t) {
			if owner >= 0 {
				return -1
			}
			owner = e.owner
		}
	}
	return owner
}

// Ahead returns what is left of the beat of an owner with one entry. It also says how many of its next times,
// up to most, are followed by another of its own well before anything else is due, and before end.
func (a *Agenda) Ahead(owner, most int, end float64) (left Beat, alone int) {
	for i := range a.entries {
		if e := &a.entries[i]; e.owner == owner {
			left = Beat{Every: e.Every, Origin: e.Origin, Skip: e.count, Last: e.Last}
			end = min(end, e.Last)
		} else {
			end = min(end, e.next-Rounding(e.Origin))
		}
	}
	// One period is left to spare, which must be more than rounding.
	farthest := left.Origin + float64((left.Skip+float64(most+1))*left.Every)
	if !(left.Every > 2*(Rounding(farthest)+Rounding(left.Origin))) {
		return left, 0
	}
	return left, int(max(0, min(float64(most), (end-left.Origin)/left.Every-left.Skip-1)))
}

// Pass moves an owner's entries on by so many of their times.
func (a *Agenda) Pass(owner, times int) {
	for i := range a.entries {
		if e := &a.entries[i]; e.owner == owner {
			e.setCount(e.count + float64(times))
		}
	}
}

// Skip moves an owner's entries past t.
func (a *Agenda) Skip(owner int, t float64) {
	for i := range a.entries {
		if e := &a.entries[i]; e.owner == owner && e.next <= t+Rounding(t) {
			e.setCount(e.count + 1)
		}
	}
}

// Schedule describes when an owner is due in the long run.
type Schedule struct {
	// Every is its period, or 0 if it is due only finitely often.
	Every float64
	// Steady is the time from which it either repeats or is silent for good.
	Steady float64
	// Pending is set if it has a time still to come.
	Pending bool
}

// Schedule returns that of an owner's first entry. An owner without one has always been silent.
func (a *Agenda) Schedule(owner int) Schedule {
	for i := range a.entries {
		if e := &a.entries[i]; e.owner == owner {
			return e.schedule()
		}
	}
	return Schedule{Steady: math.Inf(-1)}
}

func (e *entry) schedule() Schedule {
	s := Schedule{Steady: math.Inf(-1), Pending: e.next < math.Inf(1)}
	switch {
	case e.Every > 0 && math.IsInf(e.Last, 1):
		s.Every, s.Steady = e.Every, e.Origin
	case e.Every > 0:
		s.Steady = e.Last
	case len(e.times) > 0:
		s.Steady = e.times[len(e.times)-1]
	}
	return s
}

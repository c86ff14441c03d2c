package hybrid

import (
	"slices"

	"saltus/core/internal/hybrid/past"
)

// Snapshot is all that a run needs to resume, and every run begins from one. Whatever else comes to
// decide a trajectory's future belongs here, so that no restart can lose it.
//
// A run that resumes from a saved snapshot, in the same or another system of the model, follows the
// unbroken one within the tolerance and fires the same impulses. It does not take the same steps:
// it finds anew the step size, the method, the sides of switches, and the variables' scales.
type Snapshot struct {
	Point
	// Entry is nil at the start of a trajectory, where the rules for a start apply. Otherwise the
	// motion is arriving, and the run first passes whatever instant there is at the point.
	Entry *Entry
	// Waiting has the jumps that are pending.
	Waiting Waiting
	// Past ends at the point's time. It is nil without delays, and at the start of a trajectory, which
	// has the model's history.
	Past *past.Record
}

// Entry says how a trajectory is arriving at a point.
type Entry struct {
	// Cause is that of the instant there or close by, or NoGuard.
	Cause int
	// Pivot is moved to put the start on the guard's surface, in a system with tangents. It counts
	// the smooth variables and then time. If it is negative, the run writes the steepest here.
	Pivot int
}

// Snapshot returns the arrival at an instant. A run that resumes from it passes the instant again.
func (now *Instant) Snapshot() Snapshot {
	s := Snapshot{Entry: &Entry{Cause: now.Cause}, Waiting: slices.Clone(now.Waiting)}
	s.Set(&now.Arrival)
	if whole && now.past.Pieces != nil {
		record := now.past
		s.Past = &record
	}
	return s
}

// Snapshot returns the run's present. Just after an instant, a clock that has ticked would tick
// again: take the instant's snapshot there.
func (r *Run) Snapshot() Snapshot {
	s := Snapshot{Entry: &Entry{Cause: NoGuard}, Waiting: slices.Clone(r.passage.waiting)}
	r.Now(&s.Point)
	if r.remembers() {
		record := r.memory.record
		s.Past = &record
	}
	return s
}

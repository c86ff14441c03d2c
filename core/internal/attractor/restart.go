package attractor

import (
	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

// remedy is a reason to discard a trail's returns, and to collect others under a changed problem.
type remedy uint8

const (
	// zoom tightens the tolerance, for a motion that is small beside its variables.
	zoom remedy = iota
	// reroute leaves a section that gives no returns.
	reroute
	// abandon leaves the maxima of a variable that is fading away.
	abandon
	// simplify moves to the maxima of a variable that has fewer in a cycle.
	simplify
	// retrace goes back to the start with a tight tolerance.
	retrace
	remedies
)

// maxZooms lets a motion shrink further after the first.
const maxZooms = 2

// restarts is what has been tried on a trail since its start. It keeps the judge from going in circles.
type restarts struct {
	applied [remedies]int
	// unusable is the set of variables whose maxima have failed as returns.
	unusable uint64
}

func (r *restarts) tried(why remedy) bool { return r.applied[why] > 0 }

// restart is the one way in which the judge changes a trail's problem. All that was concluded from
// the returns so far is void afterwards.
func (t *Trail) restart(why remedy, problem poincare.Problem) {
	if why == retrace {
		var start hybrid.Point
		start.Set(&t.origin.point)
		t.Start(problem, &start)
	} else {
		t.Resume(problem)
		t.forget()
	}
	if why == abandon {
		// The maxima were counted with the fading variable, so those of the rest may be compared anew.
		t.applied[simplify] = 0
	}
	t.applied[why]++
}

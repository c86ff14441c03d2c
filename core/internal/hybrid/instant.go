package hybrid

import (
	"slices"

	"saltus/core/internal/hybrid/past"
)

// NoGuard is the Cause of an instant that happens at a fixed time.
const NoGuard = -1

// Instant is a moment at which the flow is interrupted.
type Instant struct {
	// Arrival is the time, and the state before anything happened.
	Arrival Point
	// Cause is the guard whose crossing sets the time, or NoGuard.
	Cause int
	// Firings lists the impulses that fired, in order. There are none at a mere switch.
	Firings []Firing
	// Occasions lists the impulses that wait for a lag and had their occasion, in order. Waiting has
	// the jumps that were pending on arrival.
	Occasions []int
	Waiting   Waiting
	// Blurred is set if a threshold that fired is on the rate of a stiff variable, and is lost in its error.
	Blurred bool

	// past is the record on arrival, in a run with delays.
	past past.Record
}

// Firing is one impulse at an instant.
type Firing struct {
	Impulse       int
	Before, After []float64
}

func (now *Instant) addFiring(impulse, variables int) *Firing {
	n := len(now.Firings)
	if n == cap(now.Firings) {
		now.Firings = slices.Grow(now.Firings, 1)
	}
	now.Firings = now.Firings[:n+1]
	firing := &now.Firings[n]
	firing.Impulse = impulse
	if firing.Before == nil {
		firing.Before, firing.After = make([]float64, variables), make([]float64, variables)
	}
	return firing
}

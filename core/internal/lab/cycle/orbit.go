// Package cycle describes periodic orbits, for the studies that find them.
package cycle

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
)

// Orbit is a periodic orbit.
type Orbit struct {
	// Order is the number of returns in a cycle, and Section the impulse that makes them, or -1
	// for the maxima of a variable.
	Order   int     `json:"order"`
	Section int     `json:"section"`
	Period  float64 `json:"period"`
	// These have an entry for each impulse of the cycle: which it is, the flight that leads to it,
	// and the states around it. They begin with the return whose last variable is lowest, and each
	// return's section comes last.
	Impulses    []int       `json:"impulses"`
	FlightTimes []float64   `json:"flightTimes"`
	Before      [][]float64 `json:"before"`
	After       [][]float64 `json:"after"`
	// Multipliers are those of the return map over the whole cycle, largest first.
	Multipliers []lab.Complex `json:"multipliers"`
	// OnlyLargest is set where a delay or pending jumps bring many more. Multipliers then has the largest,
	// with its conjugate, or none if that does not stand out from the others.
	OnlyLargest bool `json:"onlyLargest,omitempty"`
	// Bounds, if any multiplier is too small to be resolved, says of each whether it is only an upper
	// bound on the size.
	Bounds []bool `json:"bounds,omitempty"`
	// An orbit is neutral if its largest multiplier is on the unit circle within its error. It is
	// then not stable, but not unstable either.
	Stable  bool `json:"stable"`
	Neutral bool `json:"neutral,omitempty"`
	// Absent names the species that are zero all along a semi-trivial orbit.
	Absent []string `json:"absent,omitempty"`
	// Criterion is present for an orbit in the plane that does not depend on time.
	Criterion *Criterion `json:"criterion,omitempty"`
	// Path is one cycle from t = 0, if the request asked for it.
	Path *course.Path `json:"path,omitempty"`
}

// Criterion is the analogue of Poincaré's criterion (Simeonov and Bainov 1988), term by term.
type Criterion struct {
	// JumpFactors has Δ for each instant of the cycle, switches included.
	JumpFactors lab.Numbers `json:"jumpFactors"`
	// Divergence is the integral of the flow's divergence over one period.
	Divergence lab.Number `json:"divergence"`
	// Multiplier is the product of the jump factors and exp(Divergence).
	Multiplier lab.Number `json:"multiplier"`
	// Difference is how far that is from the multiplier of the variational equations.
	Difference lab.Number `json:"difference"`
}

// StableCell is true or false, except that a neutral cycle must not pass for an unstable one.
func StableCell(stable, neutral bool) any {
	if neutral {
		return "neutral"
	}
	return stable
}

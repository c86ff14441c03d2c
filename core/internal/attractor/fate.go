package attractor

import (
	"saltus/core/internal/equilibrium"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/orbit"
)

// Regime is a kind of long-run behaviour.
type Regime string

// The regimes. None means that the returns ended for another reason than an equilibrium.
const (
	Periodic      Regime = "periodic"
	Quasiperiodic Regime = "quasiperiodic"
	Chaotic       Regime = "chaotic"
	Equilibrium   Regime = "equilibrium"
	Unsettled     Regime = "unsettled"
	None          Regime = "none"
)

// Motion names a behaviour that has no attractor, and so no regime of its own.
type Motion string

// The motions.
const (
	Heteroclinic    Motion = "heteroclinic"
	GrowingSwings   Motion = "growing swings"
	GeometricGrowth Motion = "geometric growth"
	UnboundedGrowth Motion = "unbounded growth"
	Depletion       Motion = "depletion"
)

// Fate is what a trajectory settles on.
type Fate struct {
	Regime Regime
	// Order is 0 unless the regime is periodic.
	Order int
	// Outcome is OK unless the returns ended. Its message says what was seen where there is no attractor.
	Outcome hybrid.Outcome
	// Motion is empty unless one of those was recognised.
	Motion Motion
	// Growth is set if the motion grows geometrically.
	Growth *Growth
	// Dying is the set of densities that tend to zero.
	Dying uint64
	// Orbit is the cycle, if Newton's method was needed to be sure of it.
	Orbit *orbit.Orbit
	// Rest is the equilibrium, and Point what is known of it where the flow has a derivative there.
	Rest  []float64
	Point *equilibrium.Point
	// Arrived is set if the motion was followed until it stood still, so that tallies are final too.
	Arrived bool
	// Declines has the growth rate of each dying variable, for a trail that remembers: in a cycle, in a
	// unit of time at rest, and otherwise in a return.
	Declines []float64

	// gone is Dying with all that fades along with it. circuit is kept by Judge.Circuit, once it is sought.
	gone    uint64
	circuit *Circuit
	sought  bool
}

// Growth is a geometric one.
type Growth struct {
	// Rate is the logarithm of the factor in one return or, if PerTime is set, in one unit of time.
	Rate    float64
	PerTime bool
}

func periodic(order int, dying uint64, o *orbit.Orbit) Fate {
	return Fate{Regime: Periodic, Order: order, Outcome: hybrid.Outcome{Status: hybrid.OK}, Dying: dying, Orbit: o}
}

func unsettled(message string) Fate {
	return Fate{Regime: Unsettled, Outcome: hybrid.Outcome{Status: hybrid.OK, Message: message}}
}

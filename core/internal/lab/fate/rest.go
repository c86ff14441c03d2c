package fate

import (
	"math"

	"saltus/core/internal/attractor"
	"saltus/core/internal/lab"
	"saltus/core/internal/sweep"
)

// restNoise is the share of a variable's largest size below which its value at rest counts as zero.
const restNoise = 1e-7

// RestOf returns the equilibrium that a trajectory has settled on, or nil. A tally has no value there.
func RestOf(r *sweep.Result) lab.Numbers {
	if r.Regime != attractor.Equilibrium || r.Rest == nil {
		return nil
	}
	rest := make(lab.Numbers, len(r.Rest))
	for i := range rest {
		rest[i] = math.NaN()
	}
	for _, i := range r.Trail.Run.Essential {
		if rest[i] = r.Rest[i]; math.Abs(rest[i]) < restNoise*r.Trail.Run.Scale(i) {
			rest[i] = 0
		}
	}
	return rest
}

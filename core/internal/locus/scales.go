package locus

import (
	"math"
	"slices"

	"saltus/core/internal/steady"
)

// scales says what counts as a large change of each unknown.
type scales struct {
	// The equilibria lie within some units of the centres.
	centres, units []float64
	densities      uint64
}

const (
	// outlierShare of the equilibria at each end is left out of their spread, since branches run off to infinity.
	outlierShare = 0.2
	// A spread below stillShare of a variable's size is rounding, or says nothing of the curves.
	stillShare = 1e-6
	// A density is measured against itself, down to rareShare of its unit.
	rareShare = 1e-2
)

// scalesOf goes by the spread of some states of the model, so that it depends neither on a variable's
// unit nor on its origin.
func scalesOf(f *steady.Field, states [][]float64) scales {
	s := scales{densities: f.Densities}
	for k, i := range f.Variables {
		var values []float64
		for _, state := range states {
			if math.Abs(state[i]) > negligible*f.Units[k] {
				values = append(values, state[i])
			}
		}
		centre, unit := 0.0, f.Units[k]
		if len(values) > 0 {
			slices.Sort(values)
			outliers := int(outlierShare * float64(len(values)))
			centre = values[len(values)/2]
			if spread := values[len(values)-1-outliers] - values[outliers]; spread > stillShare*math.Abs(centre) {
				unit = spread / 2
			}
		}
		s.centres, s.units = append(s.centres, centre), append(s.units, unit)
	}
	return s
}

// at returns the units near some values of the unknowns. They grow with the distance, so that a curve
// reaches infinity in few steps.
func (s scales) at(unknowns []float64) []float64 {
	units := make([]float64, len(unknowns))
	for k, x := range unknowns {
		units[k] = math.Hypot(s.units[k], (x-s.centres[k])/2)
		if s.densities>>k&1 == 1 {
			units[k] = min(units[k], math.Abs(x)+rareShare*s.units[k])
		}
	}
	return units
}

// remoteness is how many units the farthest unknown of a place is from its centre.
func (s scales) remoteness(place []float64) (farthest float64) {
	for k, unit := range s.units {
		farthest = max(farthest, math.Abs(place[k]-s.centres[k])/unit)
	}
	return farthest
}

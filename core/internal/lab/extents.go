package lab

import (
	"cmp"
	"math"

	"saltus/core/internal/hybrid"
)

// pilotPauses bounds the run that shows how large each variable gets.
const pilotPauses = 200

// pilotNoise is the share of its size by which the solver's error may take a variable below zero.
const pilotNoise = 1e-6

// Extents returns a typical size for each variable, and the set of densities that are not negative.
func (s *Setting) Extents() (sizes []float64, positive uint64) {
	sizes, densities, negative := s.Pilot()
	return sizes, densities &^ negative
}

// Pilot returns a typical size for each variable, the set of densities, and that of the variables
// which go below zero in a run from the start.
func (s *Setting) Pilot() (sizes []float64, densities, negative uint64) {
	run := s.Dynamics.Flow().NewSolver().Runs[0]
	sizes, state := make([]float64, len(s.Start)), make([]float64, len(s.Start))
	note := func(state []float64) {
		for i, v := range state {
			if sizes[i] = max(sizes[i], math.Abs(v)); v < -pilotNoise*sizes[i] {
				negative |= 1 << i
			}
		}
	}
	note(s.Start)
	run.OnStep = func(step hybrid.Step) {
		step.At(1, state)
		note(state)
	}
	run.Start(hybrid.Setting{Params: s.Params, Rtol: 1e-6, Seed: s.Seed}, &hybrid.Point{Mantissa: s.Start}, DefaultsOf(s.Model).Until)
	for n := 0; n < pilotPauses && run.Advance() != hybrid.AtEnd; n++ {
	}
	for i := range sizes {
		// A run that blows up or grows for ever would hide what is near the start.
		if start := math.Abs(s.Start[i]); sizes[i] == 0 || run.Outcome.Status == hybrid.Blowup || sizes[i] > 1e12*cmp.Or(start, 1) {
			sizes[i] = cmp.Or(10*start, 1)
		}
		if run.Density(i) {
			densities |= 1 << i
		}
	}
	return sizes, densities, negative
}

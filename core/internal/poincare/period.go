package poincare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// Calendar says how time enters a model in the long run.
type Calendar struct {
	// Period is common to all its clocks and seasons. It is 0 if time does not enter.
	Period float64
	// Steady is a time after which no clock starts or stops.
	Steady float64
	// Trouble says why there is no common period, if there is none.
	Trouble string
}

// maxMultiple bounds how many times a period may fit into the common one.
const maxMultiple = 2000

// ratioNoise is the rounding of a ratio of periods that were typed as formulas.
const ratioNoise = 1e-13

// almanac works out calendars.
type almanac struct {
	system          *hybrid.System
	forcing, season *kernel.Function
}

func newAlmanac(s *hybrid.System) *almanac {
	a := &almanac{system: s}
	if len(s.Forcing) > 0 {
		a.forcing = kernel.NewFunction(s.Forcing)
		if s.Model.Period != nil {
			a.season = kernel.NewFunction([]*expr.Node{s.Model.Period})
		}
	}
	return a
}

// calendar reads the schedules from a run that has been started on the problem.
func (a *almanac) calendar(run *hybrid.Run, problem Problem, state []float64) Calendar {
	var c Calendar
	var names []string
	include := func(name string, period float64) {
		names = append(names, fmt.Sprintf("%s (%.6g)", name, period))
		c.Period = commonMultiple(c.Period, period)
		if math.IsNaN(c.Period) {
			c.Trouble = "There is no common period of " + strings.Join(names, " and ") + "."
		}
	}
	for i, impulse := range a.system.Impulses {
		matters := slices.ContainsFunc(impulse.Jumps, func(j model.Jump) bool { return slices.Contains(a.system.Essential, j.Variable) })
		if schedule := run.Schedule(i); matters || i == problem.Section {
			c.Steady = max(c.Steady, schedule.Steady)
			if schedule.Every > 0 {
				include("“"+impulse.Text+"”", schedule.Every)
			}
		}
	}
	if a.season != nil {
		include("the seasons", a.season.At(0, nil, problem.Params)[0])
	}
	if c.Trouble == "" && a.forcing != nil && a.season == nil && a.system.Model.Generation() >= 0 {
		c.Period = a.generationsPeriod(c.Period, problem.Params, state)
	}
	if c.Trouble == "" && a.forcing != nil && !a.repeats(c.Period, problem.Params, state) {
		c.Trouble = "The equations depend on t, and have no known common period. If they repeat, say so with a line such as “period 1”."
		if a.season != nil {
			c.Trouble = "The equations do not repeat in t with the stated period, so there is no common period."
		}
	}
	if c.Trouble != "" {
		c.Period = 0
	}
	return c
}

// generationsPeriod returns the least multiple of the clocks' period with which a map repeats in n, or else that period.
func (a *almanac) generationsPeriod(clocks float64, params, state []float64) float64 {
	// Longer cycles are not recognised anyway.
	const longest = 64
	for k := 1.0; k <= longest; k++ {
		if a.repeats(k*clocks, params, state) {
			return k * clocks
		}
	}
	return clocks
}

// commonMultiple returns the least one of two periods, or NaN. The first may be 0, for none.
func commonMultiple(a, b float64) float64 {
	if a == 0 && b > 0 {
		return b
	}
	long, short := max(a, b), min(a, b)
	for k := 1.0; k <= maxMultiple && short > 0; k++ {
		if ratio := k * long / short; math.Abs(ratio-math.Round(ratio)) <= ratioNoise*ratio {
			return k * long
		}
	}
	return math.NaN()
}

const (
	// The samples are spread over a period, offBeat of their spacing away from any round phase.
	samples, offBeat = 24, 0.3183
	// A map is tried at its first mapSamples generations, so that even a rare season shows.
	mapSamples = 400
	// A period that is slightly wrong shows after many turns. These are prime, so that no multiple fits.
	farTurns, furthestTurns = 1009, 100_003
	// forcingNoise is well above what the rounding of so late a time does to a forcing.
	forcingNoise = 1e-7
)

// repeats tests at scattered times that what depends on time has the given period.
func (a *almanac) repeats(period float64, params, state []float64) bool {
	if period == 0 {
		return false
	}
	state = slices.Clone(state)
	for i, v := range state {
		if v == 0 {
			state[i] = hybrid.StandIn
		}
	}
	// A past that equals the present would cancel it in a difference.
	a.forcing.Outside = func(leaf *expr.Node, _ float64) float64 {
		variable, delay := leaf.Delayed()
		return state[variable] / (math.Phi + float64(delay))
	}
	sizes, changes := make([]float64, len(a.system.Forcing)), make([]float64, len(a.system.Forcing))
	count, whole := samples, a.system.Model.Generation() >= 0
	if whole {
		count = mapSamples
	}
	for k := range count {
		t := period * (float64(k) + offBeat) / samples
		if whole {
			// Between generations a formula such as (-1)^n means nothing.
			t = float64(k + 1)
		}
		first := slices.Clone(a.forcing.At(t, state, params))
		for _, turns := range []float64{1, farTurns, furthestTurns} {
			for i, later := range a.forcing.At(t+turns*period, state, params) {
				sizes[i], changes[i] = max(sizes[i], math.Abs(later)), max(changes[i], math.Abs(later-first[i]))
			}
		}
	}
	for i, change := range changes {
		if change > forcingNoise*sizes[i] {
			return false
		}
	}
	return true
}

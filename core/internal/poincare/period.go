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
	// tested has the latest answers of repeats. A branch goes to and fro between two problems.
	tested [2]periodTest
}

// periodTest is whether the forcing repeats, given a period, the parameters and a state.
type periodTest struct {
	given   []float64
	repeats bool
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
	var periods []float64
	include := func(name string, period float64) {
		names, periods = append(names, name), append(periods, period)
		c.Period = commonMultiple(c.Period, period)
		if math.IsNaN(c.Period) {
			c.Trouble = noCommonPeriod(names, periods)
		}
	}
	for i, impulse := range a.system.Impulses {
		matters := slices.ContainsFunc(impulse.Jumps, func(j model.Jump) bool { return slices.Contains(a.system.Essential, j.Variable) })
		if schedule := run.Schedule(i); matters || impulse.Stops || i == problem.Section {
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
		c.Period = commonMultiple(c.Period, a.generationsPeriod(problem.Params, state))
	}
	if c.Trouble == "" && a.forcing != nil && !a.stillRepeats(c.Period, problem.Params, state) {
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

func noCommonPeriod(names []string, periods []float64) string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = fmt.Sprintf("%s (%.6g)", name, periods[i])
	}
	return "There is no common period of " + strings.Join(words, " and ") + "."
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
	// A period that is slightly wrong shows after many turns. These are prime, so that no multiple fits.
	farTurns, furthestTurns = 1009, 100_003
	// forcingNoise is well above what the rounding of so late a time does to a forcing.
	forcingNoise = 1e-7
)

// stillRepeats is repeats, which costs as much as a short return, unless the answer is at hand.
func (a *almanac) stillRepeats(period float64, params, state []float64) bool {
	given := slices.Concat([]float64{period}, params, state)
	for _, test := range a.tested {
		if slices.Equal(test.given, given) {
			return test.repeats
		}
	}
	a.tested = [...]periodTest{{given, a.repeats(period, params, state)}, a.tested[0]}
	return a.tested[0].repeats
}

// repeats tests at scattered times that what depends on time has the given period.
func (a *almanac) repeats(period float64, params, state []float64) bool {
	if !(period > 0) {
		return false
	}
	state = withStandIns(state)
	// A past that equals the present would cancel it in a difference.
	a.forcing.Outside = func(leaf *expr.Node, _ float64) float64 {
		variable, delay := leaf.Delayed()
		return state[variable] / (math.Phi + float64(delay))
	}
	sizes, changes := make([]float64, len(a.system.Forcing)), make([]float64, len(a.system.Forcing))
	for k := range samples {
		t := period * (float64(k) + offBeat) / samples
		if a.system.Model.Generation() >= 0 {
			// Between generations a formula such as (-1)^n means nothing.
			t = math.Ceil(t)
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

func withStandIns(state []float64) []float64 {
	state = slices.Clone(state)
	for i, v := range state {
		if v == 0 {
			state[i] = hybrid.StandIn
		}
	}
	return state
}

// generationsPeriod returns the least period with which the first generations of a map repeat in n, or else NaN.
func (a *almanac) generationsPeriod(params, state []float64) float64 {
	// Longer cycles are not recognised anyway.
	const longest = 64
	width := len(a.system.Forcing)
	state, table := withStandIns(state), make([]float64, 0, 2*longest*width)
	for n := range 2 * longest {
		table = append(table, a.forcing.At(float64(n+1), state, params)...)
	}
	sizes := make([]float64, width)
	for k, value := range table {
		sizes[k%width] = max(sizes[k%width], math.Abs(value))
	}
	for period := 1; period <= longest; period++ {
		k := period * width
		for k < len(table) && math.Abs(table[k]-table[k-period*width]) <= forcingNoise*sizes[k%width] {
			k++
		}
		if k == len(table) {
			return float64(period)
		}
	}
	return math.NaN()
}

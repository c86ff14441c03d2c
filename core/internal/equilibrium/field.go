// Package equilibrium finds the points at which a model's flow stands still, and says how it
// behaves near them. Every test here compares a number with its own rounding error, so that no
// answer depends on the units.
package equilibrium

import (
	"math"
	"slices"

	"saltus/core/internal/characteristic"
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

const (
	epsilon = 0x1p-52
	// roundingMargin widens the first-order bound on a rounding error.
	roundingMargin = 4
)

// Field is a model's flow without its impulses. It is not for concurrent use.
type Field struct {
	// Time is when a flow that depends on time is looked at.
	Time float64
	// Typical, if set, has a size for each variable. Without it, a guess gives the sizes.
	Typical []float64

	// unknowns are the variables solved for; the others keep their values.
	unknowns []int
	graph    expr.Graph
	// rates are the unknowns', and slopes the Jacobian row by row.
	rates, slopes []*expr.Node
	// function gives the rates, their rounding and the slopes. slopeRounding is made when needed.
	function, slopeRounding *kernel.Function
	// kinked is set if the slopes may jump.
	kinked bool

	// work serves the steps of Newton's method.
	work workspace

	params []float64
	// totals are conserved for params and the values in held.
	totals []Total
	held   []float64
	// conserver, if set, is the field whose totals this one has.
	conserver *Field
	// past is set if the rates have delays. Those above then have the present in their place.
	past *characteristic.Linearizer
}

// NewField returns the flow of those among the given variables that have a rate.
func NewField(m *model.Model, variables []int) *Field {
	f := &Field{}
	if characteristic.InRates(m, variables) {
		f.past, m = characteristic.NewLinearizer(m, variables), characteristic.Resting(m)
	}
	g := &f.graph
	adopt := g.Rewrite(nil)
	var partials []func(*expr.Node) *expr.Node
	for _, i := range variables {
		if rate := m.Variables[i].Rate; rate != nil {
			f.unknowns, f.rates = append(f.unknowns, i), append(f.rates, adopt(rate))
			partials = append(partials, g.Partial(g.Leaf(expr.Var, i)))
		}
	}
	for _, rate := range f.rates {
		for _, partial := range partials {
			f.slopes = append(f.slopes, partial(rate))
		}
	}
	expr.Walk(func(n *expr.Node) { f.kinked = f.kinked || n.Compares() && n.Uses&expr.UsesVar != 0 }, slices.Concat(f.rates, f.slopes)...)
	f.function = kernel.NewFunction(slices.Concat(f.rates, Rounding(g, f.rates), f.slopes))
	return f
}

// sample is the flow at one state. The next evaluation overwrites it.
type sample struct {
	rates []float64
	// rounding bounds their error, in units of epsilon.
	rounding []float64
	slopes   []float64
}

func (f *Field) at(state []float64) sample {
	n := len(f.unknowns)
	values := f.function.At(f.Time, state, f.params)
	return sample{values[:n], values[n : 2*n], values[2*n:]}
}

func (s sample) row(k int) []float64 { return s.slopes[k*len(s.rates):][:len(s.rates)] }

func (s sample) noise(k int) float64 {
	if noise := roundingMargin * epsilon * s.rounding[k]; noise < math.Inf(1) {
		return noise
	}
	return 0
}

// still reports whether all rates are zero but for rounding.
func (s sample) still() bool {
	for k, rate := range s.rates {
		if !(math.Abs(rate) <= s.noise(k)) {
			return false
		}
	}
	return true
}

// Still reports whether the flow stands still at a state, but for rounding.
func (f *Field) Still(state, params []float64) bool {
	f.use(state, params)
	return f.at(state).still()
}

// Reverses reports whether each rate is zero, or turns the motion back, within the given distance
// of a state. That shows a rest where the flow has no derivative, as that of a draining tank.
func (f *Field) Reverses(state, params, reach []float64) bool {
	f.use(state, params)
	moved := slices.Clone(state)
	for k, i := range f.unknowns {
		here := f.at(state)
		if rate := here.rates[k]; math.Abs(rate) > here.noise(k) {
			moved[i] += math.Copysign(reach[i], rate)
			if f.at(moved).rates[k]*rate > 0 {
				return false
			}
			moved[i] = state[i]
		}
	}
	return true
}

// Growth returns the slope of a variable's rate by itself. For a density that is zero, it is the
// rate at which that would grow if it were rare. It is NaN for a variable that is not the field's.
func (f *Field) Growth(variable int, state, params []float64) float64 {
	k := slices.Index(f.unknowns, variable)
	if k < 0 {
		return math.NaN()
	}
	f.use(state, params)
	if f.past != nil {
		return leadingRoot(f.past.At(state, params).Among([]int{k}))
	}
	return f.at(state).row(k)[k]
}

// use sets the parameters, and forgets the totals if they or a held variable have changed.
func (f *Field) use(state, params []float64) {
	same := f.held != nil && slices.Equal(params, f.params)
	for i := 0; same && i < len(state); i++ {
		same = state[i] == f.held[i] || slices.Contains(f.unknowns, i)
	}
	if !same {
		f.params, f.held, f.totals = slices.Clone(params), slices.Clone(state), nil
	}
}

// moved returns the state after a step in a direction that has an entry for each unknown.
func (f *Field) moved(state, direction []float64, length float64) []float64 {
	state = slices.Clone(state)
	for k, i := range f.unknowns {
		state[i] += float64(length * direction[k])
	}
	return state
}

// unitsAt returns a size for each unknown: the largest that it has in the given states, or 1.
func (f *Field) unitsAt(states ...[]float64) []float64 {
	units := make([]float64, len(f.unknowns))
	for k, i := range f.unknowns {
		for _, state := range states {
			if state == nil {
				continue
			}
			units[k] = max(units[k], math.Abs(state[i]))
		}
		if units[k] == 0 {
			units[k] = 1
		}
	}
	return units
}

// lengthIn is the largest entry of a direction, in the given units.
func lengthIn(units, direction []float64) (length float64) {
	for k, d := range direction {
		length = max(length, math.Abs(d)/units[k])
	}
	return length
}

// scatter gives numbers of either sign and of a size near 1, with no pattern that a model could share.
func scatter(pattern, k int) float64 {
	hash := uint32(pattern*7919+k+1) * 2654435761
	hash = (hash ^ hash>>15) * 2246822519
	return float64(1-2*int(hash>>31)) * (0.5 + float64(hash>>8&0xffff)/0x20000)
}

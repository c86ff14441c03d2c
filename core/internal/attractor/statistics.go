package attractor

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/poincare"
)

// Statistics describes the motion on an attractor.
type Statistics struct {
	// Rates counts each impulse per unit time.
	Rates []float64
	// Mean, Peak and Gain have an entry for each variable and then each named quantity. What
	// drifts, as a tally does, has only a gain per unit time, and the rest has only the other two.
	Mean, Peak, Gain []float64
}

// gaussPoints integrates the dense output exactly, with room for nonlinear quantities.
const gaussPoints = 6

// meter integrates and maximises along a trajectory.
type meter struct {
	*poincare.Follower
	quantities *kernel.Function
	// tallies marks the entries that depend on a variable that is not essential.
	tallies []bool

	nodes, weights  []float64
	values          []float64
	samples         [gaussPoints + 2][]float64
	integrals, peak []float64
}

func newMeter(d *poincare.Dynamics) *meter {
	run := d.Returning().NewSolver().Runs[0]
	m := &meter{Follower: poincare.NewFollower(run), nodes: make([]float64, gaussPoints), weights: make([]float64, gaussPoints)}
	quad.Legendre{}.FixedLocations(m.nodes, m.weights, 0, 1)
	if m.nodes[0] > m.nodes[1] {
		slices.Reverse(m.nodes)
	}
	m.nodes, m.weights = slices.Concat([]float64{0}, m.nodes, []float64{1}), slices.Concat([]float64{0}, m.weights, []float64{0})
	var tallies uint64
	for i := range d.Model.Variables {
		m.tallies = append(m.tallies, !slices.Contains(run.Essential, i))
		if m.tallies[i] {
			tallies |= 1 << i
		}
	}
	var quantities []*expr.Node
	for _, q := range d.Model.Quantities {
		quantities, m.tallies = append(quantities, q.Value), append(m.tallies, expr.Variables(q.Value)&tallies != 0)
	}
	m.quantities, m.values = kernel.NewFunction(quantities), make([]float64, len(m.tallies))
	run.OnStep = m.flow
	return m
}

// complete appends the named quantities to a state, in a slice that the next call overwrites.
func (m *meter) complete(t float64, state []float64) []float64 {
	n := copy(m.values, state[:len(m.Run.Model.Variables)])
	copy(m.values[n:], m.quantities.At(t, m.values, m.Params))
	return m.values
}

func (m *meter) at(step hybrid.Step, s float64) []float64 {
	return m.complete(step.At(s, m.values), m.values)
}

func (m *meter) flow(step hybrid.Step) {
	for j, s := range m.nodes {
		m.samples[j] = append(m.samples[j][:0], m.at(step, s)...)
	}
	for k := range m.values {
		best, lowest := 0, math.Inf(1)
		for j, sample := range m.samples {
			m.integrals[k] += (step.To - step.From) * m.weights[j] * sample[k]
			lowest = min(lowest, sample[k])
			if sample[k] > m.samples[best][k] {
				best = j
			}
		}
		highest := m.samples[best][k]
		if highest+(highest-lowest)/2 > m.peak[k] && !m.tallies[k] {
			low, high := m.nodes[max(best-1, 0)], m.nodes[min(best+1, len(m.nodes)-1)]
			m.peak[k] = max(m.peak[k], highest, m.summit(step, k, low, high))
		}
	}
}

// summit maximises entry k between two fractions of a step, by golden section.
func (m *meter) summit(step hybrid.Step, k int, a, b float64) float64 {
	// These leave a few millionths of the bracket, and the error of a maximum is the square of that.
	const narrowings = 26
	x := a + (b-a)/math.Phi
	best := m.at(step, x)[k]
	for range narrowings {
		other := a + b - x
		value := m.at(step, other)[k]
		if value > best {
			x, other, best = other, x, value
		}
		if other < x {
			a = other
		} else {
			b = other
		}
	}
	return best
}

// Measure returns the statistics of a trail's attractor: over one cycle if it has one, and
// otherwise over the given number of further returns. It is nil if the motion has broken down.
func (j *Judge) Measure(t *Trail, fate Fate, returns int) *Statistics {
	if j.meter == nil {
		j.meter = newMeter(j.dynamics)
	}
	m := j.meter
	m.Problem, m.Calendar = t.Problem, t.Calendar
	var from hybrid.Point
	t.Run.Now(&from)
	s := &Statistics{Rates: make([]float64, len(t.Run.Model.Impulses))}
	switch {
	case fate.Regime == Equilibrium:
		return m.atRest(s, fate.Rest)
	case fate.Motion != "", fate.Outcome.Status == hybrid.Limit && t.Circling == 0:
		return nil
	case fate.Outcome.Status == hybrid.Limit && (t.Remembers() || t.Run.Waiting().Count() > 0):
		m.Restore(t.Problem, new(t.History()))
	case fate.Outcome.Status == hybrid.Limit:
		m.Start(t.Problem, &from)
	case fate.Regime == None, t.Known() == 0, t.Run.Outcome.Status != "":
		return nil
	case fate.circuit != nil:
		returns = fate.Order
		m.Restore(fate.circuit.Problem, &fate.circuit.From)
	case t.Remembers():
		returns = cmp.Or(fate.Order, returns)
		m.Restore(t.Problem, new(withLevels(new(t.History()), fate.gone, nil)))
	case fate.Orbit != nil:
		point := fate.Orbit.Returns[0].From
		from, returns = j.returnMap.Arrival(&point), fate.Order
		m.Reenter(t.Problem, &from, &point.Entry)
	default:
		from.Set(t.Ago(0))
		if fate.Order > 0 {
			returns = fate.Order
		}
		without(&from, fate.Dying)
		m.Reenter(t.Problem, &from, &hybrid.Entry{Cause: t.cause(0)})
	}
	m.quantities.Outside = m.Run.Recall
	m.run(s, returns)
	return s
}

// run fills in s from the started run, up to the arrival at the given return after the first.
func (m *meter) run(s *Statistics, returns int) {
	m.integrals, m.peak = make([]float64, len(m.values)), slices.Repeat([]float64{math.Inf(-1)}, len(m.values))
	var first, last hybrid.Point
	m.Run.Now(&first)
	for {
		pause := m.Run.Advance()
		m.Run.Now(&last)
		if m.Hear(pause) == poincare.Ended {
			break
		}
		if pause != hybrid.AtInstant {
			continue
		}
		if m.Returns > returns {
			last.Set(&m.Run.Instant.Arrival)
			break
		}
		for _, firing := range m.Run.Instant.Firings {
			if firing.Impulse < len(s.Rates) {
				s.Rates[firing.Impulse]++
			}
			for _, state := range [][]float64{firing.Before, firing.After} {
				for k, v := range m.complete(last.T, state) {
					m.peak[k] = max(m.peak[k], v)
				}
			}
		}
	}
	span := last.T - first.T
	for i := range s.Rates {
		s.Rates[i] /= span
	}
	s.Mean, s.Peak, s.Gain = m.integrals, m.peak, slices.Clone(m.complete(last.T, last.State()))
	for k, before := range m.complete(first.T, first.State()) {
		if m.tallies[k] {
			s.Mean[k], s.Peak[k], s.Gain[k] = math.NaN(), math.NaN(), (s.Gain[k]-before)/span
		} else {
			s.Mean[k], s.Gain[k] = s.Mean[k]/span, math.NaN()
		}
	}
}

// atRest fills in s for an equilibrium, where only tallies still move.
func (m *meter) atRest(s *Statistics, rest []float64) *Statistics {
	later := slices.Clone(rest)
	m.quantities.Outside = constantPast(rest)
	for i, v := range m.Run.Model.Variables {
		if m.tallies[i] && v.Rate != nil {
			rate := kernel.NewFunction([]*expr.Node{v.Rate})
			rate.Outside = constantPast(rest)
			later[i] += rate.At(0, rest, m.Params)[0]
		}
	}
	s.Mean = slices.Clone(m.complete(0, rest))
	s.Gain = slices.Clone(m.complete(0, later))
	for k, value := range s.Mean {
		s.Gain[k] -= value
		if m.tallies[k] {
			s.Mean[k] = math.NaN()
		} else {
			s.Gain[k] = math.NaN()
		}
	}
	s.Peak = s.Mean
	return s
}

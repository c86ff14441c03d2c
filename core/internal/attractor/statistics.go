package attractor

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/gauge"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/poincare"
)

// Statistics describes the motion on an attractor.
type Statistics struct {
	// Rates counts each impulse per unit time.
	Rates []float64
	// Mean, Peak and Gain have an entry for each variable and then each named quantity. What
	// drifts, as a tally does, has only a gain per unit time, if it grows steadily, and the rest
	// has only the other two.
	Mean, Peak, Gain []float64
	// Least has the lowest values that were asked for.
	Least []float64
}

// Extremes lists the entries whose peaks, and whose lowest values, are to be located.
type Extremes struct{ Peaks, Leasts []int }

// meter integrates and maximises along a trajectory.
type meter struct {
	*poincare.Follower
	// tallies marks the entries that depend on a variable that is not essential.
	tallies []bool
	// tallySet has those that are variables, and formulas the parts of theirs that have been evaluated.
	tallySet uint64
	formulas map[*expr.Node]*kernel.Function

	*gauge.Gauge
	wanted    Extremes
	integrals []float64
	// peak and least are NaN where they are not wanted.
	peak, least []float64
}

func newMeter(d *poincare.Dynamics) *meter {
	run := d.Returning().NewSolver().Runs[0]
	m := &meter{Follower: poincare.NewFollower(run), Gauge: gauge.New(d.Model, run), formulas: map[*expr.Node]*kernel.Function{}}
	for i := range d.Model.Variables {
		m.tallies = append(m.tallies, !slices.Contains(run.Essential, i))
		if m.tallies[i] {
			m.tallySet |= 1 << i
		}
	}
	for _, q := range d.Model.Quantities {
		m.tallies = append(m.tallies, expr.Variables(q.Value)&m.tallySet != 0)
	}
	run.OnStep = m.flow
	return m
}

func (m *meter) flow(step hybrid.Step) {
	m.Sample(step)
	m.Integrate(m.integrals)
	for _, k := range m.wanted.Peaks {
		m.peak[k] = m.Highest(k, m.peak[k])
	}
	for _, k := range m.wanted.Leasts {
		m.least[k] = m.Lowest(k, m.least[k])
	}
}

// want begins the extremes. Without a list it takes every peak.
func (m *meter) want(extremes *Extremes) {
	m.peak, m.least = slices.Repeat([]float64{math.NaN()}, len(m.tallies)), slices.Repeat([]float64{math.NaN()}, len(m.tallies))
	m.wanted = Extremes{}
	for k, tally := range m.tallies {
		if !tally && (extremes == nil || slices.Contains(extremes.Peaks, k)) {
			m.wanted.Peaks, m.peak[k] = append(m.wanted.Peaks, k), math.Inf(-1)
		}
		if !tally && extremes != nil && slices.Contains(extremes.Leasts, k) {
			m.wanted.Leasts, m.least[k] = append(m.wanted.Leasts, k), math.Inf(1)
		}
	}
}

// Measure returns the statistics of a trail's attractor: over one cycle if it has one, and
// otherwise over the given number of further returns. It is nil if the motion has broken down. It
// locates the given extremes, or every peak if that is nil.
func (j *Judge) Measure(t *Trail, fate Fate, returns int, extremes *Extremes) *Statistics {
	if j.meter == nil {
		j.meter = newMeter(j.dynamics)
	}
	m := j.meter
	m.Problem, m.Calendar = t.Problem, t.Calendar
	m.Use(t.Params)
	m.want(extremes)
	var from hybrid.Point
	t.Run.Now(&from)
	s := &Statistics{Rates: make([]float64, len(t.Run.Model.Impulses))}
	switch {
	case fate.Regime == Equilibrium:
		return m.atRest(s, from.T, fate.Rest)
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
	m.Quantities.Outside = m.Run.Recall
	m.run(s, returns, fate.Order > 0)
	return s
}

// run fills in s from the started run, up to the arrival at the given return after the first. whole says that they make a cycle.
func (m *meter) run(s *Statistics, returns int, whole bool) {
	m.integrals = make([]float64, len(m.tallies))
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
				for k, v := range m.Complete(last.T, state) {
					m.peak[k], m.least[k] = max(m.peak[k], v), min(m.least[k], v)
				}
			}
		}
	}
	span := last.T - first.T
	for i := range s.Rates {
		s.Rates[i] /= span
	}
	s.Mean, s.Peak, s.Least, s.Gain = m.integrals, m.peak, m.least, slices.Clone(m.Complete(last.T, last.State()))
	for k, before := range m.Complete(first.T, first.State()) {
		if m.tallies[k] {
			s.Mean[k], s.Peak[k], s.Gain[k] = math.NaN(), math.NaN(), (s.Gain[k]-before)/span
		} else {
			s.Mean[k], s.Gain[k] = s.Mean[k]/span, math.NaN()
		}
	}
	window{meter: m, from: first.T, span: span, whole: whole, gains: s.Gain}.keepSteady()
}

// atRest fills in s for an equilibrium, where only tallies still move.
func (m *meter) atRest(s *Statistics, now float64, rest []float64) *Statistics {
	// A tally may have grown so large on the way that it would swallow its gain, and so may the time.
	const latest = 1e6
	now = min(now, latest)
	rest = slices.Clone(rest)
	for i := range rest {
		if m.tallies[i] {
			rest[i] = 0
		}
	}
	later := slices.Clone(rest)
	m.Quantities.Outside = constantPast(rest)
	for i, v := range m.Run.Model.Variables {
		if m.tallies[i] && v.Rate != nil {
			rate := kernel.NewFunction([]*expr.Node{v.Rate})
			rate.Outside = constantPast(rest)
			later[i] += rate.At(now, rest, m.Params)[0]
		}
	}
	s.Mean = slices.Clone(m.Complete(0, rest))
	s.Gain = slices.Clone(m.Complete(now+1, later))
	for k, value := range m.Complete(now, rest) {
		s.Gain[k] -= value
		if m.tallies[k] {
			s.Mean[k] = math.NaN()
		} else {
			s.Gain[k] = math.NaN()
		}
	}
	s.Peak, s.Least = s.Mean, s.Mean
	window{meter: m, from: now, span: 1, rest: rest, gains: s.Gain}.keepSteady()
	return s
}

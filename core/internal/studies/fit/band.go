package fit

import (
	"math"
	"slices"

	"saltus/core/internal/chance"
	"saltus/core/internal/lab"
	"saltus/core/internal/ode"
)

// curves follows the estimates x, which must be those of the latest run.
func (m *misfit) curves(x []float64, s *spread) (c Curves, err error) {
	c.Points = m.Model.Generation() >= 0
	c.T, c.Jumps = m.drawnTimes(c.Points)
	samples, err := m.tracer.At(m.ctx, m.caseOf(x, m.rtol), c.T)
	if err != nil {
		return c, err
	}
	reach := student(s.freedom) * s.deviation
	var parts []float64
	for output, name := range m.Names() {
		isObserved := slices.ContainsFunc(m.data, func(d datum) bool { return m.outputOf(d.series) == output })
		if output >= m.Model.Declared() && !isObserved {
			continue
		}
		values, low, high := make(lab.Numbers, len(c.T)), make(lab.Numbers, len(c.T)), make(lab.Numbers, len(c.T))
		for i := range c.T {
			parts = s.parts(samples.Slopes(i, output), parts)
			values[i] = samples.Value(i, output)
			low[i], high[i] = m.interval(values[i], reach*math.Sqrt(ode.Dot(parts, parts)))
		}
		c.Names, c.Values, c.Low, c.High = append(c.Names, name), append(c.Values, values), append(c.Low, low), append(c.High, high)
	}
	return c, nil
}

// interval is even about a value on the fit's scale.
func (p *problem) interval(value, reach float64) (low, high float64) {
	const widest = 100
	if p.log && value > 0 && reach < widest*value {
		factor := chance.Exp(reach / value)
		return value / factor, value * factor
	}
	return value - reach, value + reach
}

// drawnTimes returns even times up to the last datum, and both sides of each event in the latest run.
func (m *misfit) drawnTimes(generations bool) (times []float64, jumps []int) {
	const perStep, fewest, most, justBefore = 4, 301, 4001, 1 - 1e-9
	end := m.times[len(m.times)-1]
	if generations {
		for n, stride := 0.0, math.Ceil((end+1)/most); n <= end; n += stride {
			times = append(times, n)
		}
		return times, []int{}
	}
	runs := 1
	if !m.latest.Exact {
		runs += 2 * len(m.unknowns)
	}
	times, jumps = lab.Spaced(0, end, min(max(perStep*m.latest.Work/runs, fewest), most)), []int{}
	for _, e := range m.latest.Events {
		if e.T > 0 && e.T*justBefore <= end {
			times = append(times, e.T*justBefore, e.T)
		}
	}
	slices.Sort(times)
	times = slices.Compact(times)
	for _, e := range m.latest.Events {
		if i, found := slices.BinarySearch(times, e.T); found && i > 0 && !e.Switch {
			jumps = append(jumps, i)
		}
	}
	return times, slices.Compact(jumps)
}

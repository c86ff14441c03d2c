package fit

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/slope"
	"saltus/core/internal/squares"
)

// misfit computes the residuals of the first data, for one search. They are the model's values less the observed.
type misfit struct {
	*problem
	squares.Problem
	ctx    context.Context
	tracer *slope.Tracer
	rtol   float64
	// part is the data in use. visits has their times, and perhaps one more.
	part   []datum
	visits []float64
	// work counts the steps of all runs, and latest is the last of them.
	work   int
	latest *slope.Samples
}

// newMisfit returns that of all the data. Its tracer is to be given back with release.
func (p *problem) newMisfit(ctx context.Context, rtol float64) *misfit {
	// The error of a whole run is a few times the tolerance of a step. Differences lose half of the digits.
	const growth, differencesBlur = 3, 1e-5
	m := &misfit{problem: p, ctx: ctx, tracer: p.sloped.Get().(*slope.Tracer), rtol: rtol}
	m.Problem = squares.Problem{At: m.at, Lower: p.lower, Upper: p.upper, Sizes: p.sizes, Noise: growth * rtol, Blur: growth * rtol}
	if p.Model.Kinds()&model.Delayed != 0 {
		m.Blur = max(differencesBlur, 100*rtol)
	}
	if p.jumps {
		m.Outliers = m.outliers
	}
	m.use(len(p.data))
	return m
}

func (m *misfit) release() { m.sloped.Put(m.tracer) }

// use takes the first data only.
func (m *misfit) use(count int) {
	// An impulse that comes just after the last sample is a fence too.
	const beyond = 1.01
	m.part = m.data[:count]
	if m.visits = m.times[:m.part[count-1].time+1]; m.jumps {
		m.visits = append(slices.Clip(m.visits), beyond*m.visits[len(m.visits)-1])
	}
	square := 0.0
	for _, d := range m.part {
		size := d.factor * d.value
		if m.log {
			size = d.factor
		}
		square += float64(size * size)
	}
	if m.Norm = math.Sqrt(square); square == 0 {
		m.Norm = 1
	}
}

// residuals is nil where the model has no value for some datum.
func (m *misfit) residuals(tracer *slope.Tracer, x []float64) (residuals []float64, err error) {
	// Sums of squares must not overflow.
	const wild = 1e100
	// An event costs as much as so many steps.
	const eventWork = 10
	c := m.caseOf(x, m.rtol)
	if m.latest = nil; slices.ContainsFunc(c.Start, lab.NotFinite) {
		return nil, m.ctx.Err()
	}
	tracer.MostSteps = m.mostSteps
	if m.latest, err = tracer.At(m.ctx, c, m.visits); err != nil {
		return nil, err
	}
	m.work += m.latest.Work + eventWork*len(m.latest.Events) + 1
	residuals = make([]float64, len(m.part))
	for i, d := range m.part {
		if residuals[i] = d.factor * (m.scaled(m.valueOf(d)) - d.value); !(math.Abs(residuals[i]) < wild) {
			return nil, nil
		}
	}
	return residuals, nil
}

// valueOf is the model's, in the latest run.
func (m *misfit) valueOf(d datum) float64 { return m.latest.Value(d.time, m.outputOf(d.series)) }

func (p *problem) outputOf(series int) int { return p.table.Series[series].Index }

func (m *misfit) at(x []float64) (*squares.Point, error) {
	// A slope that is infinite or undefined, as that of a root at 0, does not steer.
	const steepest = 1e140
	residuals, err := m.residuals(m.tracer, x)
	if residuals == nil {
		return nil, err
	}
	point := &squares.Point{X: x, Residuals: residuals, Fences: m.fences()}
	for range x {
		point.Slopes = append(point.Slopes, make([]float64, len(residuals)))
	}
	for i, d := range m.part {
		factor := d.factor
		if m.log {
			factor /= m.valueOf(d)
		}
		for j, slope := range m.latest.Slopes(d.time, m.outputOf(d.series)) {
			if slope *= factor; math.Abs(slope) < steepest {
				point.Slopes[j][i] = slope
			}
		}
	}
	return point, nil
}

// fences keep each event of the latest run between the samples before and after it.
func (m *misfit) fences() (fences []squares.Fence) {
	// An event keeps this many times the solver's error away from a sample. One that falls on it comes first.
	const margin, rounding = 10, 1e-14
	times := m.times[:m.part[len(m.part)-1].time+1]
	for _, e := range m.latest.Events {
		f := squares.Fence{Value: e.T, Low: math.Inf(-1), High: math.Inf(1), Slopes: e.Timing, Margin: margin * m.rtol * e.T}
		next, _ := slices.BinarySearch(times, e.T*(1-rounding))
		if next > 0 {
			f.Low, f.Rows[0] = times[next-1], m.rowsAt(next-1)
		}
		if next < len(times) {
			f.High, f.Rows[1] = times[next], m.rowsAt(next)
		}
		fences = append(fences, f)
	}
	return fences
}

// rowsAt returns the range of the data in use that belong to one of the times.
func (m *misfit) rowsAt(time int) (rows [2]int) {
	for k := range rows {
		rows[k], _ = slices.BinarySearchFunc(m.part, time+k, func(d datum, time int) int { return d.time - time })
	}
	return rows
}

// outliers gives each residual a few times the median size of those of its series. A sample on the wrong side of a
// jump lies beyond that, and would otherwise pull the impulse further away.
func (m *misfit) outliers(point *squares.Point) []float64 {
	const medians = 5
	sizes := make([][]float64, len(m.table.Series))
	for i, d := range m.part {
		sizes[d.series] = append(sizes[d.series], math.Abs(point.Residuals[i]))
	}
	for _, list := range sizes {
		slices.Sort(list)
	}
	limits := make([]float64, len(m.part))
	for i, d := range m.part {
		limits[i] = max(medians*sizes[d.series][len(sizes[d.series])/2], m.Noise*m.Norm)
	}
	return limits
}

// failure says why there are no residuals at x.
func (m *misfit) failure(x []float64) string {
	if _, err := m.residuals(m.tracer, x); err != nil || m.latest == nil {
		return "A start value is undefined."
	}
	for _, d := range m.part {
		name, t, value := m.table.Series[d.series].Name, lab.Digits(m.times[d.time], 6), m.valueOf(d)
		switch {
		case d.time >= m.latest.Reached:
			return "The run does not reach the observation at t = " + t + ". " + m.latest.Outcome.Message
		case lab.NotFinite(value):
			return name + " is undefined at t = " + t + "."
		case math.IsNaN(m.scaled(value)):
			return name + " is " + lab.Digits(value, 3) + " at t = " + t + ", and so has no logarithm."
		}
	}
	return "The residuals are too large to square."
}

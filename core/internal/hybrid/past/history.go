package past

import (
	"math"

	"saltus/core/internal/hybrid/agenda"
	"saltus/core/internal/ode"
)

// knots are Chebyshev's points on a piece. Its ends are not among them, so a history may jump there.
var knots = [ode.Degree + 1]float64{
	0.0096073597983847754, 0.084265193848727382, 0.22221488349019889, 0.40245483899193587,
	0.59754516100806413, 0.77778511650980111, 0.91573480615127262, 0.99039264020161522,
}

// checks are where a fit is tested: between the knots, and just inside the ends.
var checks = [...]float64{1e-9, 0.15, 0.5, 0.85, 1 - 1e-9}

const (
	// firstPieces make a pulse of a hundredth of the history's length show.
	firstPieces = 32
	// mostHistoryPieces is far more than any history needs that has a few hundred wiggles or jumps.
	mostHistoryPieces = 20_000
	// A fit errs by fitShare of the tolerance, but need not beat fitRounding, nor floorShare of the
	// largest value.
	fitShare, fitRounding, floorShare = 0.1, 1e-13, 1e-4
)

// Fault is the reason why a history cannot be recorded.
type Fault struct {
	// Column is that of the variable, which is undefined at the time T unless it is Rough.
	Column int
	T      float64
	Rough  bool
}

// tracer cuts a history into pieces.
type tracer struct {
	*Record
	history     func(t float64, values []float64)
	rtol, least float64
	// values and shapes are work space, and peaks the largest sizes so far.
	values, peaks []float64
	shapes        []Shape
	fault         *Fault
}

// Trace appends the course that history gives between two times, within the relative tolerance.
// Where that jumps, it marks a break.
func (r *Record) Trace(from, to, rtol float64, history func(t float64, values []float64)) *Fault {
	n := len(r.Variables)
	tr := tracer{
		Record: r, history: history, rtol: max(fitShare*rtol, fitRounding), least: agenda.Rounding(math.Abs(from) + math.Abs(to)),
		values: make([]float64, n), peaks: make([]float64, n), shapes: make([]Shape, n),
	}
	edge := func(k float64) float64 { return to - float64((to-from)*(1-float64(k/firstPieces))) }
	for k := range firstPieces {
		tr.sample(edge(float64(k) + knots[3]))
	}
	for k := range firstPieces {
		tr.cover(edge(float64(k)), edge(float64(k+1)))
	}
	return tr.fault
}

func (tr *tracer) sample(t float64) []float64 {
	tr.history(t, tr.values)
	for column, value := range tr.values {
		if tr.fault == nil && !(math.Abs(value) < math.Inf(1)) {
			tr.fault = &Fault{Column: column, T: t}
		}
		tr.peaks[column] = max(tr.peaks[column], math.Abs(value))
	}
	return tr.values
}

func (tr *tracer) cover(a, b float64) {
	if tr.fault != nil {
		return
	}
	misfit := tr.fit(a, b)
	switch {
	case misfit < 0:
		tr.markStep(a)
		copy(tr.Append(a, b-a, b), tr.shapes)
	case len(tr.Pieces) > mostHistoryPieces:
		tr.fault = &Fault{Column: misfit, T: a, Rough: true}
	case b-a > tr.least:
		middle := a + float64((b-a)*0.5)
		tr.cover(a, middle)
		tr.cover(middle, b)
	}
}

// markStep marks a break at t if the fitted shapes do not go on from the last piece.
func (tr *tracer) markStep(t float64) {
	// Two fits that are each just good enough differ by far less than this many tolerances.
	const clearStep = 100
	if len(tr.Pieces) == 0 {
		return
	}
	last := &tr.Pieces[len(tr.Pieces)-1]
	for column := range tr.shapes {
		value := tr.shapes[column].Polynomial[0]
		if math.Abs(last.Shapes[column].Value(1)-value) > clearStep*tr.allowed(column, value) {
			tr.Mark(Break{T: t})
		}
	}
}

func (tr *tracer) allowed(column int, value float64) float64 {
	return max(float64(tr.rtol*max(math.Abs(value), floorShare*tr.peaks[column])), float64(fitRounding*tr.peaks[column]))
}

// fit interpolates from a to b, and returns a column that is not met within the tolerance, or -1.
func (tr *tracer) fit(a, b float64) int {
	for k, s := range knots {
		for column, value := range tr.sample(a + float64(s*(b-a))) {
			tr.shapes[column].Polynomial[k] = value
		}
	}
	for column := range tr.shapes {
		interpolate(&tr.shapes[column].Polynomial)
	}
	for _, s := range checks {
		for column, value := range tr.sample(a + float64(s*(b-a))) {
			if !(math.Abs(tr.shapes[column].Value(s)-value) <= tr.allowed(column, value)) {
				return column
			}
		}
	}
	return -1
}

// interpolate turns values at the knots into coefficients, by way of Newton's divided differences.
func interpolate(p *ode.Polynomial) {
	for k := 1; k <= ode.Degree; k++ {
		for i := ode.Degree; i >= k; i-- {
			p[i] = (p[i] - p[i-1]) / (knots[i] - knots[i-k])
		}
	}
	for k := ode.Degree - 1; k >= 0; k-- {
		for i := k; i < ode.Degree; i++ {
			p[i] -= float64(knots[k] * p[i+1])
		}
	}
}

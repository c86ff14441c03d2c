// Package chaos measures how irregular a motion is: its Lyapunov exponents and its power spectrum.
package chaos

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"saltus/core/internal/poincare"
)

// Exponent is one Lyapunov exponent of a return map, with its standard errors.
type Exponent struct {
	PerReturn, PerReturnError float64
	PerTime, PerTimeError     float64
}

// Exponents is the Lyapunov spectrum of a return map, largest first.
type Exponents struct {
	Values []Exponent
	// Returns were averaged, which lasted Time.
	Returns int
	Time    float64
}

const (
	// batches is the number of stretches whose scatter gives the standard error.
	batches = 20
	// alignment is the number of returns, at most, in which the frame turns into place uncounted.
	alignment = 50
	// A stretch factor below resolved times the matrix's norm is lost in the solver's error.
	resolved = 1e-4
	// flattened is an exponent per return that stands for minus infinity.
	flattened = -25
)

// Lyapunov averages the stretching of an orthonormal frame over the given number of returns
// (Benettin et al. 1980). If the returns end early, it gives what it has and the reason.
func Lyapunov(ctx context.Context, m *poincare.Map, from poincare.Point, returns int) (Exponents, error) {
	d := m.Dimension()
	frame, stretches := genericFrame(d), make([]float64, d)
	count := min(batches, returns)
	sums, times, lengths := make([][]float64, d), make([]float64, count), make([]float64, count)
	for i := range sums {
		sums[i] = make([]float64, count)
	}
	var result Exponents
	var err error
	for n := -min(alignment, returns); n < returns; n++ {
		var ret *poincare.Return
		if ret, err = m.Apply(&from); err == nil {
			err = ctx.Err()
		}
		if err != nil {
			break
		}
		if from = ret.To; d > 0 {
			stretch(m, ret, frame, stretches)
		}
		if n >= 0 {
			batch := n * count / returns
			for i, s := range stretches {
				sums[i][batch] += s
			}
			times[batch], lengths[batch] = times[batch]+ret.Flight, lengths[batch]+1
			result.Returns, result.Time = n+1, result.Time+ret.Flight
		}
	}
	if result.Returns == 0 {
		return result, err
	}
	used := (result.Returns-1)*count/returns + 1
	for _, sum := range sums {
		var e Exponent
		e.PerReturn, e.PerReturnError = ratio(sum[:used], lengths[:used])
		e.PerTime, e.PerTimeError = ratio(sum[:used], times[:used])
		result.Values = append(result.Values, e)
	}
	slices.SortStableFunc(result.Values, func(a, b Exponent) int { return cmp.Compare(b.PerReturn, a.PerReturn) })
	// As with multipliers, a held value that the section overwrites has no exponent.
	for range m.Run.Held {
		if last := len(result.Values) - 1; last >= 0 && result.Values[last].PerReturn < flattened {
			result.Values = result.Values[:last]
		}
	}
	return result, err
}

// ratio returns the quotient of two sums, and its standard error by batch means.
func ratio(above, below []float64) (value, standardError float64) {
	value = floats.Sum(above) / floats.Sum(below)
	residuals := floats.AddScaledTo(make([]float64, len(above)), above, -value, below)
	return value, stat.StdErr(stat.StdDev(residuals, nil), float64(len(above))) / stat.Mean(below, nil)
}

// genericFrame returns orthonormal rows that lie in no invariant face, or nil in dimension 0.
func genericFrame(d int) *mat.Dense {
	if d == 0 {
		return nil
	}
	frame := mat.NewDense(d, d, nil)
	for i := range d {
		for j := range d {
			frame.Set(i, j, math.Sin(float64((i*d+j+1)*(i*d+j+1))))
		}
	}
	orthonormalize(frame, make([]float64, d))
	return frame
}

// stretch carries the frame through a return, and writes the logarithms of its stretch factors.
func stretch(m *poincare.Map, ret *poincare.Return, frame *mat.Dense, logs []float64) {
	frame.Mul(frame, m.Derivative(ret, &ret.To).T())
	norm := 1.0
	for i := range logs {
		norm = max(norm, floats.Norm(frame.RawRowView(i), 1))
	}
	least := math.Log(resolved * norm)
	orthonormalize(frame, logs)
	last := len(logs) - 1
	if exact := m.LogDeterminant(ret) - floats.Sum(logs[:last]); logs[last] < least && exact < least+1 {
		logs[last] = exact
	}
}

// orthonormalize applies Gram-Schmidt twice to the rows. Unlike reflections, it keeps the digits
// of a coordinate that is far smaller than the others, as a rare species' is.
func orthonormalize(frame *mat.Dense, logs []float64) {
	for i := range logs {
		row := frame.RawRowView(i)
		norm := func() float64 {
			for range 2 {
				for j := range i {
					floats.AddScaled(row, -floats.Dot(row, frame.RawRowView(j)), frame.RawRowView(j))
				}
			}
			return floats.Norm(row, 2)
		}
		length := norm()
		logs[i] = math.Log(length)
		// A direction that was flattened is replaced by any other.
		for k := 0; length == 0 && k < len(row); k++ {
			row[k] = 1
			length = norm()
		}
		for k := range row {
			row[k] /= length
		}
	}
}

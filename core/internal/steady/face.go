package steady

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/continuation"
	"saltus/core/internal/linear"
)

// regime is a field with the scales of its equilibria.
type regime struct {
	*Field
	divided *Field
	extents []extent
	span    continuation.Range
	curves  []*curve
	// stages are those of the work.
	stages uint64
}

// unitsAt has one for each unknown, and then the parameter's.
func (r *regime) unitsAt(place []float64) []float64 {
	units := make([]float64, 0, r.Size()+1)
	for k, e := range r.extents {
		units = append(units, e.unitAt(place[k]))
	}
	return append(units, r.span.Unit)
}

// offset is the vector between two places, in the units at the first.
func (r *regime) offset(from, to []float64) []float64 {
	offset := r.unitsAt(from)
	for k, unit := range offset {
		offset[k] = (to[k] - from[k]) / unit
	}
	return offset
}

func (r *regime) distance(from, to []float64) float64 { return floats.Norm(r.offset(from, to), 2) }

// face is the continuation.Curve of a regime's equilibria at which some densities are absent.
type face struct {
	*regime
	absent uint64
	// free lists the entries of a place that may change. The last is the parameter.
	free   []int
	tracer continuation.Tracer[*spot]
}

// spot is a place as the tracer sees it.
type spot struct {
	continuation.Place
	place []float64
	// units has one for each free entry, as the Tangent does.
	units    []float64
	residual []float64
	jacobian *mat.Dense
}

// faceAt returns the one on which those densities are absent that are zero at a place.
func (r *regime) faceAt(place []float64) *face {
	f := &face{regime: r}
	for k := range r.Size() + 1 {
		if r.isDensity(k) && place[k] == 0 {
			f.absent |= 1 << k
		} else {
			f.free = append(f.free, k)
		}
	}
	f.tracer = continuation.Tracer[*spot]{Curve: f, Ranges: []continuation.Range{r.span}}
	return f
}

func (f *face) freeOf(entries []float64) []float64 {
	return each(f.free, func(k int) float64 { return entries[k] })
}

// spotAt scales each equation by its largest slope, so that the residual is in units too.
func (f *face) spotAt(place, units []float64) (*spot, error) {
	n := len(f.free) - 1
	s := &spot{place: place, units: units, residual: make([]float64, n), jacobian: mat.NewDense(n+1, n+1, nil)}
	s.Values = []float64{place[f.Size()]}
	rates, jacobian := f.divided.At(place)
	for i, equation := range f.free[:n] {
		row := s.jacobian.RawRowView(i)
		for j, k := range f.free {
			row[j] = jacobian.At(equation, k) * units[j]
		}
		s.residual[i] = rates[equation]
		if size := floats.Norm(row, math.Inf(1)); size > 0 {
			floats.Scale(1/size, row)
			s.residual[i] /= size
		}
	}
	if !linear.Finite(s.residual) || !linear.Finite(s.jacobian.RawMatrix().Data) {
		return nil, continuation.ErrNotFinite
	}
	return s, nil
}

// Move implements continuation.Curve.
func (f *face) Move(from *spot, move continuation.Move) (*spot, error) {
	place := slices.Clone(from.place)
	for j, k := range f.free {
		place[k] += move.Distance * move.Direction[j] * from.units[j]
	}
	place[f.Size()] = move.Values[0]
	return f.spotAt(place, from.units)
}

// Offset implements continuation.Curve.
func (f *face) Offset(from, to *spot) []float64 {
	offset := make([]float64, len(f.free))
	for j, k := range f.free {
		offset[j] = (to.place[k] - from.place[k]) / from.units[j]
	}
	return offset
}

// Linearize implements continuation.Curve.
func (f *face) Linearize(s *spot) ([]float64, *mat.Dense) {
	return s.residual, mat.NewDense(len(f.free), len(f.free), slices.Clone(s.jacobian.RawMatrix().Data))
}

// Tests implements continuation.Curve. They are taken afterwards, at the samples.
func (f *face) Tests(*spot) []float64 { return nil }

// Tolerance implements continuation.Curve. It leaves room for a condition number of some thousands.
func (f *face) Tolerance() float64 { return 1e-12 }

// inUnits returns a direction's free entries as a vector of length 1.
func (f *face) inUnits(direction, units []float64) []float64 {
	vector := f.freeOf(direction)
	floats.Div(vector, units)
	floats.Scale(1/floats.Norm(vector, 2), vector)
	return vector
}

// correct returns the equilibrium in the hyperplane through a guess and across a direction.
func (f *face) correct(guess, direction []float64) (*spot, error) {
	guess = slices.Clone(guess)
	guess[f.Size()] = min(max(guess[f.Size()], f.span.Low), f.span.High)
	s, err := f.spotAt(guess, f.freeOf(f.unitsAt(guess)))
	if err != nil {
		return nil, err
	}
	return f.tracer.Correct(s, f.inUnits(direction, s.units))
}

// headingOf is the tangent, with an entry for each unknown and the parameter, and not in units.
func (f *face) headingOf(s *spot) []float64 {
	heading := make([]float64, f.Size()+1)
	for j, k := range f.free {
		heading[k] = s.Tangent[j] * s.units[j]
	}
	return heading
}

// rescaled returns the same solution in the units that suit its place.
func (f *face) rescaled(s *spot, _ bool) *spot {
	units := f.freeOf(f.unitsAt(s.place))
	if slices.Equal(units, s.units) {
		return s
	}
	again, err := f.spotAt(s.place, units)
	if err != nil {
		return s
	}
	again.Tangent = f.inUnits(f.headingOf(s), units)
	return again
}

// polished takes the step of Newton's method that the tracer finds too small to take.
func (f *face) polished(s *spot) []float64 {
	residual, matrix := f.Linearize(s)
	last := len(residual)
	if value := s.Values[0]; value == f.span.Low || value == f.span.High {
		matrix.Set(last, last, 1)
	} else {
		matrix.SetRow(last, s.Tangent)
	}
	step := linear.Solve(matrix, append(slices.Clone(residual), 0))
	place := slices.Clone(s.place)
	if step != nil && floats.Norm(step, 2) < samePlace {
		for j, k := range f.free {
			place[k] -= step[j] * s.units[j]
		}
	}
	return place
}

package steady

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
)

// roamingStarts is how often Newton's method is tried with the parameter free.
const roamingStarts = 24

// roam returns equilibria that were found with the parameter free. That draws a start to the nearest
// curve, even to an isola that fits between two of the values searched.
func (w *work) roam(r *regime) (places [][]float64) {
	n := r.Size()
	for k := 0; k < roamingStarts && w.ctx.Err() == nil; k++ {
		guess := w.startOf(r.Field)
		guess[n] = w.Low + (float64(k)+irregular(k))/roamingStarts*(w.High-w.Low)
		for i, e := range r.extents {
			share := irregular(k * k * (i + 1))
			if k%2 == 0 {
				guess[i] = e.centre
			}
			guess[i] += (2*share - 1) * e.spread
			if r.isDensity(i) && guess[i] <= 0 {
				guess[i] = share * e.spread
			}
		}
		place := r.faceAt(guess).nearestSolution(guess)
		if place == nil {
			place = r.aroundCentre(guess)
		}
		if place != nil {
			places = append(places, place)
		}
	}
	return places
}

// aroundCentre returns a guess of an equilibrium on a small isola, or nil. The system for a crossing
// also holds at an isola's centre, from where the quadratic terms give the way out.
func (r *regime) aroundCentre(guess []float64) []float64 {
	centre, meets := r.crossingNear(guess)
	if centre == nil || meets || centre[r.Size()] < r.span.Low || centre[r.Size()] > r.span.High {
		return nil
	}
	q, p := r.NullAt(centre)
	rates, _ := r.At(centre)
	squared := -2 * floats.Dot(p, rates) / floats.Dot(p, r.Second(centre, q, q))
	if !(squared > 0) {
		return nil
	}
	return moved(centre, q, math.Sqrt(squared))
}

// nearestSolution takes the shortest steps that solve the linearized equations. It returns nil if
// they lead to no equilibrium in the range.
func (f *face) nearestSolution(guess []float64) []float64 {
	const iterations, longest = 12, 3
	place, n := slices.Clone(guess), len(f.free)-1
	for range iterations {
		s, err := f.spotAt(place, f.freeOf(f.unitsAt(place)))
		if err != nil {
			return nil
		}
		columns, gram := transposed(s.jacobian), mat.NewDense(n, n, nil)
		for i := range n {
			gram.SetRow(i, times(s.jacobian, s.jacobian.RawRowView(i))[:n])
		}
		weights := linear.Solve(gram, s.residual)
		if weights == nil {
			return nil
		}
		step := times(columns, weights)
		stride := floats.Norm(step, 2)
		for j, k := range f.free {
			place[k] -= min(1, longest/stride) * step[j] * s.units[j]
		}
		if value := place[f.Size()]; value < f.span.Low || value > f.span.High || f.isFar(place) {
			return nil
		}
		if stride < narrowestGap {
			return place
		}
	}
	return nil
}

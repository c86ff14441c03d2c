package seek

import (
	"math"
	"slices"
)

// quadratic models a function of the step from a point. Its Hessian is stored by rows.
type quadratic struct {
	value             float64
	gradient, hessian []float64
}

// at returns the value after a step.
func (q *quadratic) at(step []float64) float64 {
	change := 0.0
	for i, d := range step {
		slope := q.gradient[i]
		for j, h := range q.hessian[i*len(step):][:len(step)] {
			slope += h * step[j] / 2
		}
		change += slope * d
	}
	return q.value + change
}

// slope returns the gradient after a step.
func (q *quadratic) slope(step []float64) []float64 {
	gradient := slices.Clone(q.gradient)
	for i := range step {
		for j, d := range step {
			gradient[i] += q.hessian[i*len(step)+j] * d
		}
	}
	return gradient
}

// variation bounds the change within a radius.
func (q *quadratic) variation(radius float64) (sum float64) {
	for _, g := range q.gradient {
		sum += math.Abs(g) * radius
	}
	for _, h := range q.hessian {
		sum += math.Abs(h) * radius * radius / 2
	}
	return sum
}

// models returns one for F and then one for each constraint, by differences of the width h. It returns nil where
// one of them is not smooth at that width.
func (s *Search) models(at Sample, h float64) []quadratic {
	centre := slices.Clone(at.X)
	for i, v := range centre {
		centre[i] = min(max(v, 2*h), 1-2*h)
	}
	points := [][]float64{centre}
	for i, v := range centre {
		points = append(points, with(centre, i, v-2*h), with(centre, i, v-h), with(centre, i, v+h), with(centre, i, v+2*h))
	}
	for i := range centre {
		for j := range i {
			points = append(points, with(with(centre, i, centre[i]+h), j, centre[j]+h))
		}
	}
	samples := s.At(points...)
	if slices.ContainsFunc(samples, Sample.Gap) {
		return nil
	}
	offset := make([]float64, len(centre))
	for i := range offset {
		offset[i] = at.X[i] - centre[i]
	}
	var models []quadratic
	for k, size := range slices.Concat([]float64{s.scale}, s.scales) {
		of := func(a Sample) float64 {
			if k == 0 {
				return a.F
			}
			return a.G[k-1]
		}
		var values []float64
		for _, a := range samples {
			values = append(values, of(a))
		}
		q, smooth := differences(values, len(centre), h, 1e-9*max(math.Abs(values[0]), size))
		if !smooth {
			return nil
		}
		q.value, q.gradient = of(at), q.slope(offset)
		models = append(models, q)
	}
	return models
}

// differences fits the values at the points that models lays out. A jump or a kink shows in the fourth difference.
func differences(values []float64, n int, h, noise float64) (q quadratic, smooth bool) {
	q = quadratic{values[0], make([]float64, n), make([]float64, n*n)}
	middle, corners := values[0], values[1+4*n:]
	for i := range n {
		v := values[1+4*i:]
		near, far := v[1]+v[2]-2*middle, v[0]+v[3]-2*middle
		if !(math.Abs(far-4*near) <= 0.003*math.Abs(far)+1e-5*math.Abs(v[3]-v[0])+noise) {
			return q, false
		}
		q.gradient[i], q.hessian[i*n+i] = (8*(v[2]-v[1])-(v[3]-v[0]))/(12*h), far/(4*h*h)
		for j := range i {
			mixed := (corners[0] - v[2] - values[1+4*j+2] + middle) / (h * h)
			q.hessian[i*n+j], q.hessian[j*n+i], corners = mixed, mixed, corners[1:]
		}
	}
	return q, true
}

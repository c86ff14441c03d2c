package study

import (
	"cmp"
	"slices"
)

// axis is a parameter with the values that it takes.
type axis struct {
	name     string
	param    int
	from, to float64
	values   []float64
}

// parameterRange checks a choice of parameter and range, and fills in the defaults.
func (s *setting) parameterRange(name string, from, to *float64) (a axis, err error) {
	if len(s.model.Parameters) == 0 {
		return a, badInput("The model has no parameter to vary.")
	}
	if a.param, err = indexOf(cmp.Or(name, defaultsOf(s.model).Param), s.parameterNames(), "parameter"); err != nil {
		return a, err
	}
	a.name = s.model.Parameters[a.param].Name
	a.from, a.to = rangeOf(s.model, a.param)
	if a.from, err = option("from", from, a.from, -maxTime, maxTime); err != nil {
		return a, err
	}
	a.to, err = option("to", to, a.to, -maxTime, maxTime)
	return a, err
}

// sweepAxis returns the values that the request sweeps over.
func (s *setting) sweepAxis() (axis, error) {
	r := s.request
	a, err := s.parameterRange(r.Param, r.From, r.To)
	if err != nil {
		return a, err
	}
	if a.values = r.Values; len(a.values) > maxColumns || slices.ContainsFunc(a.values, notFinite) {
		return a, badInput("The option values must list at most %d finite numbers.", maxColumns)
	}
	if len(a.values) == 0 {
		points, err := option("points", r.Points, defaultPoints, 1, maxColumns)
		a.values = spaced(a.from, a.to, points)
		return a, err
	}
	return a, nil
}

// spaced returns evenly spaced values, with both ends exact.
func spaced(from, to float64, points int) []float64 {
	values := make([]float64, points)
	for i := range values {
		switch i {
		case 0:
			values[i] = from
		case points - 1:
			values[i] = to
		default:
			values[i] = from + (to-from)*float64(i)/float64(points-1)
		}
	}
	return values
}

// with returns the request's parameters with that of the axis changed.
func (a axis) with(params []float64, value float64) []float64 {
	return override(params, map[int]float64{a.param: value})
}

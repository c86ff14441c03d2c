package study

import (
	"cmp"
	"slices"
)

// axis is a parameter, or a start value, with the values that it takes.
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
	err = a.narrow(from, to)
	return a, err
}

// narrow replaces the ends of the range by those that are given.
func (a *axis) narrow(from, to *float64) (err error) {
	if a.from, err = option("from", from, a.from, -maxTime, maxTime); err != nil {
		return err
	}
	a.to, err = option("to", to, a.to, -maxTime, maxTime)
	return err
}

// fill takes the listed values, or else spaces some over the range. The suffix is that of the
// options' names.
func (a *axis) fill(suffix string, listed []float64, points *int, fallback int) error {
	if a.values = listed; len(listed) > maxColumns || slices.ContainsFunc(listed, notFinite) {
		return badInput("The option values%s must list at most %d finite numbers.", suffix, maxColumns)
	}
	if len(listed) > 0 {
		return nil
	}
	count, err := option("points"+suffix, points, fallback, 1, maxColumns)
	a.values = spaced(a.from, a.to, count)
	return err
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

// with returns a copy of the parameters, or start values, with that of the axis changed.
func (a axis) with(params []float64, value float64) []float64 {
	return override(params, map[int]float64{a.param: value})
}

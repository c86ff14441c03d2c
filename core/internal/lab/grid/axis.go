// Package grid lays out the values of one or two parameters, or start values, for the studies that vary them.
package grid

import (
	"cmp"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/option"
)

// First declares an axis that has so many points by default.
func First(points int) lab.Side {
	return lab.Side{
		Param: option.Of[string]{Name: "param", Link: "param", Placeholder: "q", Names: true, Usual: "the model's", Help: "The parameter to vary."},
		From:  end("from", "A", "Its first value.", "the low end of its range"),
		To:    end("to", "B", "Its last value.", "the high end of its range"),
		Points: option.Of[int]{
			Name: "points", Placeholder: "N", Default: points, Min: 1, Max: lab.MaxColumns, Help: "How many values to take, both ends included.",
		},
		Values: option.Of[[]float64]{Name: "values", Placeholder: "1,2,5", Max: lab.MaxColumns, Help: "The values to take, in place of evenly spaced ones."},
	}
}

// Second declares a further axis.
func Second() lab.Side {
	side := First(0)
	side.Param.Name, side.Param.Link, side.Param.Placeholder = "param2", "param2", "h"
	side.Param.Help, side.Param.Usual = "The parameter along the second axis.", "the model's next"
	side.From.Name, side.From.Link, side.To.Name, side.To.Link = "from2", "from2", "to2", "to2"
	side.Points.Name, side.Points.Usual, side.Values.Name = "points2", "as many as along the first axis", "values2"
	return side
}

func end(name, placeholder, help, usual string) option.Of[float64] {
	return option.Of[float64]{Name: name, Link: name, Placeholder: placeholder, Min: -lab.MaxTime, Max: lab.MaxTime, Help: help, Usual: usual}
}

// Axis is a parameter, or a start value, with the values that it takes.
type Axis struct {
	Name string
	// Index counts among the parameters, or the variables.
	Index    int
	From, To float64
	Values   []float64
}

// ParameterRange checks a choice of parameter and range, and fills in the defaults. A
// fallback that is not empty comes before the model's own choice.
func ParameterRange(s *lab.Setting, side lab.Side, fallback string) (a Axis, err error) {
	if len(s.Model.Parameters) == 0 {
		return a, lab.BadInput("The model has no parameter to vary.")
	}
	if a.Index, err = lab.IndexOf(cmp.Or(side.Param.In(s.Options), fallback, lab.DefaultsOf(s.Model).Param), s.ParameterNames(), "parameter"); err != nil {
		return a, err
	}
	a.Name = s.Model.Parameters[a.Index].Name
	a.From, a.To = lab.RangeOf(s.Model, a.Index)
	a.Narrow(side, s.Options)
	return a, nil
}

// Narrow replaces the ends of the range by those that are given.
func (a *Axis) Narrow(side lab.Side, given option.Values) {
	a.From, a.To = side.From.Or(given, a.From), side.To.Or(given, a.To)
}

// Fill takes the listed values, or else spaces some over the range.
func (a *Axis) Fill(side lab.Side, given option.Values, usualPoints int) {
	if a.Values = side.Values.In(given); len(a.Values) == 0 {
		a.Values = lab.Spaced(a.From, a.To, side.Points.Or(given, usualPoints))
	}
}

// With returns a copy of the parameters, or start values, with that of the axis changed.
func (a Axis) With(params []float64, value float64) []float64 {
	return lab.Override(params, map[int]float64{a.Index: value})
}

// Parameters checks a choice of two parameters and their ranges. The second is by default the
// model's most prominent other one.
func Parameters(s *lab.Setting, sides []lab.Side) (first, second Axis, err error) {
	if first, err = ParameterRange(s, sides[0], ""); err != nil {
		return first, second, err
	}
	others := slices.DeleteFunc(slices.Concat(s.Model.Defaults.Controls, s.ParameterNames()), func(name string) bool { return name == first.Name })
	if len(others) == 0 {
		return first, second, lab.BadInput("A chart needs two parameters, but the model has only %s.", first.Name)
	}
	second, err = ParameterRange(s, sides[1], others[0])
	return first, second, err
}

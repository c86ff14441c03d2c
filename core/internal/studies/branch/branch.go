// Package branch follows equilibria and periodic orbits through a parameter.
package branch

import (
	"context"
	"fmt"

	"saltus/core/internal/attractor"
	"saltus/core/internal/chores"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/lab/rest"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/search"
)

// Name is the verb.
const Name = "branch"

// MaxOrder is the study's own option.
var MaxOrder = option.Of[int]{
	Name: "maxOrder", Link: "max-order", Placeholder: "K", Default: 16, Min: 1, Max: attractor.MaxOrder, Help: "The highest order to follow.",
}

// usualSeeds is at how many values attractors are tried as starts.
const usualSeeds = 300

func axis() lab.Side {
	side := grid.First(usualSeeds)
	side.Points.Help = "At how many values to look for attractors to start from."
	return side
}

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report),
		Help:    "Follow equilibria and periodic orbits through a parameter, and locate their bifurcations.",
		Options: []option.Any{axis().Param, axis().From, axis().To, MaxOrder, axis().Points},
		Long:    true,
		Takes:   model.Map | model.Lagged | model.Delayed,
		WhyNot:  rest.WhyNot,
	}
}

func surveyOf(s *lab.Setting) (survey search.Survey, a grid.Axis, err error) {
	if a, err = grid.ParameterRange(s, axis(), ""); err != nil {
		return survey, a, err
	}
	if a.From == a.To {
		return survey, a, lab.BadInput("The range of %s is empty: from and to are both %v.", a.Name, a.To)
	}
	for _, value := range [...]float64{a.From, a.To} {
		if err = rest.CheckDelays(s, a.With(s.Params, value)); err != nil {
			return survey, a, err
		}
	}
	survey = search.Survey{
		Param: a.Index, Low: min(a.From, a.To), High: max(a.From, a.To), MaxOrder: MaxOrder.In(s.Options), Points: axis().Points.In(s.Options),
		Chores: chores.New(lab.Workers.In(s.Options)), Progress: s.Request.Progress,
		Case: func(value float64) (poincare.Problem, []float64) {
			params := a.With(s.Params, value)
			return s.ExactProblem(params), s.StartAt(params)
		},
	}
	if survey.Progress == nil {
		survey.Progress = func(int, int) {}
	}
	return survey, a, nil
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	survey, a, err := surveyOf(s)
	if err != nil {
		return nil, err
	}
	defer survey.Chores.Close()
	result := &Result{Status: "ok", Param: a.Name, Branches: []Branch{}, Points: []Bifurcation{}, Cascades: []Cascade{}}
	survey.Equilibria, err = followEquilibria(ctx, s, a, result)
	if err != nil {
		return nil, err
	}
	if s.Model.Kinds()&model.Delayed != 0 {
		result.Message = result.Equilibria.Message + " " + rest.NoCycles
		if len(result.Equilibria.Branches) == 0 {
			result.Status = "notfound"
		}
		return result, nil
	}
	s.Show(func() lab.Result { return result })
	scribe := newScribe(s, result, survey.Chores)
	survey.Found = scribe.add
	diagram, err := search.Branches(ctx, s.Dynamics, survey)
	if err == nil {
		scribe.enter(true)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, lab.BadInput("%v", err)
	}
	s.WarnOfOverlaps()
	for _, h := range diagram.Barren {
		s.Warn(fmt.Sprintf("lost: The cycles born at the Hopf point %s = %.9g could not be followed, because no small one was found near it.", a.Name, h.Value))
	}
	for _, flips := range diagram.Cascades() {
		result.Cascades = append(result.Cascades, cascadeOf(flips))
	}
	if diagram.Truncated {
		s.Warn(fmt.Sprintf("limit: Only the first %d branches were followed. Narrow the range or lower the order.", search.MaxBranches))
	}
	result.Message = fmt.Sprintf("Branches up to order %d: %d, with %s.", survey.MaxOrder, len(result.Branches), lab.Plural(len(result.Points), "bifurcation"))
	if len(result.Branches) == 0 {
		result.Status, result.Message = "notfound", fmt.Sprintf(
			"No isolated periodic orbit up to order %d was found for %s between %v and %v.", survey.MaxOrder, a.Name, survey.Low, survey.High)
	}
	if s.Model.Generation() < 0 {
		withEquilibria(result)
	}
	return result, nil
}

func cascadeOf(flips []*orbit.Node) Cascade {
	c := Cascade{Order: flips[0].Order()}
	for i, flip := range flips {
		if c.Values = append(c.Values, flip.Value); i >= 2 {
			c.Ratios = append(c.Ratios, (c.Values[i-1]-c.Values[i-2])/(c.Values[i]-c.Values[i-1]))
		}
	}
	return c
}

// Package branch follows periodic orbits through a parameter.
package branch

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/lab/grid"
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
		Help:    "Follow periodic orbits through a parameter, and locate their bifurcations.",
		Options: []option.Any{axis().Param, axis().From, axis().To, MaxOrder, axis().Points},
		Long:    true,
	}
}

func surveyOf(s *lab.Setting) (survey search.Survey, a grid.Axis, err error) {
	if a, err = grid.ParameterRange(s, axis(), ""); err != nil {
		return survey, a, err
	}
	if a.From == a.To {
		return survey, a, lab.BadInput("The range of %s is empty: from and to are both %v.", a.Name, a.To)
	}
	survey = search.Survey{
		Param: a.Index, Low: min(a.From, a.To), High: max(a.From, a.To), MaxOrder: MaxOrder.In(s.Options), Points: axis().Points.In(s.Options),
		Workers: lab.Workers.In(s.Options), Progress: s.Request.Progress,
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
	diagram, err := search.Branches(ctx, s.Dynamics, survey)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, lab.BadInput("%v", err)
	}

	result := &Result{Status: "ok", Param: a.Name, Branches: []Branch{}, Points: []Bifurcation{}, Cascades: []Cascade{}}
	for _, b := range diagram.Branches {
		addBranch(s, result, b)
	}
	slices.SortStableFunc(result.Points, func(p, q Bifurcation) int { return cmp.Compare(p.Value, q.Value) })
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
	return result, nil
}

func addBranch(s *lab.Setting, result *Result, b *orbit.Branch) {
	last := b.Nodes[len(b.Nodes)-1]
	branch := Branch{
		Order: last.Order(), Section: s.SectionOf(last.Section), Absent: s.NamesOf(last.Absent),
		Ends: [2]string{string(b.Ends[0]), string(b.Ends[1])},
	}
	for i, node := range b.Nodes {
		born := i == 0 && b.Ends[0] == orbit.End(orbit.Flip)
		spectrum := cycle.SpectrumOf(s, node.Orbit, cycle.BriefEffort)
		described := BranchNode{
			Value: node.Value, Period: node.Period, Multipliers: lab.Complexes(spectrum.Values), Bounds: cycle.BoundsOf(spectrum),
			Stable: node.Kind == "" && !born && node.Stable(), Neutral: node.Stability() == orbit.Neutral,
		}
		for _, ret := range node.Returns {
			firing := ret.Firing(node.Section)
			described.Before, described.After = append(described.Before, firing.Before), append(described.After, firing.After)
		}
		branch.Nodes = append(branch.Nodes, described)
		// Two branches that cross both report the point.
		twin := func(p Bifurcation) bool {
			return p.Type == string(node.Kind) && p.Order == node.Order() && lab.Near(p.Value, node.Value, 1e-7) &&
				lab.Near(p.Period, node.Period, 1e-4) && slices.ContainsFunc(p.Before, func(state []float64) bool {
				return slices.EqualFunc(state, described.Before[0], func(x, y float64) bool { return lab.Near(x, y, 1e-3) || lab.Near(1+x, 1+y, 1e-6) })
			})
		}
		if node.Kind != "" && !slices.ContainsFunc(result.Points, twin) {
			visible := b.Nodes[max(i-1, 0)].Stable() || b.Nodes[min(i+1, len(b.Nodes)-1)].Stable()
			result.Points = append(result.Points, Bifurcation{
				Type: string(node.Kind), Order: node.Order(), Branch: len(result.Branches), Visible: visible, BranchNode: described,
			})
		}
	}
	for side, end := range b.Ends {
		if end == orbit.Lost {
			s.Warn(fmt.Sprintf("lost: A branch of order %d could not be followed past %s = %.9g.",
				branch.Order, result.Param, b.Nodes[side*(len(b.Nodes)-1)].Value))
		}
	}
	result.Branches = append(result.Branches, branch)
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

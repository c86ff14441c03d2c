package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/search"
)

func (s *setting) survey() (survey search.Survey, a axis, err error) {
	r := s.request
	if a, err = s.parameterRange(r.Param, r.From, r.To); err != nil {
		return survey, a, err
	}
	if a.from == a.to {
		return survey, a, badInput("The range of %s is empty: from and to are both %v.", a.name, a.to)
	}
	survey = search.Survey{
		Param: a.param, Low: min(a.from, a.to), High: max(a.from, a.to), Workers: r.Workers, Progress: r.Progress,
		Case: func(value float64) (poincare.Problem, []float64) {
			params := a.with(s.params, value)
			return s.exactProblem(params), s.startAt(params)
		},
	}
	if r.Progress == nil {
		survey.Progress = func(int, int) {}
	}
	if survey.MaxOrder, err = option("max-order", r.MaxOrder, defaultMaxOrder, 1, attractor.MaxOrder); err != nil {
		return survey, a, err
	}
	survey.Points, err = option("points", r.Points, defaultSeeds, 1, maxColumns)
	return survey, a, err
}

func solveBranch(ctx context.Context, s *setting) (*Branches, error) {
	survey, a, err := s.survey()
	if err != nil {
		return nil, err
	}
	diagram, err := search.Branches(ctx, s.dynamics, survey)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, badInput("%v", err)
	}

	result := &Branches{Status: "ok", Param: a.name, Branches: []Branch{}, Points: []Bifurcation{}, Cascades: []Cascade{}}
	for _, b := range diagram.Branches {
		s.addBranch(result, b)
	}
	slices.SortStableFunc(result.Points, func(p, q Bifurcation) int { return cmp.Compare(p.Value, q.Value) })
	for _, flips := range diagram.Cascades() {
		result.Cascades = append(result.Cascades, cascadeOf(flips))
	}
	if diagram.Truncated {
		s.warn(fmt.Sprintf("limit: Only the first %d branches were followed. Narrow the range or lower the order.", search.MaxBranches))
	}
	result.Message = fmt.Sprintf("Branches up to order %d: %d, with %s.", survey.MaxOrder, len(result.Branches), plural(len(result.Points), "bifurcation"))
	if len(result.Branches) == 0 {
		result.Status, result.Message = "notfound", fmt.Sprintf(
			"No isolated periodic orbit up to order %d was found for %s between %v and %v.", survey.MaxOrder, a.name, survey.Low, survey.High)
	}
	result.Header = s.header
	return result, nil
}

func (s *setting) addBranch(result *Branches, b *orbit.Branch) {
	last := b.Nodes[len(b.Nodes)-1]
	branch := Branch{
		Order: last.Order(), Section: s.sectionOf(last.Section), Absent: s.namesOf(last.Absent),
		Ends: [2]string{string(b.Ends[0]), string(b.Ends[1])},
	}
	for i, node := range b.Nodes {
		born := i == 0 && b.Ends[0] == orbit.End(orbit.Flip)
		spectrum := s.spectrumOf(node.Orbit, briefEffort)
		described := BranchNode{
			Value: node.Value, Period: node.Period, Multipliers: complexes(spectrum.Values), Bounds: boundsOf(spectrum),
			Stable: node.Kind == "" && !born && node.Stable(), Neutral: node.Stability() == orbit.Neutral,
		}
		for _, ret := range node.Returns {
			firing := ret.Firing(node.Section)
			described.Before, described.After = append(described.Before, firing.Before), append(described.After, firing.After)
		}
		branch.Nodes = append(branch.Nodes, described)
		// Two branches that cross both report the point.
		twin := func(p Bifurcation) bool {
			return p.Type == string(node.Kind) && p.Order == node.Order() && near(p.Value, node.Value, 1e-7) &&
				near(p.Period, node.Period, 1e-4) && slices.ContainsFunc(p.Before, func(state []float64) bool {
				return slices.EqualFunc(state, described.Before[0], func(x, y float64) bool { return near(x, y, 1e-3) || near(1+x, 1+y, 1e-6) })
			})
		}
		if node.Kind != "" && !slices.ContainsFunc(result.Points, twin) {
			visible := b.Nodes[max(i-1, 0)].Stable() || b.Nodes[min(i+1, len(b.Nodes)-1)].Stable()
			result.Points = append(result.Points, Bifurcation{string(node.Kind), node.Order(), len(result.Branches), visible, described})
		}
	}
	for side, end := range b.Ends {
		if end == orbit.Lost {
			s.warn(fmt.Sprintf("lost: A branch of order %d could not be followed past %s = %.9g.",
				branch.Order, result.Param, b.Nodes[side*(len(b.Nodes)-1)].Value))
		}
	}
	result.Branches = append(result.Branches, branch)
}

func near(x, y, tolerance float64) bool { return max(x-y, y-x) <= tolerance*max(x, -x, y, -y) }

func cascadeOf(flips []*orbit.Node) Cascade {
	c := Cascade{Order: flips[0].Order()}
	for i, flip := range flips {
		if c.Values = append(c.Values, flip.Value); i >= 2 {
			c.Ratios = append(c.Ratios, (c.Values[i-1]-c.Values[i-2])/(c.Values[i]-c.Values[i-1]))
		}
	}
	return c
}

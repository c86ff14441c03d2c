package curves

import (
	"context"
	"fmt"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/rest"
	"saltus/core/internal/locus"
)

// addEquilibria follows the bifurcations of equilibria.
func addEquilibria(ctx context.Context, p *picture) error {
	s := p.setting
	doubts, err := locus.Follow(ctx, locus.Survey{
		Flow:        rest.SurveyOf(s, s.Params, p.first.Index, p.first.From, p.first.To),
		Params:      [2]int{p.first.Index, p.second.Index},
		Box:         locus.Box{{p.first.From, p.first.To}, {p.second.From, p.second.To}},
		Nonnegative: p.nonnegative(),
		Workers:     lab.Workers.In(s.Options),
		Progress:    func(share float64) { p.progress(equilibriaShare * share) },
		Found:       p.addLocus,
	})
	if doubts.Truncated {
		s.Warn("limit: There are too many equilibria or curves to follow them all. Narrow the ranges.")
	}
	if doubts.Continuum {
		s.Warn("incomplete: Some equilibria are not isolated, and those are left out.")
	}
	if n := len(doubts.Unfollowed); n > 0 {
		s.Warn(fmt.Sprintf("lost: No curve could be started at %s of equilibria, the first at %s, because the equations are degenerate there.",
			lab.Plural(n, "bifurcation"), p.place(doubts.Unfollowed[0])))
	}
	return err
}

// nonnegative returns the set of variables that are so at all corners of the box.
func (p *picture) nonnegative() uint64 {
	set, corner := ^uint64(0), *p.setting
	for _, value := range [...]float64{p.first.From, p.first.To} {
		for _, value2 := range [...]float64{p.second.From, p.second.To} {
			corner.Params = p.params([2]float64{value, value2})
			set &= corner.Nonnegative()
		}
	}
	return set
}

func (p *picture) addLocus(found *locus.Curve, points []locus.Point) {
	c := Curve{Type: string(found.Type)}
	for i, name := range p.setting.Variables {
		if found.Absent>>i&1 == 1 {
			c.Absent = append(c.Absent, name)
		}
	}
	for _, n := range found.Nodes {
		c.Line, c.States = append(c.Line, n.At), append(c.States, n.State)
	}
	c.Stretches = stretchesOf(len(c.Line), func(i int) Stretch {
		return Stretch{Visible: found.Nodes[i].Visible, Criticality: string(found.Nodes[i].Criticality)}
	})
	for side, end := range found.Ends {
		if c.Ends[side] = end.Reason; end.Reason == locus.Lost {
			p.warnLost(c.Type+" curve of equilibria", c.Line[side*(len(c.Line)-1)], end.Cause)
		}
	}
	var described []Point
	for _, point := range points {
		described = append(described, Point{
			Type: string(point.Type), Value: point.At[0], Value2: point.At[1], State: point.State,
			Sentence: fmt.Sprintf("At %s, %s.", p.place(point.At), meaningOf(point.Type)),
		})
	}
	p.add(c, described...)
}

func meaningOf(t locus.PointType) string {
	switch t {
	case locus.Cusp:
		return "two fold curves meet in a cusp: between them there are two more equilibria than outside"
	case locus.BogdanovTakens:
		return "an equilibrium has two zero eigenvalues: a Hopf curve ends here, and the period of its cycles grows without bound"
	case locus.Bautin:
		return "the Hopf bifurcation changes between supercritical and subcritical, and a fold of cycles begins"
	case locus.ZeroHopf:
		return "an equilibrium has a zero eigenvalue and an imaginary pair at once"
	default:
		return "two Hopf curves cross: an equilibrium has two imaginary pairs of eigenvalues at once"
	}
}

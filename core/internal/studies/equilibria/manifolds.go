package equilibria

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/rest"
	"saltus/core/internal/manifold"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// Manifolds asks for those of the saddles.
var Manifolds = option.Of[bool]{Name: "manifolds", Help: "Follow the saddles' stable and unstable manifolds, where they are curves."}

// ManifoldsName is that of the study with Manifolds set.
const ManifoldsName = "manifolds"

// pageSaddles keeps an endless row of them, such as a pendulum's, from holding up a slider.
const pageSaddles = 8

// ManifoldsStudy declares it. The page always wants the equilibria, and should not wait for their manifolds.
func ManifoldsStudy() lab.Study {
	withManifolds := func(ctx context.Context, s *lab.Setting) (*Result, error) { return find(ctx, s, pageSaddles) }
	return lab.Study{
		Name: ManifoldsName, Method: lab.MethodOf(withManifolds, nil),
		Takes: model.Map, WhyNot: whyNoManifolds, Help: "Find the equilibria, with the manifolds of the saddles.",
	}
}

func whyNoManifolds(kinds model.Kinds) string {
	switch {
	case kinds&model.Random != 0:
		return rest.WhyNot(kinds)
	case kinds&model.Delayed != 0:
		return "They consist of whole histories, and are no curves among the states."
	}
	return "While a jump is pending, the state alone does not say where the motion goes."
}

// Time is that of a point of the line, which falls along a stable manifold.
func (m Manifold) Time(i int) float64 {
	if m.Kind == string(manifold.Stable) {
		return 0 - m.Times[i]
	}
	return m.Times[i]
}

// armFinder is manifold.Find, or the like for a map.
type armFinder func(context.Context, manifold.Problem) ([]manifold.Arm, []manifold.Omission, error)

func (r *Result) addManifolds(ctx context.Context, p manifold.Problem, most int, find armFinder) error {
	if p.Saddles = p.Nearest(most); len(p.Nearest(most+1)) > most {
		r.ManifoldNotes = append(r.ManifoldNotes, fmt.Sprintf("Only the manifolds of the %d saddles nearest to the start are followed.", most))
	}
	arms, omitted, err := find(ctx, p)
	if err != nil {
		return err
	}
	r.Manifolds = []Manifold{}
	for _, arm := range arms {
		r.Manifolds = append(r.Manifolds, Manifold{
			Saddle: p.Points[arm.Saddle].State, Kind: string(arm.Kind), Line: arm.Line, Times: arm.Times,
			Jumps: append([]int{}, arm.Jumps...), End: string(arm.End), Message: endWords(arm),
		})
	}
	for _, o := range omitted {
		has := fmt.Sprintf("%d dimensions", o.Dimension)
		if o.Dimension == 1 {
			has = "the multiplier 0"
		}
		r.ManifoldNotes = append(r.ManifoldNotes, fmt.Sprintf("The %s manifold of %s has %s, and is left out.", o.Kind, stateWords(p.Points[o.Saddle].State), has))
	}
	switch {
	case len(p.Saddles) == 0:
		r.ManifoldNotes = append(r.ManifoldNotes, "No saddle was found, so there are no manifolds to follow.")
	case len(arms) == 0 && len(omitted) == 0:
		r.ManifoldNotes = append(r.ManifoldNotes, "The manifolds all lead into negative densities.")
	case slices.ContainsFunc(p.Model.Impulses, func(i model.Impulse) bool { return i.Acts() && manifold.Timed(i) }):
		r.ManifoldNotes = append(r.ManifoldNotes, "These are the manifolds of the flow, without the impulses that depend on the time.")
	}
	return nil
}

// populations returns the variables that cannot become negative, such as the recovered of an epidemic. In a model
// without any density that is taken for chance: the flow of x' = y, y' = x keeps a quadrant too.
func populations(s *lab.Setting, p manifold.Problem) (set uint64) {
	if p.Positive == 0 {
		return 0
	}
	states := slices.Clone(p.Seen)
	for _, point := range p.Points {
		states = append(states, point.State)
	}
	set = s.Nonnegative() &^ p.Positive
	for i, size := range p.Sizes {
		// Rounding may leave a zero slightly negative.
		const blur = 1e-6
		if slices.ContainsFunc(states, func(state []float64) bool { return state[i] < -blur*size }) {
			set &^= 1 << i
		}
	}
	return set
}

func stateWords(state []float64) string {
	var values []string
	for _, v := range state {
		values = append(values, lab.Digits(v, 4))
	}
	return "(" + strings.Join(values, ", ") + ")"
}

// endWords says where the motion along an arm goes, or where it comes from.
func endWords(arm manifold.Arm) string {
	at, leads := stateWords(arm.Line[len(arm.Line)-1]), "goes to "
	if arm.Kind == manifold.Stable {
		leads = "comes from "
	}
	switch arm.End {
	case manifold.AtEquilibrium:
		return leads + "the equilibrium " + at
	case manifold.AtSaddle:
		return leads + "the saddle " + at
	case manifold.Homoclinic:
		return "closes up in a homoclinic loop"
	case manifold.OnCycle:
		return leads + "a cycle"
	case manifold.AtThreshold:
		return leads + "the threshold at " + at
	case manifold.AtSwitch:
		return leads + "the escaping part of a switch, at " + at
	case manifold.Negative:
		if arm.Kind == manifold.Stable {
			return "comes in from negative values at " + at
		}
		return "jumps to a negative density from " + at
	case manifold.TooLong:
		return "winds on, and is cut off at " + at
	case manifold.Stopped:
		return "cannot be followed beyond " + at + ": " + arm.Reason
	}
	if arm.Kind == manifold.Stable {
		return "comes from far away"
	}
	return "goes far away"
}

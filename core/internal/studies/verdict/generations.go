package verdict

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/orbit"
	"saltus/core/internal/sweep"
)

// mapSentence is the verdict on a motion whose returns are generations.
func mapSentence(s *lab.Setting, v *Result, r *sweep.Result) string {
	var parts []string
	for _, d := range v.Dying {
		parts = append(parts, dyingSentence(s, d))
	}
	left := slices.ContainsFunc(r.Trail.Run.Essential, func(i int) bool { return i < s.Model.Declared() && r.Dying>>i&1 == 0 })
	switch {
	case r.Regime == attractor.Periodic && !left && r.Dying != 0:
	case r.Regime == attractor.Periodic:
		parts = append(parts, mapCycleSentence(s, v, r))
	case r.Regime == attractor.Chaotic:
		parts = append(parts, lab.InGenerations(chaosSentence(v, false)))
	case r.Regime == attractor.Quasiperiodic:
		parts = append(parts, "Quasi-periodic: the points never repeat and are not chaotic, as on an invariant circle.")
	default:
		parts = append(parts, lab.InGenerations(r.Outcome.Message))
	}
	return strings.Join(parts, " ")
}

func mapCycleSentence(s *lab.Setting, v *Result, r *sweep.Result) string {
	stability, noun := stabilityOf(v, r), fmt.Sprintf("cycle of period %d", v.Order)
	if v.Order == 1 {
		noun = "fixed point"
	}
	verb, kind, remark := "settles", "a", ""
	if stability != nil {
		kind = map[orbit.Stability]string{orbit.Stable: "a stable", orbit.Neutral: "a neutral", orbit.Unstable: "an unstable"}[*stability]
	}
	switch {
	case v.Motion == continuum:
		verb, kind, remark = "stays", "a neutral", " It is one of a continuum: a start nearby ends on another."
	case v.Motion == flip:
		kind, remark = "a neutral", " It is at a flip, where a cycle of twice the period branches off."
	case stability != nil && *stability == orbit.Unstable:
		verb, remark = "stays", " The start lies on it or leads exactly to it, and a disturbance would lead away."
	}
	if len(v.Dying) > 0 {
		verb = "what is left " + verb
	}
	text := fmt.Sprintf("%s%s on %s %s%s", strings.ToUpper(verb[:1]), verb[1:], kind, noun, pointsWords(s, v, r))
	if v.Orbit != nil {
		text += strings.Replace(multipliersWords(v.Orbit), ",", ":", 1)
	}
	return text + "." + remark
}

// pointsWords gives the state of a fixed point, or the values on a short cycle of one variable.
func pointsWords(s *lab.Setting, v *Result, r *sweep.Result) string {
	// Below this share of its size, a value is what Newton's method has left of zero.
	const zero = 1e-11
	var states [][]float64
	if v.Orbit == nil {
		for k := range v.Order {
			states = append(states, r.Trail.Ago(v.Order-1-k).State())
		}
	} else {
		for k, impulse := range v.Orbit.Impulses {
			if impulse == v.Section {
				states = append(states, v.Orbit.Before[k])
			}
		}
	}
	var words []string
	for _, i := range r.Trail.Run.Essential {
		if i >= s.Model.Declared() || r.Dying>>i&1 == 1 {
			continue
		}
		var values []string
		for _, state := range states {
			value := state[i]
			if max(value, -value) < zero*r.Trail.Run.Scale(i) {
				value = 0
			}
			values = append(values, lab.Digits(value, 4))
		}
		words = append(words, s.Variables[i]+" = "+strings.Join(values, ", "))
	}
	if len(words) == 0 || len(words) > mostNamed || v.Order > mostNamed || v.Order > 1 && len(words) > 1 {
		return ""
	}
	return ", " + strings.Join(words, ", ")
}

// cloudGenerations show the shape of a strange attractor.
const cloudGenerations = 6000

// cloudOf follows a map on from the end of its trail, if that is no cycle and goes on.
func cloudOf(ctx context.Context, s *lab.Setting, r *sweep.Result) *course.Path {
	if s.Model.Generation() < 0 || r.Regime != attractor.Chaotic && r.Regime != attractor.Quasiperiodic || r.Trail.Known() == 0 {
		return nil
	}
	from, run := r.Trail.Ago(0), s.Dynamics.Flow().NewSolver().Runs[0]
	cloud := course.NewSampler(s, from.T-1, from.State(), cloudGenerations)
	run.Resume(r.Trail.Setting, &hybrid.Snapshot{Point: *from, Entry: &hybrid.Entry{Cause: hybrid.NoGuard}}, from.T+cloudGenerations)
	for ctx.Err() == nil {
		switch run.Advance() {
		case hybrid.AtInstant:
			cloud.Instant(&run.Instant)
		case hybrid.AtEnd:
			if run.Outcome.Status != hybrid.OK {
				return nil
			}
			return &cloud.Path
		}
	}
	return nil
}

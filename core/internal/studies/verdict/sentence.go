package verdict

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"saltus/core/internal/attractor"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/sweep"
)

func sentenceOf(s *lab.Setting, v *Result, r *sweep.Result) string {
	if s.CountsGenerations(r.Trail.Section) && r.Trail.Section == s.Section {
		return mapSentence(s, v, r)
	}
	var parts []string
	if section := r.Trail.Section; s.Section >= 0 && section != s.Section {
		silence := poincare.Silence(r.Trail.Run.System, s.Section, r.Trail.Watched() >= 0)
		if r.Trail.Watched() < 0 {
			silence += "; only “" + s.Model.Impulses[section].Text + "” goes on"
		}
		parts = append(parts, "In the long run "+silence+".")
	}
	for _, d := range v.Dying {
		parts = append(parts, dyingSentence(s, d))
	}
	regime := r.Outcome.Message
	switch r.Regime {
	case attractor.Periodic:
		regime = cycleSentence(v, stabilityOf(v, r))
	case attractor.Chaotic:
		regime = chaosSentence(v, r.Trail.Watched() >= 0)
	case attractor.Quasiperiodic:
		regime = "Quasi-periodic: the motion never repeats, but is not chaotic."
	case attractor.Equilibrium:
		regime = restSentence(s, v, r)
	case attractor.None, attractor.Unsettled:
	}
	return strings.Join(append(parts, regime), " ")
}

func dyingSentence(s *lab.Setting, d Decline) string {
	subject := d.Name
	for _, v := range s.Model.Variables {
		if v.Name == d.Name && v.Label != "" {
			subject = fmt.Sprintf("The %s, %s,", strings.TrimPrefix(v.Label, "the "), v.Name)
		}
	}
	if math.IsNaN(float64(d.Growth)) {
		return subject + " dies out."
	}
	return fmt.Sprintf("%s dies out: growth rate %s per %s.", subject, lab.Digits(float64(d.Growth), 3), d.Per)
}

// chaosSentence counts by time where the returns are maxima, which depend on the variable.
func chaosSentence(v *Result, byTime bool) string {
	switch {
	case v.Lyapunov == nil:
		return "Chaotic."
	case byTime:
		return fmt.Sprintf("Chaotic: largest Lyapunov exponent %s per unit time.", lab.Digits(float64(v.Lyapunov.PerTime), 2))
	}
	return fmt.Sprintf("Chaotic: largest Lyapunov exponent %s per return.", lab.Digits(float64(v.Lyapunov.PerReturn), 2))
}

// stabilityOf returns that of the cycle, or nil where it is not known.
func stabilityOf(v *Result, r *sweep.Result) *orbit.Stability {
	switch o := r.Cycle(); {
	case o != nil:
		return new(o.Stability())
	case v.Orbit == nil:
		return nil
	case v.Orbit.Stable:
		return new(orbit.Stable)
	case v.Orbit.Neutral:
		return new(orbit.Neutral)
	}
	return new(orbit.Unstable)
}

func cycleSentence(v *Result, stability *orbit.Stability) string {
	verb, kind, remark := "settles", "an", ""
	if stability != nil {
		kind = map[orbit.Stability]string{orbit.Stable: "a stable", orbit.Neutral: "a neutral", orbit.Unstable: "an unstable"}[*stability]
	}
	switch {
	case v.Motion == continuum:
		verb, kind, remark = "stays", "a neutral", " It is one of a continuum: a start nearby lies on another cycle."
	case v.Motion == flip:
		kind, remark = "a neutral", " It is at a flip, where a cycle of twice the order branches off."
	case stability != nil && *stability == orbit.Unstable:
		verb, remark = "stays", " The start lies on it, and any disturbance would lead away."
	case stability != nil && *stability != orbit.Stable:
		verb = "stays"
	}
	if len(v.Dying) > 0 {
		verb = "what is left " + verb
	}
	text := fmt.Sprintf("%s%s on %s order-%d cycle", strings.ToUpper(verb[:1]), verb[1:], kind, v.Order)
	if v.Orbit != nil {
		// Close to a saddle, the multiplier of a continuum is lost in its error.
		if text += ": period " + lab.Digits(v.Orbit.Period, 4); v.Motion != continuum || *stability == orbit.Neutral {
			text += multipliersWords(v.Orbit)
		}
	}
	return text + "." + remark
}

func multipliersWords(o *cycle.Orbit) string {
	multipliers := o.Multipliers
	if len(multipliers) == 0 {
		return ""
	}
	lead := ", multiplier "
	if len(multipliers) > 1 || o.OnlyLargest {
		lead = ", largest multiplier "
	}
	mu := complex(float64(multipliers[0][0]), float64(multipliers[0][1]))
	switch size := cmplx.Abs(mu); {
	case size < 1e-7 || o.OnlyLargest && o.Bounds != nil:
		return lead + "nearly 0"
	case imag(mu) != 0:
		return fmt.Sprintf("%s%s ± %si", lead, lab.Digits(real(mu), 2), lab.Digits(imag(mu), 2))
	case math.Abs(size-1) < 0.01:
		return lead + lab.Digits(real(mu), 6)
	}
	return lead + lab.Digits(real(mu), 3)
}

func restSentence(s *lab.Setting, v *Result, r *sweep.Result) string {
	text, named := strings.TrimSuffix(r.Outcome.Message, "."), r.Trail.Run.Essential
	if r.Trail.Run.Slides() {
		text = strings.Replace(text, "an equilibrium", "a pseudo-equilibrium on the switch", 1)
	}
	if v.Motion != "" || len(named) == 0 {
		named = withFinalTallies(s, r)
	}
	values := stateWords(s, r, named)
	switch p := r.Point; {
	case v.Motion == finalSize:
		return fmt.Sprintf("%s, with final sizes that depend on the start: %s.", text, values)
	case v.Motion == continuum:
		return fmt.Sprintf("%s, %s. It is one of a continuum: another start ends elsewhere.", text, values)
	case p != nil && p.Repels():
		return fmt.Sprintf("%s, %s. It is unstable: the start lies on it or on its stable manifold, and a disturbance would lead away.", text, values)
	case p != nil && p.SemiStable() && !repelsOnlyBelowZero(r):
		return fmt.Sprintf("%s, %s. It is semi-stable: from the other side the motion leads away.", text, values)
	}
	return fmt.Sprintf("%s, %s.%s%s", text, values, invasionWords(s, r), equilibria.DriftWords(s, r.Rest, r.Trail.Params))
}

// invasionWords names a density that is absent from the start, and would grow at rest.
func invasionWords(s *lab.Setting, r *sweep.Result) string {
	t := r.Trail
	for _, i := range t.Run.Essential {
		if len(t.Run.Forcing) == 0 && t.Run.Density(i) && t.Peak(i) == 0 && r.Judge.Field(t).Growth(i, r.Rest, t.Params) > 0 {
			return fmt.Sprintf(" It is unstable: %s starts at exactly 0, and would grow from any other value.", s.Variables[i])
		}
	}
	return ""
}

// repelsOnlyBelowZero reports whether the far side of a semi-stable rest has a negative density.
func repelsOnlyBelowZero(r *sweep.Result) bool {
	return slices.ContainsFunc(r.Trail.Run.Essential, func(i int) bool {
		return r.Trail.Run.Density(i) && r.Rest[i] == 0 && r.Trail.Peak(i) > 0 && r.Dying>>i&1 == 0
	})
}

// withFinalTallies lists the essential variables and the tallies that have stopped with them.
func withFinalTallies(s *lab.Setting, r *sweep.Result) (variables []int) {
	for i, v := range s.Model.Variables {
		if slices.Contains(r.Trail.Run.Essential, i) || r.Arrived && equilibria.StopsAt(v, r.Rest, r.Trail.Params) {
			variables = append(variables, i)
		}
	}
	return variables
}

// mostNamed bounds the variables whose values a sentence gives.
const mostNamed = 4

func stateWords(s *lab.Setting, r *sweep.Result, variables []int) string {
	var values []string
	for _, i := range variables {
		// Newton's method gives exact zeros; a state that was only followed has the solver's error.
		value, zero := r.Rest[i], 1e-6
		if r.Point != nil {
			zero = 1e-14
		}
		if math.Abs(value) < zero*r.Trail.Run.Scale(i) {
			value = 0
		}
		values = append(values, s.Variables[i]+" = "+lab.Digits(value, 4))
	}
	if len(values) > mostNamed {
		values = append(values[:mostNamed], "and so on")
	}
	return strings.Join(values, ", ")
}

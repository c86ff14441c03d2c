package study

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"strconv"
	"strings"

	"saltus/core/internal/attractor"
	"saltus/core/internal/equilibrium"
	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

func solveVerdict(ctx context.Context, s *setting) (*Verdict, error) {
	v := &Verdict{Names: s.names(), Dying: []Decline{}}
	err := s.settle(ctx, defaultVerdictReturns, func(r *sweep.Result, keep int) error {
		v.Status, v.Regime, v.Order = string(r.Outcome.Status), string(r.Regime), r.Order
		v.Section, v.Rest = s.sectionOf(r.Trail.Section), r.Rest
		if o := r.Cycle(); o != nil {
			m, _ := r.Judge.Map(r.Trail)
			v.Orbit = new(s.orbitOf(m, o, s.request.Path))
		}
		for i, name := range s.header.Variables {
			if r.Dying>>i&1 == 1 {
				v.Dying = append(v.Dying, s.decline(r, i, name))
			}
		}
		v.Statistics, v.Lyapunov = s.statistics(r, keep), s.largestExponent(ctx, r, keep)
		v.Sentence = s.sentence(v, r)
		return nil
	})
	v.Header = s.header
	return v, err
}

// names lists the variables and then the named quantities.
func (s *setting) names() []string {
	names := append([]string{}, s.header.Variables...)
	for _, q := range s.model.Quantities {
		names = append(names, q.Name)
	}
	return names
}

func (s *setting) statistics(r *sweep.Result, returns int) *Statistics {
	r.Cycle()
	measured := r.Judge.Measure(r.Trail, r.Fate, returns)
	if measured == nil {
		return nil
	}
	statistics := &Statistics{Rates: measured.Rates, Mean: measured.Mean, Peak: measured.Peak, Gain: measured.Gain}
	for i, rate := range measured.Rates {
		if len(s.model.Impulses[i].Jumps) > 0 {
			statistics.ImpulseRate += Number(rate)
		}
	}
	return statistics
}

func (s *setting) decline(r *sweep.Result, variable int, name string) Decline {
	switch o := r.Cycle(); {
	case o != nil:
		return Decline{name, Number(o.Growth(variable)), "cycle"}
	case r.Regime == attractor.Equilibrium:
		field := equilibrium.NewField(s.model, []int{variable})
		return Decline{name, Number(field.Growth(r.Rest, r.Trail.Params)), "unit time"}
	}
	return Decline{name, Number(r.Trail.Growth(variable, r.Order)), "return"}
}

func digits(v float64, significant int) string {
	if v == 0 {
		return "0"
	}
	text := strconv.FormatFloat(v, 'g', significant, 64)
	if math.Abs(v) >= 1 && math.Abs(v) < 1e6 && strings.Contains(text, "e") {
		text = strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strings.Replace(text, "-", "−", 1)
}

func (s *setting) sentence(v *Verdict, r *sweep.Result) string {
	var parts []string
	if s.section >= 0 && r.Trail.Section != s.section {
		parts = append(parts, fmt.Sprintf("In the long run %s; only “%s” goes on.",
			poincare.Silence(r.Trail.Run.System, s.section, false), s.model.Impulses[r.Trail.Section].Text))
	}
	for _, d := range v.Dying {
		parts = append(parts, s.dyingSentence(d))
	}
	lead := "Settles"
	if len(v.Dying) > 0 {
		lead = "What is left settles"
	}
	var regime string
	switch r.Regime {
	case attractor.Periodic:
		if neutral(v) {
			// Nothing draws the motion to such a cycle.
			lead = strings.NewReplacer("Settles", "Stays", "settles", "stays").Replace(lead)
		}
		regime = lead + " on " + cycleWords(v)
	case attractor.Chaotic:
		if regime = "Chaotic."; v.Lyapunov != nil && v.Lyapunov.PerReturn > 0 {
			regime = fmt.Sprintf("Chaotic: largest Lyapunov exponent %s per return.", digits(float64(v.Lyapunov.PerReturn), 2))
		}
	case attractor.Quasiperiodic:
		regime = "Quasi-periodic: the motion never repeats, but is not chaotic."
	case attractor.Equilibrium:
		regime = strings.TrimSuffix(r.Outcome.Message, ".")
		if r.Trail.Run.Slides() {
			regime = strings.Replace(regime, "an equilibrium", "a pseudo-equilibrium on the switch", 1)
		}
		regime = fmt.Sprintf("%s, %s.", regime, s.stateWords(r))
	case attractor.None:
		regime = r.Outcome.Message
	case attractor.Unsettled:
		if regime = r.Outcome.Message; regime == "" {
			regime = fmt.Sprintf("Not settled yet, after %d returns.", r.Trail.Returns)
		}
	}
	return strings.Join(append(parts, regime), " ")
}

func (s *setting) dyingSentence(d Decline) string {
	subject := d.Name
	for _, v := range s.model.Variables {
		if v.Name == d.Name && v.Label != "" {
			subject = fmt.Sprintf("The %s, %s,", strings.TrimPrefix(v.Label, "the "), v.Name)
		}
	}
	if math.IsNaN(float64(d.Growth)) {
		return subject + " dies out."
	}
	return fmt.Sprintf("%s dies out: growth rate %s per %s.", subject, digits(float64(d.Growth), 3), d.Per)
}

// neutral reports whether a cycle neither attracts nor repels. Newton's method finds no orbit among
// a continuum of them, and then the exponent tells.
func neutral(v *Verdict) bool {
	if o := v.Orbit; o != nil {
		return len(o.Multipliers) > 0 && math.Abs(math.Hypot(float64(o.Multipliers[0][0]), float64(o.Multipliers[0][1]))-1) < 1e-6
	}
	return v.Lyapunov != nil && math.Abs(float64(v.Lyapunov.PerReturn)) < 1e-6
}

func cycleWords(v *Verdict) string {
	o := v.Orbit
	if o == nil && neutral(v) {
		return fmt.Sprintf("a neutral order-%d cycle, which neither attracts nor repels its neighbours.", v.Order)
	}
	if o == nil {
		return fmt.Sprintf("an order-%d cycle.", v.Order)
	}
	kind, multiplier := "a stable", ""
	if len(o.Multipliers) > 0 {
		mu := complex(float64(o.Multipliers[0][0]), float64(o.Multipliers[0][1]))
		switch {
		case neutral(v):
			kind = "a neutral"
		case cmplx.Abs(mu) > 1:
			kind = "an unstable"
		}
		multiplier = ", multiplier " + multiplierWords(mu)
		if len(o.Multipliers) > 1 {
			multiplier = ", largest" + multiplier[1:]
		}
	}
	return fmt.Sprintf("%s order-%d cycle: period %s%s.", kind, o.Order, digits(o.Period, 4), multiplier)
}

func multiplierWords(mu complex128) string {
	switch size := cmplx.Abs(mu); {
	case size < 1e-7:
		return "nearly 0"
	case imag(mu) != 0:
		return fmt.Sprintf("%s ± %si", digits(real(mu), 2), digits(imag(mu), 2))
	case math.Abs(size-1) < 0.01:
		return digits(real(mu), 6)
	}
	return digits(real(mu), 3)
}

// mostNamed bounds the variables whose values a sentence gives.
const mostNamed = 4

func (s *setting) stateWords(r *sweep.Result) string {
	var values []string
	for _, i := range r.Trail.Run.Essential {
		value := r.Rest[i]
		if math.Abs(value) < 1e-6*r.Trail.Run.Scale(i) {
			value = 0
		}
		values = append(values, s.header.Variables[i]+" = "+digits(value, 4))
	}
	if len(values) > mostNamed {
		values = append(values[:mostNamed], "and so on")
	}
	return strings.Join(values, ", ")
}

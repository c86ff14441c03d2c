package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/attractor"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/orbit"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/sweep"
)

const (
	unclear = "The long run is not clear yet."
	fragile = ", but a small push could upset that"
)

// Ending says in everyday words why a run with this status could not go on.
func Ending(status string) string {
	switch hybrid.Status(status) {
	case hybrid.Zeno:
		return "Sudden changes come ever faster, until they pile up."
	case hybrid.Sliding:
		return "Gets caught where the rules change, and cannot be followed."
	case hybrid.Blowup:
		return "Runs away beyond what can be computed."
	case hybrid.Undefined:
		return "Reaches a point where the model gives no answer."
	case hybrid.Stopped:
		return "Ends by the model’s own rule."
	default:
		return "Could not be followed to the end."
	}
}

// plainOf is the verdict without terms of art. It claims nothing that the sentence does not.
func plainOf(s *lab.Setting, v *Result, r *sweep.Result) string {
	p := plainTeller{s, v, r}
	var fate string
	switch r.Regime {
	case attractor.Periodic:
		fate = p.cycle()
	case attractor.Equilibrium:
		fate = p.rest()
	case attractor.Chaotic:
		fate = "keeps changing irregularly, and tiny differences grow"
	case attractor.Quasiperiodic:
		fate = "keeps swinging in an orderly way, with no exact repeat found"
	default:
		return p.withoutAttractor()
	}
	survives := func(i int) bool { return i < s.Model.Declared() && r.Dying>>i&1 == 0 }
	switch {
	case len(v.Dying) == 0:
		return strings.ToUpper(fate[:1]) + fate[1:] + "."
	case slices.ContainsFunc(r.Trail.Run.Essential, survives):
		return fading(v.Dying) + "; what is left " + fate + "."
	case strings.HasSuffix(fate, fragile):
		return fading(v.Dying) + fragile + "."
	}
	return fading(v.Dying) + "."
}

// plainTeller puts the fate of one trajectory into everyday words.
type plainTeller struct {
	*lab.Setting
	verdict *Result
	found   *sweep.Result
}

func (p plainTeller) withoutAttractor() string {
	switch p.found.Motion {
	case attractor.Heteroclinic:
		return "Moves from one near standstill to the next, pausing ever longer."
	case attractor.GrowingSwings:
		return "Swings ever more widely."
	case attractor.GeometricGrowth:
		return "Runs away, growing by a steady factor."
	case attractor.UnboundedGrowth:
		return "Keeps growing in size, without limit."
	case attractor.Depletion:
		return "Drops through zero, and keeps falling."
	}
	if status := p.found.Outcome.Status; p.found.Regime == attractor.None && status != hybrid.Limit {
		return Ending(string(status))
	}
	return unclear
}

func (p plainTeller) rest() string {
	r := p.found
	text := "comes to rest" + p.apartFrom(func(i int) bool {
		v := p.Model.Variables[i]
		return !equilibria.StopsAt(v, r.Rest, r.Trail.Params) || v.Rate != nil && v.Rate.Uses&expr.UsesTime != 0
	})
	switch point := r.Point; {
	case p.verdict.Motion == finalSize, p.verdict.Motion == continuum:
		return text + ", at values that depend on the start"
	case point != nil && (point.Repels() || point.SemiStable() && !repelsOnlyBelowZero(r)), invasionWords(p.Setting, r) != "":
		return text + fragile
	}
	return text
}

// apartFrom names the tallies that move, of which the regime says nothing.
func (p plainTeller) apartFrom(moves func(variable int) bool) string {
	var names []string
	for i, name := range p.Variables[:p.Model.Declared()] {
		if !slices.Contains(p.found.Trail.Run.Essential, i) && moves(i) {
			names = append(names, name)
		}
	}
	if names == nil {
		return ""
	}
	return ", apart from " + listed(names)
}

func (p plainTeller) cycle() string {
	stability, text := stabilityOf(p.verdict, p.found), p.rhythm()
	// Only what attracts is settled into.
	verb := "keeps to "
	if stability != nil && *stability == orbit.Stable && p.verdict.Motion == "" {
		verb = "settles into "
	}
	switch {
	case p.verdict.Motion == continuum:
		return verb + text + ", on a course set by the start"
	case stability != nil && *stability == orbit.Unstable:
		return verb + text + fragile
	}
	return verb + text
}

func (p plainTeller) rhythm() string {
	v := p.verdict
	generations := p.CountsGenerations(p.found.Trail.Section)
	switch {
	case p.level():
		return "a steady state" + p.apartFrom(func(i int) bool { return v.Statistics.Gain[i] != 0 })
	case generations && v.Order == 1:
		return "the same values at every step" + p.apartFrom(func(i int) bool { return v.Statistics == nil || v.Statistics.Gain[i] != 0 })
	case generations:
		return fmt.Sprintf("a pattern that repeats every %d steps", v.Order)
	case v.Orbit == nil, len(v.Dying) > 0:
		// After the news of what fades, the timing would make the line too long.
		return "a steady rhythm"
	}
	period, unit := lab.Digits(v.Orbit.Period, 3), "time unit"
	if p.Model.Generation() >= 0 {
		period, unit = lab.Digits(v.Orbit.Period, 9), "step"
	}
	every := "every " + period + " " + unit + "s"
	if period == "1" {
		every = "every " + unit
	}
	switch jumps := p.jumps(); jumps {
	case 0:
		return "a steady rhythm that repeats " + every
	case 1:
		return "a steady rhythm: one jump " + every
	default:
		return fmt.Sprintf("a steady rhythm: %d jumps %s", jumps, every)
	}
}

// level reports whether a clock ticks over a flow that stands still, which is a cycle only in name.
func (p plainTeller) level() bool {
	// The steps' errors leave a ripple of several times the usual tolerance.
	const flat = 1e-7
	t, s := p.found.Trail, p.verdict.Statistics
	if s == nil || p.verdict.Section < 0 || p.Model.Impulses[t.Section].Clock == nil || p.Model.Generation() >= 0 {
		return false
	}
	return len(t.Run.Essential) > 0 && !slices.ContainsFunc(t.Run.Essential, func(i int) bool {
		return i < p.Model.Declared() && p.found.Dying>>i&1 == 0 && !(s.Peak[i]-s.Mean[i] <= flat*math.Abs(s.Peak[i]))
	})
}

// jumps counts those of one cycle. It is 0 if some coincide, since a plot shows them as one.
func (p plainTeller) jumps() int {
	v := p.verdict
	if v.Statistics == nil || slices.Contains(v.Orbit.FlightTimes, 0) {
		return 0
	}
	count := float64(v.Statistics.ImpulseRate) * v.Orbit.Period
	if !(math.Abs(count-math.Round(count)) < 0.01) {
		return 0
	}
	return int(math.Round(count))
}

// fading does not say "dies out", since a variable need not be alive.
func fading(dying []Decline) string {
	var names []string
	for _, d := range dying {
		names = append(names, d.Name)
	}
	if len(names) == 1 {
		return names[0] + " fades to zero"
	}
	return listed(names) + " fade to zero"
}

func listed(names []string) string {
	switch last := len(names) - 1; {
	case last == 0:
		return names[0]
	case last >= mostTold:
		return fmt.Sprintf("%s and %d others", names[0], last)
	default:
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
}

package verdict

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/studies/ensemble"
)

// random is the regime of a model whose paths differ.
const random = "random"

// judge speaks of the ensemble of a random model, and of the one trajectory of any other.
func judge(ctx context.Context, s *lab.Setting) (*Result, error) {
	if s.Model.Kinds()&model.Random == 0 {
		ignore(s, s.Options.Only(ensemble.Options()...), "only for a random model")
		return solve(ctx, s)
	}
	ignore(s, s.Options.Only(returns().Options()...), "only for a model that is not random")
	e, err := ensemble.Summarize(ctx, s)
	if err != nil {
		return nil, err
	}
	v := &Result{Status: "ok", Regime: random, Section: -1, Names: s.Names(), Dying: []Decline{}, Ensemble: e}
	if e.Final.Paths == 0 {
		v.Status = e.Endings[0].Status
	}
	for _, g := range e.Growth {
		if g.Dying {
			v.Dying = append(v.Dying, Decline{Name: g.Name, Growth: lab.Number(g.Rate), Per: "unit time"})
		}
	}
	t := teller{s, e}
	v.Plain, v.Sentence = t.plain(v.Dying), t.sentence()
	return v, nil
}

// teller puts an ensemble into words.
type teller struct {
	*lab.Setting
	ensemble *ensemble.Summary
}

// The sentence tells of so many variables, chances and impulses at most.
const mostTold = 3

// plain says the most telling thing in everyday words. It speaks only of the paths that were followed.
func (t teller) plain(dying []Decline) string {
	e := t.ensemble
	switch {
	case e.Final.Paths == 0:
		return "No run could be followed to the end."
	case e.Paths == 1:
		return "Chance plays a part, and one run cannot show how much."
	case e.Final.Paths < e.Paths:
		return "Chance plays a part, and some runs could not be followed to the end."
	case len(dying) > 0:
		return "Chance plays a part, but on average " + strings.Replace(fading(dying), " to zero", " toward zero", 1) + "."
	}
	for _, c := range e.Telling() {
		if c.Event == ensemble.Extinction && c.Level == 0 && c.Chance > 0 {
			return fmt.Sprintf("Chance plays a part: %s ends at zero in %s.", c.Name, runsWords(c))
		}
	}
	if slices.Equal(e.Final.Low, e.Final.High) {
		return "Chance plays a part, but most runs end alike."
	}
	return "Chance plays a part: the outcome differs from run to run."
}

func runsWords(c ensemble.Chance) string {
	switch {
	case c.Chance == 1:
		return "every run tried"
	case c.Low > 0.5:
		return "most runs"
	}
	return "some runs"
}

func (t teller) sentence() string {
	e := t.ensemble
	lead := fmt.Sprintf("From %s random paths up to t = %s:", lab.Grouped(float64(e.Paths)), lab.Digits(e.Until, 6))
	if e.Paths == 1 {
		lead = fmt.Sprintf("From only one random path up to t = %s:", lab.Digits(e.Until, 6))
	}
	return lead + " " + strings.Join(slices.Concat(t.endings(), t.declines(), t.chances(), t.finals(), t.impulses()), "; ") + "."
}

func (t teller) endings() (clauses []string) {
	for _, e := range t.ensemble.Endings {
		switch e.Status {
		case "ok":
		case "stopped":
			clauses = append(clauses, fmt.Sprintf("the model stops %s, on average at t = %s", shareOf(e.Share, e.ShareError), lab.Digits(float64(e.Time), 3)))
		default:
			clauses = append(clauses, fmt.Sprintf("the end is not reached by %s (%s)", shareOf(e.Share, e.ShareError), e.Status))
		}
	}
	return clauses
}

func (t teller) declines() (clauses []string) {
	for _, g := range t.ensemble.Growth {
		if g.Dying {
			clauses = append(clauses, fmt.Sprintf("%s is dying out, with a stochastic growth rate of %s per unit time", g.Name, withError(g.Rate, float64(g.Error))))
		}
	}
	return clauses
}

// chances tells those asked for, and of the others extinction, and an outbreak that is a matter of chance.
func (t teller) chances() (clauses []string) {
	for _, c := range t.ensemble.Telling() {
		level, share := lab.Digits(c.Level, 4), shareOf(c.Chance, c.Error)
		switch {
		case c.Event == ensemble.Extinction && c.Level == 0:
			clauses = append(clauses, fmt.Sprintf("%s has died out in %s", c.Name, share))
		case c.Event == ensemble.Extinction:
			clauses = append(clauses, fmt.Sprintf("%s ends at or below %s in %s", c.Name, level, share))
		case c.Event == ensemble.Outbreak && (c.Set || c.Chance > 0.01 && c.Chance < 0.99):
			clauses = append(clauses, fmt.Sprintf("%s reaches %s at some time in %s", c.Name, level, share))
		case c.Set:
			clauses = append(clauses, fmt.Sprintf("%s falls to %s at some time in %s", c.Name, level, share))
		}
	}
	return clauses
}

func (t teller) finals() []string {
	f, ranges := t.ensemble.Final, []string(nil)
	for i, name := range t.Variables {
		dying := slices.ContainsFunc(t.ensemble.Growth, func(g ensemble.Growth) bool { return g.Name == name && g.Dying })
		low, high := lab.Digits(f.Low[i], 3), lab.Digits(f.High[i], 3)
		switch {
		case f.Paths == 0 || dying || len(ranges) == mostTold:
		case low == high:
			ranges = append(ranges, name+" at "+low)
		default:
			ranges = append(ranges, fmt.Sprintf("%s from %s to %s", name, low, high))
		}
	}
	among := "nine in ten"
	if f.Paths < t.ensemble.Paths {
		among = "nine in ten of the others"
	}
	if ranges == nil {
		return nil
	}
	return []string{fmt.Sprintf("%s end with %s", among, strings.Join(ranges, ", "))}
}

// impulses tells of thresholds. Clocks are known beforehand, and random impulses may be the whole of the motion.
func (t teller) impulses() (clauses []string) {
	for i, fired := range t.ensemble.Impulses {
		switch impulse := t.Model.Impulses[i]; {
		case impulse.Threshold == nil || impulse.Stops || len(clauses) == mostTold:
		case fired.Share == 0:
			clauses = append(clauses, fmt.Sprintf("“%s” fires in no path", fired.Text))
		case fired.Share == 1:
			clauses = append(clauses, fmt.Sprintf("“%s” fires %s times on average", fired.Text, lab.Digits(fired.Count, 3)))
		default:
			clauses = append(clauses, fmt.Sprintf("“%s” fires in %s", fired.Text, shareOf(fired.Share, fired.ShareError)))
		}
	}
	return clauses
}

func shareOf(share float64, err lab.Number) string {
	switch share {
	case 0:
		return "no path"
	case 1:
		return "every path"
	}
	return strings.Replace(withError(100*share, 100*float64(err)), " ±", "% ±", 1) + "% of paths"
}

// withError writes a value to the place of the leading digits of its standard error.
func withError(value, err float64) string {
	if !(err > 1e-6*math.Abs(value)) {
		return lab.Digits(value, 4)
	}
	// An error that begins with 1 needs a second digit.
	place := math.Floor(math.Log10(err / 1.95))
	if place < -8 || place > 5 {
		return lab.Digits(value, 4) + " ± " + lab.Digits(err, 2)
	}
	decimals := int(max(-place, 0))
	return strings.Replace(fmt.Sprintf("%.*f ± %.*f", decimals, value, decimals, err), "-", "−", 1)
}

// ignore warns of options that were given in vain.
func ignore(s *lab.Setting, given option.Values, reason string) {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		s.Warn(fmt.Sprintf("option: The verdict takes the option %s %s, so that is ignored.", name, reason))
	}
}

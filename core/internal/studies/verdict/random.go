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
	v.Sentence = teller{s, e}.sentence()
	return v, nil
}

// teller puts an ensemble into words.
type teller struct {
	*lab.Setting
	ensemble *ensemble.Summary
}

// A sentence tells of so many variables, chances and impulses at most.
const mostTold = 3

func (t teller) sentence() string {
	e := t.ensemble
	lead := fmt.Sprintf("The model is random, so this describes %s paths up to t = %s.", lab.Grouped(float64(e.Paths)), lab.Digits(e.Until, 6))
	if e.Paths == 1 {
		lead = fmt.Sprintf("The model is random, and this describes only one path, up to t = %s.", lab.Digits(e.Until, 6))
	}
	return strings.Join(slices.Concat([]string{lead}, t.endings(), t.declines(), t.chances(), t.finals(), t.impulses()), " ")
}

func (t teller) endings() (sentences []string) {
	for _, e := range t.ensemble.Endings {
		switch e.Status {
		case "ok":
		case "stopped":
			sentences = append(sentences, fmt.Sprintf("The model stops %s, on average at t = %s.", shareOf(e.Share, e.ShareError), lab.Digits(float64(e.Time), 3)))
		default:
			sentences = append(sentences, fmt.Sprintf("The end is not reached by %s (%s).", shareOf(e.Share, e.ShareError), e.Status))
		}
	}
	return sentences
}

func (t teller) declines() (sentences []string) {
	for _, g := range t.ensemble.Growth {
		if g.Dying {
			sentences = append(sentences, fmt.Sprintf("%s is dying out, with a stochastic growth rate of %s per unit time.", g.Name, withError(g.Rate, float64(g.Error))))
		}
	}
	return sentences
}

// chances tells those asked for, and of the others only extinction: the usual level of an outbreak may be no harm.
func (t teller) chances() (sentences []string) {
	for _, c := range t.ensemble.Telling() {
		level, share := lab.Digits(c.Level, 4), shareOf(c.Chance, c.Error)
		switch {
		case c.Event == ensemble.Extinction && c.Level == 0:
			sentences = append(sentences, fmt.Sprintf("%s has died out in %s.", c.Name, share))
		case c.Event == ensemble.Extinction:
			sentences = append(sentences, fmt.Sprintf("%s ends at or below %s in %s.", c.Name, level, share))
		case c.Set && c.Event == ensemble.Outbreak:
			sentences = append(sentences, fmt.Sprintf("%s reaches %s at some time in %s.", c.Name, level, share))
		case c.Set:
			sentences = append(sentences, fmt.Sprintf("%s falls to %s at some time in %s.", c.Name, level, share))
		}
	}
	return sentences
}

func (t teller) finals() []string {
	f, ranges := t.ensemble.Final, []string(nil)
	for i, name := range t.Variables {
		dying := slices.ContainsFunc(t.ensemble.Growth, func(g ensemble.Growth) bool { return g.Name == name && g.Dying })
		low, high := lab.Digits(f.Low[i], 3), lab.Digits(f.High[i], 3)
		switch {
		case f.Paths == 0 || dying || len(ranges) == mostTold:
		case low == high:
			ranges = append(ranges, name+" is "+low)
		default:
			ranges = append(ranges, fmt.Sprintf("%s is between %s and %s", name, low, high))
		}
	}
	among := "nine paths of ten"
	if f.Paths < t.ensemble.Paths {
		among = "nine of ten paths that reach it"
	}
	if ranges == nil {
		return nil
	}
	return []string{fmt.Sprintf("At the end, in %s, %s.", among, strings.Join(ranges, "; "))}
}

// impulses tells of thresholds. Clocks are known beforehand, and random impulses may be the whole of the motion.
func (t teller) impulses() (sentences []string) {
	for i, fired := range t.ensemble.Impulses {
		switch impulse := t.Model.Impulses[i]; {
		case impulse.Threshold == nil || impulse.Stops || len(sentences) == mostTold:
		case fired.Share == 0:
			sentences = append(sentences, fmt.Sprintf("“%s” fires in no path.", fired.Text))
		default:
			sentences = append(sentences, fmt.Sprintf("“%s” fires in %s, on average %s times and first at t = %s.", fired.Text,
				shareOf(fired.Share, fired.ShareError), lab.Digits(fired.Count/fired.Share, 3), lab.Digits(float64(fired.FirstTime), 3)))
		}
	}
	return sentences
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
	digits := func(v float64) string { return lab.Digits(v, max(int(math.Floor(math.Log10(math.Abs(v)))-place)+1, 1)) }
	return digits(value) + " ± " + digits(err)
}

// ignore warns of options that were given in vain.
func ignore(s *lab.Setting, given option.Values, reason string) {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		s.Warn(fmt.Sprintf("option: The verdict takes the option %s %s, so that is ignored.", name, reason))
	}
}

package sensitivity

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/influence"
	"saltus/core/internal/lab"
)

// countGaps puts the commonest reason first.
func (c *Census) countGaps(outcomes []outcome) {
	for _, o := range outcomes {
		if !math.IsNaN(o.value) {
			continue
		}
		i := slices.IndexFunc(c.Gaps, func(g Gap) bool { return g.Reason == o.gap })
		if i < 0 {
			i, c.Gaps = len(c.Gaps), append(c.Gaps, Gap{Reason: o.gap})
		}
		c.Gaps[i].Count++
		c.Missing++
	}
	slices.SortStableFunc(c.Gaps, func(a, b Gap) int { return b.Count - a.Count })
}

// passOnWarnings gives the first of each kind, and says how many runs had one.
func (s sampling) passOnWarnings(outcomes []outcome) {
	var firsts []string
	counts := map[string]int{}
	for _, o := range outcomes {
		var seen []string
		for _, warning := range o.warnings {
			kind, _, _ := strings.Cut(warning, ": ")
			if slices.Contains(seen, kind) {
				continue
			}
			seen = append(seen, kind)
			if counts[kind]++; counts[kind] == 1 {
				firsts = append(firsts, warning)
			}
		}
	}
	for _, warning := range firsts {
		kind, sentence, _ := strings.Cut(warning, ": ")
		s.Warn(fmt.Sprintf("%s: %s of %s had a warning such as this. %s", kind, lab.Grouped(float64(counts[kind])), s.result.runs(), sentence))
	}
}

// warnOfGaps says how many there are, why, where, and what is made of them. With too many, there are no indices.
func (s sampling) warnOfGaps() {
	r := s.result
	if r.Missing == 0 {
		return
	}
	said := fmt.Sprintf("In %s of %s, %s has no value: %s.%s ", lab.Grouped(float64(r.Missing)), r.runs(), r.Of, r.reasons(), s.whereGapsLie())
	switch left := r.Runs - r.Missing; {
	case r.Method == PRCC && left < influence.FewestRanked(len(s.varied)), r.Method == Sobol && left < r.Missing:
		s.giveUp("gaps", said+"Too few are left for indices. Choose other ranges or another measure.")
	case r.Method == PRCC:
		s.Warn("gaps: " + said + "The coefficients describe only the settings that have a value, and not the whole ranges.")
	default:
		s.Warn("gaps: " + said + "Those runs count as the mean of the rest, so a parameter that decides whether there is a value gets a share for that.")
	}
}

func (c *Census) reasons() string {
	const most = 3
	if len(c.Gaps) == 1 {
		return c.Gaps[0].Reason
	}
	var parts []string
	for _, g := range c.Gaps[:min(len(c.Gaps), most)] {
		parts = append(parts, fmt.Sprintf("%s (%s)", g.Reason, lab.Grouped(float64(g.Count))))
	}
	if len(c.Gaps) > most {
		parts = append(parts, "and others")
	}
	return strings.Join(parts, "; ")
}

func (s sampling) whereGapsLie() string {
	// Standard errors that chance does not give to any of 64 names.
	const beyondChance = 4
	points, values := s.independent()
	var places []string
	for j, e := range s.varied {
		if leaning := influence.Leaning(points, values, j); leaning > beyondChance {
			places = append(places, e.Name+" is high")
		} else if leaning < -beyondChance {
			places = append(places, e.Name+" is low")
		}
	}
	if places == nil {
		return ""
	}
	return " That is commoner where " + listed(places) + "."
}

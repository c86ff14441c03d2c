package optimize

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab"
)

func said[T ~float64](v T) string { return lab.Digits(float64(v), 5) }

func equalities(names []string, values map[string]float64, suffix string, digits int) string {
	var parts []string
	for _, name := range names {
		parts = append(parts, name+suffix+" = "+lab.Digits(values[name], digits))
	}
	return strings.Join(parts, ", ")
}

func (r *Result) inWords(values map[string]float64, digits int) string {
	return equalities(r.Names(), values, "", digits)
}

func (r *Result) findings() []string {
	switch r.Status {
	case NoValue:
		return []string{fmt.Sprintf("None of the %s settings tried has a value: %s.", lab.Grouped(float64(r.Samples)), r.reasons())}
	case Infeasible:
		var misses []string
		for _, c := range r.Constraints {
			if !c.Holds {
				misses = append(misses, fmt.Sprintf("%s fails by %s", c.Text, said(math.Abs(float64(c.Left-c.Right)))))
			}
		}
		return slices.Concat([]string{
			"No setting was found that meets the constraints.",
			fmt.Sprintf("The closest is %s, where %s.", r.inWords(r.Closest.Values, 7), strings.Join(misses, " and ")),
		}, r.ofCuts(), r.ofGaps())
	}
	extreme := "least"
	if r.Goal == Maximize.Name {
		extreme = "greatest"
	}
	answer := fmt.Sprintf("The %s %s found is %s, at %s.", extreme, r.Measure, lab.Digits(float64(r.Objective), 7), r.inWords(r.Best, mostDigits))
	return slices.Concat([]string{answer}, r.ofLimits(), r.ofCuts(), r.ofOthers(), r.ofLongRun(), r.ofChance(), r.ofTrade(), r.ofGaps())
}

func (r *Result) ofLimits() (list []string) {
	if r.Erratic {
		list = append(list, fmt.Sprintf("There %s changes erratically with the setting, as in chaos, so the best owes something to luck.", r.Measure))
	}
	for _, c := range r.Constraints {
		if c.Binds {
			list = append(list, fmt.Sprintf("The constraint %s binds.", c.Text))
		}
	}
	edges := map[string][]string{}
	for _, v := range r.Varied {
		switch edges[v.Edge] = append(edges[v.Edge], v.Name); {
		case v.Bound != "":
			list = append(list, fmt.Sprintf("The %s bound of %s binds, so a wider range may do better.", v.Bound, v.Name))
		case v.Plateau != nil && v.Plateau[0] == v.From && v.Plateau[1] == v.To:
			list = append(list, fmt.Sprintf("The best lies on a plateau: %s makes no difference there.", v.Name))
		case v.Plateau != nil:
			list = append(list, fmt.Sprintf("The best lies on a plateau: any %s from %s to %s is as good.", v.Name, said(v.Plateau[0]), said(v.Plateau[1])))
		}
	}
	if names := edges["jump"]; names != nil {
		list = append(list, fmt.Sprintf("The best lies on an edge: the least error in %s can make %s jump. Leave a margin.", strings.Join(names, " or "), r.Measure))
	}
	if names := edges["gap"]; names != nil {
		list = append(list, fmt.Sprintf("The best lies on an edge: the least error in %s can lead to settings that have no value. Leave a margin.", strings.Join(names, " or ")))
	}
	return list
}

func (r *Result) ofCuts() []string {
	if r.CutShort == nil {
		return nil
	}
	var losses []string
	for _, part := range r.CutShort {
		losses = append(losses, map[string]string{
			CutOptimum: "a slightly better setting may exist", CutPlateau: "the plateau may reach a little farther",
			CutTradeOff: "points of the trade-off may be a little off", CutBifurcation: "a bifurcation is located only roughly",
			CutRivals: "fewer other starts were tried",
		}[part])
	}
	return []string{"Some settings take very long to settle, as next to a bifurcation, so the search was cut short there: " +
		strings.Join(losses, ", and ") + ". The option exhaustive takes it to the end."}
}

func (r *Result) ofOthers() []string {
	if len(r.Others) == 0 {
		return nil
	}
	next := r.Others[0]
	if next.Tied {
		return []string{fmt.Sprintf("The best is not unique: %s is as good.", r.inWords(next.Values, 5))}
	}
	return []string{fmt.Sprintf("The next best local optimum is %s, at %s.", said(next.Objective), r.inWords(next.Values, 5))}
}

func (r *Result) ofLongRun() []string {
	long := r.LongRun
	if long == nil {
		return nil
	}
	if long.Attractor == "not settled" {
		return []string{"At the best setting the motion has not settled, as happens next to a bifurcation."}
	}
	first := "In the long run: " + long.Attractor
	if mu := long.Multiplier; mu[1] == 0 && !math.IsNaN(float64(mu[0])) {
		first += ", multiplier " + lab.Digits(float64(mu[0]), 3)
	} else if size := math.Hypot(float64(mu[0]), float64(mu[1])); !math.IsNaN(size) {
		first += ", multipliers of modulus " + lab.Digits(size, 3)
	}
	list := []string{first + "."}
	for _, b := range long.Bifurcations {
		list = append(list, fmt.Sprintf("A bifurcation lies near, at about %s = %s. Beyond it: %s.", b.Name, lab.Digits(b.Value, 4), b.Beyond))
	}
	if len(long.Bifurcations) == 0 {
		list[0] += fmt.Sprintf(" No bifurcation was seen within %.0f%% of the ranges.", 100*nearby)
	}
	switch {
	case long.Many:
		return append(list, "Other starts lead to many other attractors, perhaps a continuum, so the best policy depends on the start.")
	case len(long.Rivals) == 0 && long.Starts > 0:
		list = append(list, fmt.Sprintf("None of %d other starts led to another attractor.", long.Starts))
	}
	for _, rival := range long.Rivals {
		list = append(list, fmt.Sprintf("The setting has another attractor (%s), reached from %d of %d other starts, such as %s. There %s.", rival.Attractor, rival.Count,
			long.Starts, equalities(slices.Sorted(maps.Keys(rival.Start)), rival.Start, "(0)", 3), r.again(rival.Recheck)))
	}
	return list
}

func (r *Result) again(c Recheck) string {
	text := r.Measure + " is " + said(c.Objective)
	if math.IsNaN(float64(c.Objective)) {
		text = r.Measure + " has no value"
	}
	for _, broken := range c.Broken {
		text += ", and " + broken + " fails"
	}
	return text
}

func (r *Result) ofChance() []string {
	if r.Fresh == nil {
		return nil
	}
	return []string{fmt.Sprintf("That is the best for one sample of paths, which flatters it. On as many fresh paths, %s.", r.again(*r.Fresh))}
}

func (r *Result) ofTrade() []string {
	t := r.TradeOff
	switch {
	case t == nil:
		return nil
	case len(t.Points) == 0:
		return []string{fmt.Sprintf("There is no trade-off to trace, since %s has no value at the feasible settings.", t.Measure)}
	case len(t.Points) == 1:
		return []string{fmt.Sprintf("There is no trade-off if %s of %s is preferred: one setting is best in both.", t.Prefer, t.Measure)}
	}
	first, last := t.Points[0], t.Points[len(t.Points)-1]
	return []string{fmt.Sprintf("To bring %s from %s to %s takes %s from %s to %s.",
		t.Measure, said(last.Against), said(first.Against), r.Measure, said(last.Objective), said(first.Objective))}
}

func (r *Result) ofGaps() []string {
	if r.Missing == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Of %s settings across the ranges, %s had no value: %s.", lab.Grouped(float64(r.Samples)), lab.Grouped(float64(r.Missing)), r.reasons())}
}

func (r *Result) reasons() string {
	var parts []string
	for _, g := range r.Gaps {
		if parts = append(parts, g.Reason); len(r.Gaps) > 1 {
			parts[len(parts)-1] += " (" + lab.Grouped(float64(g.Count)) + ")"
		}
	}
	return strings.Join(parts, "; ")
}

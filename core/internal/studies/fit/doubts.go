package fit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab"
)

func (c conclusion) warn(format string, args ...any) { c.Warn(fmt.Sprintf(format, args...)) }

func (c conclusion) note(format string, args ...any) {
	c.result.Notes = append(c.result.Notes, fmt.Sprintf(format, args...))
}

// inWords joins items as a sentence does.
func inWords(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// doubtSearch says whether there may be a better fit.
func (c conclusion) doubtSearch(e *exploration, pattern pattern) {
	const poor = 0.5
	r := c.result
	if !r.Converged {
		c.warn("unconverged: The search ended before it reached a minimum, so the estimates and their errors are not to be trusted. " +
			"The misfit may fall on without end, or up to values at which the run fails. Bound the estimates, or begin from others.")
	}
	switch {
	case pattern.explained < poor && !pattern.exact:
		c.warn("poor: The fit explains %.0f%% of the data's variation. The model may not suit them, or a better fit may lie "+
			"elsewhere: bring the curve near the points first, or give more tries.", 100*max(pattern.explained, 0))
	case r.Found == 1 && r.Tries > 1 && !pattern.exact && (c.jumps || !pattern.isSettled()):
		c.warn("search: Only one of %d searches ended at this fit, so there may be a better one. Give more tries.", r.Tries)
	case e.tries == 1 && Tries.In(c.Options) == 0:
		c.note("The residuals are small, so only one search was made. Give more tries to look for other minima.")
	}
}

// doubtErrors says where the standard errors do not hold. The latest run must be the best.
func (c conclusion) doubtErrors(best minimum, pattern pattern) {
	const fewestFree, inRuns, enoughForRuns = 3, 1, 12
	r := c.result
	counts := fmt.Sprintf("%s for %s", lab.Plural(r.Count, "observed value"), lab.Plural(len(r.Names), "estimate"))
	switch {
	case r.Freedom <= 0:
		c.warn("few: There are too few data: %s. The curve can pass through all of them, which tests nothing and gives no errors.", counts)
	case r.Freedom < fewestFree:
		c.warn("few: There are too few data to trust the errors: %s.", counts)
	case pattern.durbinWatson < inRuns && r.Count >= enoughForRuns && !pattern.exact:
		c.note("Each residual resembles the one before (Durbin–Watson %.2f), so the model misses something, and the errors are likely too small.", pattern.durbinWatson)
	}
	for j, name := range r.Names {
		if side, on := r.OnBound[name]; on {
			c.warn("bound: %s is on its %s bound, %s. It has no error, and those of the others take it as known.", name, side, lab.Digits(c.best.X[j], 6))
		}
	}
	if best.fenced {
		c.warn("edge: At the best fit an impulse or a switch falls on a sample, and the misfit is larger on its other side. The errors leave that out.")
	} else if j := slices.IndexFunc(c.latest.Doubts, func(doubt string) bool { return doubt != "" }); j >= 0 {
		c.warn("edge: The error of %s is doubtful. %s", r.Names[j], c.latest.Doubts[j])
	}
}

// compare lists the other minima, and warns of one that the data do not rule out and the errors do not cover.
func (c conclusion) compare(others []minimum) {
	r, warned := c.result, false
	reach := student(r.Freedom) * c.spread.deviation
	for _, other := range others {
		if !other.converged {
			continue
		}
		r.Others = append(r.Others, Minimum{Estimates: c.named(other.x), RSS: other.sum, Found: other.found})
		var apart []string
		for j, name := range r.Names {
			if x, within := lab.Number(other.x[j]), r.Intervals[name]; x < within[0] || x > within[1] {
				apart = append(apart, name+" = "+lab.Digits(other.x[j], 4))
			}
		}
		if apart != nil && !warned && other.sum-r.RSS <= max(reach*reach, c.Uncertainty(r.RSS)) {
			c.warn("ambiguous: Another minimum, with %s, fits about as well. The errors do not cover it.", inWords(apart))
			warned = true
		}
	}
}

func (c conclusion) doubtValley(v valley, g Group) {
	kind, cannot, only := "undetermined", "cannot", "only"
	if v.nearly {
		kind, cannot, only = "weak", "can hardly", "little more than"
	}
	switch {
	case len(g.Names) == 1 && v.nearly:
		c.warn("weak: The data say little about %s.", g.Names[0])
	case len(g.Names) == 1:
		c.warn("undetermined: The data do not determine %s: near %s it has no effect on what is observed.", g.Names[0], lab.Digits(c.best.X[v.members[0]], 4))
	case len(g.Combinations) > 0:
		c.warn("%s: The data %s tell %s apart: they determine %s %s. Fix %s, or observe more.",
			kind, cannot, inWords(g.Names), only, inWords(g.Combinations), howMany(len(v.along)))
	default:
		c.warn("%s: The data %s tell %s apart: %s. Fix %s, or observe more.", kind, cannot, inWords(g.Names), c.tradeIn(v), howMany(len(v.along)))
	}
}

func howMany(count int) string {
	if count == 1 {
		return "one of them"
	}
	return fmt.Sprintf("%d of them", count)
}

// tradeIn describes the first direction of a valley.
func (c conclusion) tradeIn(v valley) string {
	const step, least = 0.01, 1e-3
	var changes []string
	for a, j := range v.members {
		if along := v.along[0][a]; math.Abs(along) > least {
			verb := map[bool]string{true: "raising", false: "lowering"}[along > 0]
			changes = append(changes, fmt.Sprintf("%s %s by %s", verb, c.unknowns[j].Name, lab.Digits(math.Abs(step*along*c.spread.Scales[j]), 2)))
		}
	}
	return inWords(changes) + map[bool]string{false: " leaves the fit as it is", true: " hardly changes the fit"}[v.nearly]
}

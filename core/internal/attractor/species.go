package attractor

import (
	"math"
	"math/bits"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
)

// With a delay a species is seldom a density: x' = b x(t - τ) - d x does not vanish with x. What counts
// is a set of variables that stays at zero once its whole history is there.

const (
	// A variable is rare below rareShare of its peak, and below lostShare it may be the solver's error.
	rareShare, lostShare = 1e-4, 1e-11
	// A species at traceShare of its peak affects nothing, and obeys linear equations.
	traceShare = 1e-40
)

// sources evaluates all that can change a variable: its rate, and the values that it jumps to.
type sources struct {
	function *kernel.Function
	// of has the variable that each value belongs to.
	of    []int
	state []float64
}

// stirred returns the variables of a set that are moved from zero, where only those in seeded are not zero.
func (t *Trail) stirred(set, seeded uint64) (moved uint64) {
	if t.sources == nil {
		t.sources = newSources(t.Run)
	}
	s := t.sources
	for i := range s.state {
		if s.state[i] = hybrid.StandIn * max(t.Peak(i), t.origin.size(i)); set>>i&1 == 1 {
			s.state[i] *= traceShare * float64(seeded>>i&1)
		}
	}
	for k, value := range s.function.At(hybrid.StandIn, s.state, t.Params) {
		if value != 0 {
			moved |= 1 << s.of[k]
		}
	}
	return moved & set
}

func newSources(run *hybrid.Run) *sources {
	s := &sources{state: make([]float64, len(run.Model.Variables))}
	var nodes []*expr.Node
	for i, v := range run.Model.Variables {
		if v.Rate != nil {
			nodes, s.of = append(nodes, v.Rate), append(s.of, i)
		}
	}
	for _, impulse := range run.Model.Impulses {
		for _, jump := range impulse.Jumps {
			nodes, s.of = append(nodes, jump.Value), append(s.of, jump.Variable)
		}
	}
	s.function = kernel.NewFunction(nodes)
	s.function.Outside = func(leaf *expr.Node, _ float64) float64 {
		// A past that equals the present would cancel it in a difference.
		variable, delay := leaf.Delayed()
		return s.state[variable] / (math.Phi + float64(delay))
	}
	return s
}

// closedAtZero returns the largest part of a set that stays at zero once it is there.
func (t *Trail) closedAtZero(set uint64) uint64 {
	for set != 0 {
		moved := t.stirred(set, 0)
		if moved == 0 {
			break
		}
		set &^= moved
	}
	return set
}

// feeders returns a variable of a closed set, with all in the set that feed it.
func (t *Trail) feeders(variable int, set uint64) uint64 {
	group := uint64(1) << variable
	for known := uint64(0); known != group; {
		known = group
		for _, i := range t.Run.Essential {
			if (set&^group)>>i&1 == 1 && t.stirred(set, 1<<i)&group != 0 {
				group |= 1 << i
			}
		}
	}
	return group
}

// isSpecies tells a member of a closed set from a mere filter of one.
func (t *Trail) isSpecies(variable int, set uint64) bool {
	matures := slices.ContainsFunc(expr.Leaves(expr.Past, t.Run.Model.Variables[variable].Rate), func(leaf *expr.Node) bool {
		from, _ := leaf.Delayed()
		return set>>from&1 == 1
	})
	return !t.Negative(variable) && t.Peak(variable) > 0 && (matures || t.isStage(variable, set))
}

// waning returns the closed set of variables that are rare at the returns, and not on their way back.
func (t *Trail) waning() (set uint64) {
	half := min(t.Known()/2, MaxOrder)
	for _, i := range t.Run.Smooth {
		if t.Peak(i) == 0 || math.Abs(t.Ago(0).Value(i)) < rareShare*t.Peak(i) {
			late, peak := t.highest(i, 0, half), math.Log(t.Peak(i))
			if math.IsInf(late, -1) || late < peak+math.Log(rareShare) && late < t.highest(i, half, 2*half)-leastTrend || t.lost(1<<i) != 0 {
				set |= 1 << i
			}
		}
	}
	return t.closedAtZero(set)
}

// lost returns those of a set whose values at the returns are the solver's error.
func (t *Trail) lost(set uint64) (lost uint64) {
	for _, i := range t.Run.Smooth {
		if set>>i&1 == 1 && !t.Run.Density(i) && t.highest(i, 0, min(t.Known(), MaxOrder)) < math.Log(lostShare*t.Peak(i)) {
			lost |= 1 << i
		}
	}
	return lost
}

// missing returns the closed set of variables that have been zero from the start.
func (t *Trail) missing() (set uint64) {
	for _, i := range t.Run.Smooth {
		if t.Peak(i) == 0 {
			set |= 1 << i
		}
	}
	return t.closedAtZero(set)
}

// regains reports whether a rare species grows from cycle to cycle, however little that shows beside its peak.
func (t *Trail) regains(order int) bool {
	var rare, rising uint64
	for _, i := range t.Run.Smooth {
		if t.highest(i, 0, order) < math.Log(rareShare*t.Peak(i)) {
			rare |= 1 << i
			if _, monotone := t.creep(i, order); monotone && t.Growth(i, order) > leastTrend {
				rising |= 1 << i
			}
		}
	}
	return rising != 0 && t.closedAtZero(rare)&rising != 0
}

// noteLosses enters in a fate those of a closed set that die out, with their growth rates.
func (j *Judge) noteLosses(t *Trail, fate *Fate, rare uint64) {
	fate.Declines = make([]float64, len(t.Run.Model.Variables))
	for _, i := range t.Run.Smooth {
		if rare>>i&1 == 0 || t.Peak(i) == 0 {
			continue
		}
		if fate.Declines[i] = j.invasion(t, i, rare, fate.Order); fate.Declines[i] < 0 {
			fate.gone |= 1 << i
			if t.isSpecies(i, rare) {
				fate.Dying |= 1 << i
			}
		}
	}
}

// invasion returns the change in the logarithm of a trace of one variable, where a closed set is absent
// otherwise. That is over a cycle of the given order or, if that is 0, the mean for a return. It is NaN
// if the returns end.
func (j *Judge) invasion(t *Trail, variable int, set uint64, order int) float64 {
	const agreement, steadyCycles = 1e-8, 3
	group, levels := t.feeders(variable, set), make([]float64, len(t.Run.Model.Variables))
	for i := range levels {
		levels[i] = traceShare * float64(group>>i&1) * max(t.Peak(i), t.origin.size(i))
	}
	from := t.History()
	from = withLevels(&from, set, levels)
	// A lone density keeps its digits however small it gets.
	keeps := bits.OnesCount64(group) == 1 && t.Run.Density(variable)
	scout := j.restore(t, t.Problem, &from)
	if nextReturn(scout) != nil {
		return math.NaN()
	}
	var growths []float64
	for steady := 0; len(growths) < 2*memory; {
		before := scout.Run.Instant.Arrival.Log(variable)
		for range max(order, 1) {
			if nextReturn(scout) != nil {
				return math.NaN()
			}
		}
		after := scout.Run.Instant.Arrival.Log(variable)
		growth := after - before
		if steady++; len(growths) == 0 || !(math.Abs(growth-growths[len(growths)-1]) < agreement) {
			steady = 0
		}
		if growths = append(growths, growth); steady >= steadyCycles && order > 0 && scout.Run.Instant.Arrival.T > from.T+2*t.span() || math.IsInf(growth, -1) {
			return growth
		}
		// Starting afresh renews the solver's measure of what is small.
		if excess := after - math.Log(levels[variable]); excess > 1 || excess < -1 && !keeps {
			now := historyOf(scout)
			now = scaled(&now, group, -excess)
			if scout.Restore(t.Problem, &now); nextReturn(scout) != nil {
				return math.NaN()
			}
		}
	}
	return smoothMean(len(growths), func(k int) float64 { return growths[k] })
}

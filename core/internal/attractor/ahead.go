package attractor

import (
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// A fate is often known long before it is reached. A threshold on the way there, such as a low level at which a
// dying species stops the run or is restocked, would then go unseen.

// passThresholds follows a trail past a threshold that lies between it and its fate. It then asks for the
// trail to be judged again, or says why the fate does not hold.
func (t *Trail) passThresholds(fate Fate) (final Fate, again bool) {
	if t.Run.Outcome.Status != "" || t.Known() == 0 {
		return fate, false
	}
	for i, impulse := range t.Run.Model.Impulses {
		h := impulse.Threshold
		if h == nil || i == t.Section || !impulse.Acts() || (h.Left.Uses|h.Right.Uses)&expr.UsesTime != 0 {
			continue
		}
		side := t.finalSide(h, fate)
		if side == 0 || side > 0 && h.Direction == model.Falls || side < 0 && h.Direction == model.Rises {
			continue
		}
		ahead := func() bool { return t.keepsTo(-side, h, max(fate.Order, 1)) }
		if !ahead() {
			continue
		}
		// One batch more lets a delayed threshold catch up.
		if !t.followWhile(ahead) || t.budget.lasts() && t.followWithin(memory) && t.budget.lasts() || t.Run.Outcome.Status != "" {
			return fate, true
		}
		return unsettled(fmt.Sprintf("Undecided: the motion creeps toward the threshold of “%s”, and what follows takes many returns. "+
			"Run it for longer, or make that impulse the section.", impulse.Text)), false
	}
	return fate, false
}

// keepsTo reports whether the latest returns are all on one side of a threshold.
func (t *Trail) keepsTo(side float64, h *model.Threshold, returns int) bool {
	for k := range min(returns, t.Known()) {
		if t.sideOf(h, t.Ago(k).State()) != side {
			return false
		}
	}
	return true
}

// finalSide returns the side of a threshold that a fate's returns are all clearly on, as -1 or 1, or else 0.
func (t *Trail) finalSide(h *model.Threshold, fate Fate) (side float64) {
	const margin = 1e-6
	read := expr.Variables(h.Left, h.Right)
	for _, state := range t.limits(fate, read) {
		if side == 0 {
			side = t.sideOf(h, state)
		}
		for i, value := range state {
			if read>>i&1 == 0 {
				continue
			}
			for _, factor := range [...]float64{1 - margin, 1 + margin, 1} {
				if state[i] = value * factor; side == 0 || t.sideOf(h, state) != side {
					return 0
				}
			}
		}
	}
	return side
}

// limits returns the states that the returns tend to, as far as that is known of the variables in a set.
func (t *Trail) limits(fate Fate, set uint64) (states [][]float64) {
	vanishing := fate.Dying | fate.gone
	switch {
	case fate.Orbit != nil:
		for _, p := range fate.Orbit.Points() {
			states = append(states, p.State())
		}
	case fate.Rest != nil:
		states = append(states, slices.Clone(fate.Rest))
	case fate.Regime == Periodic:
		for k := range min(fate.Order, t.Known()) {
			states = append(states, t.Ago(k).State())
		}
	case set&^vanishing == 0:
		states = append(states, t.Ago(0).State())
	}
	for i := range t.Run.Model.Variables {
		size := 0.0
		for _, state := range states {
			size = max(size, math.Abs(state[i]))
		}
		// What is this small may also rest there, so it must be seen to fall.
		lost := set>>i&1 == 1 && size < lostShare*t.Peak(i)
		if lost && vanishing>>i&1 == 0 && !t.dwindles(i) {
			return nil
		}
		for _, state := range states {
			if lost || vanishing>>i&1 == 1 {
				state[i] = 0
			}
		}
	}
	return states
}

func (t *Trail) dwindles(variable int) bool {
	half := min(t.Known()/2, MaxOrder)
	return t.highest(variable, 0, half) < t.highest(variable, half, 2*half)-leastTrend
}

// sideOf returns 1 for a state above a threshold, -1 for one below it, and else 0. Its past is taken to be the same.
func (t *Trail) sideOf(h *model.Threshold, state []float64) float64 {
	if t.gauges == nil {
		t.gauges = map[*model.Threshold]*kernel.Function{}
	}
	gauge := t.gauges[h]
	if gauge == nil {
		gauge = kernel.NewFunction([]*expr.Node{h.Left, h.Right})
		t.gauges[h] = gauge
	}
	gauge.Outside = func(leaf *expr.Node, _ float64) float64 {
		variable, _ := leaf.Delayed()
		return state[variable]
	}
	switch sides := gauge.At(0, state, t.Params); {
	case sides[0] > sides[1]:
		return 1
	case sides[0] < sides[1]:
		return -1
	}
	return 0
}

package xpp

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// firesAtStart tells for each impulse of m whether the run starts on its threshold and heads
// through. That fires it in Saltus, but not in XPPAUT.
func firesAtStart(m *model.Model) []bool {
	start, params := startOf(m)
	return firesAt(m, start, params)
}

func startOf(m *model.Model) (start, params []float64) {
	for _, p := range m.Parameters {
		params = append(params, p.Value)
	}
	var starts []*expr.Node
	for _, v := range m.Variables {
		starts = append(starts, v.Start)
	}
	return kernel.Evaluate(starts, 0, nil, params), params
}

func firesAt(m *model.Model, start, params []float64) []bool {
	fires := make([]bool, len(m.Impulses))
	zero := m.Variables[0].Start.Const(0)
	gaps, rates := slices.Repeat([]*expr.Node{zero}, len(fires)), slices.Repeat([]*expr.Node{zero}, len(start))
	for i, impulse := range m.Impulses {
		if t := impulse.Threshold; t != nil {
			gaps[i] = t.Left.Sub(t.Right)
		}
	}
	before := kernel.Evaluate(gaps, 0, start, params)
	if !slices.Contains(before, 0) {
		return fires
	}
	for i, v := range m.Variables {
		if v.Rate != nil {
			rates[i] = v.Rate
		}
	}
	// Two of Euler's steps also show where a start at rest on the threshold is heading.
	const step = 1e-6
	state, flow := slices.Clone(start), kernel.NewFunction(rates)
	for k := range 2 {
		for i, rate := range flow.At(float64(k)*step, state, params) {
			state[i] += step * rate
		}
	}
	for i, after := range kernel.Evaluate(gaps, 2*step, state, params) {
		t := m.Impulses[i].Threshold
		fires[i] = t != nil && before[i] == 0 && after != 0 && after*float64(t.Direction) >= 0
	}
	return fires
}

// crossedByJump returns the first impulse whose threshold another's jump may cross, or -1.
func crossedByJump(m *model.Model) int {
	for i, impulse := range m.Impulses {
		if impulse.Threshold == nil {
			continue
		}
		for k, other := range m.Impulses {
			if k != i && movesThreshold(other, impulse.Threshold) {
				return i
			}
		}
	}
	return -1
}

const aboutEchoes = "If a delayed value leaps across this condition, as it may a delay after the start or a jump, XPPAUT fires it, but Saltus does not"

// crossedByEcho reports whether the impulse's threshold reads the past of a variable that may have jumped.
func crossedByEcho(m *model.Model, impulse model.Impulse) bool {
	t := impulse.Threshold
	return t != nil && !t.Closed && slices.ContainsFunc(expr.Leaves(expr.Past, t.Left, t.Right), func(leaf *expr.Node) bool {
		v, _ := leaf.Delayed()
		return m.Variables[v].History != nil || slices.ContainsFunc(m.Impulses, func(other model.Impulse) bool {
			return slices.ContainsFunc(other.Jumps, func(j model.Jump) bool { return j.Variable == v })
		})
	})
}

const aboutRepeats = "The jumps leave the state on a curved threshold, where XPPAUT may fire several times at one crossing; Saltus fires once"

// mayRepeat reports whether XPPAUT, which interpolates linearly, can stop short of the threshold
// and so meet it again.
func mayRepeat(impulse model.Impulse) bool {
	t := impulse.Threshold
	if t == nil || len(impulse.Jumps) == 0 || movesThreshold(impulse, t) {
		return false
	}
	curved := false
	expr.Walk(func(n *expr.Node) {
		switch {
		case !n.Moves(), n.Args == nil, n.Op == expr.Add, n.Op == expr.Sub, n.Op == expr.Neg:
		case n.Op == expr.Mul && !n.Args[0].Moves(), (n.Op == expr.Mul || n.Op == expr.Div) && !n.Args[1].Moves():
		default:
			curved = true
		}
	}, t.Left, t.Right)
	return curved
}

func movesThreshold(impulse model.Impulse, t *model.Threshold) bool {
	watched := expr.Variables(t.Left, t.Right)
	return slices.ContainsFunc(impulse.Jumps, func(j model.Jump) bool { return watched>>j.Variable&1 == 1 })
}

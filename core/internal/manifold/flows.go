package manifold

import (
	"slices"
	"sync"
	"sync/atomic"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/model"
)

// flows is a model in both directions of time, without its clocks. It may be shared.
type flows struct {
	of *model.Model
	// essential lists the variables that decide the future, and moving those of them that have a rate.
	essential, moving []int
	// slopes is the Jacobian of the moving variables, row by row.
	slopes            []*expr.Node
	forward, backward func() *hybrid.System
}

// latest spares a moving slider the compilation.
var latest atomic.Pointer[flows]

func flowsOf(m *model.Model) *flows {
	if known := latest.Load(); known != nil && known.of == m {
		return known
	}
	f := &flows{of: m, essential: hybrid.Analyse(m).Essential}
	f.moving = slices.DeleteFunc(slices.Clone(f.essential), func(i int) bool { return m.Variables[i].Rate == nil })
	var g expr.Graph
	adopt := g.Rewrite(nil)
	for _, row := range f.moving {
		for _, column := range f.moving {
			f.slopes = append(f.slopes, g.Partial(g.Leaf(expr.Var, column))(adopt(m.Variables[row].Rate)))
		}
	}
	f.forward = sync.OnceValue(func() *hybrid.System { return hybrid.Compile(f.untimed(), hybrid.Options{}) })
	f.backward = sync.OnceValue(func() *hybrid.System { return hybrid.Compile(reversed(f.untimed()), hybrid.Options{}) })
	latest.Store(f)
	return f
}

// Timed reports whether the occasion or the effect of an impulse depends on the time. A manifold has
// no time of its own, so it ignores such an impulse.
func Timed(impulse model.Impulse) bool {
	if impulse.Threshold == nil {
		return true
	}
	nodes := []*expr.Node{impulse.Threshold.Left, impulse.Threshold.Right, impulse.Condition}
	for _, jump := range impulse.Jumps {
		nodes = append(nodes, jump.Value)
	}
	return slices.ContainsFunc(nodes, func(n *expr.Node) bool { return n != nil && n.Uses&expr.UsesTime != 0 })
}

// untimed returns the model with only the thresholds that move the state. Its tallies stand still,
// since an endless trajectory gives them no value.
func (f *flows) untimed() *model.Model {
	m := &model.Model{Parameters: f.of.Parameters, Variables: slices.Clone(f.of.Variables), Origins: f.of.Origins, Section: -1}
	for i := range m.Variables {
		if !slices.Contains(f.essential, i) {
			m.Variables[i].Rate = nil
		}
	}
	for _, impulse := range f.of.Impulses {
		impulse.Jumps = slices.DeleteFunc(slices.Clone(impulse.Jumps), func(j model.Jump) bool { return !slices.Contains(f.essential, j.Variable) })
		if impulse.Acts() && !Timed(impulse) {
			m.Impulses, m.Section = append(m.Impulses, impulse), 0
		}
	}
	return m
}

// reversed turns the time of a model round. Its thresholds only mark where they would have fired.
func reversed(m *model.Model) *model.Model {
	adopt := new(expr.Graph).Rewrite(nil)
	for i, v := range m.Variables {
		if v.Rate != nil {
			m.Variables[i].Rate = adopt(v.Rate).Neg()
		}
	}
	for i, impulse := range m.Impulses {
		threshold := *impulse.Threshold
		threshold.Direction, threshold.Closed = -threshold.Direction, false
		m.Impulses[i].Threshold, m.Impulses[i].Jumps = &threshold, nil
	}
	return m
}

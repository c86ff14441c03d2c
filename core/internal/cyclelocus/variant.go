package cyclelocus

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// A cycle ceases to exist where it grazes a threshold, so Newton's method would have no room there. The
// curve is followed in a variant of the model, in which the cycle goes on smoothly to either side: a
// crossing that would turn back within a narrow window does not fire, and the turn itself is the section.
// The window's width is a further parameter.

// manner is how a cycle grazes.
type manner struct {
	impulse int
	// side is 1 if the threshold's guard has a maximum there, and -1 for a minimum.
	side float64
	// fires is set if the impulse is part of the cycle.
	fires bool
	// departs is set if it is a jump that leaves the flow tangent. The section then stays as it is.
	departs bool
}

// variant returns the model for a manner of grazing, and a function that gives the guard and its rate.
func variant(m *model.Model, how manner) (*model.Model, *kernel.Function) {
	g := new(expr.Graph)
	adopt := g.Rewrite(nil)
	rates := map[*expr.Node]*expr.Node{g.Leaf(expr.Time, 0): g.Const(1)}
	for i, v := range m.Variables {
		if v.Rate != nil {
			rates[g.Leaf(expr.Var, i)] = adopt(v.Rate)
		}
	}
	grazed, along := m.Impulses[how.impulse], g.Along(rates)
	guard := adopt(grazed.Threshold.Left).Sub(adopt(grazed.Threshold.Right))
	rate, window, allowed := along(guard), g.Leaf(expr.Param, len(m.Parameters)), g.Const(1)
	if grazed.Condition != nil {
		allowed = adopt(grazed.Condition)
	}

	changed := *m
	changed.Parameters = append(slices.Clone(m.Parameters), model.Parameter{Name: "window"})
	changed.Impulses = slices.Clone(m.Impulses)
	turnsBack := rate.Mul(rate).Add(along(rate).Mul(window).Times(2 * how.side)).Below(0)
	changed.Impulses[how.impulse].Condition = allowed.And(turnsBack.Not())
	if !how.departs {
		turn := model.Impulse{
			Text: "the touch of “" + grazed.Text + "”", Condition: allowed.And(guard.Abs().Less(window)),
			Threshold: &model.Threshold{Left: rate, Right: g.Const(0), Direction: model.Direction(-how.side)},
		}
		if how.fires {
			turn.Jumps = grazed.Jumps
		}
		changed.Impulses, changed.Section = append(changed.Impulses, turn), len(m.Impulses)
		if m.Period == nil && m.Section >= 0 && m.Impulses[m.Section].Clock != nil {
			// A clock without jumps gives the seasons their period only while it is the section.
			changed.Period = m.Impulses[m.Section].Clock.Every
		}
	}
	return &changed, kernel.NewFunction([]*expr.Node{guard, rate})
}

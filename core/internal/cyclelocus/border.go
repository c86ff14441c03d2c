package cyclelocus

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
	"saltus/core/internal/poincare"
)

// A map's cycle grazes where one of its points lies on a border. As with a threshold, the curve is followed in
// a variant of the model: there the point's own piece reaches a little beyond the border.

// borderWindow is how far, in the sizes of the variables. Another point within it is on the wrong piece, so it is
// narrower than a picture shows.
const borderWindow = 1e-4

var errNoBorder = errors.New("its cycle does not go on along the border")

// beginBorder is beginTouch for a map.
func beginBorder(box *Box, d *poincare.Dynamics, from *seed) (*system, *node, error) {
	own := newSystem(box, d, from)
	if err := own.visit(from.at); err != nil {
		return nil, nil, err
	}
	leg, nearest := -1, poincare.Encounter{Distance: math.Inf(1)}
	for i, ret := range from.Returns {
		for _, e := range own.m.Encounters(ret) {
			if math.Abs(e.Distance) < math.Abs(nearest.Distance) {
				leg, nearest = i, e
			}
		}
	}
	if leg < 0 {
		return nil, nil, errNoBorder
	}
	guard := kernel.NewFunction([]*expr.Node{nearest.Border.Distance(d.Model, new(expr.Graph))})
	first := math.Copysign(1, cmp.Or(nearest.Distance, 1))
	for _, side := range [...]float64{first, -first} {
		s := newSystem(box, poincare.New(widened(d.Model, nearest.Border, side)), from)
		s.touch = &touch{border: &nearest, guard: guard, reach: nearest.Size, leg: leg, event: nearest.Event}
		s.problem.Params = append(slices.Clone(s.problem.Params), borderWindow*nearest.Size)
		if start, err := s.start(from.Points(), from.at, from.direction); err == nil && box.shift(start.at(), from.at).length() < samePlace {
			return s, start, nil
		}
	}
	return nil, nil, errNoBorder
}

// widened returns a map in which the piece on one side of a border reaches further, by a new last parameter.
func widened(m *model.Model, b poincare.Border, side float64) *model.Model {
	g := new(expr.Graph)
	shift := g.Leaf(expr.Param, len(m.Parameters)).Times(side)
	move := g.Rewrite(func(n *expr.Node, rewrite func(*expr.Node) *expr.Node) *expr.Node {
		if n != b.Node {
			return nil
		}
		first, last := rewrite(n.Args[0]), rewrite(n.Args[len(n.Args)-1])
		switch moved := first.Add(shift); n.Op {
		case expr.Abs:
			return moved.Below(0).Select(first.Times(-1), first)
		case expr.Min:
			return moved.Less(last).Select(first, last)
		case expr.Max:
			return moved.Less(last).Select(last, first)
		case expr.Floor:
			return moved.Call(expr.Floor)
		default:
			return g.Apply(n.Op, moved, last)
		}
	})
	changed := *m
	changed.Parameters = append(slices.Clone(m.Parameters), model.Parameter{Name: "window"})
	changed.Impulses = slices.Clone(m.Impulses)
	impulse := &changed.Impulses[b.Impulse]
	impulse.Jumps = slices.Clone(impulse.Jumps)
	for k, jump := range impulse.Jumps {
		impulse.Jumps[k].Value = move(jump.Value)
	}
	if impulse.Condition != nil {
		impulse.Condition = move(impulse.Condition)
	}
	if b.Node == nil {
		threshold := *impulse.Threshold
		threshold.Left = move(threshold.Left).Add(shift)
		impulse.Threshold = &threshold
	}
	return &changed
}

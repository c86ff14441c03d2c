package lang

import (
	"slices"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

func (r *resolver) requireRoomForImpulse(span syntax.Span) {
	if len(r.model.Impulses) == maxImpulses {
		panic(r.Errorf(errcode.ModelTooLarge, span, "the model has more than the limit of %d impulses; list like ones after a single at", maxImpulses))
	}
}

func (r *resolver) impulse(s *syntax.Impulse) {
	r.requireRoomForImpulse(s.Occasion)
	if s.Section {
		r.once("section", s.Span)
		if s.Stops {
			panic(r.Errorf(errcode.StopAsSection, s.Span, "an impulse that stops the run never returns, so it cannot be the section"))
		}
		r.model.Section = len(r.model.Impulses)
	}
	impulse := model.Impulse{Text: r.Text(s.Occasion), Label: s.Label, Stops: s.Stops}
	switch {
	case s.Left != nil:
		impulse.Threshold = r.threshold(s)
	case s.Hazard != nil:
		impulse.Hazard = r.flowing(s.Hazard, "the rate of a random impulse")
		if !impulse.Hazard.Moves() {
			r.requireNotNegative(s.Hazard.Where(), impulse.Hazard, "the rate %s is negative; give how often the impulse fires, and put any minus in its jump")
		}
	default:
		impulse.Clock = r.clock(s)
	}
	if impulse.Lag = r.constant(s.Lag, "a lag"); s.Lag != nil {
		r.requireNotNegative(s.Lag.Where(), impulse.Lag, "the lag %s is negative; a jump cannot come before its occasion")
	}
	if s.Condition != nil {
		impulse.Condition = truth(r.lower(s.Condition, nil))
	}
	for _, written := range s.Jumps {
		jump := r.jump(written)
		if slices.ContainsFunc(impulse.Jumps, func(j model.Jump) bool { return j.Variable == jump.Variable }) {
			panic(r.Errorf(errcode.JumpsTwice, written.Variable.Span, "%s jumps twice in one impulse; join the two jumps into one", r.Excerpt(written.Variable.Span)))
		}
		impulse.Jumps = append(impulse.Jumps, jump)
	}
	r.model.Impulses = append(r.model.Impulses, impulse)
}

var directions = map[syntax.Kind]model.Direction{
	syntax.Rises: model.Rises, syntax.GreaterEq: model.Rises,
	syntax.Falls: model.Falls, syntax.LessEq: model.Falls,
	syntax.Crosses: model.Crosses,
}

func (r *resolver) threshold(s *syntax.Impulse) *model.Threshold {
	t := &model.Threshold{
		Left: r.flowing(s.Left, "a threshold"), LeftText: r.Text(s.Left.Where()),
		Right: r.flowing(s.Right, "a threshold"), RightText: r.Text(s.Right.Where()),
		Direction: directions[s.Crossing],
		Closed:    s.Crossing == syntax.GreaterEq || s.Crossing == syntax.LessEq,
	}
	if !t.Left.Moves() && !t.Right.Moves() {
		panic(r.Errorf(errcode.ConstantThreshold, s.Left.Where().Through(s.Right.Where()), "neither side of this threshold ever changes; use a variable or t on one side"))
	}
	return t
}

func (r *resolver) clock(s *syntax.Impulse) *model.Clock {
	const part = "the time of an impulse"
	clock := &model.Clock{Every: r.constant(s.Every, part), From: r.constant(s.From, part), Until: r.constant(s.Until, part)}
	for _, time := range s.At {
		clock.At = append(clock.At, r.constant(time, part))
	}
	return clock
}

func (r *resolver) jump(jump syntax.Jump) model.Jump {
	target := jump.Variable
	name := syntax.Shorten(target.Name)
	if whole := r.symbols["Delta"+target.Name]; jump.Change && whole != nil && whole.isState() {
		panic(r.Errorf(errcode.AmbiguousDelta, target.Span, "Δ%s is both a variable and the change in %[1]s; write the new value with ->", name))
	}
	s := r.symbols[target.Name]
	if s == nil || !s.isState() {
		panic(r.Errorf(errcode.OnlyVariablesJump, target.Span, "%s is not a variable, so it cannot jump; to make it one, declare it by a start value alone, as in %[1]s(0) = 1", name))
	}
	value := r.lower(jump.Value, nil)
	if jump.Change {
		value = s.value.Add(value)
	}
	return model.Jump{Variable: s.index, Value: value}
}

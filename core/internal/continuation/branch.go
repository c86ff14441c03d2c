package continuation

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Branch is a System's curve, as far as it was followed.
type Branch struct {
	// Points are in order along it, with the zeros of tests among them. A loop's last is its first.
	Points []*Solution
	// Ends are at the first and the last point.
	Ends [2]End[*Solution]
}

// Trace follows the curve both ways from the solution near a guess, and fails only if there is
// none. visit, unless nil, is that of Follow: it hears one way and then the other, each from the
// start, and ends only the present way by reporting false.
func (s *System) Trace(ctx context.Context, guess []float64, visit func(*Solution) bool) (*Branch, error) {
	start, err := s.Start(guess, nil)
	if err != nil {
		return nil, err
	}
	reversed, err := s.Start(start.Values, floats.ScaleTo(make([]float64, len(guess)), -1, start.Tangent))
	if err != nil {
		return nil, err
	}
	var points []*Solution
	collect := func(p *Solution) bool {
		points = append(points, p)
		return visit == nil || visit(p)
	}
	last := s.follow(ctx, start, true, collect)
	if last.Reason == Closed {
		return &Branch{points, [2]End[*Solution]{last, last}}, nil
	}
	onward := len(points)
	first := s.follow(ctx, reversed, false, collect)
	back := points[onward+1:]
	slices.Reverse(back)
	return &Branch{slices.Concat(back, points[:onward]), [2]End[*Solution]{first, last}}, nil
}

// Follow goes one way from a Start. It hands that and each further point to visit, in order and as
// soon as it is known, until visit reports false or the curve ends.
func (s *System) Follow(ctx context.Context, start *Solution, visit func(*Solution) bool) End[*Solution] {
	return s.follow(ctx, start, true, visit)
}

// follow reports a zero that is exactly at the start only if withStart is set.
func (s *System) follow(ctx context.Context, start *Solution, withStart bool, visit func(*Solution) bool) End[*Solution] {
	if !visit(start) {
		return End[*Solution]{Reason: Stopped, At: start}
	}
	t, latest := s.tracer(), start
	t.Closes = func(_, _, _ *Solution) bool { return latest == start }
	end := t.Follow(ctx, start, FirstStep, func(here, next *Solution) bool {
		// Beyond the start, a loop's zeros would be found again.
		if t.Passes(here, next, start) {
			next = start
		}
		for _, latest = range append(s.zeros(here, next, withStart && here == start, next != start), next) {
			if !visit(latest) {
				return false
			}
		}
		return true
	})
	end.At = latest
	return end
}

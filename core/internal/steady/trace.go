package steady

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/continuation"
)

// curve is a face's equilibria as far as they were followed, whichever side of a switch they are on.
type curve struct {
	*face
	samples []*sample
	ends    [2]End
}

const (
	// A curve is unbounded once it is farReach times further out than any seed, or the parameter has
	// stood still for stillSteps.
	farReach, stillSteps = 1e3, 30
	// A curve that is singular at an end of the range only creeps up to it. This many units are near enough.
	nearEnd = 1e-6
)

var errGap = errors.New("each step leaps a gap between two curves")

// trace follows the curve both ways from a solution.
func (f *face) trace(ctx context.Context, start *spot) *curve {
	reversed := *start
	reversed.Tangent = floats.ScaleTo(make([]float64, len(start.Tangent)), -1, start.Tangent)
	onward, last := f.walk(ctx, start)
	if last.Reason == Loop {
		return &curve{f, onward, [2]End{last, last}}
	}
	back, first := f.walk(ctx, &reversed)
	slices.Reverse(back)
	for _, s := range back {
		floats.Scale(-1, s.heading)
		s.tests[turnTest], s.signs[turnTest] = -s.tests[turnTest], -s.signs[turnTest]
	}
	return &curve{f, slices.Concat(back, onward[1:]), [2]End{first, last}}
}

// walk goes one way. Where a density or sliding motion gives out, it goes one step beyond.
func (f *face) walk(ctx context.Context, start *spot) (samples []*sample, end End) {
	tracer := f.tracer
	tracer.Review, tracer.Smooth, tracer.Refuses = f.rescaled, f.smooth, f.leapsGap
	samples = []*sample{f.sampleOf(start)}
	known, still := 0, 0
	count := func(run int, goesOn bool) int {
		if goesOn {
			return run + 1
		}
		return 0
	}
	stop := tracer.Follow(ctx, start, continuation.FirstStep, func(_, next *spot) bool {
		s := f.sampleOf(next)
		samples = append(samples, s)
		// Where two curves cross, one sample may lie on both.
		known, still = count(known, f.isKnown(s.place)), count(still, s.signs[turnTest] == 0)
		switch {
		case s.signs[densityTest] < 0, f.pull != 0 && s.signs[marginTest] < 0:
			end.Reason = string(Boundary)
		case known == 2:
			samples, end.Reason = samples[:len(samples)-1], Joins
		case f.atEnd(s):
			end.Reason = AtRange
		case still == stillSteps || f.isFar(s.place):
			end.Reason = Unbounded
		}
		return end.Reason == ""
	})
	switch {
	case stop.Reason == continuation.AtBound:
		end.Reason = AtRange
	case stop.Reason == continuation.Closed:
		samples[len(samples)-1], end.Reason = f.sampleOf(start), Loop
	case end.Reason == "":
		end = End{Lost, stop.Because()}
	}
	return samples, end
}

func (f *face) atEnd(s *sample) bool {
	value, slope := s.place[f.Size()], s.heading[f.Size()]
	return slope < 0 && value-f.span.Low < nearEnd*f.span.Unit || slope > 0 && f.span.High-value < nearEnd*f.span.Unit
}

func (f *face) isFar(place []float64) bool {
	for k, e := range f.extents {
		if math.Abs(place[k]-e.centre) > farReach*e.reach {
			return true
		}
	}
	return false
}

// smooth asks that each entry changes as its two slopes say. Unlike the angle between the tangents,
// that shows a leap over a pair of folds in any units.
func (f *face) smooth(here, next *spot) bool {
	// The trapezoidal rule may miss by this share, or by a length that no picture shows.
	const share, unseen = 0.1, 1e-7
	chord := f.Offset(here, next)
	length := floats.Norm(chord, 2)
	for j, change := range chord {
		first, last := length*here.Tangent[j], length*next.Tangent[j]
		if math.Abs(change-(first+last)/2) > share*max(math.Abs(first), math.Abs(last))+unseen {
			return false
		}
	}
	return true
}

// leapsGap refuses a step that seems to cross another curve, where the two only come close. A little
// immigration does that to a transcritical point.
func (f *face) leapsGap(here, next *spot, step float64) error {
	if step < narrowestGap || f.tracer.Orientation(here) == f.tracer.Orientation(next) {
		return nil
	}
	middle := floats.AddTo(make([]float64, len(here.place)), here.place, next.place)
	floats.Scale(0.5, middle)
	place, meets := f.crossingNear(middle)
	if place != nil && !meets && f.distance(middle, place) < 2*step {
		return errGap
	}
	return nil
}

// isKnown reports whether an equilibrium lies on a curve that has been traced.
func (f *face) isKnown(place []float64) bool {
	return slices.ContainsFunc(f.curves, func(c *curve) bool { return c.absent == f.absent && c.passes(place) })
}

func (c *curve) passes(place []float64) bool {
	// An arc lies within this share of its length from its chord.
	const sag = 0.1
	for k, b := range c.samples[1:] {
		a := c.samples[k]
		share, distance, length := c.beside(a.place, b.place, place)
		if distance > sag*length+samePlace {
			continue
		}
		guess, direction := c.arc(a, b, share)
		// The guess is moved into the hyperplane through the place, but never beyond the chord's ends.
		along := floats.Dot(c.offset(a.place, b.place), floats.SubTo(make([]float64, len(direction)), c.offset(a.place, place), c.offset(a.place, guess)))
		shift := along / (length * length)
		if beyond := max(-share-shift, share+shift-1); !(beyond*length < samePlace) && (share == 0 || share == 1) {
			continue
		}
		s, err := c.correct(moved(guess, direction, shift), direction)
		if err == nil && c.distance(place, s.place) < samePlace+slip*distance {
			return true
		}
	}
	return false
}

// slip is the share of a guess's error by which its correction may run along the curve, since the
// units change from place to place.
const slip = 0.01

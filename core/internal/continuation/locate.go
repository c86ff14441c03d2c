package continuation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/root"
)

const (
	// A zero is located when a trial moves by less than settledLength, which is about a correction's
	// noise. maxTrials is enough even for a test that jumps.
	settledLength, maxTrials = 1e-11, 60
	// Trials stay crossingMargin of the bracket away from a crossing. Within crossingWidth, the error
	// of interpolation, which is its square, is less than the corrections' would be.
	crossingMargin, crossingWidth = 0.1, 2e-5
	// maxCrossingRounds is ample, since a good round leaves a fifth of the bracket.
	maxCrossingRounds = 40
)

// Between returns the solution near a share of the way from a to b, heading the same way as a.
func (t *Tracer[P]) Between(a, b P, share float64) (P, error) {
	move, place := t.toward(a, b, share), a.place()
	scale := math.Copysign(1/place.Length(move.Direction), place.Dot(move.Direction, place.Tangent))
	return t.reach(a, move, floats.ScaleTo(make([]float64, len(move.Direction)), scale, move.Direction))
}

func (t *Tracer[P]) toward(a, b P, share float64) Move {
	values := slices.Clone(a.place().Values)
	for k, end := range b.place().Values {
		values[k] += share * (end - values[k])
	}
	return Move{Direction: t.Curve.Offset(a, b), Distance: share, Values: values}
}

// Zero locates a test's change of sign between the ends of a step, until its size is below small.
// It returns its best point, where the test is not small if it jumps or the curve was lost.
func (t *Tracer[P]) Zero(a, b P, test int, small float64) P {
	zero, _ := root.Illinois[P]{
		Trials: maxTrials,
		Between: func(a, b P, share float64) (P, float64, bool) {
			p, err := t.Between(a, b, share)
			if err != nil {
				return p, 0, false
			}
			return p, p.place().Tests[test], true
		},
		Settled: func(before, p P, value float64) bool {
			return math.Abs(value) < small || p.place().Length(t.Curve.Offset(before, p)) < settledLength
		},
	}.Find(bracket(a, b, test))
	return zero
}

// SingularZero is Zero where two curves cross. The equations are singular there, so it closes in
// from both sides and then interpolates.
func (t *Tracer[P]) SingularZero(a, b P, test int) P {
	span := bracket(a, b, test)
	for round := 0; round < maxCrossingRounds && span.A.place().Length(t.Curve.Offset(span.A, span.B)) > crossingWidth; round++ {
		before, errBefore := t.Between(span.A, span.B, span.Share()-crossingMargin)
		after, errAfter := t.Between(span.A, span.B, span.Share()+crossingMargin)
		if errBefore != nil || errAfter != nil {
			break
		}
		inner := bracket(before, after, test)
		switch {
		case inner.AtA*inner.AtB < 0:
			span = inner
		case span.AtA*inner.AtA < 0:
			span = bracket(span.A, before, test)
		default:
			span = bracket(after, span.B, test)
		}
	}
	move := t.toward(span.A, span.B, span.Share())
	move.Slight = true
	p, err := t.Curve.Move(span.A, move)
	if err != nil {
		return span.B
	}
	p.place().Tangent = span.A.place().Tangent
	p.place().Tests = t.Curve.Tests(p)
	return p
}

func bracket[P Point](a, b P, test int) root.Bracket[P] {
	return root.Bracket[P]{A: a, B: b, AtA: a.place().Tests[test], AtB: b.place().Tests[test]}
}

// Progress is how far along a step from here a point lies, by which zeros are put in order.
func (t *Tracer[P]) Progress(here, p P) float64 {
	return here.place().Dot(here.place().Tangent, t.Curve.Offset(here, p))
}

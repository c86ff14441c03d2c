package slope

import (
	"context"
	"math"

	"saltus/core/internal/attractor"
	"saltus/core/internal/lab"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
)

const (
	// A difference passes if its error is below differenceShare of it, plus leastElasticity.
	differenceShare, leastElasticity = 1e-3, 1e-6
	// randomStep, of a parameter's size, is wide enough for some paths to gain or lose an impulse.
	randomStep = 0.1
	// halvings is the number of steps in one stencil.
	halvings = 3
)

// stencil has the measure a step above and below its centre, then half a step, then a quarter.
type stencil struct {
	centre, step float64
	sides        [halvings][2]float64
}

// estimate extrapolates the central differences by Richardson's rule, twice. The error is how far the two disagree,
// or half the gap between the one-sided derivatives, which central differences alone would hide.
func (s *stencil) estimate() (slope, doubt float64) {
	var central, bend [halvings]float64
	for k, side := range s.sides {
		step := math.Ldexp(s.step, -k)
		central[k], bend[k] = (side[0]-side[1])/(2*step), ((side[0]-s.centre)+(side[1]-s.centre))/step
	}
	wide, narrow := central[1]+(central[1]-central[0])/3, central[2]+(central[2]-central[1])/3
	return narrow, max(math.Abs(wide-narrow), math.Abs(bend[2]-bend[1]/2))
}

// difference tries central differences for the slopes that have no exact value.
func (q *inquiry) difference(ctx context.Context, m *measure.Measure, g *Gradient) error {
	if q.regime == string(attractor.Chaotic) {
		for j := range g.Slopes {
			g.Slopes[j] = noSlope("The motion is chaotic, so its long-run averages are too rough to have derivatives.")
		}
		return ctx.Err()
	}
	// The first suits most. The next gets past a bifurcation close by, and the last past the solver's error.
	shares := []float64{1e-3, 2e-5, 2e-2}
	random := q.setting.Model.Kinds()&model.Random != 0
	if random {
		shares = []float64{randomStep}
	}
	for _, share := range shares {
		stencils, err := q.stencils(ctx, m, g, share)
		if err != nil {
			return err
		}
		for j, s := range stencils {
			if s != nil {
				g.Slopes[j] = s.judge(g.Slopes[j], share, random)
			}
		}
	}
	for j := range g.Slopes {
		if s := &g.Slopes[j]; s.Method == None {
			s.Reason += " Differences give none: close by, the measure jumps, has a corner, is too rough or has no value."
		}
	}
	return ctx.Err()
}

// judge returns the slope that a stencil gives in place of none, or that again.
func (s *stencil) judge(none Slope, share float64, random bool) Slope {
	slope, doubt := s.estimate()
	passes := doubt <= float64(differenceShare*math.Abs(slope))+leastElasticity*math.Abs(s.centre)*share/s.step
	sentence := " This is a central difference."
	if random {
		// Extrapolation would magnify the roughness of a mean over paths.
		wide, narrow := (s.sides[0][0]-s.sides[0][1])/(2*s.step), (s.sides[1][0]-s.sides[1][1])/s.step
		slope, doubt, passes = narrow, math.Abs(wide-narrow), true
		sentence = " This is a central difference, with the same paths on both sides."
	}
	if !passes || lab.NotFinite(slope) || lab.NotFinite(doubt) {
		return none
	}
	return Slope{Value: slope, Error: doubt, Method: Differences, Reason: none.Reason + sentence}
}

// stencils evaluates one for each slope that is missing, all in one batch.
func (q *inquiry) stencils(ctx context.Context, m *measure.Measure, g *Gradient, share float64) ([]*stencil, error) {
	stencils, starter := make([]*stencil, len(q.by)), newStarter(q.setting, q.by)
	var cases []Case
	var places []*float64
	for j, b := range q.by {
		if g.Slopes[j].Method != None {
			continue
		}
		s := &stencil{centre: g.Value, step: share * sizeOf(q.setting.Model, q.c, b)}
		for k := range s.sides {
			step := math.Ldexp(s.step, -k)
			cases = append(cases, starter.moved(q.c, b, step), starter.moved(q.c, b, -step))
			places = append(places, &s.sides[k][0], &s.sides[k][1])
		}
		stencils[j] = s
	}
	if cases == nil {
		return nil, nil
	}
	outcomes, err := q.evaluate(ctx, []*measure.Measure{m}, cases...)
	for i, o := range outcomes {
		*places[i] = o.Values[0]
	}
	return stencils, err
}

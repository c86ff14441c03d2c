package sensitivity

import (
	"context"
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/influence"
	"saltus/core/internal/lab"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
)

// repeated samples are solved twice, to tell the measure's variation from its error.
const repeated = 16

// resolution is the relative difference below which two values count as the same.
func (q question) resolution() float64 {
	if len(q.measure.Words) == 0 {
		return 1e-14
	}
	return min(10*q.Rtol, 1e-6)
}

func (q question) random() bool { return q.Model.Kinds()&model.Random != 0 && len(q.measure.Words) > 0 }

// again returns the measure at some cases with other errors: from another seed, or else at another tolerance.
func (q question) again(ctx context.Context, cases []measure.Case) (values []float64, err error) {
	seed, rtol := q.Seed, q.Rtol
	const factor = 30
	switch {
	case q.random():
		seed++
	case rtol > factor*lab.MinRtol:
		rtol /= factor
	default:
		rtol *= factor
	}
	outcomes, err := q.evaluate(ctx, cases, seed, rtol)
	for _, o := range outcomes {
		values = append(values, o.value)
	}
	return values, err
}

// checkVariation gives up on a measure that varies only by its error, which ranks and shares would blow up
// into a finding, and warns where error is a fair part.
func (s sampling) checkVariation(ctx context.Context) error {
	r := s.result
	if !(r.Deviation > 0) {
		s.giveUp("constant", fmt.Sprintf("Over these ranges %s stays at %s, so there is no variation to explain.", r.Of, lab.Digits(float64(r.Mean), 6)))
		return nil
	}
	points, values := s.independent()
	s.Stage(1)
	others, err := s.again(ctx, s.cases(points[:repeated]))
	if err != nil {
		return err
	}
	for i := range others {
		others[i] = (others[i] - values[i]) / float64(r.Deviation)
	}
	changes := influence.Present(others)
	if len(changes) == 0 {
		return nil
	}
	// A change has the errors of both runs.
	_, _, scatter := influence.Standardized(changes)
	share := min(scatter*scatter/2, 1)
	large := len(slices.DeleteFunc(others, func(change float64) bool { return !(math.Abs(change) > 0.3) }))
	const telling = 0.02
	switch {
	case s.random() && share > telling:
		s.Warn(fmt.Sprintf("noise: Roughly %.0f%% of the variance of %s is chance in the paths, which the intervals leave out. Take more paths.", 100*share, r.Of))
	case s.random():
	case 2*large > len(changes):
		s.giveUp("noise", fmt.Sprintf("Over these ranges %s varies no more than it does with the solver's tolerance: it is constant but for errors, or the motion is chaotic.", r.Of))
	case share > telling:
		s.Warn(fmt.Sprintf("noise: Roughly %.0f%% of the variance of %s changes with the solver's tolerance, as it does in chaos. That part is credited to all parameters alike.", 100*share, r.Of))
	}
	return nil
}

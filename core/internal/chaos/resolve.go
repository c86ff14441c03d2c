package chaos

import (
	"context"
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/floquet"
	"saltus/core/internal/poincare"
)

// Resolve is Lyapunov with frames that are also orthonormalised within each flight, one for each
// block of variables. It takes about three times as long, and the effort is shared by all returns.
func Resolve(ctx context.Context, m *poincare.Map, from poincare.Point, returns int, effort floquet.Effort) (Exponents, error) {
	w, history, n := newWalk(m, returns), m.NewHistory(), len(m.Run.Smooth)
	fine, logs, bounds := newTally(n, returns), make([]float64, n), make([]bool, n)
	var frames floquet.Frames
	var failure error
	err := w.follow(ctx, from, func(p *poincare.Point) (ret *poincare.Return, err error) {
		history.Pieces = history.Pieces[:0]
		if failure == nil {
			ret, failure = m.Record(p, history)
			if failure == nil {
				return ret, nil
			}
		}
		// Only a flight that is too long to record is a failure of this method's own.
		ret, err = m.Apply(p)
		if err != nil && fine.returns == w.returns {
			failure = nil
		}
		return ret, err
	}, func(n int, ret *poincare.Return) {
		if failure != nil {
			return
		}
		var growths []floquet.Growth
		growths, failure = frames.Carry(history, effort/floquet.Effort(returns))
		for i, g := range growths {
			logs[i], bounds[i] = g.Log, bounds[i] || g.Bound && n >= 0
		}
		fine.add(n, logs, ret.Flight)
	})
	result := w.exponents()
	if failure == nil && result.Returns > 0 {
		result.adopt(fine.result().Values, bounds)
	}
	return w.withoutHeld(result), err
}

// adopt replaces the exponents by those of the flow, if they agree where both are resolved.
func (e *Exponents) adopt(flow []Exponent, bounds []bool) {
	neutral := 0
	for i := range flow {
		flow[i].Bound = bounds[i]
		if math.IsNaN(flow[i].PerReturn) {
			return
		}
		if math.Abs(flow[i].PerReturn) < math.Abs(flow[neutral].PerReturn) {
			neutral = i
		}
	}
	if len(flow) > len(e.Values) {
		flow = slices.Delete(flow, neutral, neutral+1)
	}
	sortExponents(flow)
	for i, own := range e.Values {
		other := flow[i]
		allowed := agreement + errorBars*(own.PerReturnError+other.PerReturnError)
		if !own.Bound && !other.Bound && math.Abs(own.PerReturn-other.PerReturn) > allowed {
			e.Disagreement = fmt.Sprintf("An exponent is %.4g per return by the return map, but %.4g within the flights. Try a smaller rtol.",
				own.PerReturn, other.PerReturn)
			return
		}
	}
	for i, other := range flow {
		if e.Values[i].Bound || !other.Bound {
			e.Values[i] = other
		}
	}
}

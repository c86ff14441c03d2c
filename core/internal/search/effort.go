package search

import (
	"context"
	"errors"
	"sync/atomic"

	"saltus/core/internal/attractor"
	"saltus/core/internal/poincare"
)

// Effort limits a survey's search for seeds. The zero value is a thorough one.
type Effort struct {
	// Searches has the shares of the range at which orbits of order 1 are sought.
	Searches []float64
	// Steps bounds the solver's for each of those searches, beyond the trajectory that it begins with.
	Steps int64
	// Returns is how far each trajectory of the sweep is followed.
	Returns int
	// Orders is up to which order they go on where the motion is chaotic. The unstable orbits there
	// lead to windows that are too narrow to be hit.
	Orders int
}

// searches stay a little way from the ends of the range, where a model is often degenerate.
func (e Effort) searches() []float64 {
	if e.Searches == nil {
		return []float64{0.03, 0.5, 0.97}
	}
	return e.Searches
}

// forMap fills in what is left open for a map. Its searches are cheap, and a narrow window that the range
// only just holds shows at its very ends.
func (e Effort) forMap(maxOrder int) Effort {
	const usualOrders = 4
	if e.Searches == nil {
		e.Searches, e.Orders = []float64{0.03, 0.5, 0.97, 0.0007, 0.9993}, min(maxOrder, usualOrders)
	}
	return e
}

func (e Effort) orders(f *Finder) int {
	if f.dynamics.Model.Generation() >= 0 {
		// Under seasons or a clock, no order is below the generations in their period.
		least := max(1, min(ticks(f.Map), attractor.MaxOrder))
		if f.Fate.Regime == attractor.Chaotic || f.Fate.Order > least {
			return max(e.Orders, least)
		}
		// Beside a simpler motion, longer cycles are far-off saddles that only crowd the picture.
		return least
	}
	if f.Fate.Regime == attractor.Periodic && f.Fate.Order <= e.Orders || f.Trail.Returns < pilotReturns || f.Map.Dimension() == 1 && isPlain(f.dynamics) {
		return 1
	}
	return max(e.Orders, 1)
}

// allowance is a context that also ends once a map has taken its steps.
type allowance struct {
	context.Context
	spent atomic.Int64
	steps int64
}

var errSpent = errors.New("the search has used up its steps")

// Err implements context.Context.
func (a *allowance) Err() error {
	if a.spent.Load() > a.steps {
		return errSpent
	}
	return a.Context.Err()
}

// limit makes a map give up after the effort's steps, until it gets another problem.
func (e Effort) limit(ctx context.Context, m *poincare.Map) context.Context {
	if e.Steps == 0 {
		return ctx
	}
	a := &allowance{Context: ctx, steps: e.Steps}
	m.Cancelled, m.Spent = a.Err, &a.spent
	return a
}

package poincare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/linear"
)

// An impulse that waits for a lag makes its returns at its occasions. There a point is all that decides
// the future, unless an earlier jump is still pending.

// noteOccasion makes an instant a return if the section has its occasion there. The firing that goes
// with it is the section's latest, and before the first it changes nothing.
func (f *Follower) noteOccasion() {
	now, landed := &f.Run.Instant, &f.landed
	if f.Firing != nil {
		landed.Before, landed.After = append(landed.Before[:0], f.Firing.Before...), append(landed.After[:0], f.Firing.After...)
	}
	f.Firing = nil
	if !slices.Contains(now.Occasions, f.Section) {
		return
	}
	if len(landed.Before) == 0 {
		landed.Before, landed.After = now.Arrival.State(), now.Arrival.State()
	}
	landed.Impulse, f.Firing = f.Section, landed
}

// Sides returns the states before and after the jumps that go with the latest return.
func (f *Follower) Sides() (before, after []float64) {
	if f.Run.Waits(f.Section) {
		return f.landed.Before, f.landed.After
	}
	firings := f.Run.Instant.Firings
	return firings[0].Before, firings[len(firings)-1].After
}

// Land advances from a return to the instant at which the section's impulse jumps, and shows each later
// instant on the way. It returns the state after that, or nil if the run ends first.
func (f *Follower) Land(passed func()) []float64 {
	r := f.Run
	for !slices.ContainsFunc(r.Instant.Firings, func(firing hybrid.Firing) bool { return firing.Impulse == f.Section }) {
		switch pause := r.Advance(); {
		case pause == hybrid.AtEnd || r.Work > maxWait:
			return nil
		case pause == hybrid.AtInstant:
			passed()
		}
	}
	return r.Instant.Firings[len(r.Instant.Firings)-1].After
}

// overlapping says why an arrival is no point of a return map, or is nil.
func (m *Map) overlapping() *hybrid.Outcome {
	impulse := slices.IndexFunc(m.Run.Instant.Waiting, func(list []hybrid.Pending) bool { return len(list) > 0 })
	if impulse < 0 {
		return nil
	}
	if m.Overlapped != nil {
		m.Overlapped.Store(true)
	}
	return &hybrid.Outcome{Status: hybrid.Limit, Message: fmt.Sprintf(
		"A jump of “%s” is still waiting for its lag at the next return, so no return map describes the motion.", m.Run.Impulses[impulse].Text)}
}

// mostCondition leaves a saltation matrix five digits, at the usual tolerance.
const mostCondition = 1e5

// saltationWithKick returns the matrix that does at a landing what the saltation and the kick do together.
// It tells the pending jump's timing from the present perturbation, and so is nil where the flight has
// contracted too much for that.
func (m *Map) saltationWithKick(ret *Return, tangents *hybrid.Linearization) *mat.Dense {
	r, n := m.Run, len(m.Run.Smooth)
	unit := func(p *hybrid.Point, k int) float64 {
		return cmp.Or(math.Abs(p.Value(r.Smooth[k]))+m.Scales[r.Smooth[k]], 1)
	}
	inverse, size, inverseSize := mat.NewDense(n, n, nil), 0.0, 0.0
	for j := range n {
		axis := make([]float64, n)
		axis[j] = 1
		column := linear.Solve(tangents.Flow, axis)
		if column == nil {
			return nil
		}
		for i, entry := range column {
			ratio := unit(&r.Instant.Arrival, j) / unit(&ret.From.Point, i)
			inverse.Set(i, j, entry)
			size, inverseSize = max(size, math.Abs(tangents.Flow.At(j, i))/ratio), max(inverseSize, math.Abs(entry)*ratio)
		}
	}
	if !(size*inverseSize <= mostCondition) {
		return nil
	}
	whole := mat.NewDense(n, n, nil)
	linear.Multiply(whole, tangents.Kick, inverse)
	floats.Add(whole.RawMatrix().Data, tangents.Saltation.RawMatrix().Data)
	return whole
}

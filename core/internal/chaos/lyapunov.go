// Package chaos measures how irregular a motion is: its Lyapunov exponents and its power spectrum.
package chaos

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/floquet"
	"saltus/core/internal/poincare"
)

// Exponent is one Lyapunov exponent of a return map, with its standard errors.
type Exponent struct {
	PerReturn, PerReturnError float64
	PerTime, PerTimeError     float64
	// Bound is set if the contraction is too strong to be resolved, and these are only upper bounds.
	Bound bool
}

// Exponents is the Lyapunov spectrum of a return map, largest first.
type Exponents struct {
	Values []Exponent
	// Returns were averaged, which lasted Time.
	Returns int
	Time    float64
	// Disagreement is a sentence, if two methods gave different answers.
	Disagreement string
}

const (
	// alignment is the number of returns, at most, in which the frame turns into place uncounted.
	alignment = 50
	// A stretch factor below resolved times the matrix's norm is lost in the solver's error.
	resolved = 1e-4
	// flattened is an exponent per return that stands for minus infinity.
	flattened = -25
	// Two methods agree if their exponents per return differ by agreement, besides their errors.
	agreement = 1e-2
	// The error of a return's derivative may be accumulation times the tolerance of one step.
	accumulation = 100
	// errorBars is the number of standard errors that chance may put between two methods.
	errorBars = 3
)

// Lyapunov averages the stretching of an orthonormal frame over the given number of returns
// (Benettin et al. 1980). If the returns end early, it gives what it has and the reason.
// The frame is orthonormalised once in a return, which may leave the smaller exponents as bounds.
func Lyapunov(ctx context.Context, m *poincare.Map, from poincare.Point, returns int) (Exponents, error) {
	w := newWalk(m, returns)
	err := w.follow(ctx, from, m.Apply, nil)
	return w.withoutHeld(w.exponents()), err
}

// walk carries a frame from return to return.
type walk struct {
	m     *poincare.Map
	frame *floquet.Frame
	*tally
	// errors sums the relative error of each stretch factor, and excess what the logarithms of
	// those that were resolved have above Liouville's formula.
	errors []float64
	excess float64
}

func newWalk(m *poincare.Map, returns int) *walk {
	d := m.Dimension()
	return &walk{m: m, frame: floquet.NewFrame(d), tally: newTally(d, returns), errors: make([]float64, d)}
}

// follow makes the returns by apply. If passed is set, it is told the number of each, which is
// negative during the alignment.
func (w *walk) follow(
	ctx context.Context, from poincare.Point, apply func(*poincare.Point) (*poincare.Return, error), passed func(int, *poincare.Return),
) error {
	for n := -min(alignment, w.planned); n < w.planned; n++ {
		ret, err := apply(&from)
		err = cmp.Or(err, ctx.Err())
		if err != nil {
			return err
		}
		from = ret.To
		if len(w.errors) > 0 {
			w.stretch(ret, n >= 0)
		}
		w.add(n, w.frame.Logs, ret.Flight)
		if passed != nil {
			passed(n, ret)
		}
	}
	return nil
}

// stretch carries the frame through a return.
func (w *walk) stretch(ret *poincare.Return, counted bool) {
	const (
		// lostError is the most that one stretch factor counts for: too much for any average to hide.
		lostError = 1e3
		// Liouville's formula replaces a lost logarithm unless it exceeds the least resolved one by slack.
		slack = 1
	)
	w.frame.Carry(w.m.Derivative(ret, &ret.To).RawMatrix().Data)
	logs, last := w.frame.Logs, len(w.errors)-1
	norm := max(0, slices.Max(logs))
	least, exact := norm+math.Log(resolved), w.m.LogDeterminant(ret)-floats.Sum(logs[:last])
	mended := logs[last] < least && exact < least+slack
	if mended {
		logs[last] = exact
	}
	if !counted {
		return
	}
	for i, log := range logs {
		if !mended || i < last {
			w.errors[i] += min(w.m.Rtol*math.Exp(norm-log), lostError)
		}
	}
	if excess := logs[last] - exact; math.Abs(excess) < math.Inf(1) {
		w.excess += excess
	}
}

// exponents returns the spectrum so far.
func (w *walk) exponents() Exponents {
	result, lost := w.result(), false
	count := float64(result.Returns)
	for i := range result.Values {
		// What is measured at right angles to a vector that is lost is lost too.
		lost = lost || w.errors[i]/count > max(resolved, accumulation*w.m.Rtol)
		result.Values[i].Bound = lost
	}
	if excess := w.excess / count; !lost && math.Abs(excess) > agreement+accumulation*w.m.Rtol {
		result.Disagreement = fmt.Sprintf("The sum of the exponents is off by %.2g per return from Liouville's formula. Try a smaller rtol.", excess)
	}
	sortExponents(result.Values)
	return result
}

func sortExponents(values []Exponent) {
	slices.SortStableFunc(values, func(a, b Exponent) int { return cmp.Compare(b.PerReturn, a.PerReturn) })
}

// withoutHeld drops the exponent of a held value that the section overwrites, as with multipliers.
func (w *walk) withoutHeld(result Exponents) Exponents {
	for range w.m.Run.Held {
		if last := len(result.Values) - 1; last >= 0 && !(result.Values[last].PerReturn >= flattened) {
			result.Values = result.Values[:last]
		}
	}
	return result
}

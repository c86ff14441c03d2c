package equilibrium

import (
	"math"
	"slices"
)

// maxIterations lets a triple root, which gains a third in each, converge to rounding.
const maxIterations = 100

// hastyIterations is enough for a simple root, from a few decades away.
const hastyIterations = 25

// Near finds an equilibrium by Newton's method from a guess, with the guess's conserved totals.
func (f *Field) Near(guess, params []float64) (Point, bool) {
	if len(f.unknowns) == 0 {
		return Point{}, false
	}
	f.Totals(guess, params)
	n := newton{Field: f, level: guess}
	state, ok := n.root(guess)
	if !ok {
		return Point{}, false
	}
	return f.describe(state, f.unitsAt(state, guess, f.Typical))
}

// newton is one way of applying Newton's method.
type newton struct {
	*Field
	// level is a state with the totals to keep.
	level []float64
	// perCapita is the set of densities whose rates are divided by them, which keeps them off zero.
	perCapita uint64
	// reach, if set, bounds each unknown's step.
	reach []float64
	// hasty is set if only simple roots are wanted.
	hasty bool
}

// root converges from a guess, and makes zero what is zero but for rounding.
func (n newton) root(guess []float64) (state []float64, ok bool) {
	// A double root at zero is found only to about the root of rounding.
	const vanished = 1e-7
	state = slices.Clone(guess)
	ok = n.converge(state)
	snapped, changed := slices.Clone(state), false
	for _, i := range n.unknowns {
		small := vanished * max(math.Abs(guess[i]), math.Abs(n.level[i]))
		if n.Typical != nil {
			small = max(small, vanished*vanished*n.Typical[i])
		}
		if state[i] != 0 && math.Abs(state[i]) < small {
			snapped[i], changed = 0, true
		}
	}
	n.perCapita, n.reach = 0, nil
	converged := changed && n.converge(snapped)
	if converged && (!ok || n.blend(state, snapped)) {
		state, ok = snapped, true
	}
	return state, ok && !n.flat(state)
}

// blend reports whether the flow stands still between two equilibria too, so that they are one.
func (f *Field) blend(a, b []float64) bool {
	// Between two copies of a multiple root the rate may be some times its rounding. The shares are
	// irrational, so as not to fall on a third equilibrium of a regular row.
	const margin, golden = 16, 0.382
	between := slices.Clone(a)
	for _, share := range [...]float64{golden, 2 * golden} {
		for _, i := range f.unknowns {
			between[i] = a[i] + float64(share*(b[i]-a[i]))
		}
		atA := f.at(a)
		noises := make([]float64, len(f.unknowns))
		for k := range noises {
			noises[k] = atA.noise(k)
		}
		s := f.at(between)
		for k, rate := range s.rates {
			if !(math.Abs(rate) <= margin*max(s.noise(k), noises[k])) {
				return false
			}
		}
	}
	return true
}

// flat reports whether some rate has merely underflowed, or saturated, around a point.
func (f *Field) flat(state []float64) bool {
	// At this share aside, any real rate is far more than margin times its rounding.
	const aside, margin = 0.01, 100
	beside := slices.Clone(state)
	for _, i := range f.unknowns {
		beside[i] *= 1 + aside
		if state[i] == 0 {
			beside[i] = aside
		}
	}
	s := f.at(beside)
	for k, i := range f.unknowns {
		change := math.Abs(s.rates[k])
		for column, slope := range s.row(k) {
			change += math.Abs(slope * beside[f.unknowns[column]])
		}
		if state[i] != 0 && change <= margin*s.noise(k) && !f.rates[k].Is(0) && !f.heldByTotal(k) {
			return true
		}
	}
	return false
}

func (f *Field) heldByTotal(k int) bool {
	return slices.ContainsFunc(f.totals, func(t Total) bool { return t.own == k })
}

// converge moves a state until the flow stands still there, and reports whether it does.
func (n newton) converge(state []float64) bool {
	iterations := maxIterations
	if n.hasty {
		iterations = hastyIterations
	}
	for range iterations {
		s := n.at(state)
		still := s.still() && n.onLevel(state)
		step := n.step(s, state)
		if step == nil {
			return still
		}
		if still {
			// The bound on rounding is generous, so one more step gains the last digits. A longer one is noise
			// that a singular Jacobian has magnified.
			const lastDigits = 1e-9
			if last := n.moved(state, step, -1); lengthIn(n.unitsAt(state), step) < lastDigits && n.at(last).still() {
				copy(state, last)
			}
			return true
		}
		if !slices.ContainsFunc(step, func(d float64) bool { return d != 0 }) {
			return false
		}
		n.take(step, state)
	}
	return false
}

func (n newton) take(step, state []float64) {
	// A density falls by this factor at most, so that it cannot overshoot zero.
	const steepestFall = 16
	length := 1.0
	if n.reach != nil {
		length = min(1, 1/lengthIn(n.reach, step))
	}
	for k, i := range n.unknowns {
		next := state[i] - float64(length*step[k])
		if n.perCapita>>i&1 == 1 && next < state[i]/steepestFall {
			next = state[i] / steepestFall
		}
		// What a step cancels to its last digits is on its way to zero.
		if math.Abs(next) < roundingMargin*epsilon*math.Abs(state[i]) {
			next = 0
		}
		state[i] = next
	}
}

func (n newton) onLevel(state []float64) bool {
	return !slices.ContainsFunc(n.totals, func(t Total) bool {
		size := 0.0
		for i, weight := range t.Weights {
			size += math.Abs(weight) * (math.Abs(state[i]) + math.Abs(n.level[i]))
		}
		return !(math.Abs(t.At(state)-t.At(n.level)) <= roundingMargin*epsilon*size)
	})
}

// step returns what to subtract from the state, or nil.
func (n newton) step(s sample, state []float64) []float64 {
	if slices.ContainsFunc(s.rates, notFinite) {
		return nil
	}
	rows, last := n.equationsIn(&n.work, s, s.rates), len(n.unknowns)
	for _, total := range n.totals {
		rows[total.own][last] = total.At(state) - total.At(n.level)
	}
	for k, i := range n.unknowns {
		absent := state[i] == 0 && s.rates[k] == 0
		for column, slope := range s.row(k) {
			absent = absent && (slope == 0 || column == k)
		}
		switch {
		case absent:
			// A density at zero stays there, whatever its own eigenvalue.
			for _, row := range rows {
				row[k] = 0
			}
		case n.perCapita>>i&1 == 1 && state[i] != 0 && !n.heldByTotal(k):
			rows[k][k] -= s.rates[k] / state[i]
		}
	}
	return n.work.solve(rows, n.unitsAt(state, n.level))
}

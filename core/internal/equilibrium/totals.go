package equilibrium

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Total is a weighted sum of variables that the flow conserves, such as S + I + R.
type Total struct {
	// Weights has an entry for each variable of the model.
	Weights []float64
	// own is the unknown that only this total has, with the weight 1. The total replaces its equation.
	own int
}

// At returns the total's value at a state.
func (t Total) At(state []float64) (sum float64) {
	for i, weight := range t.Weights {
		sum += float64(weight * state[i])
	}
	return sum
}

// Totals returns independent ones, from which all others follow. The state gives the sizes at which
// they are checked.
func (f *Field) Totals(state, params []float64) []Total {
	f.use(state, params)
	if f.conserver != nil {
		f.totals = f.conserver.Totals(state, params)
	} else if f.totals == nil {
		f.totals = f.findTotals(state)
	}
	return f.totals
}

// findTotals takes as candidates the weights that annul the flow and its slopes at one state.
func (f *Field) findTotals(state []float64) []Total {
	// This is generous to rounding, since each candidate is checked afterwards.
	const share = 1e-11
	n, totals := len(f.unknowns), []Total{}
	var rows [][]float64
	var weights []float64
	for pattern := 0; pattern < len(spreads) && len(rows) < 2*(n+1); pattern++ {
		s := f.at(f.beside(state, pattern))
		if slices.ContainsFunc(s.slopes, notFinite) || slices.ContainsFunc(s.rates, notFinite) {
			continue
		}
		for column := range n {
			row := make([]float64, n)
			for k := range row {
				row[k] = s.row(k)[column]
			}
			rows = append(rows, row)
		}
		rows, weights = append(rows, slices.Clone(s.rates)), slices.Repeat([]float64{1}, n)
	}
	basis := nullSpace(rows, weights, share)
	for _, direction := range basis {
		total := Total{Weights: f.moved(make([]float64, len(state)), direction, 1)}
		for k, weight := range direction {
			shared := func(other []float64) bool { return &other[0] != &direction[0] && other[k] != 0 }
			if weight == 1 && !slices.ContainsFunc(basis, shared) {
				total.own = k
			}
		}
		if f.conserves(direction, state) {
			totals = append(totals, total)
		}
	}
	return totals
}

// spreads are the relative distances from a state at which a total is tried. Large terms can hide
// the small ones far away, and a switch can hide any close by.
var spreads = [...]float64{0.3, 1e-4, 1e-2, 1e-7, 0.9, 30, 1e4}

func (f *Field) beside(state []float64, pattern int) []float64 {
	units, direction := f.unitsAt(state), make([]float64, len(f.unknowns))
	for k, i := range f.unknowns {
		direction[k] = units[k] * scatter(pattern, k)
		if state[i] == 0 || spreads[pattern] > 1 {
			direction[k] = math.Copysign(direction[k], state[i])
		}
	}
	return f.moved(state, direction, spreads[pattern])
}

func (f *Field) conserves(weights, state []float64) bool {
	// The weights have rounding errors of their own.
	const margin = 100
	for pattern := range spreads {
		s, noise := f.at(f.beside(state, pattern)), 0.0
		for k, weight := range weights {
			noise += math.Abs(weight) * s.noise(k)
		}
		if math.Abs(floats.Dot(weights, s.rates)) > margin*noise {
			return false
		}
	}
	return true
}

// equations returns the rows of Newton's method at a sample, with the totals in place of the
// equations that they make redundant. The last entry of each is the given right side, or 0 for a total.
func (f *Field) equations(s sample, right []float64) [][]float64 {
	return f.equationsIn(new(workspace), s, right)
}

func (f *Field) equationsIn(w *workspace, s sample, right []float64) [][]float64 {
	n := len(f.unknowns)
	if w.rows == nil {
		w.rows, w.entries = make([][]float64, n), make([]float64, n*(n+1))
	}
	rows, entries := w.rows, w.entries
	for k := range rows {
		rows[k] = entries[k*(n+1):][: n+1 : n+1]
		copy(rows[k], s.row(k))
		rows[k][n] = right[k]
	}
	for _, total := range f.totals {
		for k, i := range f.unknowns {
			rows[total.own][k] = total.Weights[i]
		}
		rows[total.own][n] = 0
	}
	return rows
}

// withinLevel returns the Jacobian of the motion that keeps the totals, row by row, and its order.
func (f *Field) withinLevel(slopes []float64) (reduced []float64, order int) {
	n := len(f.unknowns)
	var free []int
	for k := range n {
		if !slices.ContainsFunc(f.totals, func(t Total) bool { return t.own == k }) {
			free = append(free, k)
		}
	}
	for _, row := range free {
		for _, column := range free {
			entry := slopes[row*n+column]
			for _, total := range f.totals {
				entry -= float64(slopes[row*n+total.own] * total.Weights[f.unknowns[column]])
			}
			reduced = append(reduced, entry)
		}
	}
	return reduced, len(free)
}

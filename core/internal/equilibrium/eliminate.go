package equilibrium

import (
	"math"
	"slices"
)

// cancelled is the share of its terms below which a difference is taken to be zero.
const cancelled = 1e-13

// eliminate brings rows to reduced echelon form in their first len(units) columns, and returns each
// row's pivot, or -1 for one that depends on those before it. An entry vanishes when it falls below
// a share of the terms that made it, so unlike LAPACK's, this rank is the same in any units.
func eliminate(rows [][]float64, units []float64, share float64) (pivots []int) {
	return new(workspace).eliminate(rows, units, share)
}

// workspace is memory that each of many eliminations uses again.
type workspace struct {
	rows           [][]float64
	entries, terms []float64
	pivots         []int
}

// eliminate is the function. The next call overwrites its result.
func (w *workspace) eliminate(rows [][]float64, units []float64, share float64) []int {
	w.terms, w.pivots = w.terms[:0], w.pivots[:0]
	for _, row := range rows {
		for _, entry := range row {
			w.terms = append(w.terms, math.Abs(entry))
		}
	}
	for r, row := range rows {
		pivot, best := -1, 0.0
		for c, unit := range units {
			if size := math.Abs(row[c]) * unit; size > best {
				pivot, best = c, size
			}
		}
		w.pivots = append(w.pivots, pivot)
		if pivot < 0 {
			continue
		}
		for other, target := range rows {
			if other != r && target[pivot] != 0 {
				subtract(target, w.terms[other*len(row):], row, w.terms[r*len(row):], target[pivot]/row[pivot], share)
				target[pivot] = 0
			}
		}
	}
	return w.pivots
}

func subtract(target, targetTerms, row, rowTerms []float64, factor, share float64) {
	for c, entry := range row {
		if entry == 0 {
			continue
		}
		target[c] -= float64(factor * entry)
		targetTerms[c] += float64(math.Abs(factor) * rowTerms[c])
		if math.Abs(target[c]) <= share*targetTerms[c] {
			target[c] = 0
		}
	}
}

// solve returns a solution of equations whose right sides are their last entries, leaving at zero
// what they do not determine. It is nil if it is not finite. The rows are used up.
func solve(rows [][]float64, units []float64) []float64 { return new(workspace).solve(rows, units) }

func (w *workspace) solve(rows [][]float64, units []float64) []float64 {
	solution := make([]float64, len(units))
	for r, pivot := range w.eliminate(rows, units, cancelled) {
		if pivot >= 0 {
			solution[pivot] = rows[r][len(units)] / rows[r][pivot]
		}
	}
	if slices.ContainsFunc(solution, notFinite) {
		return nil
	}
	return solution
}

// nullSpace returns a basis of the directions that the rows do not see. The rows are used up.
func nullSpace(rows [][]float64, units []float64, share float64) (basis [][]float64) {
	pivots := eliminate(rows, units, share)
	for free := range units {
		if slices.Contains(pivots, free) {
			continue
		}
		direction := make([]float64, len(units))
		direction[free] = 1
		for r, pivot := range pivots {
			if pivot >= 0 {
				direction[pivot] = -rows[r][free] / rows[r][pivot]
			}
		}
		basis = append(basis, direction)
	}
	return basis
}

func notFinite(x float64) bool { return !(math.Abs(x) < math.Inf(1)) }

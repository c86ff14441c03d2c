package ode

import "math"

// LU is a square matrix, and after Factor its decomposition. gonum's rounds differently from one
// processor to the next, which a trajectory must not.
type LU struct {
	Rows [][]float64
	// Weights scale the rows in the choice of pivots.
	Weights []float64
	swaps   []int
}

// Reset makes m an n × n matrix with unit weights, and entries that are yet to be set.
func (m *LU) Reset(n int) {
	if len(m.Rows) != n {
		*m = LU{Rows: vectors(n, n), Weights: make([]float64, n), swaps: make([]int, n)}
	}
	for i := range m.Weights {
		m.Weights[i] = 1
	}
}

func vectors(count, length int) [][]float64 {
	list := make([][]float64, count)
	for i := range list {
		list[i] = make([]float64, length)
	}
	return list
}

// Factor decomposes m by Gaussian elimination. A singular m makes Solve give NaN or infinities.
func (m *LU) Factor() {
	rows, weights := m.Rows, m.Weights
	for k := range rows {
		best := k
		for i := k + 1; i < len(rows); i++ {
			if math.Abs(rows[i][k])*weights[i] > math.Abs(rows[best][k])*weights[best] {
				best = i
			}
		}
		rows[k], rows[best], weights[k], weights[best], m.swaps[k] = rows[best], rows[k], weights[best], weights[k], best
		pivot := rows[k]
		for _, row := range rows[k+1:] {
			if row[k] == 0 {
				continue
			}
			row[k] /= pivot[k]
			for j := k + 1; j < len(row); j++ {
				row[j] -= float64(row[k] * pivot[j])
			}
		}
	}
}

// Solve replaces b by the solution of m x = b.
func (m *LU) Solve(b []float64) {
	for k, other := range m.swaps {
		b[k], b[other] = b[other], b[k]
	}
	for i, row := range m.Rows {
		b[i] -= Dot(row[:i], b)
	}
	for i := len(m.Rows) - 1; i >= 0; i-- {
		b[i] = (b[i] - Dot(m.Rows[i][i+1:], b[i+1:])) / m.Rows[i][i]
	}
}

// Dot returns the scalar product of a with the beginning of b, rounded alike on every processor.
func Dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += float64(v * b[i])
	}
	return sum
}

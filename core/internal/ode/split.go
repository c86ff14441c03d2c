package ode

import "math"

// nodal holds one component at each of Radau's nodes.
type nodal = [RadauStages]float64

// mix writes matrix times from, which may be to. It is spelled out, since Go unrolls no loop.
func mix(to *nodal, matrix *[RadauStages]nodal, from *nodal) {
	a, b, c, d, e := from[0], from[1], from[2], from[3], from[4]
	m := matrix
	to[0] = float64(m[0][0]*a) + float64(m[0][1]*b) + float64(m[0][2]*c) + float64(m[0][3]*d) + float64(m[0][4]*e)
	to[1] = float64(m[1][0]*a) + float64(m[1][1]*b) + float64(m[1][2]*c) + float64(m[1][3]*d) + float64(m[1][4]*e)
	to[2] = float64(m[2][0]*a) + float64(m[2][1]*b) + float64(m[2][2]*c) + float64(m[2][3]*d) + float64(m[2][4]*e)
	to[3] = float64(m[3][0]*a) + float64(m[3][1]*b) + float64(m[3][2]*c) + float64(m[3][3]*d) + float64(m[3][4]*e)
	to[4] = float64(m[4][0]*a) + float64(m[4][1]*b) + float64(m[4][2]*c) + float64(m[4][3]*d) + float64(m[4][4]*e)
}

// split is a nodal in the eigenbasis: a real number, and then two complex ones. Newton's equations
// fall apart there into three systems of the same pattern, which are solved as one in such numbers.
type split nodal

func (x *split) isZero() bool { return x[0] == 0 && x[1] == 0 && x[2] == 0 && x[3] == 0 && x[4] == 0 }

// least is about the size of the smallest of the three.
func (x *split) least() float64 {
	least := math.Abs(x[0])
	if size := math.Abs(x[1]) + math.Abs(x[2]); size < least {
		least = size
	}
	if size := math.Abs(x[3]) + math.Abs(x[4]); size < least {
		least = size
	}
	return least
}

func (x *split) multiply(y *split) {
	x[0] *= y[0]
	x[1], x[2] = float64(x[1]*y[1])-float64(x[2]*y[2]), float64(x[1]*y[2])+float64(x[2]*y[1])
	x[3], x[4] = float64(x[3]*y[3])-float64(x[4]*y[4]), float64(x[3]*y[4])+float64(x[4]*y[3])
}

func (x *split) subtractProduct(y, z *split) {
	y0, y1, y2, y3, y4, z0, z1, z2, z3, z4 := y[0], y[1], y[2], y[3], y[4], z[0], z[1], z[2], z[3], z[4]
	x[0] -= float64(y0 * z0)
	x[1] -= float64(y1*z1) - float64(y2*z2)
	x[2] -= float64(y1*z2) + float64(y2*z1)
	x[3] -= float64(y3*z3) - float64(y4*z4)
	x[4] -= float64(y3*z4) + float64(y4*z3)
}

func (x *split) invert() {
	x[0] = 1 / x[0]
	for k := 1; k < RadauStages; k += 2 {
		// The squares could overflow without the scale.
		scale := 1 / (math.Abs(x[k]) + math.Abs(x[k+1]))
		re, im := x[k]*scale, x[k+1]*scale
		scale /= float64(re*re) + float64(im*im)
		x[k], x[k+1] = re*scale, -im*scale
	}
}

// splitLU is LU for split numbers. It keeps a list of the factors' entries that are not zero, so a
// sparse model costs less.
type splitLU struct {
	rows [][]split
	// weights scale the rows in the choice of pivots, and order says which row each pivot came from.
	weights []float64
	order   []int
	// The lower factor has ones on its diagonal, and the upper one is divided by its own.
	lower, upper []entry
	inverses     []split
}

// entry says that a multiple of one unknown is taken from another. Both are numbered as the rows were at first.
type entry struct {
	to, from int
	factor   *split
}

func newSplitLU(n int) splitLU {
	m := splitLU{rows: make([][]split, n), weights: make([]float64, n), order: make([]int, n), inverses: make([]split, n)}
	for i := range m.rows {
		m.rows[i] = make([]split, n)
	}
	return m
}

// factor overwrites the rows. A singular matrix makes solve give NaN or infinities.
func (m *splitLU) factor() {
	for i := range m.order {
		m.order[i] = i
	}
	m.lower, m.upper = m.lower[:0], m.upper[:0]
	for k := range m.rows {
		m.choosePivot(k)
		m.eliminate(k)
	}
	for i := range m.upper {
		e := &m.upper[i]
		e.from = m.order[e.from]
	}
}

func (m *splitLU) choosePivot(k int) {
	best, largest := k, 0.0
	for place := k; place < len(m.order); place++ {
		i := m.order[place]
		if size := m.rows[i][k].least() * m.weights[i]; size > largest {
			best, largest = place, size
		}
	}
	m.order[k], m.order[best] = m.order[best], m.order[k]
}

// eliminate clears column k below its pivot. It leaves columns in from of the new upper entries.
func (m *splitLU) eliminate(k int) {
	top, first := m.order[k], len(m.upper)
	pivot := m.rows[top]
	for j := k + 1; j < len(pivot); j++ {
		if !pivot[j].isZero() {
			m.upper = append(m.upper, entry{top, j, &pivot[j]})
		}
	}
	inverse, rest := &m.inverses[top], m.upper[first:]
	*inverse = pivot[k]
	inverse.invert()
	for _, i := range m.order[k+1:] {
		if row := m.rows[i]; !row[k].isZero() {
			row[k].multiply(inverse)
			m.lower = append(m.lower, entry{i, top, &row[k]})
			for _, e := range rest {
				row[e.from].subtractProduct(&row[k], e.factor)
			}
		}
	}
	for _, e := range rest {
		e.factor.multiply(inverse)
	}
}

// solve overwrites the right side x with the solution, and leaves unknown k in x[order[k]].
func (m *splitLU) solve(x []split) {
	for _, e := range m.lower {
		x[e.to].subtractProduct(e.factor, &x[e.from])
	}
	for i := range x {
		x[i].multiply(&m.inverses[i])
	}
	for i := len(m.upper) - 1; i >= 0; i-- {
		e := &m.upper[i]
		x[e.to].subtractProduct(e.factor, &x[e.from])
	}
}

// solveReal is solve for the real system alone.
func (m *splitLU) solveReal(x []float64) {
	for _, e := range m.lower {
		x[e.to] -= float64(e.factor[0] * x[e.from])
	}
	for i := range x {
		x[i] *= m.inverses[i][0]
	}
	for i := len(m.upper) - 1; i >= 0; i-- {
		e := &m.upper[i]
		x[e.to] -= float64(e.factor[0] * x[e.from])
	}
}

package ode

// Propagator solves Y′ = A(t) Y from Y = 1 over one step of Radau IIA. A direction that the step
// contracts far more than e-fold comes out contracted too little, but never reversed.
type Propagator struct {
	lu     LU
	stages [][]float64
}

// Step writes Y, given A at RadauNodes of a step of size h. All are n × n, row after row.
func (p *Propagator) Step(n int, h float64, a *[RadauStages][]float64, y []float64) {
	size := RadauStages * n
	p.lu.Reset(size)
	if len(p.stages) != size {
		p.stages = vectors(size, n)
	}
	// A variable's stages are neighbours, so that the zeros of a chain or a ring outlast the elimination.
	for row, entries := range p.lu.Rows {
		variable := row / RadauStages
		for stage, coupling := range radauCoupling[row%RadauStages] {
			for j, entry := range a[stage][variable*n:][:n] {
				entries[j*RadauStages+stage] = float64(-h * coupling * entry)
			}
		}
		entries[row]++
		clear(p.stages[row])
		p.stages[row][variable] = 1
	}
	p.lu.Factor()
	p.lu.solveAll(p.stages)
	for row := range n {
		copy(y[row*n:], p.stages[(row+1)*RadauStages-1])
	}
}

// solveAll is Solve for every column of b. It skips the zeros of the factors.
func (m *LU) solveAll(b [][]float64) {
	for k, other := range m.swaps {
		b[k], b[other] = b[other], b[k]
	}
	eliminate := func(i, from, to int) {
		for k, factor := range m.Rows[i][from:to] {
			if factor != 0 {
				SubtractScaled(b[i], factor, b[from+k])
			}
		}
	}
	for i := range b {
		eliminate(i, 0, i)
	}
	for i := len(b) - 1; i >= 0; i-- {
		eliminate(i, i+1, len(b))
		for column := range b[i] {
			b[i][column] /= m.Rows[i][i]
		}
	}
}

// RadauMean returns the mean over a step of what has the given values at RadauNodes.
func RadauMean(values [RadauStages]float64) float64 {
	return Dot(radauCoupling[RadauStages-1][:], values[:])
}

package ode

// Propagator solves Y′ = A(t) Y from Y = 1 over one step of Radau IIA. A direction that the step
// contracts far more than e-fold comes out contracted too little, but never reversed.
type Propagator struct {
	lu     LU
	stages []float64
}

// Step writes Y, given A at RadauNodes of a step of size h. All are n × n, row after row.
func (p *Propagator) Step(n int, h float64, a *[RadauStages][]float64, y []float64) {
	size := RadauStages * n
	p.lu.Reset(size)
	for row, entries := range p.lu.Rows {
		for stage, coupling := range radauCoupling[row/n] {
			for j, entry := range a[stage][row%n*n:][:n] {
				entries[stage*n+j] = float64(-h * coupling * entry)
			}
		}
		entries[row]++
	}
	p.lu.Factor()
	if len(p.stages) != size {
		p.stages = make([]float64, size)
	}
	for column := range n {
		clear(p.stages)
		for stage := range RadauStages {
			p.stages[stage*n+column] = 1
		}
		p.lu.Solve(p.stages)
		for row, value := range p.stages[size-n:] {
			y[row*n+column] = value
		}
	}
}

// RadauMean returns the mean over a step of what has the given values at RadauNodes.
func RadauMean(values [RadauStages]float64) float64 {
	return Dot(radauCoupling[RadauStages-1][:], values[:])
}

package ode

import "math"

// Equations are what Radau integrates.
type Equations interface {
	// Rates writes the rates at the fraction s of the step, for the given changes since its start.
	Rates(s float64, changes, rates []float64)
	// Tolerances writes the error allowed in each component, given the changes over the whole step.
	Tolerances(changes, tolerances []float64)
}

// Radau is the implicit Runge-Kutta method Radau IIA of order 9, for stiff equations. Its dense
// output is the collocation polynomial, and it is that polynomial's error that is controlled: the
// usual estimate passes steps whose ends are right, but whose insides would misplace a crossing.
// A step costs three LU decompositions, and five evaluations of the rates for each of Newton's.
//
// Its caller opens a Trial with Begin, and closes it with Conclude and with SetDense of each Shape.
type Radau struct {
	// Jacobians must hold the derivatives at the step's start. A component that none of them acts
	// on is a plain integral.
	Jacobians []*Jacobian
	// Changes[k][i] is how far component i has moved at node k.
	Changes [][]float64

	rates, steps [][]float64
	tolerances   []float64
}

// NewRadau returns the method for n components.
func NewRadau(n int) *Radau {
	return &Radau{
		Changes: vectors(RadauStages, n), rates: vectors(RadauStages, n), steps: vectors(RadauStages, n),
		tolerances: make([]float64, n),
	}
}

const (
	// newtonIterations is more than a converging iteration needs, if each halves the stride.
	newtonIterations = 14
	// After settlingIterations, a stride above stalledRatio of the last has stopped converging.
	settlingIterations, stalledRatio = 2, 0.7
	// A stride below negligibleStride needs no second to confirm it, and one that stalls below
	// roundingStride is taken for rounding.
	negligibleStride, roundingStride = 1e-3 * newtonShare, 10 * newtonShare
	// newtonShare of the tolerance is left to Newton's method.
	newtonShare = 0.02
	// inspected is the fraction of the step at which the polynomial's error is largest.
	inspected = 0.43
)

// Try takes a step of h, and returns its error as a share of the tolerance. That is infinite if
// Newton's method fails.
func (m *Radau) Try(e Equations, h float64) float64 {
	for _, j := range m.Jacobians {
		j.factor(h)
	}
	for _, changes := range m.Changes {
		clear(changes)
	}
	last := math.Inf(1)
	for iteration := range newtonIterations {
		stride := m.improve(e, h)
		// The first strides may grow, while the state's corrections reach the tangents.
		stalled := iteration > settlingIterations && stride > stalledRatio*last
		switch {
		case stride < negligibleStride, iteration > 0 && stride < last/2 && stride < newtonShare:
			return m.defect(e, h)
		case stalled && stride < roundingStride:
			return m.defect(e, h) // What is left is rounding.
		case !(stride < math.Inf(1)), stalled:
			return math.Inf(1)
		}
		last = stride
	}
	return math.Inf(1)
}

// mix writes, for each component, matrix times its values at the nodes. to may be from.
func mix(to [][]float64, matrix *[RadauStages][RadauStages]float64, from [][]float64) {
	for i := range to[0] {
		var values [RadauStages]float64
		for k := range values {
			values[k] = from[k][i]
		}
		for k := range values {
			to[k][i] = Dot(matrix[k][:], values[:])
		}
	}
}

// improve makes one step of Newton's method, and returns its size as a share of the tolerance.
func (m *Radau) improve(e Equations, h float64) (stride float64) {
	for k, s := range RadauNodes {
		e.Rates(s, m.Changes[k], m.rates[k])
	}
	mix(m.steps, &radauCoupling, m.rates)
	for k, steps := range m.steps {
		for i := range steps {
			steps[i] = float64(h*steps[i]) - m.Changes[k][i]
		}
	}
	mix(m.steps, &toEigenbasis, m.steps)
	for _, j := range m.Jacobians {
		j.solve(&j.single, m.steps[0])
		j.solve(&j.pairs[0], m.steps[1], m.steps[2])
		j.solve(&j.pairs[1], m.steps[3], m.steps[4])
	}
	mix(m.steps, &fromEigenbasis, m.steps)
	for k, steps := range m.steps {
		for i, step := range steps {
			m.Changes[k][i] += step
		}
	}
	e.Tolerances(m.Changes[RadauStages-1], m.tolerances)
	for _, steps := range m.steps {
		stride = max(stride, m.share(steps))
	}
	return stride
}

func (m *Radau) share(errors []float64) (largest float64) {
	for i, e := range errors {
		largest = max(largest, math.Abs(e)/m.tolerances[i])
	}
	return largest
}

// defect measures how far the polynomial is from solving the equations between two nodes. Passed
// through the real system, that is the error in stiff and in slow components alike.
func (m *Radau) defect(e Equations, h float64) float64 {
	changes, slopes, rates := m.steps[0], m.steps[1], m.rates[0]
	for i := range changes {
		p := m.Shape(i)
		changes[i], slopes[i] = p.At(inspected)
	}
	e.Rates(inspected, changes, rates)
	for i := range slopes {
		slopes[i] = realEigenvalue * (slopes[i] - float64(h*rates[i]))
	}
	for _, j := range m.Jacobians {
		j.solve(&j.single, slopes)
	}
	return m.share(slopes)
}

// Shape returns the change of component i as a polynomial in the fraction of the step.
func (m *Radau) Shape(i int) Polynomial {
	var changes [RadauStages]float64
	for k := range changes {
		changes[k] = m.Changes[k][i]
	}
	return Through(changes)
}

// Through returns the polynomial that is 0 at 0, and has the given values at the nodes.
func Through(values [RadauStages]float64) (p Polynomial) {
	// Taking out the straight line keeps the large coefficients from amplifying its rounding.
	line := values[RadauStages-1]
	for k, s := range RadauNodes {
		values[k] -= float64(line * s)
	}
	for k := range values {
		p[k+1] = Dot(toMonomials[k][:], values[:])
	}
	p[1] += line
	return p
}

// A failed implicit step is dear, so its size is chosen with more care than an explicit one's. Where
// Newton's method fails there is no error to go by, and the step shrinks to afterFailure of its size.
const radauSafety, radauMaxGrowth, afterFailure = 0.8, 4, 0.3

// Growth returns the factor by which the next step should differ from one with the given error.
func Growth(share float64) float64 {
	if !(share < math.Inf(1)) {
		return afterFailure
	}
	// The power 5/32 is near the 1/6 that the order asks for, and needs only exact operations.
	eighth := math.Sqrt(math.Sqrt(math.Sqrt(share)))
	return min(radauMaxGrowth, max(minGrowth, radauSafety/(eighth*math.Sqrt(math.Sqrt(eighth)))))
}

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
// A step costs one decomposition of a split matrix, and five evaluations of the rates for each of Newton's.
//
// Its caller opens a Trial with Begin, and closes it with Conclude and with SetDense of each Shape.
type Radau struct {
	// Jacobians must hold the derivatives at the step's start. A component that none of them acts
	// on is a plain integral.
	Jacobians []*Jacobian
	// Changes[k][i] is how far component i has moved at node k.
	Changes [][]float64

	// shapes are those of the last trial that converged, which was span long.
	shapes []Polynomial
	span   float64

	rates              [][]float64
	steps              []split
	tolerances, slopes []float64
}

// NewRadau returns the method for n components.
func NewRadau(n int) *Radau {
	return &Radau{
		Changes: vectors(RadauStages, n), shapes: make([]Polynomial, n), rates: vectors(RadauStages, n),
		steps: make([]split, n), tolerances: make([]float64, n), slopes: make([]float64, n),
	}
}

// Guess says where Newton's method starts.
type Guess uint8

const (
	// Afresh starts from no change.
	Afresh Guess = iota
	// Again follows the last trial's polynomial from its start.
	Again
	// Onward follows it from its end.
	Onward
)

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
func (m *Radau) Try(e Equations, h float64, guess Guess) float64 {
	for _, j := range m.Jacobians {
		j.factor(h)
	}
	m.predict(h, guess)
	converged := m.converge(e, h)
	if !converged && guess != Afresh {
		m.predict(h, Afresh)
		converged = m.converge(e, h)
	}
	if !converged {
		return math.Inf(1)
	}
	m.span = h
	z := m.Changes
	for i := range m.shapes {
		m.shapes[i].through(&nodal{z[0][i], z[1][i], z[2][i], z[3][i], z[4][i]})
	}
	return m.defect(e, h)
}

func (m *Radau) predict(h float64, guess Guess) {
	for k, changes := range m.Changes {
		if guess == Afresh {
			clear(changes)
			continue
		}
		from := float64(guess - Again)
		s := from + float64(RadauNodes[k]*(h/m.span))
		// These are the changes in the powers of s.
		s2, s3 := float64(s*s), float64(s*s*s)
		a, b, c, d, e := s-from, s2-from, s3-from, float64(s2*s2)-from, float64(s2*s3)-from
		for i := range changes {
			p := &m.shapes[i]
			changes[i] = float64(p[1]*a) + float64(p[2]*b) + float64(p[3]*c) + float64(p[4]*d) + float64(p[5]*e)
		}
	}
}

// converge runs Newton's method, and reports whether it succeeds.
func (m *Radau) converge(e Equations, h float64) bool {
	last := math.Inf(1)
	for iteration := range newtonIterations {
		stride := m.improve(e, h)
		// The first strides may grow, while the state's corrections reach the tangents.
		stalled := iteration > settlingIterations && stride > stalledRatio*last
		switch {
		case stride < negligibleStride, iteration > 0 && stride < last/2 && stride < newtonShare:
			return true
		case stalled && stride < roundingStride:
			return true // What is left is rounding.
		case !(stride < math.Inf(1)), stalled:
			return false
		}
		last = stride
	}
	return false
}

// improve makes one step of Newton's method, and returns its size as a share of the tolerance.
func (m *Radau) improve(e Equations, h float64) (stride float64) {
	for k := range RadauNodes {
		e.Rates(RadauNodes[k], m.Changes[k], m.rates[k])
	}
	n := len(m.steps)
	f0, f1, f2, f3, f4 := m.rates[0][:n], m.rates[1][:n], m.rates[2][:n], m.rates[3][:n], m.rates[4][:n]
	z0, z1, z2, z3, z4 := m.Changes[0][:n], m.Changes[1][:n], m.Changes[2][:n], m.Changes[3][:n], m.Changes[4][:n]
	for i := range n {
		v := (*nodal)(&m.steps[i])
		v[0], v[1], v[2], v[3], v[4] = f0[i], f1[i], f2[i], f3[i], f4[i]
		mix(v, &radauCoupling, v)
		v[0], v[1], v[2] = float64(h*v[0])-z0[i], float64(h*v[1])-z1[i], float64(h*v[2])-z2[i]
		v[3], v[4] = float64(h*v[3])-z3[i], float64(h*v[4])-z4[i]
		mix(v, &toEigenbasis, v)
	}
	for _, j := range m.Jacobians {
		j.solve(m.steps)
	}
	for i := range n {
		v := (*nodal)(&m.steps[i])
		mix(v, &fromEigenbasis, v)
		z0[i], z1[i], z2[i], z3[i], z4[i] = z0[i]+v[0], z1[i]+v[1], z2[i]+v[2], z3[i]+v[3], z4[i]+v[4]
	}
	e.Tolerances(z4, m.tolerances)
	for i := range n {
		v := &m.steps[i]
		early := larger(larger(math.Abs(v[0]), math.Abs(v[1])), math.Abs(v[2]))
		stride = larger(stride, larger(early, larger(math.Abs(v[3]), math.Abs(v[4])))/m.tolerances[i])
	}
	return stride
}

// defect measures how far the polynomial is from solving the equations between two nodes. Passed
// through the real system, that is the error in stiff and in slow components alike.
func (m *Radau) defect(e Equations, h float64) (share float64) {
	changes, slopes, rates := m.rates[1], m.slopes, m.rates[0]
	for i := range changes {
		changes[i], slopes[i] = m.shapes[i].Value(inspected), m.shapes[i].Slope(inspected)
	}
	e.Rates(inspected, changes, rates)
	for i := range slopes {
		slopes[i] = eigenvalues[0] * (slopes[i] - float64(h*rates[i]))
	}
	for _, j := range m.Jacobians {
		j.solveReal(slopes)
	}
	for i, miss := range slopes {
		share = larger(share, math.Abs(miss)/m.tolerances[i])
	}
	return share
}

// Shape returns the change of component i as a polynomial in the fraction of the step.
func (m *Radau) Shape(i int) Polynomial { return m.shapes[i] }

// Through returns the polynomial that is 0 at 0, and has the given values at the nodes.
func Through(values [RadauStages]float64) (p Polynomial) {
	p.through(&values)
	return p
}

// through is Through in place, for a polynomial of no higher degree. It overwrites values.
func (p *Polynomial) through(values *nodal) {
	// Taking out the straight line keeps the large coefficients from amplifying its rounding.
	line := values[RadauStages-1]
	for k := range values {
		values[k] -= float64(line * RadauNodes[k])
	}
	mix((*nodal)(p[1:]), &toMonomials, values)
	p[1] += line
}

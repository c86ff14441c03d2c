package ode

import "math"

// Jacobian is the derivative of some rates by their own components, for Newton's method.
type Jacobian struct {
	Entries [][]float64
	// Sizes holds a typical size for each row's component.
	Sizes []float64
	// Vectors lists the sets of components that it acts on: the state, or each column of tangents.
	Vectors [][]int

	single LU
	pairs  [2]LU
	work   []float64
}

const (
	// ownPivot is a row's weight that beats any other, since sizes count as at least leastSize.
	ownPivot, leastSize = 1e200, 1e-150
	// powerSteps give the largest eigenvalue roughly, which is all that the choice of a method needs.
	powerSteps = 6
)

// NewJacobian returns a Jacobian of zeros for the given vectors, which are equally long.
func NewJacobian(components [][]int) *Jacobian {
	n := len(components[0])
	return &Jacobian{Entries: vectors(n, n), Sizes: make([]float64, n), Vectors: components, work: make([]float64, 2*n)}
}

// factor prepares the three systems that a step of h splits into.
func (j *Jacobian) factor(h float64) {
	n := len(j.Entries)
	j.single.Reset(n)
	j.pairs[0].Reset(2 * n)
	j.pairs[1].Reset(2 * n)
	for i, row := range j.Entries {
		// A row that nothing else feeds is its own pivot, so that a component at zero stays exactly there.
		weight := ownPivot
		for k, entry := range row {
			identity, scaled := 0.0, float64(h*entry)
			if k == i {
				identity = 1
			} else if entry != 0 {
				weight = 1 / max(j.Sizes[i], leastSize)
			}
			j.single.Rows[i][k] = identity - float64(realEigenvalue*scaled)
			for p, value := range complexEigenvalues {
				rows := j.pairs[p].Rows
				rows[i][k], rows[i][n+k] = identity-float64(value[0]*scaled), value[1]*scaled
				rows[n+i][k], rows[n+i][n+k] = -rows[i][n+k], rows[i][k]
			}
		}
		j.single.Weights[i] = weight
		for p := range j.pairs {
			j.pairs[p].Weights[i], j.pairs[p].Weights[n+i] = weight, weight
		}
	}
	j.single.Factor()
	j.pairs[0].Factor()
	j.pairs[1].Factor()
}

// solve applies the inverse of m to each of the vectors, whose components are spread over parts.
func (j *Jacobian) solve(m *LU, parts ...[]float64) {
	n := len(j.Entries)
	for _, vector := range j.Vectors {
		for p, part := range parts {
			for k, component := range vector {
				j.work[p*n+k] = part[component]
			}
		}
		m.Solve(j.work)
		for p, part := range parts {
			for k, component := range vector {
				part[component] = j.work[p*n+k]
			}
		}
	}
}

// Radius estimates the size of the largest eigenvalue, by the power method.
func (j *Jacobian) Radius() float64 {
	n := len(j.Entries)
	v, next := j.work[:n], j.work[n:]
	for i := range v {
		v[i] = j.Sizes[i] / float64(i+1)
	}
	// Two steps are averaged, since a complex pair stretches by turns.
	var growth, before float64
	for range powerSteps {
		before, growth = growth, 0
		for i, row := range j.Entries {
			next[i] = Dot(row, v)
			growth = max(growth, math.Abs(next[i])/j.Sizes[i])
		}
		if growth == 0 {
			return 0
		}
		for i := range v {
			v[i] = next[i] / growth
		}
	}
	return math.Sqrt(growth * before)
}

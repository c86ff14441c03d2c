package ode

import "math"

// Jacobian is the derivative of some rates by their own components, for Newton's method.
type Jacobian struct {
	Entries [][]float64
	// Sizes holds a typical size for each row's component.
	Sizes []float64
	// Vectors lists the sets of components that it acts on: the state, or each column of tangents.
	Vectors [][]int

	lu     splitLU
	splits []split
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
	return &Jacobian{
		Entries: vectors(n, n), Sizes: make([]float64, n), Vectors: components,
		lu: newSplitLU(n), splits: make([]split, n), work: make([]float64, 2*n),
	}
}

// factor prepares the three systems that a step of h splits into.
func (j *Jacobian) factor(h float64) {
	for i, row := range j.Entries {
		fed, splits := false, j.lu.rows[i]
		for k, entry := range row {
			scaled, to := -h*entry, &splits[k]
			to[0], to[1], to[2] = float64(eigenvalues[0]*scaled), float64(eigenvalues[1]*scaled), float64(eigenvalues[2]*scaled)
			to[3], to[4] = float64(eigenvalues[3]*scaled), float64(eigenvalues[4]*scaled)
			fed = fed || k != i && entry != 0
		}
		splits[i][0]++
		splits[i][1]++
		splits[i][3]++
		// A row that nothing else feeds is its own pivot, so that a component at zero stays exactly there.
		j.lu.weights[i] = ownPivot
		if fed {
			j.lu.weights[i] = 1 / larger(j.Sizes[i], leastSize)
		}
	}
	j.lu.factor()
}

// solve applies the inverses of the three systems to each of the vectors within all.
func (j *Jacobian) solve(all []split) {
	for _, vector := range j.Vectors {
		for k, component := range vector {
			j.splits[k] = all[component]
		}
		j.lu.solve(j.splits)
		for k, component := range vector {
			all[component] = j.splits[j.lu.order[k]]
		}
	}
}

// solveReal is solve for the real system alone.
func (j *Jacobian) solveReal(all []float64) {
	for _, vector := range j.Vectors {
		for k, component := range vector {
			j.work[k] = all[component]
		}
		j.lu.solveReal(j.work[:len(vector)])
		for k, component := range vector {
			all[component] = j.work[j.lu.order[k]]
		}
	}
}

// larger is max, which is a call in a browser and slow elsewhere. It too passes on a NaN.
func larger(a, b float64) float64 {
	if b > a || math.IsNaN(b) {
		return b
	}
	return a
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
			growth = larger(growth, math.Abs(next[i])/j.Sizes[i])
		}
		if growth == 0 {
			return 0
		}
		shrink := 1 / growth
		for i := range v {
			v[i] = next[i] * shrink
		}
	}
	return math.Sqrt(growth * before)
}

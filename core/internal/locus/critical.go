package locus

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/continuation"
	"saltus/core/internal/linear"
	"saltus/core/internal/steady"
)

// critical is the part of a block that does not attract or repel.
type critical struct {
	// right and left are the null vectors of length 1, in the scales' units, unless the curve is a Hopf one.
	right, left []float64
	// product is that of a Hopf curve's pair of eigenvalues. It is the squared frequency, until it
	// passes zero and the pair is a neutral saddle's.
	product float64
	// others are the block's remaining eigenvalues, on a Hopf curve.
	others []complex128
}

var errNoPair = errors.New("the pair of eigenvalues is lost among the others")

// conditions returns the equations that make an equilibrium a bifurcation, and updates what is critical.
func (s *system) conditions(p *node) ([]condition, error) {
	switch s.kind {
	case steady.Hopf:
		if s.field.Delayed() {
			return s.balancedRoots(p)
		}
		return s.balancedPair(p)
	case steady.Boundary:
		return []condition{{s.field.Margin(p.place), s.field.MarginSlopes(p.place)}}, nil
	}
	return s.singular(p)
}

// singular asks that the block has a null vector. Where the system is unfolded it also asks that a
// change of the parameters can be made up for, so that branches cross (Moore 1980).
func (s *system) singular(p *node) ([]condition, error) {
	a := s.part(p, s.block)
	matrix, last := bordered(a, p.left, p.right), make([]float64, len(s.block)+1)
	last[len(s.block)] = 1
	right, left := linear.Solve(matrix, last), linear.Solve(transposed(matrix), last)
	if right == nil || left == nil {
		return nil, continuation.ErrSingular
	}
	p.right, p.left = normalized(right[:len(s.block)]), normalized(left[:len(s.block)])
	conditions := []condition{s.response(p, p.left, s.direction(p.right))}
	if !s.unfolded {
		return conditions, nil
	}
	change, effect := s.direction(nil), make([]float64, len(last))
	for k, column := range s.columns {
		change[column] = p.across[k] * p.units[column]
	}
	for k, i := range s.block {
		effect[k] = -floats.Dot(p.jacobian.RawRowView(i), change) / s.scales.units[i]
	}
	answer := linear.Solve(matrix, effect)
	if answer == nil {
		return nil, continuation.ErrSingular
	}
	floats.Add(change, s.direction(answer[:len(s.block)]))
	return append(conditions, s.response(p, p.left, change)), nil
}

// balancedPair asks that the pair of eigenvalues has the sum zero. That is the trace on their plane,
// which stays smooth where they meet at zero.
func (s *system) balancedPair(p *node) ([]condition, error) {
	a := s.part(p, s.block)
	var sum float64
	sum, p.product, p.others = nearestPair(linear.Eigenvalues(a), p.product)
	right, left := planeOf(a, sum, p.product, p.others), planeOf(transposed(a), sum, p.product, p.others)
	if right[0] == nil || left[0] == nil || math.IsNaN(sum) {
		return nil, errNoPair
	}
	overlap := func(i, j int) float64 { return floats.Dot(left[i], right[j]) }
	determinant := overlap(0, 0)*overlap(1, 1) - overlap(0, 1)*overlap(1, 0)
	gradient := s.direction(nil)
	for k := range 2 {
		dual := floats.ScaleTo(make([]float64, len(s.block)), overlap(1-k, 1-k)/determinant, left[k])
		floats.AddScaled(dual, -overlap(k, 1-k)/determinant, left[1-k])
		floats.Add(gradient, s.response(p, dual, s.direction(right[k])).gradient)
	}
	return []condition{{sum, gradient}}, nil
}

// nearestPair returns the conjugate or real pair that is most like one with the sum zero and a given product.
func nearestPair(values []complex128, like float64) (sum, product float64, others []complex128) {
	root := func(x float64) float64 { return math.Copysign(math.Sqrt(math.Abs(x)), x) }
	sum, least := math.NaN(), math.Inf(1)
	for j, b := range values {
		for i, a := range values[:j] {
			unlike := math.Abs(real(a+b)) + math.Abs(root(real(a*b))-root(like))
			if unlike < least && (a == cmplx.Conj(b) || imag(a) == 0 && imag(b) == 0) {
				least, sum, product = unlike, real(a+b), real(a*b)
				others = slices.Concat(values[:i], values[i+1:j], values[j+1:])
			}
		}
	}
	return sum, product, others
}

// planeOf returns two vectors that span the plane of a pair of eigenvalues, or nil. They come from
// inverse iteration with a² - sum × a + product, written for v and a v so as not to square a.
func planeOf(a *mat.Dense, sum, product float64, others []complex128) [2][]float64 {
	// Each iteration leaves this share of the other directions.
	const iterations, offShare = 2, 1e-6
	if len(others) == 0 {
		return [2][]float64{{1, 0}, {0, 1}}
	}
	gap := math.Inf(1)
	for _, z := range others {
		gap = min(gap, cmplx.Abs(z*(z-complex(sum, 0))+complex(product, 0)))
	}
	n, pace := len(others)+2, math.Sqrt(gap+math.Abs(product))
	matrix := mat.NewDense(2*n, 2*n, nil)
	for i := range n {
		upper, lower := matrix.RawRowView(i), matrix.RawRowView(n+i)
		copy(upper, a.RawRowView(i))
		copy(lower[n:], a.RawRowView(i))
		upper[n+i], lower[i], lower[n+i] = -pace, (product+offShare*gap)/pace, lower[n+i]-sum
	}
	both := irregular(2 * n)
	for range iterations {
		both = linear.Solve(matrix, slices.Concat(make([]float64, n), normalized(both[:n])))
		if both == nil {
			return [2][]float64{}
		}
	}
	return [2][]float64{normalized(both[:n]), normalized(both[n:])}
}

// response is how the block's rates, weighted by left, change in a direction of the place.
func (s *system) response(p *node, left, direction []float64) condition {
	c, bend := condition{gradient: s.direction(nil)}, s.field.Bend(p.place, direction)
	for k, i := range s.block {
		weight := left[k] / s.scales.units[i]
		c.value += weight * floats.Dot(p.jacobian.RawRowView(i), direction)
		floats.AddScaled(c.gradient, weight, bend.RawRowView(i))
	}
	return c
}

// direction turns a vector of the block, in the scales' units, into a direction of the place.
func (s *system) direction(vector []float64) []float64 {
	direction := make([]float64, s.field.Size()+2)
	for k, entry := range vector {
		direction[s.block[k]] = entry * s.scales.units[s.block[k]]
	}
	return direction
}

// part returns the Jacobian among some unknowns, in the scales' units.
func (s *system) part(p *node, unknowns []int) *mat.Dense {
	a := mat.NewDense(len(unknowns), len(unknowns), nil)
	for row, i := range unknowns {
		for column, k := range unknowns {
			a.Set(row, column, p.jacobian.At(i, k)*s.scales.units[k]/s.scales.units[i])
		}
	}
	return a
}

// bordered adds a column and a row, scaled to the matrix so that they do not spoil the choice of pivots.
func bordered(a *mat.Dense, column, row []float64) *mat.Dense {
	n, size := len(row), cmp.Or(floats.Norm(a.RawMatrix().Data, math.Inf(1)), 1)
	matrix := mat.NewDense(n+1, n+1, nil)
	for i := range n {
		copy(matrix.RawRowView(i), a.RawRowView(i))
		matrix.Set(i, n, size*column[i])
		matrix.Set(n, i, size*row[i])
	}
	return matrix
}

func transposed(a *mat.Dense) *mat.Dense {
	n, _ := a.Dims()
	t := mat.NewDense(n, n, nil)
	for i := range n {
		t.SetCol(i, a.RawRowView(i))
	}
	return t
}

func normalized(v []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(v)), 1/floats.Norm(v, 2), v)
}

// irregular returns numbers between 0.5 and 1.5, with no pattern that a model could share.
func irregular(n int) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = 0.5 + math.Mod(float64((k+1)*(k+1))*math.Phi, 1)
	}
	return v
}

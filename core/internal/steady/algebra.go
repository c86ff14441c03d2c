package steady

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
)

const epsilon = 0x1p-52

func each[A, B any](items []A, change func(A) B) []B {
	changed := make([]B, len(items))
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}

func signOf(x float64) int {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

// moved returns a place after a step in a direction, which may be shorter than it.
func moved(place, direction []float64, length float64) []float64 {
	place = slices.Clone(place)
	floats.AddScaled(place[:len(direction)], length, direction)
	return place
}

// times multiplies a matrix's first columns by a vector.
func times(a *mat.Dense, v []float64) []float64 {
	rows, _ := a.Dims()
	product := make([]float64, rows)
	for i := range product {
		product[i] = floats.Dot(a.RawRowView(i)[:len(v)], v)
	}
	return product
}

// square returns the columns of a Jacobian that belong to the unknowns.
func square(jacobian *mat.Dense) *mat.Dense {
	n, _ := jacobian.Dims()
	a := mat.NewDense(n, n, nil)
	for i := range n {
		a.SetRow(i, jacobian.RawRowView(i)[:n])
	}
	return a
}

func transposed(a *mat.Dense) *mat.Dense {
	rows, columns := a.Dims()
	t := mat.NewDense(columns, rows, nil)
	for i := range rows {
		t.SetCol(i, a.RawRowView(i))
	}
	return t
}

// solve scales each equation first, so that the choice of pivots does not depend on their units.
// The units are those of the unknowns, or nil. It returns nil unless there is a single solution.
func solve(a *mat.Dense, b, units []float64) []float64 {
	scaled, right := mat.NewDense(len(b), len(b), nil), slices.Clone(b)
	for i := range right {
		row := scaled.RawRowView(i)
		copy(row, a.RawRowView(i))
		if units != nil {
			floats.Mul(row, units)
		}
		size := floats.Norm(row, math.Inf(1))
		floats.Scale(1/size, row)
		right[i] /= size
	}
	x := linear.Solve(scaled, right)
	if x != nil && units != nil {
		floats.Mul(x, units)
	}
	return x
}

func split(v []complex128) (re, im []float64) {
	return each(v, func(z complex128) float64 { return real(z) }), each(v, func(z complex128) float64 { return imag(z) })
}

// joined returns re + i im. The latter may be nil.
func joined(re, im []float64) []complex128 {
	v := each(re, func(x float64) complex128 { return complex(x, 0) })
	for i, y := range im {
		v[i] += complex(0, y)
	}
	return v
}

// inner conjugates its first vector.
func inner(a, b []complex128) (sum complex128) {
	for i := range a {
		sum += cmplx.Conj(a[i]) * b[i]
	}
	return sum
}

func scaledBy(factor complex128, v []complex128) []complex128 {
	return each(v, func(z complex128) complex128 { return factor * z })
}

func nearest(values []complex128, to complex128) (index int) {
	for k, value := range values {
		if cmplx.Abs(value-to) < cmplx.Abs(values[index]-to) {
			index = k
		}
	}
	return index
}

// solveShifted returns x with (a - shift) x = b, which is NaN if there is no single one.
func solveShifted(a *mat.Dense, shift complex128, b []complex128, units []float64) []complex128 {
	n := len(b)
	double := mat.NewDense(2*n, 2*n, nil)
	for i := range n {
		upper, lower := double.RawRowView(i), double.RawRowView(n+i)
		copy(upper, a.RawRowView(i))
		copy(lower[n:], a.RawRowView(i))
		upper[i], upper[n+i] = upper[i]-real(shift), imag(shift)
		lower[i], lower[n+i] = -imag(shift), lower[n+i]-real(shift)
	}
	re, im := split(b)
	x := solve(double, slices.Concat(re, im), slices.Concat(units, units))
	if x == nil {
		return slices.Repeat([]complex128{cmplx.NaN()}, n)
	}
	return joined(x[:n], x[n:])
}

// eigenvector has length 1 in the units, and its largest entry is real and positive. It comes from
// inverse iteration, with a shift that is off by a share of scale, so that the matrix is not singular.
func eigenvector(a *mat.Dense, value complex128, scale float64, units []float64) []complex128 {
	const iterations, offShare = 3, 1e-13
	v := make([]complex128, len(units))
	for i, unit := range units {
		v[i] = complex(unit*(1+irregular(i)), 0)
	}
	for off, done := offShare*scale, 0; done < iterations && off < scale; {
		next := solveShifted(a, value+complex(off, 0), v, units)
		length, largest := 0.0, complex128(0)
		for i, z := range next {
			z /= complex(units[i], 0)
			length = math.Hypot(length, cmplx.Abs(z))
			if cmplx.Abs(z) > cmplx.Abs(largest) {
				largest = z
			}
		}
		if !(length > 0) {
			off *= 1e3
			continue
		}
		v = scaledBy(complex(cmplx.Abs(largest)/length, 0)/largest, next)
		done++
	}
	return v
}

// irregular gives numbers between 0 and 1 that are spread evenly, and that no model would single out.
func irregular(k int) float64 {
	_, share := math.Modf(float64(k+1) * math.Phi)
	return share
}

func inverses(units []float64) []float64 {
	return each(units, func(unit float64) float64 { return 1 / unit })
}

// paceOf is the largest rate in a square Jacobian, in the given units, or 1 if it is zero.
func paceOf(a *mat.Dense, units []float64) (pace float64) {
	for i := range units {
		for k, unit := range units {
			pace = max(pace, math.Abs(a.At(i, k))*unit/units[i])
		}
	}
	if pace == 0 {
		return 1
	}
	return pace
}

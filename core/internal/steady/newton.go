package steady

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// narrowestGap is the distance, in units, within which two curves are taken to cross.
const narrowestGap = 1e-9

// extended is a system whose unknowns are those of a field, its parameter, and some more.
type extended struct {
	*regime
	// more has the further unknowns, and moreUnits their sizes.
	more, moreUnits []float64
	// equations fills in all rows after the field's own, and may add to those.
	equations func(place, more []float64, slopes *mat.Dense, residual []float64, matrix *mat.Dense)
}

// solveFrom applies Newton's method until rounding stops it. It returns nil if that is not soon.
func (e *extended) solveFrom(guess []float64) (place []float64) {
	// A stride below exact is the last. One that has stopped shrinking is noise if it is below noisy.
	const iterations, exact, noisy, longest = 12, 1e-13, 1e-8, 4
	n, place := e.Size(), slices.Clone(guess)
	units := slices.Concat(e.unitsAt(guess), e.moreUnits)
	last := math.Inf(1)
	for range iterations {
		rates, slopes := e.At(place)
		residual, matrix := make([]float64, len(units)), mat.NewDense(len(units), len(units), nil)
		copy(residual, rates)
		setBlock(matrix, 0, 0, slopes, n+1)
		e.equations(place, e.more, slopes, residual, matrix)
		step := solve(matrix, residual, units)
		if step == nil {
			return nil
		}
		stride := floats.Norm(floats.DivTo(make([]float64, n+1), step[:n+1], units[:n+1]), 2)
		if stride > longest {
			return nil
		}
		floats.Sub(place[:n+1], step[:n+1])
		floats.Sub(e.more, step[n+1:])
		if stride < exact && last < math.Inf(1) || stride < noisy && stride > last/2 {
			return place
		}
		last = stride
	}
	return nil
}

// setBlock copies the first columns of a block into a matrix.
func setBlock(matrix *mat.Dense, row, column int, block *mat.Dense, columns int) {
	rows, _ := block.Dims()
	for i := range rows {
		copy(matrix.RawRowView(row + i)[column:], block.RawRowView(i)[:columns])
	}
}

// gauge returns the row whose product with a vector is 1, and that is parallel to it in the units.
func gauge(v, units []float64) []float64 {
	row := make([]float64, len(v))
	for k := range row {
		row[k] = v[k] / units[k] / units[k]
	}
	floats.Scale(1/floats.Dot(row, v), row)
	return row
}

// foldNear solves f = 0 and J q = 0.
func (r *regime) foldNear(guess []float64) []float64 {
	n := r.Size()
	q, _ := r.NullAt(guess)
	norm := gauge(q, r.Units)
	e := extended{r, q, r.Units, func(place, q []float64, slopes *mat.Dense, residual []float64, matrix *mat.Dense) {
		copy(residual[n:], times(slopes, q))
		setBlock(matrix, n, 0, r.Bend(place, q), n+1)
		setBlock(matrix, n, n+1, slopes, n)
		residual[2*n] = floats.Dot(norm, q) - 1
		copy(matrix.RawRowView(2 * n)[n+1:], norm)
	}}
	return e.solveFrom(guess)
}

// hopfNear solves f = 0 and J (a + i b) = i ω (a + i b).
func (r *regime) hopfNear(guess []float64, frequency float64) []float64 {
	n := r.Size()
	_, jacobian := r.At(guess)
	a, b := split(eigenvector(square(jacobian), complex(0, frequency), frequency, r.Units))
	norm := gauge(a, r.Units)
	phase := floats.Dot(norm, b)
	e := extended{r, slices.Concat(a, b, []float64{frequency}), slices.Concat(r.Units, r.Units, []float64{frequency}), nil}
	e.equations = func(place, more []float64, slopes *mat.Dense, residual []float64, matrix *mat.Dense) {
		for half, sign := range [...]float64{1, -1} {
			own, other, frequency := more[half*n:][:n], more[(1-half)*n:][:n], more[2*n]
			row, column := (1+half)*n, n+1+half*n
			copy(residual[row:], moved(times(slopes, own), other, sign*frequency))
			setBlock(matrix, row, 0, r.Bend(place, own), n+1)
			setBlock(matrix, row, column, slopes, n)
			for i := range n {
				matrix.Set(row+i, n+1+(1-half)*n+i, sign*frequency)
				matrix.Set(row+i, 3*n+1, sign*other[i])
			}
			residual[3*n+half] = floats.Dot(norm, own) - [...]float64{1, phase}[half]
			copy(matrix.RawRowView(3*n + half)[column:], norm)
		}
	}
	return e.solveFrom(guess)
}

// crossingNear solves Moore's (1980) system, f + μ d = 0 and ψ [J, f_p] = 0, which is regular where two
// curves cross. It reports whether they do meet: otherwise μ is not zero.
func (r *regime) crossingNear(guess []float64) (place []float64, meets bool) {
	n, duals := r.Size(), inverses(r.Units)
	q, psi := r.NullAt(guess)
	d := gauge(psi, duals)
	_, jacobian := r.At(guess)
	e := extended{r, append(psi, 0), append(duals, paceOf(square(jacobian), r.Units)), nil}
	e.equations = func(place, more []float64, slopes *mat.Dense, residual []float64, matrix *mat.Dense) {
		psi, mu := more[:n], more[n]
		floats.AddScaled(residual[:n], mu, d)
		for i := range n {
			matrix.Set(i, 2*n+1, d[i])
		}
		columns := transposed(slopes)
		for k := range n + 1 {
			axis := make([]float64, n+1)
			axis[k] = 1
			residual[n+k] = floats.Dot(psi, columns.RawRowView(k))
			copy(matrix.RawRowView(n+k), times(transposed(r.Bend(place, axis)), psi)[:n+1])
			copy(matrix.RawRowView(n + k)[n+1:], columns.RawRowView(k))
		}
		residual[2*n+1] = floats.Dot(d, psi) - 1
		copy(matrix.RawRowView(2*n + 1)[n+1:], d)
	}
	place = e.solveFrom(guess)
	if place == nil {
		return nil, false
	}
	// The rates may be some times their first-order bound on rounding.
	const margin = 16
	psi, noise := e.more[:n], 0.0
	for i, rounding := range r.evaluate(roundingPart, place) {
		noise += margin * epsilon * math.Abs(psi[i]) * rounding
	}
	units := r.unitsAt(place)
	curvature := max(math.Abs(floats.Dot(psi, r.Second(place, q, q))), math.Abs(floats.Dot(psi, r.Second(place, q, units))))
	rates, _ := r.At(place)
	return place, math.Abs(floats.Dot(psi, rates)) <= noise+narrowestGap*narrowestGap*curvature
}

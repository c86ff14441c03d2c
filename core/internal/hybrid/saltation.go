package hybrid

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
)

// Linearization describes how perturbations of the smooth variables behave at an instant.
// All are taken at a fixed time: a perturbed trajectory meets the instant a little sooner or later.
type Linearization struct {
	// Flow carries a perturbation at the run's start to one just before the instant.
	Flow *mat.Dense
	// Saltation carries one just before the instant to one just after.
	Saltation *mat.Dense
	// If Kicked is set, a jump has landed whose occasion lay within the run. A perturbation at the run's
	// start is then carried to just after the instant by Saltation × Flow + Kick.
	Kick   *mat.Dense
	Kicked bool
	// Rates are those on arrival.
	Rates []float64
	// Gradient is that of the instant's Cause, by the smooth variables and then by time. Speed is
	// the guard's rate. Both are zero at a fixed time.
	Gradient []float64
	Speed    float64
	// Divergence is the integral of the Jacobian's trace since the start.
	Divergence float64
}

// linearization carries the tangents across instants. A nil one does nothing.
type linearization struct {
	Linearization
	lane
	sizes *magnitudes
	field *field
	watch *watch

	// delay is the derivative of the instant's time by a perturbation.
	delay   []float64
	product *mat.Dense
	// lags has that derivative for each impulse, less delay. It is zero unless a threshold of its
	// own happens to be met at the same instant.
	lags [][]float64
	// timing is that of the pending jump that is landing, and spare stands in for its impulse's lags.
	timing, spare []float64
}

func newLinearization(ln lane, sizes *magnitudes, f *field, w *watch) *linearization {
	if !ln.linearizes() {
		return nil
	}
	n := len(ln.Smooth)
	l := &linearization{
		Linearization: Linearization{
			Flow: mat.NewDense(n, n, nil), Saltation: mat.NewDense(n, n, nil),
			Rates: make([]float64, n), Gradient: make([]float64, n+1),
		},
		lane: ln, sizes: sizes, field: f, watch: w, delay: make([]float64, n), product: mat.NewDense(n, n, nil),
	}
	for i := range ln.impulses {
		l.lags = append(l.lags, make([]float64, n))
		if ln.Waits(i) {
			l.Kick, l.spare = mat.NewDense(n, n, nil), make([]float64, n)
		}
	}
	return l
}

func (l *linearization) reset() {
	if l != nil {
		l.cells[l.tangents.divergence] = 0
		l.product.Zero()
		for row := range l.Smooth {
			l.product.Set(row, row, 1)
		}
		l.store(l.product)
	}
}

func (l *linearization) store(matrix *mat.Dense) {
	c, t := l.cells, l.tangents
	for row, v := range l.Smooth {
		c.Store(t.matrix[row], matrix.RawRowView(row))
		c[t.drift[row]], c[t.base[row]] = 1, c[l.variables[v].scale]
		l.sizes.baseExponent[row] = l.exponents[v]
	}
}

// enterInstant starts the saltation matrix: perturbed trajectories flow on to their own instant.
func (l *linearization) enterInstant(cause int) {
	if l == nil {
		return
	}
	c, t := l.cells, l.tangents
	l.Divergence, l.Speed = c[t.divergence], 0
	clear(l.Gradient)
	clear(l.delay)
	if l.Kicked {
		l.Kicked = false
		l.Kick.Zero()
	}
	if len(l.guards) > 0 {
		l.field.measureGradients()
	}
	if cause != NoGuard {
		c.Load(l.Gradient, t.gradients[cause])
		l.Speed = l.slope(&l.guards[cause])
		l.delayOf(cause, l.delay)
	}
	for i, lag := range l.lags {
		clear(lag)
		if own := l.GuardOf(i); own != NoGuard && l.watch.tracks[own].heading != 0 && l.slope(&l.guards[own]) != 0 {
			l.delayOf(own, lag)
			floats.Sub(lag, l.delay)
		}
	}
	for row, v := range l.Smooth {
		l.Rates[row] = l.rate(v)
		for column, cell := range t.matrix[row] {
			l.Flow.Set(row, column, math.Ldexp(c[cell], l.exponents[v]-l.sizes.baseExponent[row]))
			l.Saltation.Set(row, column, l.Rates[row]*l.delay[column])
		}
		l.Saltation.RawRowView(row)[row]++
	}
}

// delayOf writes the derivative of a guard's crossing time, unless it has none.
func (l *linearization) delayOf(guard int, delay []float64) {
	speed := l.slope(&l.guards[guard])
	for k := 0; k < len(delay) && speed != 0; k++ {
		delay[k] = -l.cells[l.tangents.gradients[guard][k]] / speed
	}
}

// flowOverLag lets perturbed trajectories flow on to an impulse's own time, or back from it.
func (l *linearization) flowOverLag(impulse int, direction float64) {
	if l != nil {
		for row, v := range l.Smooth {
			floats.AddScaled(l.Saltation.RawRowView(row), direction*l.rate(v), l.lags[impulse])
		}
	}
}

// jump applies a jump's derivative.
func (l *linearization) jump(impulse int) {
	if l == nil {
		return
	}
	l.jumpColumns(impulse, l.Saltation, func(column int) float64 { return l.delay[column] + l.lags[impulse][column] })
	if l.Kicked {
		l.jumpColumns(impulse, l.Kick, func(column int) float64 {
			if l.timing == nil {
				return 0
			}
			return l.timing[column]
		})
	}
}

// jumpColumns carries perturbations through a jump, given how much later each meets it.
func (l *linearization) jumpColumns(impulse int, columns *mat.Dense, later func(column int) float64) {
	n := len(l.Smooth)
	copy(l.product.RawMatrix().Data, columns.RawMatrix().Data)
	for _, j := range l.impulses[impulse].jumps {
		if l.sizes.row[j.variable] < 0 {
			continue
		}
		for column := range n {
			// A formula such as (-1)^n has no slope by time, and needs none.
			sum := 0.0
			if shift := later(column); shift != 0 {
				sum = l.cells[j.slopes[n]] * shift
			}
			for k := range n {
				sum += l.cells[j.slopes[k]] * l.product.At(k, column)
			}
			columns.Set(l.sizes.row[j.variable], column, sum)
		}
	}
}

// roundedOne is what is left of 1 - 1 after a few operations.
const roundedOne = 1e-14

// leaveInstant completes the saltation matrix, by flowing back to the unperturbed time, and
// carries the tangents across.
func (l *linearization) leaveInstant() {
	if l == nil {
		return
	}
	for row, v := range l.Smooth {
		rate := l.rate(v)
		for column, delay := range l.delay {
			l.Saltation.RawRowView(row)[column] -= rate * delay
		}
	}
	l.flattenOntoSurfaces(l.Saltation)
	for row, delay := range l.delay {
		// A direction that is flattened must not seem to be merely contracted.
		if (delay != 0 || l.field.slides()) && math.Abs(l.Saltation.At(row, row)) < roundedOne {
			l.Saltation.Set(row, row, 0)
		}
	}
	linear.Multiply(l.product, l.Saltation, l.Flow)
	if l.Kicked {
		l.flattenOntoSurfaces(l.Kick)
		floats.Add(l.product.RawMatrix().Data, l.Kick.RawMatrix().Data)
	}
	l.store(l.product)
	l.field.remeasure()
}

// flattenOntoSurfaces lets perturbations that point off a surface flow back onto it, which takes
// them no time to speak of.
func (l *linearization) flattenOntoSurfaces(saltation *mat.Dense) {
	if !l.field.slides() {
		return
	}
	l.call(l.tangents.slopes)
	for column := range l.Smooth {
		times := l.field.solveForShares(func(k int, _ *guard) (offset float64) {
			for row := range l.Smooth {
				offset += l.cells[l.tangents.gradients[l.field.surfaces[k].guard][row]] * saltation.At(row, column)
			}
			return offset
		})
		for k, s := range l.field.surfaces {
			for row, v := range l.Smooth {
				saltation.RawRowView(row)[column] += times[k] * math.Ldexp(s.change[v], l.exponents[v])
			}
		}
	}
}

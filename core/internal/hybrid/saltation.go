package hybrid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Linearization describes how perturbations of the smooth variables behave at an instant.
// All are taken at a fixed time: a perturbed trajectory meets the instant a little sooner or later.
type Linearization struct {
	// Flow carries a perturbation at the run's start to one just before the instant.
	Flow *mat.Dense
	// Saltation carries one just before the instant to one just after.
	Saltation *mat.Dense
	// Rates are those on arrival.
	Rates []float64
	// Gradient is that of the instant's Cause, by the smooth variables and then by time. Speed is
	// the guard's rate. Both are zero at a fixed time.
	Gradient []float64
	Speed    float64
	// Divergence is the integral of the Jacobian's trace since the start.
	Divergence float64
}

// linearization adds the work space.
type linearization struct {
	Linearization
	// delay is the derivative of the instant's time by a perturbation.
	delay   []float64
	product *mat.Dense
	// lags has that derivative for each impulse, less delay. It is zero unless a threshold of its
	// own happens to be met at the same instant.
	lags [][]float64
	// row is each variable's row, or -1, and baseExponent each row's exponent at the last instant.
	row, baseExponent []int
	// kept is where Step.Jacobian saves the cells that it borrows.
	kept []float64
}

func newLinearization(s *System) *linearization {
	n := len(s.Smooth)
	if s.tangents == nil || n == 0 {
		return nil
	}
	l := &linearization{
		Linearization: Linearization{
			Flow: mat.NewDense(n, n, nil), Saltation: mat.NewDense(n, n, nil),
			Rates: make([]float64, n), Gradient: make([]float64, n+1),
		},
		delay: make([]float64, n), product: mat.NewDense(n, n, nil), baseExponent: make([]int, n),
	}
	for range s.impulses {
		l.lags = append(l.lags, make([]float64, n))
	}
	for i := range s.variables {
		l.row = append(l.row, slices.Index(s.Smooth, i))
	}
	return l
}

// Linear returns the linearization of the latest instant, which the next overwrites. It is nil
// without tangents or smooth variables.
func (r *Run) Linear() *Linearization {
	if r.linear == nil {
		return nil
	}
	return &r.linear.Linearization
}

func (r *Run) resetTangents() {
	if l := r.linear; l != nil {
		r.cells[r.tangents.divergence] = 0
		l.product.Zero()
		for row := range r.Smooth {
			l.product.Set(row, row, 1)
		}
		r.storeTangents(l.product)
	}
}

func (r *Run) storeTangents(matrix *mat.Dense) {
	c, t := r.cells, r.tangents
	for row, v := range r.Smooth {
		c.Store(t.matrix[row], matrix.RawRowView(row))
		c[t.drift[row]], c[t.base[row]] = 1, c[r.variables[v].scale]
		r.linear.baseExponent[row] = r.exponents[v]
	}
}

// shiftTangents scales a variable's row along with its mantissa.
func (r *Run) shiftTangents(variable, shift int) {
	if r.linear == nil || r.linear.row[variable] < 0 {
		return
	}
	row := r.linear.row[variable]
	for _, cell := range r.tangents.matrix[row] {
		r.cells[cell] = math.Ldexp(r.cells[cell], shift)
	}
	r.cells[r.tangents.drift[row]] = math.Ldexp(1, min(r.exponents[variable]-r.linear.baseExponent[row], scaleBits-minScaleBits))
}

func (r *Run) setTangentUnit(variable int) {
	if r.linear == nil || r.linear.row[variable] < 0 {
		return
	}
	unit := r.Scale(variable)
	if unit == 0 && !r.Density(variable) {
		unit = 1
	}
	r.cells[r.tangents.unit[r.linear.row[variable]]] = unit
}

func (r *Run) tangentsFinite() bool {
	for i := len(r.variables); i < len(r.state); i++ {
		if !finite(r.cells[r.stepper.Slope[i]]) {
			return false
		}
	}
	return true
}

// Rate returns that of a variable as the flow leaves an instant.
func (r *Run) Rate(variable int) float64 {
	return math.Ldexp(r.cells[r.stepper.Slope[variable]], r.exponents[variable])
}

// enterInstant starts the saltation matrix: perturbed trajectories flow on to their own instant.
func (r *Run) enterInstant() {
	l := r.linear
	if l == nil {
		return
	}
	c, t := r.cells, r.tangents
	l.Divergence, l.Speed = c[t.divergence], 0
	clear(l.Gradient)
	clear(l.delay)
	if len(r.guards) > 0 {
		r.measureGradients()
	}
	if cause := r.Instant.Cause; cause != NoGuard {
		c.Load(l.Gradient, t.gradients[cause])
		l.Speed = r.slope(&r.guards[cause])
		r.delayOf(cause, l.delay)
	}
	for i, lag := range l.lags {
		if clear(lag); r.GuardOf(i) != NoGuard && r.tracks[r.GuardOf(i)].heading != 0 && r.delayOf(r.GuardOf(i), lag) {
			floats.Sub(lag, l.delay)
		}
	}
	for row, v := range r.Smooth {
		l.Rates[row] = r.Rate(v)
		for column, cell := range t.matrix[row] {
			l.Flow.Set(row, column, math.Ldexp(c[cell], r.exponents[v]-l.baseExponent[row]))
			l.Saltation.Set(row, column, l.Rates[row]*l.delay[column])
		}
		l.Saltation.RawRowView(row)[row]++
	}
}

// delayOf writes the derivative of a guard's crossing time, unless it has none.
func (r *Run) delayOf(guard int, delay []float64) bool {
	speed := r.slope(&r.guards[guard])
	for k := 0; k < len(delay) && speed != 0; k++ {
		delay[k] = -r.cells[r.tangents.gradients[guard][k]] / speed
	}
	return speed != 0
}

// flowOverLag lets perturbed trajectories flow on to an impulse's own time, or back from it.
func (r *Run) flowOverLag(impulse int, direction float64) {
	if l := r.linear; l != nil {
		for row, v := range r.Smooth {
			floats.AddScaled(l.Saltation.RawRowView(row), direction*r.Rate(v), l.lags[impulse])
		}
	}
}

// jumpTangents applies a jump's derivative.
func (r *Run) jumpTangents(impulse int) {
	l := r.linear
	if l == nil {
		return
	}
	n := len(r.Smooth)
	l.product.Copy(l.Saltation)
	for _, j := range r.impulses[impulse].jumps {
		if l.row[j.variable] < 0 {
			continue
		}
		for column := range n {
			sum := r.cells[j.slopes[n]] * (l.delay[column] + l.lags[impulse][column])
			for k := range n {
				sum += r.cells[j.slopes[k]] * l.product.At(k, column)
			}
			l.Saltation.Set(l.row[j.variable], column, sum)
		}
	}
}

// roundedOne is what is left of 1 - 1 after a few operations.
const roundedOne = 1e-14

// leaveInstant completes the saltation matrix, by flowing back to the unperturbed time, and
// carries the tangents across.
func (r *Run) leaveInstant() {
	l := r.linear
	if l == nil {
		return
	}
	for row, v := range r.Smooth {
		rate := r.Rate(v)
		for column, delay := range l.delay {
			l.Saltation.RawRowView(row)[column] -= rate * delay
		}
	}
	r.flattenOntoSurfaces()
	for row, delay := range l.delay {
		// A direction that is flattened must not seem to be merely contracted.
		if (delay != 0 || r.Slides()) && math.Abs(l.Saltation.At(row, row)) < roundedOne {
			l.Saltation.Set(row, row, 0)
		}
	}
	l.product.Mul(l.Saltation, l.Flow)
	r.storeTangents(l.product)
	r.remeasure()
}

// flattenOntoSurfaces lets perturbations that point off a surface flow back onto it, which takes
// them no time to speak of.
func (r *Run) flattenOntoSurfaces() {
	if !r.Slides() {
		return
	}
	saltation := r.linear.Saltation
	r.call(r.tangents.slopes)
	for column := range r.Smooth {
		times := r.solveForShares(func(k int, _ *guard) (offset float64) {
			for row := range r.Smooth {
				offset += r.cells[r.tangents.gradients[r.surfaces[k].guard][row]] * saltation.At(row, column)
			}
			return offset
		})
		for k, s := range r.surfaces {
			for row, v := range r.Smooth {
				saltation.RawRowView(row)[column] += times[k] * math.Ldexp(s.change[v], r.exponents[v])
			}
		}
	}
}

package continuation

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
)

// System is a curve given by n equations in a plain list of n + 1 unknowns. Its methods change
// nothing in it.
type System struct {
	// Unknowns has the Range of each: Within for a parameter, Free for a variable.
	Unknowns []Range
	// Equations fills in the residual at u, and its n × (n + 1) Jacobian, both unscaled and zero on
	// entry. It may refuse a place with an error, which is then the Cause if the curve ends there.
	Equations func(u, residual []float64, jacobian *mat.Dense) error
	Tests     []Test
	// Tolerance is the error of the equations, in units. Zero suits those that are exact but for rounding.
	Tolerance float64
}

// roundingTolerance leaves room for a condition number of some thousands.
const roundingTolerance = 1e-12

// Solution is a point of a System. Its Values are the unknowns.
type Solution struct {
	Place
	// Jacobian is that of the Equations, unscaled.
	Jacobian *mat.Dense
	// Zero is the test that vanishes here, or nil for an ordinary point.
	Zero *Test
	// Doubtful is set if that test changes sign near here, but no zero was found: it may have a jump
	// or a pole.
	Doubtful bool

	residual []float64
	system   *System
}

// ErrNotFinite means that the equations gave NaN or an infinity.
var ErrNotFinite = errors.New("the equations have no finite value")

// Start returns the solution near a close guess, in the hyperplane across heading, which is a vector
// in units. With a nil heading, it holds the unknown that changes most along the curve, and heads
// where that rises.
func (s *System) Start(guess, heading []float64) (*Solution, error) {
	if len(s.Unknowns) < 2 || len(guess) != len(s.Unknowns) || heading != nil && len(heading) != len(guess) {
		return nil, fmt.Errorf("a curve needs two or more unknowns, and a guess of each: it has %d and %d", len(s.Unknowns), len(guess))
	}
	for k, r := range s.Unknowns {
		if !(r.Unit > 0 && r.Unit < math.Inf(1) && r.Low <= guess[k] && guess[k] <= r.High) {
			return nil, fmt.Errorf("unknown %d needs a positive unit and a guess within its range: it has %v and %v", k, r, guess[k])
		}
	}
	p, err := s.at(slices.Clone(guess))
	if err != nil {
		return nil, err
	}
	if heading == nil {
		heading = p.steepestAxis()
	}
	return s.tracer().Correct(p, heading)
}

func (s *System) tracer() *Tracer[*Solution] {
	return &Tracer[*Solution]{Curve: plain{s}, Ranges: s.Unknowns, Smooth: s.smooth}
}

func (s *System) at(u []float64) (*Solution, error) {
	n := len(u) - 1
	p := &Solution{Place: Place{Values: u}, Jacobian: mat.NewDense(n, n+1, nil), residual: make([]float64, n), system: s}
	err := s.Equations(u, p.residual, p.Jacobian)
	if err != nil {
		return nil, err
	}
	if !(math.Abs(floats.Sum(p.residual)+floats.Sum(p.Jacobian.RawMatrix().Data)) < math.Inf(1)) {
		return nil, ErrNotFinite
	}
	return p, nil
}

// steepestAxis uses that the tangent's entries are in proportion to the Jacobian's minors.
func (p *Solution) steepestAxis() []float64 {
	size, steepest, largest := len(p.Values), 0, math.Inf(-1)
	for k := range size {
		log, _ := p.determinant(axis(size, k, 1))
		if log > largest {
			steepest, largest = k, log
		}
	}
	return axis(size, steepest, 1)
}

func (p *Solution) determinant(lastRow []float64) (log, sign float64) {
	_, matrix := p.system.tracer().bordered(p, lastRow)
	return linear.LogDet(matrix)
}

// plain is a System as a Curve.
type plain struct{ system *System }

func (c plain) Move(_ *Solution, move Move) (*Solution, error) { return c.system.at(move.Values) }

func (c plain) Tolerance() float64 { return cmp.Or(c.system.Tolerance, roundingTolerance) }

func (c plain) Offset(from, to *Solution) []float64 {
	offset := make([]float64, len(from.Values))
	for k, r := range c.system.Unknowns {
		offset[k] = (to.Values[k] - from.Values[k]) / r.Unit
	}
	return offset
}

func (c plain) Linearize(p *Solution) ([]float64, *mat.Dense) {
	matrix := mat.NewDense(len(p.Values), len(p.Values), nil)
	for i := range p.residual {
		for k, r := range c.system.Unknowns {
			matrix.Set(i, k, p.Jacobian.At(i, k)*r.Unit)
		}
	}
	return p.residual, matrix
}

func (c plain) Tests(p *Solution) []float64 {
	values := make([]float64, len(c.system.Tests))
	for i, test := range c.system.Tests {
		values[i] = test.Value(p)
	}
	return values
}

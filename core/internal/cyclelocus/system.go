package cyclelocus

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/continuation"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// system is the equations of one curve, as a continuation.Curve. Its vectors have the orbit's
// unknowns, and then the two parameters.
type system struct {
	box     *Box
	m       *poincare.Map
	problem poincare.Problem
	kind    orbit.Kind
	// invader is the density whose growth is zero on a transcritical curve in a face, or else -1.
	invader int
	// touch is set for a grazing curve.
	touch *touch
}

// node is a cycle on a curve, or a guess of one.
type node struct {
	continuation.Place
	orbit.Equations
	residual []float64
	jacobian *mat.Dense
	// across is a direction of the parameters that leaves the curve.
	across plane
	// special is set where a second condition holds.
	special *Point
}

func (n *node) at() [2]float64 { return [2]float64(n.Values) }

func (n *node) unknowns() int { return len(n.Misses()) }

// slide is the parameters' part of the tangent.
func (n *node) slide() plane { return plane(n.Tangent[n.unknowns():]) }

// along returns the vector that moves only the parameters.
func (n *node) along(direction plane) []float64 {
	return append(make([]float64, n.unknowns()), direction[:]...)
}

const (
	// rtol is the loosest tolerance of the solver. A multiplier errs by up to noiseFactor times that.
	rtol, noiseFactor = 1e-12, 10
	// The Jacobian only steers, so differences with the step nudge serve for what the tangents lack.
	nudge = 3e-7
	// Wild steps may lead to where the flow is far faster. So a return may take spareSteps of the
	// solver, and slowdown times as many as the seed's.
	spareSteps, slowdown = 5000, 50
)

var (
	errOtherRoute = errors.New("the cycle comes to meet other impulses")
	errNoValue    = errors.New("the cycle's multipliers have no finite value")
)

// newSystem returns that for a seed, on the map of the given dynamics.
func newSystem(box *Box, d *poincare.Dynamics, from *seed) *system {
	s := &system{box: box, m: d.NewMap(), problem: from.Returns[0].Problem, kind: from.Kind, invader: from.Invader()}
	s.problem.Rtol = min(from.rtol, rtol)
	s.m.Scales, s.m.Sizes = slices.Clone(from.Map().Scales), slices.Clone(from.Map().Sizes)
	s.m.MaxSteps = spareSteps
	for _, ret := range from.Returns {
		s.m.MaxSteps += slowdown * ret.Steps
	}
	return s
}

func (s *system) tracer() *continuation.Tracer[*node] {
	return &continuation.Tracer[*node]{Curve: s, Ranges: s.box.ranges()}
}

func (s *system) problemAt(at [2]float64) poincare.Problem {
	problem := s.problem
	problem.Params = slices.Clone(problem.Params)
	for k, param := range s.box.Params {
		problem.Params[param] = at[k]
	}
	return problem
}

// visit sets the map to a place in the box.
func (s *system) visit(at [2]float64) error { return s.m.Vary(s.problemAt(at)) }

func (s *system) evaluate(points []poincare.Point, at [2]float64) (orbit.Equations, error) {
	err := s.visit(at)
	if err != nil {
		return orbit.Equations{}, err
	}
	return orbit.Evaluate(s.m, points)
}

// shifted evaluates the same points at a place nearby.
func (s *system) shifted(e orbit.Equations, at [2]float64, shift plane) (orbit.Equations, [2]float64, error) {
	at = s.box.moved(at, shift)
	other, err := s.evaluate(e.Points(), at)
	if err == nil && !e.SameRoute(other) {
		err = errOtherRoute
	}
	return other, at, err
}

// guess returns a node without its Jacobian.
func (s *system) guess(e orbit.Equations, at [2]float64, across plane) (n *node, err error) {
	n = &node{Place: continuation.Place{Values: at[:], Copies: len(e.Returns())}, Equations: e, across: across}
	if s.crossing() {
		n.residual, err = s.crossingResidual(n)
	} else {
		n.residual = append(slices.Clone(e.Misses()), s.condition(e))
	}
	if err == nil && !(math.Abs(floats.Sum(n.residual)) < math.Inf(1)) {
		err = errNoValue
	}
	return n, err
}

// start returns the solution near some points, on the line through a place in the given direction.
func (s *system) start(points []poincare.Point, at [2]float64, direction plane) (*node, error) {
	var settings [][]float64
	for _, place := range [...][2]float64{s.box.Low, s.box.High, at} {
		settings = append(settings, s.problemAt(place).Params)
	}
	if s.visit(at) == nil {
		s.m.FreeSigns(settings...)
	}
	e, err := s.evaluate(points, at)
	if err != nil {
		return nil, err
	}
	n, err := s.linearized(e, at, direction)
	if err != nil {
		return nil, err
	}
	return s.tracer().Correct(n, n.along(direction.across()))
}

// linearized returns a node with its Jacobian, which costs about as many cycles as a point has
// coordinates, and two more.
func (s *system) linearized(e orbit.Equations, at [2]float64, across plane) (*node, error) {
	n, err := s.guess(e, at, across)
	if err != nil {
		return nil, err
	}
	size := n.unknowns() + 2
	n.jacobian = mat.NewDense(size, size, nil)
	usual := nudge
	if s.crossing() {
		usual = crossingNudge
	}
	if err = s.visit(at); err != nil {
		return nil, err
	}
	nudged := n.NudgedEach(usual)
	for k := range size {
		step := usual
		if i := k - n.unknowns(); i >= 0 {
			step *= s.box.inward(at, i)
		} else if e := nudged[k]; e.Returns() != nil && n.SameRoute(e) && s.fillIn(n, k, step, e, at) == nil {
			continue
		}
		// Next to a grazing, only one side has this cycle.
		err := s.differentiate(n, k, step)
		if err != nil {
			err = s.differentiate(n, k, -step)
		}
		if err != nil {
			return nil, err
		}
	}
	return n, nil
}

// differentiate fills in column k of a node's Jacobian.
func (s *system) differentiate(n *node, k int, step float64) error {
	e, at, err := s.nudged(n, k, step)
	if err != nil {
		return err
	}
	return s.fillIn(n, k, step, e, at)
}

// fillIn is differentiate, given the equations after the step.
func (s *system) fillIn(n *node, k int, step float64, e orbit.Equations, at [2]float64) error {
	other, err := s.guess(e, at, n.across)
	if err != nil {
		return err
	}
	for row, value := range other.residual {
		n.jacobian.Set(row, k, (value-n.residual[row])/step)
	}
	return nil
}

func (s *system) nudged(n *node, k int, step float64) (e orbit.Equations, at [2]float64, err error) {
	if k >= n.unknowns() {
		var shift plane
		shift[k-n.unknowns()] = step
		return s.shifted(n.Equations, n.at(), shift)
	}
	err = s.visit(n.at())
	if err == nil {
		e, err = n.Nudged(k, step)
	}
	if err == nil && !n.SameRoute(e) {
		err = errOtherRoute
	}
	return e, n.at(), err
}

// Move implements continuation.Curve.
func (s *system) Move(from *node, move continuation.Move) (*node, error) {
	at := [2]float64(move.Values)
	e, err := s.evaluate(from.Moved(move.Direction, move.Distance), at)
	switch {
	case err != nil:
		return nil, err
	case !from.SameRoute(e):
		return nil, errOtherRoute
	case move.Slight:
		n, err := s.guess(e, at, from.across)
		n.jacobian = from.jacobian
		return n, err
	case from.Tangent != nil && from.slide().length() > 0:
		return s.linearized(e, at, from.slide().across())
	}
	return s.linearized(e, at, from.across)
}

// Offset implements continuation.Curve.
func (s *system) Offset(from, to *node) []float64 {
	shift := s.box.shift(from.at(), to.at())
	return append(from.Offset(to.Equations, 0), shift[:]...)
}

// Linearize implements continuation.Curve.
func (s *system) Linearize(n *node) ([]float64, *mat.Dense) {
	matrix := mat.DenseCopyOf(n.jacobian)
	if size := n.unknowns(); size > 0 && !s.crossing() {
		exact := n.Jacobian(0)
		for row := range size {
			copy(matrix.RawRowView(row), exact.RawRowView(row))
		}
	}
	return n.residual, matrix
}

// Tolerance implements continuation.Curve.
func (s *system) Tolerance() float64 {
	if s.crossing() {
		return crossingTolerance
	}
	return noiseFactor * max(s.problem.Rtol, rtol)
}

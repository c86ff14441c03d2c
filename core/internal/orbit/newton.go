package orbit

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/linear"
	"saltus/core/internal/poincare"
)

const (
	// maxStride bounds a step of Newton's method, in the unknowns' units.
	maxStride = 2
	// A search has converged when it misses by missFactor × rtol at most, and the next step would
	// be within strideTolerance. Both are needed: near a bifurcation a small miss proves little.
	missFactor      = 100
	strideTolerance = 1e-5
	// A guess from afar needs many damped iterations. One that is close needs no damping, and few
	// iterations unless the root is multiple.
	refineIterations, refineTries, polishIterations = 40, 6, 16
	// Wild steps may lead to where the flow is a million times faster, and are not worth following.
	// So a return may take spareSteps of the solver, and slowdown times as many as the guess did.
	spareSteps, slowdown = 5000, 50
	// A damped step must achieve demandedShare of the decrease that its linear model promises (Armijo
	// 1966), or is divided by damping.
	demandedShare, damping = 0.25, 3
)

// effort bounds the iterations of a search, and the tries to shorten each one's step.
type effort struct{ iterations, tries int }

// ErrNoConvergence means that Newton's method found no orbit near the guess.
var ErrNoConvergence = errors.New("the iteration did not converge")

// ErrDegenerate means that a search led to a point that the flow does not leave.
var ErrDegenerate = errors.New("the iteration converged to a point at rest, not to a cycle")

// LowerOrderError means that a search led to an orbit whose order divides the one sought.
type LowerOrderError struct{ Order int }

func (e LowerOrderError) Error() string {
	return fmt.Sprintf("the iteration converged to an orbit of order %d", e.Order)
}

// Refine finds the periodic orbit near a guess of its points, by a damped Newton's method with
// multiple shooting. An iteration costs one return with tangents for each point.
func Refine(m *poincare.Map, guess []poincare.Point) (*Orbit, error) {
	return refine(m, guess, effort{iterations: refineIterations, tries: refineTries})
}

// Polish is Refine for a guess that is close if the orbit exists at all. It gives up sooner.
func Polish(m *poincare.Map, guess []poincare.Point) (*Orbit, error) {
	return refine(m, guess, effort{iterations: polishIterations, tries: 1})
}

func refine(m *poincare.Map, guess []poincare.Point, e effort) (*Orbit, error) {
	first, err := shoot(m, guess)
	if err != nil {
		return nil, err
	}
	for _, ret := range first.returns {
		m.MaxSteps = max(m.MaxSteps, spareSteps+slowdown*ret.Steps)
	}
	defer func() { m.MaxSteps = 0 }()
	s := first.converge(e)
	if s == nil || !s.closes() {
		return nil, ErrNoConvergence
	}
	s = s.sharpen()
	if s.degenerate() {
		return nil, ErrDegenerate
	}
	// A continuum is met near the guess. Far from it, the map has only come to look like the identity.
	if s.strayed(first) && s.neutral() {
		return nil, ErrNoConvergence
	}
	s.blur = s.resolution()
	if order := s.leastOrder(); order < len(guess) {
		return nil, LowerOrderError{order}
	}
	return s.orbit(), nil
}

// converge returns nil if Newton's method fails.
func (s *shot) converge(e effort) *shot {
	totals, guess := s.m.Totals(), s
	for range e.iterations {
		if s.size() == 0 {
			return s
		}
		step := s.newtonStep(totals, guess)
		stride := largest(step)
		near := s.size() <= missFactor*s.m.Rtol
		if near {
			s.measureExtent()
		}
		if near && stride <= s.m.Rtol {
			return s
		}
		better := s.descend(step, stride, near, e.tries)
		switch {
		case better != nil:
			s = better
		case near && (stride <= strideTolerance || s.neutral()):
			return s
		default:
			return nil
		}
	}
	return nil
}

// sharpen takes further steps for an orbit that crosses its section and is so small that the
// tolerance, which goes by the variables' sizes, is coarse for it.
func (s *shot) sharpen() *shot {
	// Each doubles the digits, of which there are several already.
	const steps = 3
	for range steps {
		if s.size() == 0 || !slow(s.returns[0]) {
			break
		}
		step := linear.Solve(s.jacobian(0), s.miss)
		if largest(step) <= s.m.Rtol*s.returns[0].Speeds[0] {
			break
		}
		better := s.descend(step, largest(step), true, 1)
		if better == nil {
			break
		}
		s = better
		s.measureExtent()
	}
	return s
}

// descend shortens the step until the miss falls. Once that is mere noise it makes one try.
func (s *shot) descend(step []float64, stride float64, near bool, tries int) *shot {
	if step == nil || near && s.neutral() {
		return nil
	}
	length := min(1, maxStride/stride)
	for range tries {
		next, err := shoot(s.m, s.moved(step, -length))
		if err == nil && s.improvedBy(next, stride, 1-demandedShare*length) {
			return next
		}
		if near {
			break
		}
		length /= damping
	}
	return nil
}

// improvedBy reports whether next has cut the miss, or the step that this shot's Jacobian would
// take, to the given share. Near a bifurcation only the second is telling (Deuflhard 2004).
func (s *shot) improvedBy(next *shot, stride, share float64) bool {
	if floats.Norm(next.miss, 2) < share*floats.Norm(s.miss, 2) {
		return true
	}
	if len(next.miss) != len(s.miss) {
		return false
	}
	step := linear.Solve(s.jacobian(0), next.miss)
	return step != nil && largest(step) < share*stride
}

// gap is the largest difference between two points, in the units of unknowns.
func (s *shot) gap(a, b *poincare.Point) float64 {
	if a.Cause != b.Cause || !s.sameModes(a, b) {
		return math.Inf(1)
	}
	gap := 0.0
	// The pivot counts too: on a curved section two points can differ in nothing else.
	for k := range len(s.m.Run.Smooth) + 1 {
		u := unknown{variable: s.m.Variable(k)}
		if u.variable >= 0 && a.Value(u.variable) == b.Value(u.variable) {
			continue
		}
		if d := math.Abs(s.difference(u, a, b)); !(d <= gap) {
			gap = d
		}
		if math.IsNaN(gap) {
			return math.Inf(1)
		}
	}
	return gap
}

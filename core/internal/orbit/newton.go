package orbit

import (
	"errors"
	"fmt"
	"math"
	"slices"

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
	return refine(m, guess, effort{iterations: 40, tries: 6})
}

// Polish is Refine for a guess that is close if the orbit exists at all. It gives up sooner.
func Polish(m *poincare.Map, guess []poincare.Point) (*Orbit, error) {
	return refine(m, guess, effort{iterations: 16, tries: 1})
}

func refine(m *poincare.Map, guess []poincare.Point, e effort) (*Orbit, error) {
	s, err := converge(m, guess, e)
	if err != nil {
		return nil, err
	}
	// A continuum is met near the guess. Far from it, the map has only come to look like the identity.
	if s.gap(&guess[0], s.point(0)) > maxStride && s.neutral() {
		return nil, ErrNoConvergence
	}
	if s.degenerate() {
		return nil, ErrDegenerate
	}
	if order := s.leastOrder(); order < len(guess) {
		return nil, LowerOrderError{order}
	}
	return s.orbit(), nil
}

func converge(m *poincare.Map, guess []poincare.Point, e effort) (*shot, error) {
	s, err := shoot(m, guess)
	if err != nil {
		return nil, err
	}
	// Wild steps may lead to where the flow is a million times faster, and are not worth following.
	for _, ret := range s.returns {
		m.MaxSteps = max(m.MaxSteps, 5000+50*ret.Steps)
	}
	defer func() { m.MaxSteps = 0 }()
	for range e.iterations {
		if s.size() == 0 {
			return s, nil
		}
		step := linear.Solve(s.jacobian(0), s.miss)
		stride := floats.Norm(step, math.Inf(1))
		near := s.size() <= missFactor*m.Rtol
		if near && stride <= m.Rtol {
			return s, nil
		}
		better := s.descend(step, stride, near, e.tries)
		switch {
		case better != nil:
			s = better
		case near && (stride <= strideTolerance || s.neutral()):
			return s, nil
		default:
			return nil, ErrNoConvergence
		}
	}
	return nil, ErrNoConvergence
}

// descend shortens the step until the miss falls. Once that is mere noise it makes one try.
func (s *shot) descend(step []float64, stride float64, near bool, tries int) *shot {
	if step == nil || near && s.neutral() {
		return nil
	}
	length := min(1, maxStride/stride)
	for range tries {
		next, err := shoot(s.m, s.moved(step, -length))
		if err == nil && s.improvedBy(next, stride, 1-length/4) {
			return next
		}
		if near {
			break
		}
		length /= 3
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
	return step != nil && floats.Norm(step, math.Inf(1)) < share*stride
}

// travel is the most that one of the variables changes in a return, in its units, by jump or flow.
func (s *shot) travel(variables []int) (travel float64) {
	for _, ret := range s.returns {
		for _, v := range variables {
			if size := max(math.Abs(ret.From.Value(v)), s.m.Scales[v]); size > 0 {
				travel = max(travel, s.m.Travel(ret, v)/size)
			}
		}
	}
	return travel
}

// neutral reports whether the orbit is one of a continuum, as in a conservative system. A density
// that has run off toward zero looks the same, and is told apart by its size. So does a point that
// has run off to where a return hardly changes it, whose miss is not small beside that change.
func (s *shot) neutral() bool {
	var variables []int
	for _, u := range s.unknowns {
		if u.variable >= 0 {
			variables = append(variables, u.variable)
		}
		if s.logarithmic(u) && math.Abs(s.point(u.point).Value(u.variable)) < 1e-6*s.m.Sizes[u.variable] {
			return false
		}
	}
	if variables != nil && s.size() > 1e3*s.m.Rtol*s.travel(variables)+1e-14 {
		return false
	}
	for _, mu := range s.multipliers() {
		if math.Hypot(real(mu)-1, imag(mu)) < 1e3*s.m.Rtol {
			return true
		}
	}
	return false
}

// degenerate reports whether the points are an equilibrium, or a bounce of no height.
func (s *shot) degenerate() bool {
	return slices.ContainsFunc(s.returns, func(ret *poincare.Return) bool {
		slow := ret.Speeds != nil && ret.Speeds[0] > 0 && ret.Speeds[0] < 1e-6
		return ret.Flight <= 0 || slow && s.travel(s.m.Run.Smooth) < 1e-3
	})
}

// sameTolerance is the gap below which two converged points count as one.
const sameTolerance = 2 * strideTolerance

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

func (s *shot) leastOrder() int {
	k := len(s.returns)
	for order := 1; order < k; order++ {
		repeats := k%order == 0
		for i := 0; repeats && i < k; i++ {
			repeats = s.gap(s.point(i), s.point(i+order)) < sameTolerance
		}
		if repeats {
			return order
		}
	}
	return k
}

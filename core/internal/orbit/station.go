package orbit

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/continuation"
	"saltus/core/internal/loop"
	"saltus/core/internal/poincare"
)

// Family is a return map with one parameter set free.
type Family struct {
	Map     *poincare.Map
	Problem poincare.Problem
	Param   int
	// The parameter stays between Low and High.
	Low, High float64
	// Hopfs and Folds are those of the equilibria, at which a branch may end.
	Hopfs []*HopfPoint
	Folds []FoldPoint

	// flows has that within each face.
	flows map[uint64]*loop.Flow
	// gain is the size of the last sensitivity.
	gain float64
}

// station is an orbit on a branch, or a guess of one.
//
// Vectors along a branch have an entry for each unknown and then one for the parameter. Their
// length is a root mean square over the orbit's points, so that it does not grow with the order.
type station struct {
	*shot
	continuation.Place
	// sensitivity is the derivative of the misses by the parameter. It may have been taken at a shot
	// nearby, whose slopes were sensedAt.
	sensitivity, sensedAt []float64
}

func (s *shot) at(value float64) *station {
	return &station{shot: s, Place: continuation.Place{Values: []float64{value}, Copies: len(s.returns)}}
}

func (s *station) value() float64 { return s.Values[0] }

// slide is the parameter's part of the tangent.
func (s *station) slide() float64 { return s.Tangent[len(s.unknowns)] }

func (f *Family) unit() float64 { return continuation.Within(f.Low, f.High).Unit }

// Select sets the map to a value of the parameter.
func (f *Family) Select(value float64) error { return f.Map.Vary(f.problemAt(value)) }

func (f *Family) problemAt(value float64) poincare.Problem {
	problem := f.Problem
	problem.Params = slices.Clone(problem.Params)
	problem.Params[f.Param] = value
	return problem
}

func (f *Family) shoot(points []poincare.Point, value float64) (*shot, error) {
	if err := f.Select(value); err != nil {
		return nil, err
	}
	return shoot(f.Map, points)
}

// alongParameter is the vector that changes nothing else.
func (s *shot) alongParameter() []float64 {
	return append(make([]float64, len(s.unknowns)), 1)
}

// offset returns the vector from a to an orbit whose return i + shift matches a's return i.
// Waypoints that the two do not share count as unmoved.
func (f *Family) offset(a *station, b *shot, value float64, shift int) []float64 {
	offset, others := make([]float64, len(a.unknowns), len(a.unknowns)+1), a.counterparts(b, shift)
	for k, u := range a.unknowns {
		if other := others[u.point]; other >= 0 {
			offset[k] = a.difference(u, b.point(other), a.point(u.point))
		}
	}
	return append(offset, (value-a.value())/f.unit())
}

const (
	// A difference errs least at about the square root of the tolerance, of which it takes differenceShare.
	differenceShare = 0.3
	// Its step shrinks with the last gain, up to mostGain, so that the response stays linear.
	mostGain = 1e4
	// A parameter near zero may act by its ratio. So the step is measured by at most valueReach times
	// the value, but by leastUnits of a unit in any case.
	valueReach, leastUnits = 10, 1e-2
)

// difference is the change of the parameter by which a sensitivity is taken.
func (f *Family) difference(value float64) float64 {
	step := differenceShare * math.Sqrt(f.Problem.Rtol) * min(f.unit()/max(1, min(f.gain, mostGain)), max(valueReach*math.Abs(value), leastUnits*f.unit()))
	if value+step > f.High {
		return -step
	}
	return step
}

// shootBeside is shoot, and may also give the returns that the shot's sensitivity needs.
func (f *Family) shootBeside(points []poincare.Point, value float64) (s *shot, beside []*poincare.Return, err error) {
	if err = f.Select(value); err != nil {
		return nil, nil, err
	}
	returns, beside, err := f.Map.Legs(points, new(f.problemAt(value+f.difference(value))))
	if err != nil {
		return nil, nil, err
	}
	s, err = shotOf(f.Map, returns)
	return s, beside, err
}

// neighbour returns the shot from the same points at another value, whose returns may be known.
func (f *Family) neighbour(s *shot, value float64, returns []*poincare.Return) (*shot, error) {
	if returns == nil {
		return f.shoot(s.points(), value)
	}
	if err := f.Select(value); err != nil {
		return nil, err
	}
	return shotOf(f.Map, returns)
}

// sensitivity returns the derivative of the misses by the parameter. A difference is enough here,
// since it steers the search but does not enter what is found. beside is nil, or from shootBeside.
func (f *Family) sensitivity(s *shot, value float64, beside []*poincare.Return) []float64 {
	step := f.difference(value)
	// Near grazing, only one side may have this orbit.
	for _, step := range []float64{step, -step} {
		other, err := f.neighbour(s, value+step, beside)
		beside = nil
		if err != nil || !sameRoute(s, other) {
			continue
		}
		column := make([]float64, len(s.miss))
		floats.Scale(f.unit()/step, floats.SubTo(column, other.miss, s.miss))
		f.gain = floats.Norm(column, math.Inf(1))
		return column
	}
	return nil
}

// cycles is a family's equations, as a continuation.Curve.
type cycles struct{ *Family }

var errAlone = errors.New("the orbit has no neighbour at a nearby value of the parameter")

func (c cycles) Move(from *station, move continuation.Move) (next *station, err error) {
	var s *shot
	var beside []*poincare.Return
	if points := from.moved(move.Direction, move.Distance); move.Slight {
		s, err = c.shoot(points, move.Values[0])
	} else {
		s, beside, err = c.shootBeside(points, move.Values[0])
	}
	switch {
	case err != nil:
		return nil, err
	case len(s.unknowns) != len(from.unknowns):
		return nil, errOtherRoute
	case !move.Slight || !slices.EqualFunc(from.sensedAt, s.slopes(), alikeSlopes):
		return c.withSensitivity(s, move.Values[0], beside)
	}
	next = s.at(move.Values[0])
	next.sensitivity, next.sensedAt = from.sensitivity, from.sensedAt
	return next, nil
}

// alikeSlopes reports whether a return has changed so little that its sensitivity still serves. Next to
// a saddle's stable manifold the slightest move changes it, and a stale one would bend the tangent.
func alikeSlopes(a, b float64) bool {
	const share = 1e-2
	return math.Abs(a-b) <= share*max(a, 1)
}

func (c cycles) Offset(from, to *station) []float64 { return c.offset(from, to.shot, to.value(), 0) }

func (cycles) Linearize(s *station) ([]float64, *mat.Dense) {
	matrix := s.jacobian(1)
	for k, entry := range s.sensitivity {
		matrix.Set(k, len(s.unknowns), entry)
	}
	return s.miss, matrix
}

func (cycles) Tests(s *station) []float64 { return s.tests() }

func (c cycles) Tolerance() float64 { return c.Problem.Rtol }

func (f *Family) withSensitivity(s *shot, value float64, beside []*poincare.Return) (*station, error) {
	here := s.at(value)
	here.sensitivity, here.sensedAt = f.sensitivity(s, value, beside), s.slopes()
	if here.sensitivity == nil {
		return nil, errAlone
	}
	return here, nil
}

func (f *Family) tracer() *continuation.Tracer[*station] {
	return &continuation.Tracer[*station]{Curve: cycles{f}, Ranges: []continuation.Range{continuation.Within(f.Low, f.High)}}
}

// correct finds the orbit in the hyperplane through a guess with the given normal.
func (f *Family) correct(points []poincare.Point, value float64, normal []float64) (*station, error) {
	s, beside, err := f.shootBeside(points, value)
	if err != nil {
		return nil, err
	}
	if len(s.unknowns)+1 != len(normal) {
		return nil, errOtherRoute
	}
	guess, err := f.withSensitivity(s, value, beside)
	if err != nil {
		return nil, err
	}
	return f.tracer().Correct(guess, normal)
}

// sameRoute reports whether two shots have the same unknowns and impulses.
func sameRoute(a, b *shot) bool { return len(a.unknowns) == len(b.unknowns) && sameImpulses(a, b) }

// sameImpulses reports whether two orbits meet the same impulses in the same sequence.
func sameImpulses(a, b *shot) bool {
	route := func(s *shot) (impulses []int) {
		for _, ret := range s.returns {
			for _, event := range ret.Events {
				if s.m.Run.Impulses[event.Impulse].Acts() || event.Impulse == s.m.Section {
					impulses = append(impulses, event.Impulse)
				}
			}
		}
		return impulses
	}
	return slices.Equal(route(a), route(b))
}

func members(set uint64) (list []int) {
	for i := 0; set != 0; i, set = i+1, set>>1 {
		if set&1 == 1 {
			list = append(list, i)
		}
	}
	return list
}

// halves returns half the difference between the two halves of the cycle, which vanishes where
// the branch meets that of half its order. It is nil for an odd order, and if the halves begin in unlike seasons.
func (f *Family) halves(s *station) []float64 {
	if s.order()%2 == 1 || s.timed() && math.Abs(wrap(s.point(0).T-s.point(len(s.returns)/2).T)) > sameMode && !s.hasWaypoints() {
		return nil
	}
	halves := f.offset(s, s.shot, s.value(), s.order()/2)
	floats.Scale(0.5, halves)
	return halves
}

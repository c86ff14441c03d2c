package orbit

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/linear"
	"saltus/core/internal/poincare"
)

// Family is a return map with one parameter set free.
type Family struct {
	Map     *poincare.Map
	Problem poincare.Problem
	Param   int
	// The parameter stays between Low and High.
	Low, High float64

	// gain is the size of the last sensitivity.
	gain float64
}

// rangeLength is what the parameter's whole range counts for, in the units of unknowns.
const rangeLength = 8

// station is an orbit on a branch.
//
// Vectors along a branch have an entry for each unknown and then one for the parameter. Their
// length is a root mean square over the orbit's points, so that it does not grow with the order.
type station struct {
	*shot
	value   float64
	tangent []float64
	// sensitivity is the derivative of the misses by the parameter.
	sensitivity []float64
	tests       tests
}

// tests change sign at bifurcations. The first three lie between -1 and 1.
type tests struct {
	flip, unity, torus float64
	// growth has that of each absent density.
	growth []float64
}

func (f *Family) unit() float64 { return (f.High - f.Low) / rangeLength }

// Select sets the map to a value of the parameter.
func (f *Family) Select(value float64) error {
	problem := f.Problem
	problem.Params = slices.Clone(problem.Params)
	problem.Params[f.Param] = value
	return f.Map.Vary(problem)
}

func (f *Family) shoot(points []poincare.Point, value float64) (*shot, error) {
	if err := f.Select(value); err != nil {
		return nil, err
	}
	return shoot(f.Map, points)
}

func (s *shot) dot(a, b []float64) float64 {
	n := len(s.unknowns)
	return floats.Dot(a[:n], b[:n])/float64(len(s.returns)) + a[n]*b[n]
}

func (s *shot) length(a []float64) float64 { return math.Sqrt(s.dot(a, a)) }

// alongParameter is the vector that changes nothing else.
func (s *shot) alongParameter() []float64 {
	return append(make([]float64, len(s.unknowns)), 1)
}

// offset returns the vector from a to an orbit whose return i + shift matches a's return i.
// Waypoints that the two do not share count as unmoved.
func (f *Family) offset(a *station, b *shot, value float64, shift int) []float64 {
	offset, others := make([]float64, len(a.unknowns), len(a.unknowns)+1), a.counterparts(b, shift)
	for k, u := range a.unknowns {
		if other := others[u.point]; other != nil {
			offset[k] = a.difference(u, other, a.point(u.point))
		}
	}
	return append(offset, (value-a.value)/f.unit())
}

// sensitivity returns the derivative of the misses by the parameter. A difference is enough here,
// since it steers the search but does not enter what is found.
func (f *Family) sensitivity(s *shot, value float64) []float64 {
	step := 0.3 * math.Sqrt(f.Problem.Rtol) * min(f.unit()/max(1, min(f.gain, 1e4)), max(10*math.Abs(value), 1e-2*f.unit()))
	if value+step > f.High {
		step = -step
	}
	// Near grazing, only one side may have this orbit.
	for _, step := range []float64{step, -step} {
		other, err := f.shoot(s.points(), value+step)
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

// bordered returns the Jacobian with the parameter's column, and a last row that measures along normal.
func (s *shot) bordered(sensitivity, normal []float64) *mat.Dense {
	n, matrix := len(s.unknowns), s.jacobian(1)
	for k := range n {
		matrix.Set(k, n, sensitivity[k])
		matrix.Set(n, k, normal[k]/float64(len(s.returns)))
	}
	matrix.Set(n, n, normal[n])
	return matrix
}

// correct finds the orbit in the hyperplane through a guess with the given normal. It returns nil
// unless Newton's method converges briskly.
func (f *Family) correct(points []poincare.Point, value float64, normal []float64) *station {
	s, err := f.shoot(points, value)
	if err != nil || len(s.unknowns)+1 != len(normal) {
		return nil
	}
	sensitivity, rtol := f.sensitivity(s, value), f.Problem.Rtol
	for iteration, last := 0, math.Inf(1); sensitivity != nil && iteration < 10; iteration++ {
		step := linear.Solve(s.bordered(sensitivity, normal), append(slices.Clone(s.miss), 0))
		if step == nil {
			return nil
		}
		stride := s.length(step)
		stagnant := stride > last/2
		if stride <= 30*rtol || stagnant && stride < strideTolerance && s.size() <= 1e4*rtol {
			return f.newStation(s, value, sensitivity, normal)
		}
		if stagnant && iteration > 1 || stride > maxStride {
			return nil
		}
		// Rounding must not carry the parameter past an end of its range, where it may be invalid.
		last, value = stride, min(max(value-step[len(step)-1]*f.unit(), f.Low), f.High)
		next, err := f.shoot(s.moved(step, -1), value)
		if err != nil || len(next.unknowns) != len(s.unknowns) {
			return nil
		}
		// The first guess may have been too far off for its sensitivity to serve.
		if s = next; iteration == 0 && stride > 1e-3 {
			sensitivity = f.sensitivity(s, value)
		}
	}
	return nil
}

func (f *Family) newStation(s *shot, value float64, sensitivity, normal []float64) *station {
	tangent := linear.Solve(s.bordered(sensitivity, normal), s.alongParameter())
	if tangent == nil {
		return nil
	}
	floats.Scale(1/s.length(tangent), tangent)
	return &station{shot: s, value: value, tangent: tangent, sensitivity: sensitivity, tests: s.tests()}
}

// orientation changes sign where another branch crosses, but not at a fold. It tells the two apart
// even where the parameter all but stands still.
func (s *station) orientation() float64 {
	_, sign := linear.LogDet(s.bordered(s.sensitivity, s.tangent))
	return sign
}

// advance corrects the point at a distance along a direction from a.
func (f *Family) advance(a *station, direction []float64, distance float64) *station {
	return f.correct(a.moved(direction, distance), a.value+distance*direction[len(a.unknowns)]*f.unit(), direction)
}

// sameRoute reports whether two shots have the same unknowns and impulses.
func sameRoute(a, b *shot) bool { return len(a.unknowns) == len(b.unknowns) && sameImpulses(a, b) }

// sameImpulses reports whether two orbits meet the same impulses in the same sequence.
func sameImpulses(a, b *shot) bool {
	route := func(s *shot) (impulses []int) {
		for _, ret := range s.returns {
			for _, event := range ret.Events {
				if len(s.m.Run.Impulses[event.Impulse].Jumps) > 0 || event.Impulse == s.m.Section {
					impulses = append(impulses, event.Impulse)
				}
			}
		}
		return impulses
	}
	return slices.Equal(route(a), route(b))
}

// ownMultipliers leaves out those that lead off the orbit's face.
func (s *shot) ownMultipliers() []complex128 {
	var slots []int
	absent := s.absent()
	for _, u := range s.unknowns {
		if u.point == 0 && (u.variable < 0 || absent>>u.variable&1 == 0) {
			slots = append(slots, u.slot)
		}
	}
	if len(slots) == 0 {
		return nil
	}
	return linear.Eigenvalues(s.block(slots))
}

func (s *shot) tests() tests {
	squash := func(one, mu complex128) complex128 { return (one + mu) / complex(1+cmplx.Abs(mu), 0) }
	flip, unity, torus := complex128(1), complex128(1), complex128(1)
	multipliers := s.ownMultipliers()
	for i, mu := range multipliers {
		flip, unity = flip*squash(1, mu), unity*squash(1, -mu)
		for _, other := range multipliers[:i] {
			torus *= squash(1, -mu*other)
		}
	}
	t := tests{flip: real(flip), unity: real(unity), torus: real(torus)}
	for _, v := range members(s.absent()) {
		t.growth = append(t.growth, s.growth(v))
	}
	return t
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
// the branch meets that of half its order. It is nil for an odd order.
func (f *Family) halves(s *station) []float64 {
	if s.order()%2 == 1 {
		return nil
	}
	halves := f.offset(s, s.shot, s.value, s.order()/2)
	floats.Scale(0.5, halves)
	return halves
}

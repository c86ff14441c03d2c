package orbit

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/poincare"
)

// Equations are those of a periodic orbit, evaluated at a guess of its points, for callers who add
// conditions of their own. Vectors have an entry for each unknown, in its unit.
type Equations struct{ s *shot }

// Evaluate takes each point to its next return, under the map's present problem.
func Evaluate(m *poincare.Map, points []poincare.Point) (Equations, error) {
	s, err := shoot(m, points)
	return Equations{s}, err
}

// Misses says how far each point is from the image of the one before.
func (e Equations) Misses() []float64 { return e.s.miss }

// Jacobian returns the derivative of the Misses, with extra rows and columns of zeros.
func (e Equations) Jacobian(extra int) *mat.Dense { return e.s.jacobian(extra) }

// Returns has that of each point.
func (e Equations) Returns() []*poincare.Return { return e.s.returns }

// Points returns copies of the points.
func (e Equations) Points() []poincare.Point { return e.s.points() }

// Moved returns the points after a step of the given length in the given direction.
func (e Equations) Moved(direction []float64, length float64) []poincare.Point {
	return e.s.moved(direction, length)
}

// Nudged changes one unknown, at the cost of one return. The map must still have the same problem.
func (e Equations) Nudged(unknown int, step float64) (Equations, error) {
	direction, i := make([]float64, len(e.s.unknowns)), e.s.unknowns[unknown].point
	direction[unknown] = 1
	ret, err := e.s.m.Apply(&e.s.moved(direction, step)[i])
	if err != nil {
		return Equations{}, err
	}
	returns := slices.Clone(e.s.returns)
	returns[i] = ret
	return Equations{equate(e.s.m, returns)}, nil
}

// NudgedEach is Nudged for every unknown, abreast. Those that fail have no Returns.
func (e Equations) NudgedEach(step float64) []Equations {
	points, direction := make([]poincare.Point, len(e.s.unknowns)), make([]float64, len(e.s.unknowns))
	for k, u := range e.s.unknowns {
		direction[k] = 1
		points[k], direction[k] = e.s.moved(direction, step)[u.point], 0
	}
	each := make([]Equations, len(points))
	for k, attempt := range e.s.m.ApplyEach(points) {
		each[k].s = &shot{}
		if attempt.Return != nil {
			returns := slices.Clone(e.s.returns)
			returns[e.s.unknowns[k].point] = attempt.Return
			each[k].s = equate(e.s.m, returns)
		}
	}
	return each
}

// Offset returns the vector to the points of others, whose point i + shift matches point i.
func (e Equations) Offset(others Equations, shift int) []float64 {
	offset := make([]float64, len(e.s.unknowns))
	for k, u := range e.s.unknowns {
		offset[k] = e.s.difference(u, others.s.point(u.point+shift), e.s.point(u.point))
	}
	return offset
}

// Variable returns the one that an unknown is a value of, or -1 for the phase.
func (e Equations) Variable(unknown int) int { return e.s.unknowns[unknown].variable }

// SameRoute reports whether others have the same unknowns, and meet the same impulses in the same sequence.
func (e Equations) SameRoute(others Equations) bool { return sameRoute(e.s, others.s) }

// Period is the sum of the flights.
func (e Equations) Period() float64 { return e.s.period() }

// Travel is that of an Orbit.
func (e Equations) Travel() float64 { return e.s.travel() }

// Multipliers leaves out those that lead off the orbit's face.
func (e Equations) Multipliers() []complex128 { return e.s.ownMultipliers() }

// Absent lists the densities that are zero all along.
func (e Equations) Absent() []int { return members(e.s.absent()) }

// Growth is that of an Orbit.
func (e Equations) Growth(variable int) float64 { return e.s.growth(variable) }

// Map is the one that the orbit was found with, and has the scales of its variables.
func (o *Orbit) Map() *poincare.Map { return o.shot.m }

// Invader is the density whose growth is zero at a transcritical point on a face, or else -1.
func (n *Node) Invader() int { return n.invader }

// Package orbit finds periodic orbits of a return map, and follows them through a parameter.
package orbit

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/poincare"
)

// shot is one evaluation of the equations of a periodic orbit by multiple shooting: each point
// should map to the next, and the last to the first. On a branch some of them may be waypoints.
//
// Unknowns are measured in their own units: a density by its logarithm, the phase in periods, any
// other variable in its scale. A density that is zero is no unknown, so an orbit in an invariant
// face stays exactly in it.
type shot struct {
	m       *poincare.Map
	returns []*poincare.Return
	// derivatives[i] leads from point i to the next.
	derivatives []*mat.Dense
	unknowns    []unknown
	// Those of point i are from firsts[i] up to firsts[i+1].
	firsts []int
	// miss has, for each unknown, how far the image of the previous point is from it.
	miss []float64
	// Only Newton's method measures these: extent is the widest range of an unknown, and blur the
	// gap below which two points count as one.
	extent, blur float64
}

// unknown is the coordinate at position slot among those of one point.
type unknown struct {
	point, slot int
	// variable is -1 for the phase.
	variable int
}

var errOtherRoute = errors.New("the trajectory does not come back by the same route")

func shoot(m *poincare.Map, points []poincare.Point) (*shot, error) {
	returns, _, err := m.Legs(points, nil)
	if err != nil {
		return nil, err
	}
	return shotOf(m, returns)
}

// shotOf is equate for returns that may have gone astray.
func shotOf(m *poincare.Map, returns []*poincare.Return) (*shot, error) {
	s := equate(m, returns)
	for i := range returns {
		point, image := s.point(i), s.image(i)
		if point.Cause != image.Cause || !s.sameModes(point, image) {
			return nil, errOtherRoute
		}
		point.Lead = image.Lead
	}
	if floats.HasNaN(s.miss) || math.IsInf(s.size(), 0) {
		return nil, errOtherRoute
	}
	return s, nil
}

// equate sets up the equations for returns that should follow one another.
func equate(m *poincare.Map, returns []*poincare.Return) *shot {
	n, most := len(returns), len(returns)*m.Dimension()
	s := &shot{
		m: m, returns: returns, derivatives: make([]*mat.Dense, n), firsts: make([]int, n+1),
		unknowns: make([]unknown, 0, most), miss: make([]float64, 0, most),
	}
	for i, ret := range returns {
		s.derivatives[i] = m.Derivative(ret, s.point(i+1))
		point, image := s.point(i), s.image(i)
		for slot, k := range m.Coordinates(point) {
			u := unknown{i, slot, m.Variable(k)}
			if s.logarithmic(u) && point.Mantissa[u.variable] == 0 && image.Mantissa[u.variable] == 0 {
				continue
			}
			s.unknowns, s.miss = append(s.unknowns, u), append(s.miss, s.difference(u, image, point))
		}
		s.firsts[i+1] = len(s.unknowns)
	}
	return s
}

func (s *shot) unknownsOf(point int) []unknown {
	point %= len(s.returns)
	return s.unknowns[s.firsts[point]:s.firsts[point+1]]
}

func (s *shot) point(i int) *poincare.Point { return &s.returns[i%len(s.returns)].From }

// previous returns the index of the point before point i.
func (s *shot) previous(i int) int { return (i + len(s.returns) - 1) % len(s.returns) }

// image returns where the previous point is mapped to, which should be point i.
func (s *shot) image(i int) *poincare.Point { return &s.returns[s.previous(i)].To }

// sameMode is the relative difference in a held value or a phase that rounding can explain.
const sameMode = 1e-9

// sameModes reports whether two points agree in what Newton's method cannot adjust.
func (s *shot) sameModes(a, b *poincare.Point) bool {
	run := s.m.Run
	for _, v := range run.Essential {
		if x, y := a.Value(v), b.Value(v); math.Abs(x-y) > sameMode*math.Abs(y) && !slices.Contains(run.Smooth, v) {
			return false
		}
	}
	return a.Pivot != len(run.Smooth) || math.Abs(wrap(a.T-b.T)) < sameMode
}

func wrap(turns float64) float64 { return turns - math.Round(turns) }

func (s *shot) logarithmic(u unknown) bool { return u.variable >= 0 && s.m.Logarithmic(u.variable) }

// unit is the change of an unknown's coordinate at p that counts as 1.
func (s *shot) unit(u unknown, p *poincare.Point) float64 {
	switch {
	case s.logarithmic(u):
		return p.Value(u.variable)
	case u.variable >= 0 && s.m.Turn(u.variable) > 0:
		return s.m.Turn(u.variable)
	case u.variable < 0 || s.m.Scales[u.variable] == 0:
		return 1
	}
	return s.m.Scales[u.variable]
}

// difference returns a - b in an unknown's units. It is not finite for densities of unlike sign.
func (s *shot) difference(u unknown, a, b *poincare.Point) float64 {
	switch {
	case u.variable < 0:
		return wrap(a.T - b.T)
	case s.m.Turn(u.variable) > 0:
		return math.Remainder(a.Value(u.variable)-b.Value(u.variable), s.m.Turn(u.variable)) / s.unit(u, b)
	case s.logarithmic(u):
		return math.Log(a.Value(u.variable) / b.Value(u.variable))
	}
	return (a.Value(u.variable) - b.Value(u.variable)) / s.unit(u, b)
}

// size is the largest miss.
func (s *shot) size() float64 { return floats.Norm(s.miss, math.Inf(1)) }

// jacobian returns the derivative of miss, with extra rows and columns of zeros.
func (s *shot) jacobian(extra int) *mat.Dense {
	n := len(s.unknowns)
	jacobian := mat.NewDense(n+extra, n+extra, nil)
	for row, u := range s.unknowns {
		from := s.previous(u.point)
		for k, w := range s.unknownsOf(from) {
			jacobian.Set(row, s.firsts[from]+k, s.entry(u, w))
		}
		jacobian.RawRowView(row)[row]--
	}
	return jacobian
}

// entry is the derivative of u's image by w, an unknown of the point before.
func (s *shot) entry(u, w unknown) float64 {
	return s.derivatives[w.point].At(u.slot, w.slot) * s.unit(w, s.point(w.point)) / s.unit(u, s.image(u.point))
}

// slopes returns the largest entry of each return's derivative.
func (s *shot) slopes() []float64 {
	slopes := make([]float64, len(s.returns))
	for i := range slopes {
		slopes[i] = s.slope(i)
	}
	return slopes
}

func (s *shot) slope(i int) (most float64) {
	for _, u := range s.unknownsOf(i + 1) {
		for _, w := range s.unknownsOf(i) {
			most = max(most, math.Abs(s.entry(u, w)))
		}
	}
	return most
}

// points returns copies of the points.
func (s *shot) points() []poincare.Point {
	points := make([]poincare.Point, len(s.returns))
	for i := range points {
		points[i] = s.point(i).Clone()
	}
	return points
}

// moved returns the points after a step of the given length in the given direction.
func (s *shot) moved(direction []float64, length float64) []poincare.Point {
	points := s.points()
	for k, u := range s.unknowns {
		p, step := &points[u.point], length*direction[k]
		switch {
		case u.variable < 0:
			p.T += step
		case s.logarithmic(u):
			p.Mantissa[u.variable] *= math.Exp(step)
		default:
			p.Mantissa[u.variable] += step * s.unit(u, p)
			if turn := s.m.Turn(u.variable); turn > 0 {
				// What is a rounding below zero is not a whole turn.
				p.Mantissa[u.variable] -= turn * math.Floor(p.Mantissa[u.variable]/turn+sameMode)
			}
		}
	}
	return points
}

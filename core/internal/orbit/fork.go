package orbit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/linear"
	"saltus/core/internal/poincare"
)

// forkStep is the first step onto a new branch: short, but beyond mergedHalves.
const forkStep = 2.5e-3

// Fork follows the branches that are born at a flip or a transcritical point. For one that is
// known already it returns that branch, the same pointer.
func (f *Family) Fork(ctx context.Context, at *Node, known []*Branch) (children []*Branch) {
	var firsts []*station
	origin := at.station
	switch {
	case at.Kind == Flip:
		doubled, err := f.shoot(append(origin.points(), origin.points()...), at.Value)
		if err != nil {
			return nil
		}
		origin = &station{shot: doubled, value: at.Value}
		firsts = f.sidestep(origin, 1)
	case at.Kind == Transcritical && at.invader >= 0:
		firsts = append(firsts, f.invade(at))
	case at.Kind == Transcritical:
		firsts = f.sidestep(origin, 1, -1)
	}
	for _, first := range firsts {
		if first == nil {
			continue
		}
		if i := slices.IndexFunc(known, func(b *Branch) bool { return f.Covers(b, first.joined().orbit(), first.value) }); i >= 0 {
			children = append(children, known[i])
			continue
		}
		b := &Branch{Ends: [2]End{End(at.Kind)}}
		if at.invader < 0 {
			b.Nodes = append(b.Nodes, newNode(origin, ""))
		}
		b.Nodes = append(b.Nodes, newNode(first, ""))
		f.follow(ctx, b, first, forkStep, known)
		children = append(children, b)
	}
	return children
}

// sidestep steps off a singular station along its Jacobian's null vector, with each of the signs.
func (f *Family) sidestep(origin *station, signs ...float64) (firsts []*station) {
	n := len(origin.unknowns)
	matrix, null := origin.jacobian(0), make([]float64, n)
	for k := range null {
		// The shift keeps the matrix regular, and any start not orthogonal to the answer will do.
		matrix.Set(k, k, matrix.At(k, k)+1e-9)
		null[k] = math.Sin(float64(k*k + 1))
	}
	for range 2 {
		if null = linear.Solve(matrix, null); null == nil {
			return nil
		}
	}
	null = slices.Concat(null, []float64{0})
	if origin.tangent != nil {
		floats.AddScaled(null, -origin.dot(null, origin.tangent), origin.tangent)
	}
	for _, sign := range signs {
		direction := floats.ScaleTo(make([]float64, n+1), sign/origin.length(null), null)
		first := f.advance(origin, direction, forkStep)
		if first == nil {
			first = f.advance(origin, direction, forkStep/8)
		}
		firsts = append(firsts, first)
	}
	return firsts
}

// invade returns the orbit next to a transcritical point on which the invader is rare.
func (f *Family) invade(at *Node) *station {
	v, points := at.invader, at.Points()
	size := f.Map.Sizes[v]
	if size == 0 {
		size = 1
	}
	// Rare, it grows by the same factor in each return as its perturbations do.
	density, highest := make([]float64, len(points)), 1.0
	density[0] = 1
	for i := 1; i < len(points); i++ {
		density[i] = density[i-1] * math.Exp(at.shot.growthFrom(i-1, v))
		highest = max(highest, density[i])
	}
	for i := range points {
		points[i].Mantissa[v] = 3 * faintShare * size * density[i] / highest
	}
	s, err := f.shoot(points, at.Value)
	if err != nil {
		return nil
	}
	upward := make([]float64, len(s.unknowns)+1)
	for k, u := range s.unknowns {
		if u.variable == v {
			upward[k] = 1
		}
	}
	return f.correct(points, at.Value, upward)
}

// Parent returns the orbit of the simpler branch that ends a branch at a node: that of half the
// order at a flip, or that on the face at a transcritical point.
func (f *Family) Parent(at *Node, end End) (*Orbit, error) {
	points := at.Points()
	switch end {
	case End(Flip):
		points = points[:len(points)/2]
	case End(Transcritical):
		for _, v := range members(f.faint(at.station)) {
			for i := range points {
				points[i].Mantissa[v] = 0
			}
		}
	default:
		return nil, ErrNoConvergence
	}
	return f.Refine(points, at.Value)
}

// Refine is the function Refine at a value of the parameter.
func (f *Family) Refine(guess []poincare.Point, value float64) (*Orbit, error) {
	if err := f.Select(value); err != nil {
		return nil, err
	}
	return Refine(f.Map, guess)
}

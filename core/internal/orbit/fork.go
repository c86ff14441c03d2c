package orbit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/linear"
	"saltus/core/internal/poincare"
)

const (
	// forkStep is the first step onto a new branch: short, but beyond mergedHalves. For a branch that bends
	// too sharply, it is divided by forkRatio.
	forkStep, forkRatio = 2.5e-3, 8
	// The test for a multiplier of 1 is below nearUnity while that is still positive.
	nearUnity = 0.9
	// nullShift keeps a singular matrix regular. It is so small beside the other eigenvalues that
	// nullIterations of inverse iteration find the null vector.
	nullShift, nullIterations = 1e-9, 2
	// A branch is upright if it moves the parameter by less than this, in units.
	upright = 1e-9
	// An invader starts at rareShare of its usual size, just above where its branch would end.
	rareShare = 3 * faintShare
)

// Fork follows the branches that are born at a flip or a transcritical point. For one that is
// known already it returns that branch, the same pointer.
func (f *Family) Fork(ctx context.Context, at *Node, known []*Branch) (children []*Branch) {
	var firsts []departure
	origin := at.station
	switch {
	case at.Kind == Flip:
		doubled, err := f.shoot(append(origin.points(), origin.points()...), at.Value)
		if err != nil {
			return nil
		}
		origin = doubled.at(at.Value)
		firsts = f.sidestep(origin, 1)
	case at.Kind == Transcritical && at.invader >= 0:
		first, err := f.invade(at)
		if err != nil {
			return nil
		}
		firsts = append(firsts, departure{first})
	case at.Kind == Transcritical:
		firsts = f.sidestep(origin, 1, -1)
	}
	for _, tries := range firsts {
		first := tries[len(tries)-1]
		if f.Map.Run.Model.Generation() >= 0 && at.Kind == Transcritical && math.Abs(first.value()-at.Value) < upright*f.unit() && f.fillsLine(first) {
			continue
		}
		holdsOne := func(b *Branch) bool {
			return slices.ContainsFunc(tries, func(s *station) bool { return f.holds(b, s) })
		}
		if i := slices.IndexFunc(known, holdsOne); i >= 0 {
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

// fillsLine reports whether a station lies on a continuum of orbits at one value, as x exp(r(1 - x)) has at r = 0.
// The parameter does not move on it even after a long stride, which it does on a pitchfork.
func (f *Family) fillsLine(s *station) bool {
	// In the logarithm of a rare density, and in the size of any other variable.
	const logStride, stride = 9, 0.05
	direction := s.Tangent[:len(s.unknowns)]
	length := stride
	if slices.ContainsFunc(s.unknowns, s.logarithmic) {
		length = logStride
	}
	far, err := f.shoot(s.moved(direction, length), s.value())
	return err == nil && far.size() < upright
}

// sidestep steps off a singular station along its Jacobian's null vector, with each of the signs.
func (f *Family) sidestep(origin *station, signs ...float64) (firsts []departure) {
	n := len(origin.unknowns)
	matrix, null := origin.jacobian(0), make([]float64, n)
	for k := range null {
		// Any start not orthogonal to the answer will do.
		matrix.Set(k, k, matrix.At(k, k)+nullShift)
		null[k] = math.Sin(float64(k*k + 1))
	}
	for range nullIterations {
		null = linear.Solve(matrix, null)
		if null == nil {
			return nil
		}
	}
	null = slices.Concat(null, []float64{0})
	if origin.Tangent != nil {
		floats.AddScaled(null, -origin.Dot(null, origin.Tangent), origin.Tangent)
	}
	for _, sign := range signs {
		direction := floats.ScaleTo(make([]float64, n+1), sign/origin.Length(null), null)
		if tries := f.depart(origin, direction); tries != nil {
			firsts = append(firsts, tries)
		}
	}
	return firsts
}

// departure has the ends of ever shorter first steps onto a branch, which starts from the last.
type departure []*station

// depart shortens a step in which the multiplier that starts at 1 goes far, since it could leap a bifurcation.
func (f *Family) depart(origin *station, direction []float64) (tries departure) {
	for _, step := range [...]float64{forkStep, forkStep / forkRatio, forkStep / (forkRatio * forkRatio)} {
		first, err := f.tracer().Advance(origin, direction, step)
		if err != nil {
			continue
		}
		if tries = append(tries, first); first.nearFork() {
			break
		}
	}
	return tries
}

// nearFork reports whether the multiplier that is 1 at a fork can have stayed clear of -1 on the way from there.
func (s *station) nearFork() bool { return math.Abs(s.Tests[unityTest]) < nearUnity }

// invade returns the orbit next to a transcritical point on which the invader is rare.
func (f *Family) invade(at *Node) (*station, error) {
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
		points[i].Mantissa[v] = rareShare * size * density[i] / highest
	}
	s, err := f.shoot(points, at.Value)
	if err != nil {
		return nil, err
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

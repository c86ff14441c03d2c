package equilibrium

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/kernel"
	"saltus/core/internal/linear"
)

// Point is an equilibrium.
type Point struct {
	State []float64
	// Eigenvalues are those of the Jacobian within the level of any totals, by falling real part. With
	// delays they are the rightmost characteristic roots, and Endless is set unless those are all.
	Eigenvalues []complex128
	Endless     bool
	// Undecided is set if they do not tell its stability: some may be missing, or it lies on a switch of a map or a delay equation.
	Undecided bool
	// size counts the directions within the level, if they are Endless.
	size int
	// errors bounds the error of each.
	errors []float64
	// Continuum is the dimension of the set of equilibria that it lies in, or 0 if it is alone.
	Continuum int
	// slow describes the flow along a single zero eigenvalue, which the linear terms leave open.
	slow *slowFlow
	// Sides describes a point on a switch, as seen from each side. It is empty for any other.
	Sides []Side
}

// errorMargin widens the change that a few trial errors cause in an eigenvalue.
const errorMargin = 10

// describe finds out all that a Point holds. The units are typical sizes of the unknowns.
func (f *Field) describe(state, units []float64) (Point, bool) {
	p := f.linearize(state, units)
	if f.kinked {
		p.Sides = f.sidesOf(state, units)
	}
	if len(p.Sides) > 0 {
		p.Eigenvalues, p.errors = p.Sides[0].Eigenvalues, p.Sides[0].errors
	}
	if slices.ContainsFunc(p.Eigenvalues, cmplx.IsNaN) {
		return p, false
	}
	if zeros := p.Zeros(); zeros > 0 && len(p.Sides) == 0 {
		p.Continuum = f.continuumAt(state, units)
		if p.Continuum == 0 && zeros == 1 {
			p.slow = f.slowFlowAt(state, units)
		}
	}
	if f.past != nil {
		p = f.withRoots(p)
	}
	return p, true
}

func (f *Field) eigenvalues(slopes []float64) []complex128 {
	reduced, order := f.withinLevel(slopes)
	if order == 0 {
		return nil
	}
	values := linear.Eigenvalues(mat.NewDense(order, order, reduced))
	for k := range values {
		values[k] += 0 // This turns -0 into 0.
	}
	slices.SortStableFunc(values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a)))
	})
	return values
}

// linearize finds the eigenvalues, and how far they move if the slopes and the state are off by
// what rounding allows.
func (f *Field) linearize(state, units []float64) Point {
	// One pattern of errors may happen to leave an eigenvalue alone, but hardly all of these.
	const patterns = 3
	if f.slopeRounding == nil {
		f.slopeRounding = kernel.NewFunction(Rounding(&f.graph, f.slopes))
	}
	p := Point{State: state, Eigenvalues: f.eigenvalues(f.at(state).slopes)}
	p.errors = make([]float64, len(p.Eigenvalues))
	smallest := math.Inf(1)
	for _, value := range p.Eigenvalues {
		smallest = min(smallest, cmplx.Abs(value))
	}
	for pattern := range patterns {
		slopes := slices.Clone(f.at(state).slopes)
		for k, rounding := range f.slopeRounding.At(f.Time, state, f.params) {
			if !notFinite(rounding) {
				slopes[k] += float64(roundingMargin * epsilon * rounding * scatter(pattern, k))
			}
		}
		p.widenErrors(f.eigenvalues(slopes), math.Inf(1))
		// The state is uncertain mostly along the slowest directions, and that says nothing of the others.
		if doubt := f.doubt(state, units, pattern); doubt != nil {
			p.widenErrors(f.eigenvalues(f.at(f.moved(state, doubt, 1)).slopes), errorMargin*smallest)
		}
	}
	return p
}

// widenErrors takes in a second opinion on the eigenvalues up to a given size.
func (p *Point) widenErrors(others []complex128, limit float64) {
	for k, value := range p.Eigenvalues {
		nearest := math.Inf(1)
		for _, other := range others {
			nearest = min(nearest, cmplx.Abs(other-value))
		}
		if size := cmplx.Abs(value); size <= limit && !notFinite(nearest) {
			p.errors[k] = max(p.errors[k], errorMargin*(nearest+epsilon*size))
		}
	}
}

// doubt returns a way in which an equilibrium may be off without the rates showing it, or nil.
func (f *Field) doubt(state, units []float64, pattern int) []float64 {
	s := f.at(state)
	noise := make([]float64, len(units))
	for k := range noise {
		noise[k] = (s.noise(k) + math.Abs(s.rates[k])) * scatter(pattern, k)
	}
	doubt := solve(f.equations(s, noise), units)
	if doubt == nil {
		return nil
	}
	// At a multiple root the linear estimate is far too large. So it is cut to widest, and then
	// shortened until the rates cannot tell, or it is as good as none.
	const widest, shortening, none = 1e-4, 4, 1e-30
	for length := min(1, widest/lengthIn(units, doubt)); length > none; length /= shortening {
		if f.blend(state, f.moved(state, doubt, length)) {
			floats.Scale(length, doubt)
			return doubt
		}
	}
	return nil
}

// signs counts the eigenvalues with positive and with negative real part, beyond their errors.
func (p Point) signs() (growing, decaying int) {
	for k, value := range p.Eigenvalues {
		if real(value) > p.errors[k] {
			growing++
		} else if real(value) < -p.errors[k] {
			decaying++
		}
	}
	return growing, decaying
}

// Zeros counts the eigenvalues that may be zero.
func (p Point) Zeros() (count int) {
	for k, value := range p.Eigenvalues {
		if cmplx.Abs(value) <= p.errors[k] {
			count++
		}
	}
	return count
}

// Repels reports whether an eigenvalue has a positive real part, beyond its error.
func (p Point) Repels() bool {
	growing, _ := p.signs()
	return growing > 0 && !p.Undecided
}

// Contracts reports whether all eigenvalues have a negative real part, beyond their errors.
func (p Point) Contracts() bool {
	_, decaying := p.signs()
	return decaying == len(p.Eigenvalues) && !p.Undecided
}

// Stable reports whether the point is known to attract all that is near it, with the same totals.
func (p Point) Stable() bool {
	switch {
	case len(p.Sides) > 0:
		return stableOnSwitch(p.Sides)
	case p.slow != nil:
		return p.restContracts() && p.slow.inward == [2]bool{true, true}
	}
	return p.Contracts() && (len(p.Eigenvalues) > 0 || p.Endless)
}

// SemiStable reports whether it attracts from one side only.
func (p Point) SemiStable() bool {
	if len(p.Sides) == 2 && len(p.Eigenvalues) == 1 {
		return p.Sides[0].draws() != p.Sides[1].draws()
	}
	return p.slow != nil && p.restContracts() && p.slow.inward[0] != p.slow.inward[1]
}

// restContracts reports whether all eigenvalues but one have a negative real part.
func (p Point) restContracts() bool {
	_, decaying := p.signs()
	return decaying == len(p.Eigenvalues)-1 && !p.Undecided
}

// Turns reports whether the motion near the point rotates.
func (p Point) Turns() bool {
	for k, value := range p.Eigenvalues {
		if math.Abs(imag(value)) > p.errors[k] && (k == 0 || !p.Endless) {
			return true
		}
	}
	return false
}

// Type names the kind of equilibrium, such as "stable focus" or "saddle".
func (p Point) Type() string {
	growing, decaying := p.signs()
	shape := "node"
	if p.Turns() {
		shape = "focus"
	}
	switch n := len(p.Eigenvalues); {
	case p.Undecided && p.Continuum == 0:
		return "undecided"
	case p.Endless && p.Continuum == 0:
		return p.endlessType(shape)
	case p.Continuum > 0 || n == 0:
		return "continuum"
	case slices.ContainsFunc(p.Sides, func(s Side) bool { return s.Push != 0 || s.Type() != p.Sides[0].Type() }):
		return "degenerate"
	case decaying == n:
		return "stable " + shape
	case growing == n:
		return "unstable " + shape
	case growing+decaying == n && shape == "focus":
		return "saddle-focus"
	case growing+decaying == n:
		return "saddle"
	case n == 2 && shape == "focus":
		return "centre"
	}
	return "degenerate"
}

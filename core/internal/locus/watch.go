package locus

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/linear"
	"saltus/core/internal/steady"
)

// The test functions, by their index in a node's Tests. Those that a curve does not have are zero.
const (
	// quadraticTest is a fold's quadratic coefficient.
	quadraticTest = iota
	// doubleZeroTest vanishes where the block has two zero eigenvalues.
	doubleZeroTest
	// lyapunovTest is the first Lyapunov coefficient.
	lyapunovTest
	// realTest vanishes with any other real eigenvalue, and pairTest with the sum of two others.
	realTest
	pairTest
	// turnTest and the next are the tangent's entries for the parameters.
	turnTest
	_
	// marginTest is negative beyond a switch.
	marginTest
	testCount
)

// watched is what a solution's tests have found out.
type watched struct {
	// noise has the size that each test must exceed for its sign to count.
	noise []float64
	Nature
	// nextFrequency is that of the pair nearest to making pairTest zero, or 0 if that is not conjugate.
	nextFrequency float64
	// special is set at a zero of a test, where the Nature is undecided.
	special bool
}

// A sum is noise below cancelledShare of its terms, and an eigenvalue below slowShare of the largest.
const cancelledShare, slowShare = 1e-9, 1e-12

func (s *system) Tests(p *node) []float64 {
	tests := make([]float64, testCount)
	p.noise, tests[marginTest] = make([]float64, testCount), s.field.Margin(p.place)
	heading := p.heading()
	copy(tests[turnTest:], heading[:])

	var outside []complex128
	if rest := s.besides(s.block); rest != nil {
		outside = linear.Eigenvalues(s.part(p, rest))
	}
	// blur is the error of eigenvalues that are nearly double, which shows in the one that should be zero.
	others, blur := outside, 0.0
	switch s.kind {
	case steady.Boundary:
		tests[marginTest] = 0
	case steady.Hopf:
		others = slices.Concat(outside, p.others)
		outside, tests[doubleZeroTest] = others, p.product
		s.watchCycles(p, tests)
	default:
		inside := linear.Eigenvalues(s.part(p, s.block))
		slices.SortStableFunc(inside, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) })
		others, blur = slices.Concat(outside, inside[1:]), 2*cmplx.Abs(inside[0])
		tests[doubleZeroTest], p.noise[doubleZeroTest] = floats.Dot(p.left, p.right), slowShare
		if s.kind == steady.Fold {
			tests[quadraticTest], p.noise[quadraticTest] = s.quadratic(p)
		}
	}
	slow := slowShare * math.Sqrt(math.Abs(p.product))
	for _, z := range others {
		slow = max(slow, slowShare*cmplx.Abs(z))
	}
	p.Visible = !slices.ContainsFunc(others, func(z complex128) bool { return !(real(z) < -slow-blur) })
	tests[realTest], p.noise[realTest] = leastWithSign(outside), slow
	tests[pairTest], p.nextFrequency = leastSum(others)
	p.noise[pairTest] = slow
	if s.field.Delayed() {
		s.watchRoots(p, tests)
	}
	return tests
}

func (s *system) watchCycles(p *node, tests []float64) {
	if p.product > 0 {
		form := s.field.HopfAt(p.place, math.Sqrt(p.product))
		tests[lyapunovTest], p.noise[lyapunovTest], p.Criticality = form.Lyapunov, form.Error, form.Criticality()
	}
}

// quadratic returns the second derivative along the null vector, weighted by the left one.
func (s *system) quadratic(p *node) (coefficient, noise float64) {
	direction := s.direction(p.right)
	gradient := s.response(p, p.left, direction).gradient
	for i, slope := range gradient {
		noise = max(noise, cancelledShare*math.Abs(slope*p.units[i]))
	}
	return floats.Dot(gradient, direction), noise
}

// drive is how the parameters and the unknowns outside the block push a fold's equilibria apart. It
// is zero where another branch crosses.
func (s *system) drive(p *node) []float64 {
	drive := s.direction(nil)
	for k, i := range s.block {
		floats.AddScaled(drive, p.left[k]/s.scales.units[i], p.jacobian.RawRowView(i))
	}
	for _, i := range slices.Concat(s.block, s.besides(s.free)) {
		drive[i] = 0
	}
	floats.Mul(drive, p.units)
	return drive
}

// leastWithSign has the sign of the product of numbers that come in conjugate pairs, and the size of
// the least, so that it neither jumps nor overflows. It is 0 if there are none.
func leastWithSign(values []complex128) float64 {
	if len(values) == 0 {
		return 0
	}
	least, sign := math.Inf(1), 1.0
	for _, z := range values {
		if least = min(least, cmplx.Abs(z)); imag(z) == 0 && real(z) < 0 {
			sign = -sign
		}
	}
	return sign * least
}

// leastSum is leastWithSign for the sums of two eigenvalues, with the frequency of the least if its two are conjugate.
func leastSum(values []complex128) (test, frequency float64) {
	var sums []complex128
	least := math.Inf(1)
	for j, b := range values {
		for _, a := range values[:j] {
			if sums = append(sums, a+b); cmplx.Abs(a+b) < least {
				if least, frequency = cmplx.Abs(a+b), 0; a == cmplx.Conj(b) {
					frequency = math.Abs(imag(a))
				}
			}
		}
	}
	return leastWithSign(sums), frequency
}

// changes reports whether a test has opposite signs at two nodes, beyond its noise.
func changes(a, b *node, test int) bool {
	return (a.Tests[test] < 0) != (b.Tests[test] < 0) && math.Abs(a.Tests[test]) > a.noise[test] && math.Abs(b.Tests[test]) > b.noise[test]
}

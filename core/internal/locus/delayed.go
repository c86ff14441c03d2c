package locus

import (
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/linear"
	"saltus/core/internal/steady"
)

// balancedRoots is balancedPair for the characteristic roots of a delay equation.
func (s *system) balancedRoots(p *node) ([]condition, error) {
	pair, ok := s.field.Equation(p.place).Pair(p.product)
	if !ok {
		return nil, errNoPair
	}
	p.product = real(pair[0] * pair[1])
	gradient := s.direction(nil)
	for _, root := range pair {
		for k, slope := range s.field.RootSlopes(p.place, root) {
			gradient[k] += real(slope)
		}
	}
	return []condition{{real(pair[0] + pair[1]), gradient}}, nil
}

// watchRoots replaces the tests that the Jacobian of a delay equation cannot give.
func (s *system) watchRoots(p *node, tests []float64) {
	var critical []complex128
	switch s.kind {
	case steady.Boundary:
	case steady.Hopf:
		root := cmplx.Sqrt(complex(-p.product, 0))
		critical = []complex128{root, -root}
		// A real root is zero where the Jacobian is singular, whatever the delays.
		tests[realTest] = leastWithSign(linear.Eigenvalues(s.part(p, s.block))) * math.Copysign(1, p.product)
	default:
		critical, tests[doubleZeroTest] = []complex128{0}, s.overlap(p)
	}
	spectrum := s.field.Roots(p.place)
	others := spectrum.Roots
	for _, root := range critical {
		nearest := 0
		for k, other := range others {
			if cmplx.Abs(other-root) < cmplx.Abs(others[nearest]-root) {
				nearest = k
			}
		}
		others = slices.Delete(others, nearest, min(nearest+1, len(others)))
	}
	slow := p.noise[pairTest]
	p.Visible = spectrum.Floor < 0 && !slices.ContainsFunc(others, func(z complex128) bool { return real(z) >= -slow })
	tests[pairTest], p.nextFrequency = nextPair(others)
	if spectrum.Floor >= 0 {
		tests[pairTest] = 0
	}
}

// overlap is left Δ'(0) right, which vanishes where the zero root is double.
func (s *system) overlap(p *node) (sum float64) {
	e, right := s.field.Equation(p.place), s.direction(p.right)
	_, slopes := e.Matrix(0)
	for k, i := range s.block {
		for _, column := range s.block {
			sum += p.left[k] / s.scales.units[i] * real(slopes[i*e.Size+column]) * right[column]
		}
	}
	return sum
}

// nextPair returns the distance of the nearest conjugate pair from the axis, and its frequency. The sign changes
// with each pair that crosses. It is 0 if there is no pair.
func nextPair(roots []complex128) (test, frequency float64) {
	sign := 1.0
	for _, z := range roots {
		if imag(z) <= 0 {
			continue
		}
		if real(z) > 0 {
			sign = -sign
		}
		if frequency == 0 || math.Abs(real(z)) < test {
			test, frequency = math.Abs(real(z)), imag(z)
		}
	}
	return sign * test, frequency
}

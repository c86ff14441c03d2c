package continuation

import (
	"cmp"
	"math"
	"slices"
)

// Test is a function along a System's curve whose changes of sign are wanted. Two within one step
// cancel, and are missed unless Swing prevents that.
type Test struct {
	Name  string
	Value func(*Solution) float64
	// Noise is the size that it must exceed at one end of a step for its sign to count.
	Noise float64
	// Swing, unless zero, is the most that it may change in one step.
	Swing float64
	// Singular is set if the Jacobian loses rank at its zeros.
	Singular bool
}

// Turning is the test for where an unknown turns back. For a parameter, that is a fold.
func Turning(name string, unknown int) Test {
	return Test{Name: name, Noise: slideNoise, Value: func(p *Solution) float64 { return p.Tangent[unknown] }}
}

// Crossing is the test for where another curve crosses.
func Crossing(name string) Test {
	return Test{Name: name, Singular: true, Value: func(p *Solution) float64 {
		log, sign := p.determinant(p.Tangent)
		return sign * math.Exp(log)
	}}
}

// A test is driven down to locatedShare of its size at the step's ends. If it stays above
// doubtfulShare, which noise cannot explain, it has no zero there.
const locatedShare, doubtfulShare = 1e-12, 1e-4

func (s *System) smooth(here, next *Solution) bool {
	for i, test := range s.Tests {
		if test.Swing > 0 && math.Abs(next.Tests[i]-here.Tests[i]) > test.Swing {
			return false
		}
	}
	return true
}

// zeros returns those of the tests within a step, in order. One that falls exactly on here or on
// next counts if that end is included.
func (s *System) zeros(here, next *Solution, withHere, withNext bool) (zeros []*Solution) {
	t := s.tracer()
	for i, test := range s.Tests {
		a, b := here.Tests[i], next.Tests[i]
		size := max(math.Abs(a), math.Abs(b))
		var zero Solution
		switch {
		case !(size > test.Noise):
			continue
		case a == 0 && withHere:
			zero = *here
		case b == 0 && withNext:
			zero = *next
		case min(a, b) >= 0 || max(a, b) <= 0:
			continue
		case test.Singular:
			zero = *t.SingularZero(here, next, i)
		default:
			zero = *t.Zero(here, next, i, locatedShare*size)
		}
		zero.Zero, zero.Doubtful = &s.Tests[i], !(math.Abs(zero.Tests[i]) <= max(doubtfulShare*size, test.Noise))
		zeros = append(zeros, &zero)
	}
	slices.SortStableFunc(zeros, func(p, q *Solution) int { return cmp.Compare(t.Progress(here, p), t.Progress(here, q)) })
	return zeros
}

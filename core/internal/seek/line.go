package seek

import "slices"

// finest is the distance to which a jump is located.
const finest = 1e-13

// lines returns the best sample within a reach of each point along one axis, by golden sections that are taken
// abreast until they are so narrow. Each keeps its best sample in its bracket, so it ends on the good side of a jump.
func (s *Search) lines(points [][]float64, axis int, reach, until float64) []Sample {
	const golden = 0.3819660112501051
	type bracket struct{ low, high Sample }
	var trials [][]float64
	for _, x := range points {
		trials = append(trials, x, with(x, axis, x[axis]-reach), with(x, axis, x[axis]+reach))
	}
	var best []Sample
	var brackets []bracket
	for three := range slices.Chunk(s.At(trials...), 3) {
		best, brackets = append(best, slices.MinFunc(three, s.compare)), append(brackets, bracket{three[1], three[2]})
	}
	// A narrow bracket whose ends are as good as its best has nothing left to find. In more dimensions
	// the values go into differences, which need every digit.
	level := func() bool {
		b := brackets[0]
		return s.Dimension == 1 && b.high.X[axis]-b.low.X[axis] < s.spacing/8 && s.Tied(best[0], b.low) && s.Tied(best[0], b.high)
	}
	for width := 4 * reach; width > until && s.err == nil && !level() && s.Stamina.Lasts(); width *= 1 - golden {
		trials = nil
		for i, b := range brackets {
			at, far := best[i].X[axis], b.high.X[axis]
			if low := b.low.X[axis]; at-low > far-at {
				far = low
			}
			trials = append(trials, with(best[i].X, axis, at+golden*(far-at)))
		}
		for i, loser := range s.At(trials...) {
			if s.compare(loser, best[i]) < 0 {
				loser, best[i] = best[i], loser
			}
			if v := loser.X[axis]; v < best[i].X[axis] {
				brackets[i].low = loser
			} else if v > best[i].X[axis] {
				brackets[i].high = loser
			}
		}
	}
	return best
}

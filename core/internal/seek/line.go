package seek

import "slices"

// finest is the distance to which a jump is located.
const finest = 1e-13

// lines returns the best sample within a reach of each point along one axis, by golden sections that are taken
// abreast until they are so narrow. Each keeps its best sample in its bracket, so it ends on the good side of a jump.
func (s *Search) lines(points [][]float64, axis int, reach, until float64) []Sample {
	const golden = 0.3819660112501051
	type bracket struct{ low, high float64 }
	var trials [][]float64
	for _, x := range points {
		trials = append(trials, x, with(x, axis, x[axis]-reach), with(x, axis, x[axis]+reach))
	}
	var best []Sample
	var brackets []bracket
	for three := range slices.Chunk(s.At(trials...), 3) {
		best, brackets = append(best, slices.MinFunc(three, s.compare)), append(brackets, bracket{three[1].X[axis], three[2].X[axis]})
	}
	for width := 4 * reach; width > until && s.err == nil; width *= 1 - golden {
		trials = nil
		for i, b := range brackets {
			at, far := best[i].X[axis], b.high
			if at-b.low > b.high-at {
				far = b.low
			}
			trials = append(trials, with(best[i].X, axis, at+golden*(far-at)))
		}
		for i, loser := range s.At(trials...) {
			if s.compare(loser, best[i]) < 0 {
				loser, best[i] = best[i], loser
			}
			if v := loser.X[axis]; v < best[i].X[axis] {
				brackets[i].low = v
			} else if v > best[i].X[axis] {
				brackets[i].high = v
			}
		}
	}
	return best
}

package seek

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/chance"
	"saltus/core/internal/lab"
)

// Side is the number of nodes along each axis of the grid that surveys one or two dimensions.
func Side(dimension, samples int) int {
	if dimension == 1 {
		return samples
	}
	return int(math.Sqrt(float64(samples)))
}

// Design returns about so many points that fill the cube: a grid in one or two dimensions, whose first coordinate
// runs fastest, and otherwise the corners and Scatter's.
func Design(dimension, samples, seed int) (points [][]float64) {
	if dimension > 2 {
		for corner := range min(1<<dimension, samples/4) {
			x := make([]float64, dimension)
			for i := range x {
				x[i] = float64(corner >> i & 1)
			}
			points = append(points, x)
		}
		return append(points, Scatter(dimension, samples-len(points), seed)...)
	}
	nodes := lab.Spaced(0, 1, Side(dimension, samples))
	for _, y := range nodes {
		if dimension == 1 {
			points = append(points, []float64{y})
			continue
		}
		for _, x := range nodes {
			points = append(points, []float64{x, y})
		}
	}
	return points
}

// Scatter returns points that are spread evenly in any number of dimensions: the multiples of the square roots of
// primes (Richtmyer's sequence), from a random origin.
func Scatter(dimension, count, seed int) [][]float64 {
	var strides []float64
	for p := 2; len(strides) < dimension; p++ {
		prime := true
		for d := 2; d*d <= p; d++ {
			prime = prime && p%d != 0
		}
		if prime {
			strides = append(strides, math.Sqrt(float64(p)))
		}
	}
	random, points := dice(seed, 0), make([][]float64, count)
	for _, stride := range strides {
		origin := random()
		for k := range points {
			_, share := math.Modf(origin + float64(float64(k)*stride))
			points[k] = append(points[k], share)
		}
	}
	return points
}

// dice returns a source of uniform numbers.
func dice(seed, stream int) func() float64 {
	// No path of a random model has a negative number.
	source, drawn := chance.NewStream(seed, -1-stream, chance.ForStart), 0
	return func() float64 {
		drawn++
		return source.Part(drawn).Uniform(0)
	}
}

// Survey takes the samples of a Design, and learns from them what is large.
func (s *Search) Survey(samples []Sample) {
	s.Samples, s.Evaluations = slices.Clone(samples), s.Evaluations+len(samples)
	s.spacing = chance.Exp(-chance.Log(float64(len(samples))) / float64(s.Dimension))
	if !s.Tireless {
		s.Stamina = staminaFor(samples)
	}
	s.scale, s.scales = spread(samples, func(a Sample) float64 { return a.F }), nil
	for i := range s.Equations {
		s.scales = append(s.scales, typical(samples, func(a Sample) float64 { return a.G[i] }))
	}
}

// typical is the median size of the values that have one, or else 1.
func typical(samples []Sample, of func(Sample) float64) float64 {
	var sizes []float64
	for _, a := range samples {
		if v := math.Abs(of(a)); v > 0 && !lab.NotFinite(v) {
			sizes = append(sizes, v)
		}
	}
	if slices.Sort(sizes); sizes == nil {
		return 1
	}
	return sizes[len(sizes)/2]
}

// spread is the typical distance of the values from the least.
func spread(samples []Sample, of func(Sample) float64) float64 {
	least := math.Inf(1)
	for _, a := range samples {
		if v := of(a); !lab.NotFinite(v) {
			least = min(least, v)
		}
	}
	return typical(samples, func(a Sample) float64 { return of(a) - least })
}

// frontier bisects between feasible samples and the nearest that would be better if they were allowed, or have no
// value. The best of a stepped function is often a sliver there.
func (s *Search) frontier() {
	const mostPairs, mostTempting, halvings = 16, 256, 12
	best := slices.MinFunc(s.Samples, s.compare)
	if !s.Feasible(best) {
		return
	}
	var inside, tempting []Sample
	for _, a := range s.Samples {
		if s.Feasible(a) {
			inside = append(inside, a)
		} else if a.Gap() || a.F < best.F {
			tempting = append(tempting, a)
		}
	}
	slices.SortStableFunc(tempting, s.compare)
	var pairs [][2]Sample
	for _, out := range tempting[:min(len(tempting), mostTempting)] {
		in := nearest(inside, out.X)
		if len(pairs) < mostPairs && !slices.ContainsFunc(pairs, func(p [2]Sample) bool { return slices.Equal(p[0].X, in.X) }) {
			pairs = append(pairs, [2]Sample{in, out})
		}
	}
	s.bisect(pairs, halvings, s.Feasible)
	for _, pair := range pairs {
		s.Samples = append(s.Samples, pair[0])
	}
}

// bisect narrows pairs of which the first is inside some set, and the second is not.
func (s *Search) bisect(pairs [][2]Sample, halvings int, inside func(Sample) bool) {
	for ; halvings > 0 && s.Stamina.Lasts(); halvings-- {
		var middles [][]float64
		for _, pair := range pairs {
			middles = append(middles, between(pair[0].X, pair[1].X, 0.5))
		}
		for i, a := range s.At(middles...) {
			if inside(a) {
				pairs[i][0] = a
			} else {
				pairs[i][1] = a
			}
		}
	}
}

func nearest(samples []Sample, x []float64) Sample {
	return slices.MinFunc(samples, func(a, b Sample) int { return cmp.Compare(distance(a.X, x), distance(b.X, x)) })
}

// starts picks the samples that have no better one near by, the best first. A few may be picked as if
// small violations did not count, since a thin feasible set has few samples or none.
func (s *Search) starts(most int) []Sample {
	const mostInfeasible = 4
	valued := slices.DeleteFunc(slices.Clone(s.Samples), Sample.Gap)
	slices.SortStableFunc(valued, s.compare)
	strict := s.summits(valued, most)
	feasible := slices.IndexFunc(valued, func(a Sample) bool { return !s.Feasible(a) })
	if feasible < 0 {
		return strict
	}
	// Where something is feasible, only the least violations are likely to hide more.
	if i := slices.IndexFunc(strict, func(a Sample) bool { return !s.Feasible(a) }); i > 0 {
		strict = strict[:min(len(strict), i+mostInfeasible)]
	}
	lenient := valued[:feasible+(len(valued)-feasible+9)/10]
	slices.SortStableFunc(lenient, func(a, b Sample) int { return cmp.Compare(a.F, b.F) })
	extra := slices.DeleteFunc(s.summits(lenient, mostInfeasible), func(a Sample) bool {
		return slices.ContainsFunc(strict, func(b Sample) bool { return slices.Equal(a.X, b.X) })
	})
	return append(strict[:min(len(strict), most-len(extra))], extra...)
}

// summits returns those of some ranked samples that are far from all before them (Preuss's nearest-better
// clustering), but only a few of one plateau.
func (s *Search) summits(ranked []Sample, most int) (picked []Sample) {
	const mostTied, mostRanked = 4, 8192
	reach := 1.6 * s.spacing
	if s.Dimension > 2 {
		reach = 1.1 * s.spacing
	}
	for i, a := range ranked[:min(len(ranked), mostRanked)] {
		ties := 0
		for _, b := range picked {
			if s.Tied(a, b) {
				ties++
			}
		}
		if ties < mostTied && !slices.ContainsFunc(ranked[:i], func(b Sample) bool { return distance(a.X, b.X) < reach }) {
			if picked = append(picked, a); len(picked) >= most {
				break
			}
		}
	}
	return picked
}

package influence

import (
	"math"
	"slices"

	"saltus/core/internal/chance"
)

// Replicates is the number of independent parts of a design for Sobol's indices, whose scatter gives the intervals.
const Replicates = 32

// SobolDesign returns inputs + 2 points for each sample: two that are independent, then the first of them with
// each input in turn taken from the second. It needs at least Replicates samples.
func SobolDesign(stream chance.Stream, samples, inputs int) [][]float64 {
	points := blankPoints(samples*(inputs+2), inputs)
	for part := range Replicates {
		for i, pair := range halton(stream.Part(part), (samples-part+Replicates-1)/Replicates, 2*inputs) {
			own := points[(i*Replicates+part)*(inputs+2):][:inputs+2]
			for j := range inputs {
				for _, point := range own {
					point[j] = pair[2*j]
				}
				own[1][j], own[2+j][j] = pair[2*j+1], pair[2*j+1]
			}
		}
	}
	return points
}

// Independent returns what belongs to the first two points of each sample of a SobolDesign.
func Independent[T any](all []T, inputs int) (some []T) {
	for sample := range slices.Chunk(all, inputs+2) {
		some = append(some, sample[:2]...)
	}
	return some
}

// Sobol returns each input's share of the variance, alone and with all its interactions (Sobol' 1993), given the
// values at a SobolDesign. The estimators are those of Saltelli et al. (2010) and Jansen (1999).
//
// A gap counts as the mean of the other values. To leave its sample out would tie the inputs together, and
// the estimators would then estimate nothing in particular.
func Sobol(values []float64, inputs int) (first, total []Estimate) {
	scores, _, _ := Standardized(values)
	parts := make([]sobolSums, Replicates)
	for j := range inputs {
		clear(parts)
		for i := range len(scores) / (inputs + 2) {
			sample := scores[i*(inputs+2):]
			a, b, mixed := sample[0], sample[1], sample[2+j]
			parts[i%Replicates].add(1, sobolSums{
				count: 1, sum: (a + b) / 2, squares: (float64(a*a) + float64(b*b)) / 2,
				first: float64(b * (mixed - a)), total: (mixed - a) * (mixed - a) / 2,
			})
		}
		first = append(first, share(parts, func(s sobolSums) float64 { return s.first }))
		total = append(total, share(parts, func(s sobolSums) float64 { return s.total }))
	}
	return first, total
}

type sobolSums struct{ count, sum, squares, first, total float64 }

func (s *sobolSums) add(sign float64, other sobolSums) {
	s.count += sign * other.count
	s.sum += sign * other.sum
	s.squares += sign * other.squares
	s.first += sign * other.first
	s.total += sign * other.total
}

// share divides one of the sums by the variance. The true share lies between 0 and 1, so all is cut to that.
func share(parts []sobolSums, pick func(sobolSums) float64) Estimate {
	ratio := func(s sobolSums) float64 {
		// Standardized values have squares near their count, unless the variance is in those left out.
		if variance := s.squares - s.sum*s.sum/s.count; variance > 1e-9*s.count {
			return pick(s) / variance
		}
		return math.NaN()
	}
	var all sobolSums
	for _, part := range parts {
		all.add(1, part)
	}
	without := make([]float64, len(parts))
	for i, part := range parts {
		rest := all
		rest.add(-1, part)
		without[i] = ratio(rest)
	}
	value, margin := ratio(all), jackknife(without)
	if math.IsNaN(margin) {
		margin = math.Inf(1)
	}
	cut := func(v float64) float64 { return min(max(v, 0), 1) }
	return Estimate{cut(value), cut(value - margin), cut(value + margin)}
}

package influence

import (
	"saltus/core/internal/chance"
)

// LatinHypercube returns points of which one lies in each of as many equal slices of every axis (McKay, Beckman
// and Conover 1979).
func LatinHypercube(stream chance.Stream, count, inputs int) [][]float64 {
	points := blankPoints(count, inputs)
	for j := range inputs {
		within := stream.Part(2*j + 1)
		for i, slice := range shuffled(stream.Part(2*j), count) {
			points[i][j] = (float64(slice) + within.Uniform(uint64(i))) / float64(count)
		}
	}
	return points
}

// halton returns the start of Halton's sequence with its digits permuted at random (Owen 2017). Each point is
// uniform, and together they fill the cube more evenly than independent ones.
func halton(stream chance.Stream, count, inputs int) [][]float64 {
	points, base := blankPoints(count, inputs), 1
	for j := range inputs {
		base = nextPrime(base)
		axis, cells := stream.Part(j), 1
		for ; cells < count; cells *= base {
			digits := shuffled(axis.Part(cells), base)
			for i, point := range points {
				point[j] = float64(point[j]*float64(base)) + float64(digits[i/cells%base])
			}
		}
		// The digits so far tell all points apart, and the rest are free.
		for i, point := range points {
			point[j] = (point[j] + axis.Part(0).Uniform(uint64(i))) / float64(cells)
		}
	}
	return points
}

func nextPrime(after int) int {
	for divisor, n := 2, after+1; ; divisor++ {
		if divisor*divisor > n {
			return n
		}
		if n%divisor == 0 {
			divisor, n = 1, n+1
		}
	}
}

func shuffled(stream chance.Stream, count int) []int {
	order := make([]int, count)
	for i := range order {
		other := stream.Bits(uint64(i)) % uint64(i+1)
		order[i], order[other] = order[other], i
	}
	return order
}

func blankPoints(count, inputs int) [][]float64 {
	points, all := make([][]float64, count), make([]float64, count*inputs)
	for i := range points {
		points[i] = all[i*inputs : (i+1)*inputs]
	}
	return points
}

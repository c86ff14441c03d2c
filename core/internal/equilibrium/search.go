package equilibrium

import (
	"math"
	"math/rand/v2"
	"slices"
)

// MaxPoints bounds the equilibria listed, since they may form a continuum.
const MaxPoints = 64

// All returns the equilibria that Newton's method reaches from scattered starts, in lexical order.
// The starts spread over several decades around the given sizes, on both sides of zero and on it.
// Variables in the set positive are kept from going negative. Those not solved for come from base.
func (f *Field) All(base, sizes, params []float64, positive uint64) []Point {
	random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // The starts must be the same every time.
	var points []Point
	starts := min(20*len(f.unknowns)*(len(f.unknowns)+2), 600)
	for k := 0; k < starts && len(points) < MaxPoints; k++ {
		guess := slices.Clone(base)
		for _, i := range f.unknowns {
			switch draw := random.Float64(); {
			case k == 0:
			case k == 1 || draw < 0.2:
				guess[i] = 0
			case draw < 0.6:
				guess[i] = 1.5 * sizes[i] * random.Float64()
			default:
				guess[i] = sizes[i] * math.Pow(10, 4.5*random.Float64()-2)
			}
			if k > 0 && positive>>i&1 == 0 && guess[i] != 0 && random.IntN(2) == 0 {
				guess[i] = -guess[i]
			}
		}
		// Most starts lead to a point that is known or of no use, which need not be described.
		unwanted := func(state []float64) bool {
			return slices.ContainsFunc(f.unknowns, func(i int) bool {
				return positive>>i&1 == 1 && state[i] < -1e-7*math.Abs(guess[i]) || math.Abs(state[i]) > 1e9*sizes[i]
			}) || slices.ContainsFunc(points, func(known Point) bool { return f.same(state, known.State, sizes) })
		}
		if state := slices.Clone(guess); f.converge(state, guess, params) && !unwanted(state) {
			if p, ok := f.finish(state, guess, params); ok && !unwanted(p.State) {
				points = append(points, p)
			}
		}
	}
	slices.SortFunc(points, func(a, b Point) int { return slices.Compare(a.State, b.State) })
	return points
}

func (f *Field) same(a, b, sizes []float64) bool {
	return !slices.ContainsFunc(f.unknowns, func(i int) bool {
		return math.Abs(a[i]-b[i]) > 1e-6*max(math.Abs(a[i]), 1e-3*sizes[i])
	})
}

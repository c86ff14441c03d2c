package equilibrium

import (
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/characteristic"
)

// listedRoots is how many roots that decay are listed for a point of a delay equation.
const listedRoots = 4

// Transit counts the totals that only equilibria conserve, since a part of each is on its way through a delay.
// The level on which the motion comes to rest then depends on its history.
func (f *Field) Transit(state, params []float64) (count int) {
	if f.past == nil {
		return 0
	}
	for _, total := range f.Totals(state, params) {
		weights := make([]float64, len(f.unknowns))
		for k, i := range f.unknowns {
			weights[k] = total.Weights[i]
		}
		for pattern := range spreads {
			if !f.past.At(f.beside(state, pattern), params).Conserves(weights) {
				count++
				break
			}
		}
	}
	return count
}

// withRoots puts the characteristic roots in place of the eigenvalues of a point without its delays.
func (f *Field) withRoots(p Point) Point {
	transit := f.Transit(p.State, f.params)
	spectrum := f.past.At(p.State, f.params).Rightmost(listedRoots).WithoutZeros(len(f.totals) - transit)
	delayed := Point{
		State: p.State, Eigenvalues: spectrum.Roots, errors: spectrum.Errors, Continuum: p.Continuum + transit,
		Endless: !math.IsInf(spectrum.Floor, -1), size: len(p.Eigenvalues),
		Undecided: len(p.Sides) > 0 || spectrum.Floor >= 0 && spectrum.Growing() == 0,
	}
	// A zero root is a zero eigenvalue, whose error allows for that of the state.
	if zeros := p.Zeros() + transit; zeros > 0 && spectrum.Floor < 0 {
		others := spectrum.WithoutZeros(zeros).Roots
		for k, root := range spectrum.Roots {
			if !slices.Contains(others, root) {
				delayed.errors[k] = max(delayed.errors[k], cmplx.Abs(root))
			}
		}
	}
	// If all else decays both with the delays and without, they change the slow motion's speed but not its way.
	if p.restContracts() {
		delayed.slow = p.slow
	}
	return delayed
}

// spectrumAt returns the eigenvalues at a state, or the rightmost roots if there are delays.
func (f *Field) spectrumAt(state []float64) []complex128 {
	if f.past == nil {
		return f.eigenvalues(f.at(state).slopes)
	}
	return f.past.At(state, f.params).Rightmost(2 * listedRoots).Roots
}

// leadingRoot returns the real part of the rightmost, or NaN.
func leadingRoot(e characteristic.Equation) float64 {
	if roots := e.Rightmost(1).Roots; len(roots) > 0 {
		return real(roots[0])
	}
	return math.NaN()
}

// endlessType goes by the leading root. Endlessly many others decay, so a saddle is a point that repels
// without turning, in fewer directions than there are variables.
func (p Point) endlessType(shape string) string {
	switch growing, decaying := p.signs(); {
	case decaying == len(p.Eigenvalues):
		return "stable " + shape
	case growing == 0:
		return "degenerate"
	case shape == "node" && growing < p.size:
		return "saddle"
	}
	return "unstable " + shape
}

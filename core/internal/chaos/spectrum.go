package chaos

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
)

// Windows has the tapers by name.
var Windows = map[string]func([]float64) []float64{
	"hann": window.Hann, "hamming": window.Hamming, "blackman": window.Blackman, "rectangular": window.Rectangular,
}

// Periodogram returns the one-sided power spectral density of samples that are spacing apart,
// after removing their mean. Its integral over frequency is their variance.
func Periodogram(samples []float64, spacing float64, taper func([]float64) []float64) (frequency, power []float64) {
	n := len(samples)
	weights := taper(slices.Repeat([]float64{1}, n))
	// Gonum's sums go in another order where it has assembly, so the page and the command would round differently.
	var sum, squares float64
	for i, sample := range samples {
		sum, squares = sum+sample, squares+float64(weights[i]*weights[i])
	}
	tapered := slices.Clone(samples)
	floats.AddConst(-sum/float64(n), tapered)
	floats.Mul(tapered, weights)
	scale := spacing / squares
	for k, c := range fourier.NewFFT(n).Coefficients(nil, tapered) {
		density := scale * (real(c)*real(c) + imag(c)*imag(c))
		// All but the ends stand for a negative frequency too.
		if k > 0 && 2*k < n {
			density *= 2
		}
		frequency, power = append(frequency, float64(k)/(float64(n)*spacing)), append(power, density)
	}
	return frequency, power
}

// Peaks returns up to most local maxima, strongest first. It leaves out what is a million times
// weaker than the strongest.
func Peaks(power []float64, most int) []int {
	// What is weaker than this is mostly the taper's leakage.
	const dynamicRange = 1e6
	peaks, floor := []int{}, floats.Max(power)/dynamicRange
	for k := 1; k < len(power)-1; k++ {
		if power[k] > max(floor, power[k-1]) && power[k] >= power[k+1] {
			peaks = append(peaks, k)
		}
	}
	slices.SortStableFunc(peaks, func(a, b int) int { return cmp.Compare(power[b], power[a]) })
	return peaks[:min(most, len(peaks))]
}

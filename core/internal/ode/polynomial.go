package ode

import (
	"math"

	"saltus/core/internal/root"
)

// Polynomial holds the coefficients of 1, s, s², … of a component's dense output.
//
// Products are wrapped in float64() here and in the callers, which keeps compilers from fusing
// them into sums on some processors.
type Polynomial [Degree + 1]float64

// At returns the value and the slope at s.
func (p *Polynomial) At(s float64) (value, slope float64) {
	value = p[Degree]
	for k := Degree - 1; k >= 0; k-- {
		slope = float64(slope*s) + value
		value = float64(value*s) + p[k]
	}
	return value, slope
}

// Value is At without the slope.
func (p *Polynomial) Value(s float64) float64 {
	// Estrin's scheme has a shorter chain of dependent operations than Horner's.
	square := s * s
	low := p[0] + float64(p[1]*s) + float64((p[2]+float64(p[3]*s))*square)
	high := p[4] + float64(p[5]*s) + float64((p[6]+float64(p[7]*s))*square)
	return low + float64(high*float64(square*square))
}

// Slope is At without the value.
func (p *Polynomial) Slope(s float64) float64 {
	square := s * s
	low := p[1] + float64(p[2]*(2*s)) + float64((float64(3*p[3])+float64(p[4]*(4*s)))*square)
	high := float64(5*p[5]) + float64(float64(6*p[6])*s) + float64(float64(7*p[7])*square)
	return low + float64(high*float64(square*square))
}

// Root returns the zero between a and b, where p is monotone and has the values atA and atB of
// opposite signs. It is Newton's method, kept within the bracket.
func (p *Polynomial) Root(a, b, atA, atB float64) float64 {
	bracket := root.Bracket[float64]{A: a, B: b, AtA: atA, AtB: atB}
	return root.Newton{Trials: rootTrials, Settled: lastStep}.Find(bracket, a+float64((b-a)*bracket.Share()), p.At)
}

const (
	// rootTrials let bisection alone place even a zero very near the start of the step.
	rootTrials = 200
	// Convergence is quadratic, so after a step of lastShare the next would be lost in rounding.
	lastShare = 1e-9
)

func lastStep(s, step, a, b float64) (zero float64, settled bool) {
	if !(math.Abs(step) <= lastShare*s) {
		return 0, false
	}
	return min(max(s-step, a), b), true
}

// Turns appends the extrema of p between 0 and 1 to turns, in ascending order. None is missed:
// each derivative is monotone between the zeros of the next.
func (p *Polynomial) Turns(turns []float64) []float64 {
	var slope Polynomial
	rest := 0.0
	for k := 1; k <= Degree; k++ {
		slope[k-1] = float64(float64(k) * p[k])
		if k > 1 {
			rest += math.Abs(slope[k-1])
		}
	}
	if !(rest > math.Abs(slope[0])) {
		return turns
	}
	var room [Degree]float64
	a, atA := 0.0, slope[0]
	for _, b := range append(slope.Turns(room[:0]), 1) {
		atB, _ := slope.At(b)
		if atA < 0 && atB > 0 || atA > 0 && atB < 0 {
			turns = append(turns, slope.Root(a, b, atA, atB))
		}
		if atB != 0 {
			a, atA = b, atB
		}
	}
	return turns
}

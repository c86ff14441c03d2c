package hybrid

import "math"

const (
	// A density's mantissa is shifted by scaleBits when it falls below 2^-scaleBits, and back
	// when it rises above 2^slackBits. A scale below 2^minScaleBits acts on others as zero,
	// which keeps them from the noise of subnormal numbers.
	scaleBits    = 200
	slackBits    = 20
	minScaleBits = -800
	// hugeValue counts as infinite.
	hugeValue = 1e300
	// Other variables have their error held relative down to floorShare of their largest size.
	floorShare = 1e-4
)

// StandIn replaces a zero where equations are probed, since that would hide the terms it multiplies.
const StandIn = 0.7315

// offRound moves a probe off the start by a share that nobody would type.
const offRound = 1.37e-9

// magnitude is what a run knows about a variable's size.
type magnitude struct {
	// density is set if the variable's rate vanishes when it does.
	density bool
	// peak is its largest size so far, within a factor of two, and rounding the error that the
	// rounding of its rate causes in a step. Neither is used for a density.
	peak, rounding float64
}

// Density reports whether the rate of variable i vanishes with it, for this run's parameters.
func (r *Run) Density(i int) bool { return r.magnitudes[i].density }

// Scale returns the size against which changes of variable i are small or large: its largest so
// far. That of a density is 0, since only its relative changes count.
func (r *Run) Scale(i int) float64 {
	if r.Density(i) {
		return 0
	}
	return r.magnitudes[i].peak
}

// place sets the state, having found out which variables are densities.
func (r *Run) place(from *Point) {
	c := r.cells
	for i, v := range r.variables {
		r.setExponent(i, 0)
		if c[v.mantissa] = from.Value(i); math.Abs(c[v.mantissa]) < 1e-100 {
			c[v.mantissa] = StandIn
		}
		// A start at a round number, such as y = 1 in x' = y - 1 - x, would hide a term too.
		if r.Model.Variables[i].Rate != nil {
			c[v.mantissa] *= 1 + float64(offRound*float64(i+2))
		}
	}
	r.call(r.survey)
	for i, v := range r.variables {
		r.magnitudes[i] = magnitude{density: c[v.leak] == 0}
		c[v.mantissa] = from.Value(i)
		if r.Density(i) && from.Exponent != nil {
			c[v.mantissa] = from.Mantissa[i]
			r.setExponent(i, from.Exponent[i])
		}
	}
	r.normalize()
}

func (r *Run) setExponent(i, exponent int) {
	c, v := r.cells, &r.variables[i]
	r.exponents[i] = exponent
	c[v.scale], c[v.inverse] = math.Ldexp(1, exponent), math.Ldexp(1, -max(exponent, minScaleBits))
	if exponent < minScaleBits {
		c[v.scale] = 0
	}
}

// normalize shifts the mantissas at the point back into range, and reports whether any moved.
func (r *Run) normalize() (shifted bool) {
	c := r.cells
	for i := range r.variables {
		cell := r.variables[i].mantissa
		for r.magnitudes[i].density {
			size, shift := math.Abs(c[cell]), scaleBits
			if size > 1<<slackBits && r.exponents[i] < 0 {
				shift = -scaleBits
			} else if !(size > 0 && size < 1.0/(1<<scaleBits)) {
				break
			}
			c[cell], shifted = math.Ldexp(c[cell], shift), true
			r.setExponent(i, r.exponents[i]-shift)
			r.shiftTangents(i, shift)
		}
		r.setLimits(i, math.Abs(c[cell]))
	}
	return shifted
}

// setLimits tells the kernel the error floor of a variable whose mantissa has the given size, and
// at what sizes to call again.
func (r *Run) setLimits(i int, size float64) {
	c, v, m := r.cells, &r.variables[i], &r.magnitudes[i]
	floor, low, high := 1e-300, 0.0, hugeValue
	switch {
	case size == 0 && (m.density || m.peak == 0):
		// Nothing is known of its scale until it departs from zero.
		floor, high = math.Inf(1), 0
	case m.density:
		low = 1.0 / (1 << scaleBits)
		if r.exponents[i] < 0 {
			high = 1 << slackBits
		}
	default:
		if size > 4*m.peak {
			r.Outgrown++
		}
		m.peak = max(m.peak, size)
		floor = max(floor, m.rounding, m.peak*max(floorShare*r.setting.Rtol, epsilon))
		high = min(high, 2*m.peak)
	}
	c[v.floor], c[v.low], c[v.high] = floor, low, high
	r.setTangentUnit(i)
}

// retryDeparture takes back a step in which a variable first left zero. That step had no error
// control for it, but has shown its scale.
func (r *Run) retryDeparture() (retry bool) {
	c, d := r.cells, r.stepper
	departs := func(i int) bool { return c[r.variables[i].high] == 0 && math.Abs(c[d.Y1[i]]) > 0 }
	for i := range r.variables {
		if departs(i) && c[d.H] > 1e3*r.shortestStep() && r.overshoots(i) {
			c[d.Accepted], c[d.Next] = 0, c[d.H]/10
			return true
		}
	}
	for i := range r.variables {
		if size := math.Abs(c[d.Y1[i]]); departs(i) {
			// An unstable step overshoots, and then the first slope is the better guide.
			if first := math.Abs(c[d.Slope[i]]) * c[d.H]; first > 0 {
				size = min(size, 1e3*first)
			}
			r.magnitudes[i].density, retry = false, true
			r.setExponent(i, 0)
			r.setLimits(i, size)
		}
	}
	if retry {
		c[d.Accepted], c[d.Next] = 0, max(c[d.H], r.shortestStep())
		r.coverRounding()
	}
	return retry
}

// coverRounding raises the floors to the rounding of the rates. A rate that is a difference of
// nearly equal terms could otherwise never be integrated to the tolerance.
func (r *Run) coverRounding() {
	c := r.cells
	r.moveToStart()
	r.call(r.survey)
	for i := range r.variables {
		m := &r.magnitudes[i]
		if rounding := 16 * epsilon * c[r.variables[i].rateSize] * r.memory(i); m.peak > 0 && !m.density && rounding < hugeValue {
			m.rounding = rounding
			r.setLimits(i, m.peak)
		}
	}
}

// followMagnitudes deals with variables that left their limits during a step without an instant.
func (r *Run) followMagnitudes() Pause {
	c, d := r.cells, r.stepper
	for i := range r.variables {
		v, size := &r.variables[i], math.Abs(c[d.Y1[i]])
		switch {
		case size > hugeValue:
			return r.blowUp(i, c[d.T1])
		case size >= c[v.low] && size <= c[v.high]:
		case r.Density(i):
			r.moveTo(1)
			r.normalize()
			r.remeasure()
			return flowing
		default:
			r.setLimits(i, size)
		}
	}
	return flowing
}

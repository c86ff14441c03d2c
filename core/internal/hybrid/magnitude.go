package hybrid

import (
	"math"
	"slices"
)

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
	// A size of outgrowth times the peak cannot come from steady growth, which is noted at each doubling.
	outgrowth = 4
	// Below probedZero a start counts as zero where equations are probed, since its cube underflows.
	probedZero = 1e-100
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

// magnitudes follows the variables' sizes. It keeps each density's mantissa in range, along with its
// row of tangents, and tells the kernel what error to allow.
type magnitudes struct {
	lane
	report *report
	of     []magnitude
	// row is each variable's row of tangents, or -1, and baseExponent each row's exponent at the
	// last instant.
	row, baseExponent []int
}

func newMagnitudes(ln lane, report *report) magnitudes {
	ms := magnitudes{lane: ln, report: report, of: make([]magnitude, len(ln.variables)), row: slices.Repeat([]int{-1}, len(ln.variables))}
	if ln.linearizes() {
		ms.baseExponent = make([]int, len(ln.Smooth))
		for row, v := range ln.Smooth {
			ms.row[v] = row
		}
	}
	return ms
}

func (ms *magnitudes) density(i int) bool { return ms.of[i].density }

// scale is Run.Scale.
func (ms *magnitudes) scale(i int) float64 {
	if ms.density(i) {
		return 0
	}
	return ms.of[i].peak
}

// place sets the state, having found out which variables are densities.
func (ms *magnitudes) place(from *Point) {
	c := ms.cells
	for i, v := range ms.variables {
		ms.setExponent(i, 0)
		c[v.mantissa] = from.Value(i)
		if math.Abs(c[v.mantissa]) < probedZero {
			c[v.mantissa] = StandIn
		}
		// A start at a round number, such as y = 1 in x' = y - 1 - x, would hide a term too.
		if ms.Model.Variables[i].Rate != nil {
			c[v.mantissa] *= 1 + float64(offRound*float64(i+2))
		}
	}
	ms.call(ms.survey)
	for i, v := range ms.variables {
		ms.of[i] = magnitude{density: c[v.leak] == 0}
		c[v.mantissa] = from.Value(i)
		if ms.density(i) && from.Exponent != nil {
			c[v.mantissa] = from.Mantissa[i]
			ms.setExponent(i, from.Exponent[i])
		}
	}
	ms.normalize()
}

func (ms *magnitudes) setExponent(i, exponent int) {
	c, v := ms.cells, &ms.variables[i]
	ms.exponents[i] = exponent
	c[v.scale], c[v.inverse] = math.Ldexp(1, exponent), math.Ldexp(1, -max(exponent, minScaleBits))
	if exponent < minScaleBits {
		c[v.scale] = 0
	}
}

// normalize shifts the mantissas at the point back into range, and reports whether any moved.
func (ms *magnitudes) normalize() (shifted bool) {
	c := ms.cells
	for i := range ms.variables {
		cell := ms.variables[i].mantissa
		for ms.of[i].density {
			size, shift := math.Abs(c[cell]), scaleBits
			if size > 1<<slackBits && ms.exponents[i] < 0 {
				shift = -scaleBits
			} else if !(size > 0 && size < 1.0/(1<<scaleBits)) {
				break
			}
			c[cell], shifted = math.Ldexp(c[cell], shift), true
			ms.setExponent(i, ms.exponents[i]-shift)
			ms.shiftTangents(i, shift)
		}
		ms.setLimits(i, math.Abs(c[cell]))
	}
	return shifted
}

// setLimits tells the kernel the error floor of a variable whose mantissa has the given size, and
// at what sizes to call again.
func (ms *magnitudes) setLimits(i int, size float64) {
	c, v, m := ms.cells, &ms.variables[i], &ms.of[i]
	floor, low, high := tiny, 0.0, hugeValue
	switch {
	case size == 0 && (m.density || m.peak == 0):
		// Nothing is known of its scale until it departs from zero.
		floor, high = math.Inf(1), 0
	case m.density:
		low = 1.0 / (1 << scaleBits)
		if ms.exponents[i] < 0 {
			high = 1 << slackBits
		}
	default:
		if size > outgrowth*m.peak {
			ms.report.Outgrown++
		}
		m.peak = max(m.peak, size)
		floor = max(floor, m.rounding, m.peak*max(floorShare*ms.tolerance(), epsilon))
		high = min(high, 2*m.peak)
	}
	c[v.floor], c[v.low], c[v.high] = floor, low, high
	ms.setTangentUnit(i)
}

// shiftTangents scales a variable's row along with its mantissa.
func (ms *magnitudes) shiftTangents(variable, shift int) {
	if ms.hasColumns() {
		ms.shiftColumns(variable, shift)
	}
	if ms.row[variable] < 0 {
		return
	}
	row := ms.row[variable]
	for _, cell := range ms.tangents.matrix[row] {
		ms.cells[cell] = math.Ldexp(ms.cells[cell], shift)
	}
	ms.cells[ms.tangents.drift[row]] = math.Ldexp(1, min(ms.exponents[variable]-ms.baseExponent[row], scaleBits-minScaleBits))
}

func (ms *magnitudes) setTangentUnit(variable int) {
	if ms.row[variable] < 0 && !ms.hasColumns() {
		return
	}
	unit := ms.scale(variable)
	if unit == 0 && !ms.density(variable) {
		unit = 1
	}
	if ms.hasColumns() {
		ms.cells[ms.columns.unit[variable]] = unit
		return
	}
	ms.cells[ms.tangents.unit[ms.row[variable]]] = unit
}

// soleCarrier is the share of a guard's speed beyond which one variable alone carries the motion across.
const soleCarrier = 0.99

// steepest is Run.Steepest.
func (ms *magnitudes) steepest(gradient []float64) int {
	pivot, steepest := len(ms.Smooth), 0.0
	carrier, carried, speed, carrierEffect := -1, 0.0, 0.0, 0.0
	for k, v := range ms.Smooth {
		size := ms.scale(v) + math.Abs(math.Ldexp(ms.cells[ms.trial.Y[v]], ms.exponents[v]))
		if size == 0 {
			size = 1
		}
		effect := math.Abs(gradient[k]) * size
		if effect > steepest {
			pivot, steepest = k, effect
		}
		share := math.Abs(gradient[k] * math.Ldexp(ms.cells[ms.trial.Slope[v]], ms.exponents[v]))
		speed += share
		if share > carried {
			carrier, carried, carrierEffect = k, share, effect
		}
	}
	// A variable that is passing through zero looks small, even if it alone carries the motion across.
	if carried > soleCarrier*speed && carrierEffect < steepest && !ms.density(ms.Smooth[carrier]) {
		return carrier
	}
	return pivot
}

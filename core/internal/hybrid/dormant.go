package hybrid

import (
	"math"
)

// A density far below 1e-301 acts on nothing, but to keep its digits every step would still have to
// resolve its decay. The implicit method integrates its logarithm instead, holds its mantissa still
// during the step, and applies the growth afterwards.

const (
	// dormantBits is how far below acting on anything a density must be for that.
	dormantBits = 1000
	// leastExponent keeps differences of exponents from overflowing.
	leastExponent = -scaleBits << 53
)

// headroom is the number of doublings that variable i is away from acting on anything.
func (r *Run) headroom(i int) int {
	ceiling := minScaleBits - scaleBits
	if l := r.linear; l != nil && l.row[i] >= 0 {
		ceiling += l.baseExponent[l.row[i]]
	}
	return ceiling - r.exponents[i]
}

func (r *Run) isDormant(i int) bool {
	return r.headroom(i) > dormantBits && r.cells[r.stepper.Y[i]] != 0
}

// heldBackByDormant reports whether a dormant density moves far faster than anything else.
func (r *Run) heldBackByDormant() bool {
	c, d := r.cells, r.stepper
	var dormant, awake float64
	for i := range r.variables {
		pace := math.Abs(c[d.Slope[i]]) * c[d.H] / (math.Abs(c[d.Y[i]]) + r.Scale(i) + 1e-300)
		if r.isDormant(i) {
			dormant = max(dormant, pace)
		} else {
			awake = max(awake, pace)
		}
	}
	return dormant > max(0.02, 100*awake)
}

func (m *implicit) findDormant() {
	m.dormant = m.dormant[:0]
	for i := range m.variables {
		if m.isDormant(i) {
			m.dormant = append(m.dormant, i)
		}
	}
}

// takeOutGrowth turns the rates at the point into those of logarithms, and of tangents that are
// relative to their density.
func (m *implicit) takeOutGrowth(rates []float64) {
	c := m.cells
	for _, i := range m.dormant {
		rates[i] /= c[m.state[i]]
		if m.linear == nil || m.linear.row[i] < 0 {
			continue
		}
		for column, cell := range m.tangents.matrix[m.linear.row[i]] {
			rates[m.tangentComponent(m.linear.row[i], column)] -= float64(rates[i] * c[cell])
		}
	}
}

// waking is infinite if a dormant density has grown too far during the trial, and otherwise 0.
func (m *implicit) waking() float64 {
	for _, i := range m.dormant {
		for _, changes := range m.method.Changes {
			if changes[i]*math.Log2E > float64(m.headroom(i)-scaleBits) {
				return math.Inf(1)
			}
		}
	}
	return 0
}

// grow applies the dormant densities' growth over the fraction s of the last step.
func (m *implicit) grow(s float64) {
	c, d := m.cells, m.stepper
	for _, i := range m.dormant {
		shape := m.method.Shape(i)
		growth, _ := shape.At(s * m.keptShare)
		mantissa, own := math.Frexp(c[d.Y[i]])
		doublings := max(float64(growth*math.Log2E)+float64(own), float64(leastExponent-m.exponents[i]))
		shift := float64(scaleBits * math.Round(doublings/scaleBits))
		factor := powerOfTwo(min(max(doublings-shift, -scaleBits), scaleBits)) * mantissa / c[d.Y[i]]
		m.setExponent(i, m.exponents[i]+int(shift))
		m.scaleComponent(i, factor)
		if m.linear != nil && m.linear.row[i] >= 0 {
			for column := range m.Smooth {
				m.scaleComponent(m.tangentComponent(m.linear.row[i], column), factor)
			}
			m.shiftTangents(i, 0)
		}
	}
}

func (m *implicit) scaleComponent(i int, factor float64) {
	c, d := m.cells, m.stepper
	c[d.Y[i]] *= factor
	c[d.Y1[i]] *= factor
	for _, cell := range d.Dense[i] {
		c[cell] *= factor
	}
}

// powerOfTwo is math.Exp2, which does not round alike on every processor.
func powerOfTwo(x float64) float64 {
	whole := math.Round(x)
	u, sum := float64((x-whole)*math.Ln2), 1.0
	for k := 14.0; k > 0; k-- {
		sum = 1 + float64(sum*u)/k
	}
	return math.Ldexp(sum, int(whole))
}

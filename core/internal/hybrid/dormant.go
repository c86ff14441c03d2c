package hybrid

import "math"

// A density far below 1e-301 acts on nothing, but to keep its digits every step would still have to
// resolve its decay. The implicit method integrates its logarithm instead, holds its mantissa still
// during the step, and applies the growth afterwards.

const (
	// dormantBits is how far below acting on anything a density must be for that.
	dormantBits = 1000
	// leastExponent keeps differences of exponents from overflowing.
	leastExponent = -scaleBits << 53
	// A dormant density limits the step if it changes by dormantPace of its size in one, and by
	// dormantLead times as much as anything else.
	dormantPace, dormantLead = 0.02, 100
	// expTerms of the exponential series reach rounding within half a doubling.
	expTerms = 14
)

// headroom is the number of doublings that variable i is away from acting on anything.
func (ms *magnitudes) headroom(i int) int {
	ceiling := minScaleBits - scaleBits
	if row := ms.row[i]; row >= 0 {
		ceiling += ms.baseExponent[row]
	}
	return ceiling - ms.exponents[i]
}

func (ms *magnitudes) isDormant(i int) bool {
	return ms.headroom(i) > dormantBits && ms.cells[ms.trial.Y[i]] != 0 && !ms.keeps(i) && !ms.hasColumns()
}

// heldBackByDormant reports whether a dormant density moves far faster than anything else.
func (ms *magnitudes) heldBackByDormant() bool {
	c, d := ms.cells, ms.trial
	var dormant, awake float64
	for i := range ms.variables {
		pace := math.Abs(c[d.Slope[i]]) * c[d.H] / (math.Abs(c[d.Y[i]]) + ms.scale(i) + tiny)
		if ms.isDormant(i) {
			dormant = max(dormant, pace)
		} else {
			awake = max(awake, pace)
		}
	}
	return dormant > max(dormantPace, dormantLead*awake)
}

func (m *implicit) findDormant() {
	m.dormant = m.dormant[:0]
	for i := range m.variables {
		if m.sizes.isDormant(i) {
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
		if m.sizes.row[i] < 0 {
			continue
		}
		for column, cell := range m.tangents.matrix[m.sizes.row[i]] {
			rates[m.tangentComponent(m.sizes.row[i], column)] -= float64(rates[i] * c[cell])
		}
	}
}

// waking is infinite if a dormant density has grown too far during the trial, and otherwise 0.
func (m *implicit) waking() float64 {
	for _, i := range m.dormant {
		for _, changes := range m.radau.Changes {
			if changes[i]*math.Log2E > float64(m.sizes.headroom(i)-scaleBits) {
				return math.Inf(1)
			}
		}
	}
	return 0
}

// keep applies the dormant densities' growth over the fraction s of the last step.
func (m *implicit) keep(s float64) {
	c, d := m.cells, m.trial
	for _, i := range m.dormant {
		shape := m.radau.Shape(i)
		growth, _ := shape.At(s * m.keptShare)
		mantissa, own := math.Frexp(c[d.Y[i]])
		doublings := max(float64(growth*math.Log2E)+float64(own), float64(leastExponent-m.exponents[i]))
		shift := float64(scaleBits * math.Round(doublings/scaleBits))
		factor := powerOfTwo(min(max(doublings-shift, -scaleBits), scaleBits)) * mantissa / c[d.Y[i]]
		m.sizes.setExponent(i, m.exponents[i]+int(shift))
		m.scaleComponent(i, factor)
		if m.sizes.row[i] >= 0 {
			for column := range m.Smooth {
				m.scaleComponent(m.tangentComponent(m.sizes.row[i], column), factor)
			}
			m.sizes.shiftTangents(i, 0)
		}
	}
}

func (m *implicit) scaleComponent(i int, factor float64) {
	c, d := m.cells, m.trial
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
	for k := float64(expTerms); k > 0; k-- {
		sum = 1 + float64(sum*u)/k
	}
	return math.Ldexp(sum, int(whole))
}

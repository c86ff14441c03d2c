package chance

import (
	"math"
	"sync"
)

// Probit is the quantile of the standard normal law, by Wichura's algorithm AS 241 (1988).
func Probit(u float64) float64 {
	q := u - 0.5
	if math.Abs(q) <= 0.425 {
		r := 0.180625 - float64(q*q)
		return q * polynomial(r, 3.3871328727963666080, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
			45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727) /
			polynomial(r, 1, 42.313330701600911252, 687.18700749205790830, 5394.1960214247511077,
				21213.794301586595867, 39307.895800092710610, 28729.085735721942674, 5226.4952788528545610)
	}
	tail := min(u, 1-u)
	if !(tail > 0) {
		return math.NaN()
	}
	r := math.Sqrt(-Log(tail))
	if r <= 5 {
		r -= 1.6
		return math.Copysign(polynomial(r, 1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550, 3.64784832476320460504,
			1.27045825245236838258, 0.241780725177450611770, 0.0227238449892691845833, 7.74545014278341407640e-4)/
			polynomial(r, 1, 2.05319162663775882187, 1.67638483018380384940, 0.689767334985100004550,
				0.148103976427480074590, 0.0151986665636164571966, 5.47593808499534494600e-4, 1.05075007164441684324e-9), q)
	}
	r -= 5
	return math.Copysign(polynomial(r, 6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580, 0.296560571828504891230,
		0.0265321895265761230930, 1.24266094738807843860e-3, 2.71155556874348757815e-5, 2.01033439929228813265e-7)/
		polynomial(r, 1, 0.599832206555887937690, 0.136929880922735805310, 0.0148753612908506148525,
			7.86869131145613259100e-4, 1.84631831751005468180e-5, 1.42151175831644588870e-7, 2.04426310338993978564e-15), q)
}

// The ziggurat of Marsaglia and Tsang (2000) covers the normal density with layers of one area, the
// lowest of which includes the tail. It is several times as fast as inversion.
const (
	layers    = 256
	tailStart = 3.6541528853610088
	layerArea = 0.00492867323399
)

// ziggurat has the width of each layer, and the height of its base.
type ziggurat struct {
	width, height [layers + 1]float64
	cores         [layers]core
}

// core is the part of a layer that is surely under the density: unit times the whole numbers that are
// smaller than reach in size, of which there are count. Comparing those spares a wait for the product.
type core struct {
	unit         float64
	reach, count uint64
}

// built is no sync.OnceValue, which would be linked into a program that never draws.
var built struct {
	sync.Once
	ziggurat
}

func theZiggurat() *ziggurat {
	built.Do(built.build)
	return &built.ziggurat
}

func (z *ziggurat) build() {
	z.width[1], z.height[1] = tailStart, Exp(-tailStart*tailStart/2)
	z.width[0], z.height[layers] = layerArea/z.height[1], 1
	for i := 2; i < layers; i++ {
		z.height[i] = z.height[i-1] + layerArea/z.width[i-1]
		z.width[i] = math.Sqrt(-2 * Log(z.height[i]))
	}
	for i := range z.cores {
		unit := z.width[i] * 0x1p-52
		reach := math.Floor(z.width[i+1]/unit) + 2
		for reach > 0 && float64((reach-1)*unit) >= z.width[i+1] {
			reach--
		}
		z.cores[i] = core{unit, uint64(reach), uint64(max(2*reach-1, 0))}
	}
}

// point returns the place that random bits choose in their layer, and whether that is surely under the density.
func (z *ziggurat) point(bits uint64) (x float64, inside bool) {
	core, place := &z.cores[bits%layers], int64(bits)>>11                               //nolint:gosec // The sign is wanted.
	return float64(float64(place) * core.unit), uint64(place)+core.reach-1 < core.count //nolint:gosec // It wraps as it should.
}

// normal turns random bits into a standard normal number.
func (z *ziggurat) normal(bits uint64) float64 {
	next := func() uint64 {
		bits = mix(bits + golden)
		return bits
	}
	for ; ; next() {
		layer := bits % layers
		x, inside := z.point(bits)
		switch {
		case inside:
			return x
		case layer == 0:
			for {
				if beyond := -Log(uniform(next())) / tailStart; beyond*beyond < -2*Log(uniform(next())) {
					return math.Copysign(tailStart+beyond, x)
				}
			}
		case x*x < -2*Log(z.height[layer]+float64(uniform(next())*(z.height[layer+1]-z.height[layer]))):
			return x
		}
	}
}

// normals draws a stream's numbers for the times from t on, in steps of grid. The processor overlaps the
// draws only if the loops are short, so the bits are made in one and used in another.
func (z *ziggurat) normals(into []float64, stream Stream, t, grid float64) {
	var made [blockSteps]uint64
	all := made[:len(into)]
	for i := range all {
		all[i], t = stream.Bits(math.Float64bits(t)), t+grid
	}
	for i, bits := range all {
		x, inside := z.point(bits)
		if !inside {
			x = z.normal(bits)
		}
		into[i] = x
	}
}

package search

import (
	"math"
	"math/rand/v2"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// cloud is the part of the section where orbits are to be expected, as far as it is known.
type cloud struct {
	m      *poincare.Map
	points []poincare.Point
	// low and high bound each variable over the points.
	low, high []float64
	random    *rand.Rand
}

// newCloud starts from the trajectory, or if that escapes from the simplest orbits or the start.
func (f *Finder) newCloud() *cloud {
	first := f.Anchor()
	if f.simplest != nil {
		first = f.simplest[0].Returns[0].From
	} else if f.escapes {
		first = f.Map.Near(f.start)
	}
	random := rand.New(rand.NewPCG(2, 1)) //nolint:gosec // The guesses must be the same every time.
	c := &cloud{m: f.Map, low: first.State(), high: first.State(), random: random}
	c.addPoint(first)
	c.add(f.simplest)
	if !f.escapes && f.Trail.Section == f.Map.Section {
		for _, p := range f.Trail.Points(f.Map, f.Trail.Known()) {
			c.addPoint(p)
		}
	}
	return c
}

func (c *cloud) addPoint(p poincare.Point) {
	c.points = append(c.points, p)
	for v := range c.low {
		c.low[v], c.high[v] = min(c.low[v], p.Value(v)), max(c.high[v], p.Value(v))
	}
}

func (c *cloud) add(orbits []*orbit.Orbit) {
	for _, o := range orbits {
		for _, ret := range o.Returns {
			c.addPoint(ret.From)
		}
	}
}

// width is the cloud's extent in a variable, or the variable's size while the cloud is a mere point.
func (c *cloud) width(v int) float64 {
	// A narrower cloud is one point and its errors.
	const flat = 1e-8
	size := max(c.m.Scales[v], c.m.Sizes[v])
	if width := c.high[v] - c.low[v]; width > flat*size {
		return width
	}
	if size == 0 {
		return 1
	}
	return size
}

// gap is the distance between two points, in the cloud's widths and in periods.
func (c *cloud) gap(a, b *poincare.Point) float64 {
	gap := math.Abs(math.Remainder(a.T-b.T, 1))
	for _, v := range c.m.Run.Essential {
		gap += math.Abs(a.Value(v)-b.Value(v)) / c.width(v)
	}
	return gap
}

// densityWidth stands in for the width in the logarithm of a density, which ranges over factors.
const densityWidth = 2

// draw returns a random point, up to reach widths from one of the cloud's.
func (c *cloud) draw(reach float64) poincare.Point {
	p := c.points[c.random.IntN(len(c.points))].Clone()
	for _, v := range c.m.Run.Smooth {
		shift := float64(reach * (float64(2*c.random.Float64()) - 1))
		if c.m.Run.Density(v) {
			p.Mantissa[v] *= math.Exp(densityWidth * shift)
		} else {
			p.Mantissa[v] += float64(shift * c.width(v))
		}
	}
	if p.Cause != hybrid.NoGuard && c.m.Calendar.Period > 0 {
		p.T = c.random.Float64()
	}
	return p
}

// reaches are the distances at which guesses are drawn, in widths.
var reaches = [...]float64{0.03, 0.3, 0.3, 1, 1, 3}

// guess returns random points for an orbit, or nil. They are drawn one by one, since a trajectory
// would soon leave a saddle. The phase and the modes do follow from the point before.
func (c *cloud) guess(order int) []poincare.Point {
	reach := reaches[c.random.IntN(len(reaches))]
	guess := []poincare.Point{c.draw(reach)}
	for len(guess) < order {
		ret, err := c.m.Apply(&guess[len(guess)-1])
		if err != nil {
			return nil
		}
		next, drawn := ret.To, c.draw(reach)
		for _, v := range c.m.Run.Smooth {
			next.Mantissa[v], next.Exponent[v] = drawn.Mantissa[v], drawn.Exponent[v]
		}
		guess = append(guess, next)
	}
	return guess
}

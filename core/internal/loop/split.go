package loop

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/hybrid"
)

const (
	// A manifold is followed from this distance off its saddle, where its tangent errs by the square
	// of that. A motion that comes as close has arrived.
	hair = 1e-6
	rtol = 1e-12
	// A flight may take mostWork steps, sparePeriods of the cycle, and spareFoldings times the slowest
	// time scale at each of its ends, which is twice what a hair needs.
	mostWork, sparePeriods, spareFoldings = 100_000, 3, 30
	// A motion that takes this many periods to come back is on its way round another loop, if any.
	longestTour = 2
	// One that gets this many of the cycle's widths away is lost, as most are with time reversed.
	astray = 10
)

// connection is a part of a loop: one half of a saddle's unstable manifold, which is to reach a saddle.
type connection struct {
	from, to Rest
	// side picks the half. passes counts the visits to the second saddle that come before the one meant.
	side   float64
	passes int
	period float64
	units  []float64
}

// flight is a connection at one value of the parameter.
type flight struct {
	from, to Rest
	start    []float64
	// depth is the least distance from the second saddle, which is reached after the time duration.
	depth, duration float64
	// offset is the unstable coordinate there, or NaN if there is no visit. foldings is the
	// logarithm of its growth in that time.
	offset, foldings float64
}

// split is the offset, taken back to the time at which another flight has its own. It is zero on the
// stable manifold and changes sign across it. The manifold's curvature adds a share of about depth,
// which vanishes with the split and so does not move the zero.
func (flown flight) split(other flight) float64 {
	return flown.offset * math.Exp(other.foldings-flown.foldings)
}

func (f *Flow) fly(ctx context.Context, c connection, value float64) flight {
	params, missed := f.paramsAt(value), flight{depth: math.Inf(1), offset: math.NaN()}
	from, found := f.sameSaddle(c.from, params, c.units)
	to, foundToo := f.sameSaddle(c.to, params, c.units)
	if !found || !foundToo {
		return missed
	}
	best := flight{from: from, to: to, start: slices.Clone(from.State), depth: near, offset: math.NaN()}
	for k, v := range f.variables {
		best.start[v] += c.side * hair * from.out[k] * c.units[v]
	}
	leaving, passes, over := f.distance(from.State, to.State, c.units) < near, c.passes, false
	// left is when the motion got away from the saddle that it is to come back to.
	left := math.Inf(1)
	look := func(t float64, state []float64) {
		switch d := f.distance(state, to.State, c.units); {
		case over:
		case d > astray && best.depth == near:
			over = true
		case leaving:
			leaving, left = d <= away, t
		case t-left > longestTour*c.period && best.depth == near && passes == c.passes:
			over = true
		case d < best.depth:
			best.depth, best.duration = d, t
			best.offset, best.foldings = f.along(to, state, c.units), to.escape*(t+math.Log(hair)/from.escape)
			over = d < hair && passes == 0
		case d > away && best.depth < near && passes > 0:
			passes, best.depth, best.offset = passes-1, near, math.NaN()
		case d > away && best.depth < near:
			over = true
		}
	}
	run, state := f.run(), make([]float64, len(best.start))
	run.OnStep = func(step hybrid.Step) { look(step.At(1, state), state) }
	run.Start(hybrid.Setting{Params: params, Rtol: rtol}, &hybrid.Point{Mantissa: best.start},
		sparePeriods*c.period+spareFoldings*(1/from.escape+1/to.slowest))
	for pause := run.Advance(); pause != hybrid.AtEnd && !over && run.Work < mostWork && ctx.Err() == nil; pause = run.Advance() {
		if firings := run.Instant.Firings; pause == hybrid.AtInstant && len(firings) > 0 {
			look(run.Instant.Arrival.T, firings[len(firings)-1].After)
		}
	}
	if passes > 0 || math.IsNaN(best.offset) {
		return missed
	}
	return best
}

// sameSaddle follows a saddle to other parameters, with its unstable direction pointing the same way.
func (f *Flow) sameSaddle(r Rest, params, units []float64) (Rest, bool) {
	moved, found := f.restNear(r.State, params, units)
	if !found || moved.Unstable != 1 || f.distance(moved.State, r.State, units) > near {
		return Rest{}, false
	}
	floats.Scale(math.Copysign(1, floats.Dot(moved.out, r.out)), moved.out)
	return moved, true
}

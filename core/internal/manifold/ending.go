package manifold

import (
	"math"
	"slices"

	"saltus/core/internal/equilibrium"
)

const (
	// An arm has arrived at a point within this share of its extent, which no picture of it resolves.
	arrival = 1e-4
	// It is clear of a point that it may come back to at this distance.
	clearance = 30 * arrival
	// It is Far at this many times the size of all else, which leaves room for other starts and for zooming out.
	farAway = 30
	// It is on a cycle if a turn closes to this share of the turn's own size. A focus that shrinks more is told apart.
	closure = 5e-4
)

// boundsAround returns how far each variable may get from a seed's saddle.
func (f *follower) boundsAround(s seed) []float64 {
	bounds := make([]float64, len(s.origin))
	for i := range bounds {
		bounds[i] = max(f.Sizes[i], s.units[i], math.Abs(s.origin[i]))
		for _, p := range f.Points {
			bounds[i] = max(bounds[i], math.Abs(p.State[i]))
		}
		bounds[i] *= farAway
	}
	return bounds
}

// ending says why the arm ends at its last point, if it does.
func (w *walk) ending() End {
	state := w.Line[len(w.Line)-1]
	if w.Kind == Stable && w.negative(w.Unsigned, state, w.scales, sag) {
		w.cutAtZero()
		return Negative
	}
	if !w.left {
		w.left = w.distance(state, w.seed.origin, w.scales) > clearance
	}
	for k, p := range w.Points {
		if (k == w.Saddle && !w.left) || p.Continuum > 0 || !w.arrives(state, p.State) {
			continue
		}
		w.target = k
		w.closeAt(p.State)
		switch {
		case k == w.Saddle:
			return Homoclinic
		case IsSaddle(p):
			return AtSaddle
		}
		return AtEquilibrium
	}
	for _, rest := range w.Rests {
		if w.Kind == Unstable && w.arrives(state, rest) {
			w.closeAt(rest)
			return AtEquilibrium
		}
	}
	switch {
	case w.settles():
		return AtEquilibrium
	case w.isFar(state):
		return Far
	case w.left && w.repeats():
		return OnCycle
	case len(w.Line) >= mostPoints:
		return TooLong
	}
	return ""
}

// settles looks now and then for an equilibrium that is not listed, as in an endless row or after a change of mode.
func (w *walk) settles() bool {
	const interval = 64
	last := len(w.Line) - 1
	if last%interval != 0 || !w.left || w.distance(w.Line[last], w.Line[last-interval/2], w.scales) > clearance {
		return false
	}
	if w.field == nil {
		w.field = equilibrium.NewField(w.Model, w.essential)
		w.field.Typical = w.Sizes
	}
	p, found := w.field.Near(w.Line[last], w.Params)
	if !found || len(ratesOf(p, w.Kind)) > 0 || !w.arrives(w.Line[last], p.State) {
		return false
	}
	w.closeAt(p.State)
	return true
}

// isFar asks more of a variable while the others are near, since its typical size may be a poor guess.
func (w *walk) isFar(state []float64) bool {
	const alone = 1e3
	beyond := func(i int) bool { return math.Abs(state[i]-w.seed.origin[i]) > w.bounds[i]/farAway }
	distance := w.distance(state, w.seed.origin, w.bounds)
	return distance > alone || distance > 1 && !slices.ContainsFunc(w.moving, func(i int) bool { return !beyond(i) && state[i] != w.seed.origin[i] })
}

// arrives reports whether a state is as good as at an equilibrium. A density that grows there
// carries the arm past it, however rare it has become.
func (w *walk) arrives(state, rest []float64) bool {
	gap := w.distance(state, rest, w.scales)
	// Near a fold, an arm that sets out from one of the pair is close to the other too.
	if gap > arrival || !w.left && gap > w.distance(state, w.seed.origin, w.scales)/2 {
		return false
	}
	for k, i := range w.moving {
		if w.Positive>>i&1 == 1 && rest[i] == 0 && state[i] > 0 && w.jacobian(rest, w.scales).At(k, k)*w.Kind.direction() > 0 {
			return false
		}
	}
	return true
}

// closeAt ends the line on the point itself, which it would take for ever to reach.
func (w *walk) closeAt(rest []float64) {
	last := len(w.Line) - 1
	state := slices.Clone(w.Line[last])
	for _, i := range w.essential {
		state[i] = rest[i]
	}
	w.Line, w.Times = append(w.Line, state), append(w.Times, 2*w.Times[last]-w.Times[last-1])
}

// cutAtZero shortens the last segment until no unsigned variable is negative.
func (w *walk) cutAtZero() {
	last := len(w.Line) - 1
	from, to := w.Line[last-1], w.Line[last]
	for _, i := range w.moving {
		if w.Unsigned>>i&1 == 0 || to[i] >= 0 {
			continue
		}
		share := 0.0
		if from[i] > 0 {
			share = from[i] / (from[i] - to[i])
		}
		for k := range to {
			to[k] = from[k] + float64(share*(to[k]-from[k]))
		}
		to[i], w.Times[last] = 0, w.Times[last-1]+float64(share*(w.Times[last]-w.Times[last-1]))
	}
}

// lap is a point of the arm, to which it may come back.
type lap struct {
	anchor int
	// size is the greatest distance from it since.
	size float64
}

// repeats reports whether the last segment passes through the anchor. That moves on whenever the
// line has grown by half, so a cycle of any length is found (Brent 1980).
func (w *walk) repeats() bool {
	last := len(w.Line) - 1
	if 2*last > 3*w.lap.anchor {
		w.lap = lap{anchor: last}
		return false
	}
	anchor, a, b := w.Line[w.lap.anchor], w.Line[last-1], w.Line[last]
	if len(w.Jumps) > 0 && w.Jumps[len(w.Jumps)-1] == last {
		a = b
	}
	size := w.lap.size
	w.lap.size = max(size, w.distance(anchor, b, w.scales))
	if size < clearance || w.offSegment(anchor, a, b) > min(closure*size, 2*arrival) {
		return false
	}
	// Rare densities are all close, so they must agree in ratio too.
	const ratio = 1.05
	return !slices.ContainsFunc(w.moving, func(i int) bool {
		return w.Positive>>i&1 == 1 && (anchor[i] > ratio*max(a[i], b[i]) || ratio*anchor[i] < min(a[i], b[i]))
	})
}

package loop

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
)

// Track carries a loop to other values of any parameters, in short steps. It works on the loop's Flow.
type Track struct {
	flow  *Flow
	chain []connection
	// opening indexes the connection that holds only on a curve of two parameters.
	opening int
	// first has the units at the start.
	first []float64
}

// Track starts one at the loop.
func (l *Loop) Track() *Track {
	return &Track{flow: l.flow, chain: slices.Clone(l.chain), opening: l.opening, first: l.chain[0].units}
}

func (t *Track) fly(ctx context.Context, c connection, params []float64) flight {
	t.flow.Params = params
	return t.flow.fly(ctx, c, params[t.flow.Param])
}

// Splits says how far the loop is open at each of some settings that are close together, on one scale
// and with a sign. It is NaN where the saddle is gone, or its manifold does not come back.
func (t *Track) Splits(ctx context.Context, settings ...[]float64) (splits []float64) {
	var first flight
	for i, params := range settings {
		flown := t.fly(ctx, t.chain[t.opening], params)
		if i == 0 {
			first = flown
		}
		splits = append(splits, flown.split(first))
	}
	return splits
}

// Shape describes a loop on a track.
type Shape struct {
	// Width is a share of that at the start. Escape is the unstable eigenvalue of its first saddle.
	Width, Escape float64
	// Attracts is set if each saddle draws in faster than it drives out, so that nearby cycles are stable.
	Attracts bool
}

// MoveTo goes on to parameters at which the split is zero. It reports false if the loop is broken there.
func (t *Track) MoveTo(ctx context.Context, params []float64) (Shape, bool) {
	l, shape := &Loop{flow: t.flow, Params: params}, Shape{Attracts: true}
	for _, c := range t.chain {
		flown := t.fly(ctx, c, params)
		if flown.depth > closeDepth {
			return shape, false
		}
		l.flights, shape.Attracts = append(l.flights, flown), shape.Attracts && flown.to.slowest == flown.to.escape
	}
	shape.Escape = l.flights[0].from.escape
	units := l.widths(t.chain[0].units)
	for _, v := range t.flow.measured {
		shape.Width = max(shape.Width, units[v]/t.first[v])
	}
	for i, flown := range l.flights {
		c := &t.chain[i]
		c.from, c.to, c.period, c.units = flown.from, flown.to, flown.duration, units
	}
	return shape, true
}

// widths returns the range that each variable covers, but keeps its former one if that would shrink to nothing.
func (l *Loop) widths(former []float64) []float64 {
	const mostShrinkage = 0.1
	low, high, state := slices.Clone(l.flights[0].start), slices.Clone(l.flights[0].start), slices.Clone(former)
	l.Follow(func(step hybrid.Step) {
		for _, share := range [...]float64{0, 1} {
			step.At(share, state)
			for v, x := range state {
				low[v], high[v] = min(low[v], x), max(high[v], x)
			}
		}
	}, func(*hybrid.Instant) {})
	for v := range state {
		if state[v] = math.Abs(high[v] - low[v]); !(state[v] > mostShrinkage*former[v]) {
			state[v] = former[v]
		}
	}
	return state
}

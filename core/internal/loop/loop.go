package loop

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/root"
)

// Loop is a closed chain of orbits from saddle to saddle.
type Loop struct {
	// Value is that of the free parameter among Params.
	Value  float64
	Params []float64
	// Saddles has each of them once. A homoclinic loop has one.
	Saddles [][]float64
	// Backward is set if it was found with time reversed, and is followed that way.
	Backward bool

	flow    *Flow
	flights []flight
	// chain has the connections that they follow. That with the index opening holds only at the Value.
	chain   []connection
	opening int
}

const (
	// The secant method has converged when it moves by settledShare of the range, or by rounding.
	settledShare, rounding, trials = 1e-12, 1e-14, 25
	// The split is checked checkShare of the range to either side, or checkRounding of the value.
	checkShare, checkRounding = 1e-7, 1e-9
	// At a zero, rather than a jump, it is below zeroShare of what it is there.
	zeroShare = 0.1
	// A loop comes within this distance of its saddles, even where it approaches far more slowly
	// than it leaves.
	closeDepth = 0.15
	// From an extrapolated value, the first step is this share of the way there.
	firstShare = 1e-3
	// A loop that seems more than this share of the range away is not yet sought, since that mostly fails at length.
	farShare = 0.005
	// Loops whose splits differ by less than this have the same value, as far as it can be located.
	unseenSplit = 1e-8
)

// Near returns the loop that a cycle is close to, or nil. The loop's value is sought from that of the
// cycle, with a first step of onward.
//
// Its saddles need one unstable direction or, if nothing jumps, one stable direction.
func (f *Flow) Near(ctx context.Context, c Cycle, onward float64) *Loop {
	visits := f.visits(c)
	if visits == nil {
		return nil
	}
	if l := f.through(ctx, c, visits, onward); l != nil {
		return l
	}
	if n := len(f.variables); n < 3 || deepest(visits).Unstable != n-1 || f.reversed() == nil {
		return nil
	}
	back := f.reversed()
	back.Params, back.Param, back.Low, back.High = f.Params, f.Param, f.Low, f.High
	c.States = slices.Clone(c.States)
	slices.Reverse(c.States)
	l := back.through(ctx, c, back.visits(c), onward)
	if l != nil {
		l.Backward = true
	}
	return l
}

// through tries the loop through all the saddles that a cycle visits, and then that through the closest.
func (f *Flow) through(ctx context.Context, c Cycle, visits []visit, onward float64) *Loop {
	visits = slices.DeleteFunc(slices.Clone(visits), func(v visit) bool { return v.Unstable != 1 })
	if len(visits) == 0 {
		return nil
	}
	connect := func(from, to visit) connection {
		// A jump may have taken the cycle away, so the side shows in the state before.
		last := c.States[(from.left+len(c.States)-1)%len(c.States)]
		return connection{from: from.Rest, to: to.Rest, side: math.Copysign(1, f.along(from.Rest, last, c.Units)), period: c.Period, units: c.Units}
	}
	var chain []connection
	for i, v := range visits {
		chain = append(chain, connect(v, visits[(i+1)%len(visits)]))
	}
	closest := deepest(visits)
	alone := !slices.ContainsFunc(visits, func(v visit) bool { return !slices.Equal(v.State, closest.State) })
	if alone && !closest.spirals && c.Growth > 0 && math.Abs(wayLeft(onward, c.Growth, closest.slowest)) > farShare*(f.High-f.Low) {
		return nil
	}
	closed := func(c Cycle, chain ...connection) *Loop {
		left := wayLeft(onward, c.Growth, closest.slowest/float64(len(chain)))
		if c.Growth > 0 && math.Abs(left) < f.High-f.Low {
			if l := f.close(ctx, chain, c.Value+left, firstShare*left); l != nil && l.resembles(c) {
				return l
			}
		}
		if l := f.close(ctx, chain, c.Value, onward); l != nil && l.resembles(c) {
			return l
		}
		return nil
	}
	if l := closed(c, chain...); l != nil || len(chain) == 1 {
		return l
	}
	// If the next visit all but hits the stable manifold, the loop cannot be told from the one that ends there.
	next := visits[(slices.IndexFunc(visits, func(v visit) bool { return v.at == closest.at })+1)%len(visits)]
	if slices.Equal(next.State, closest.State) && math.Pow(next.depth, next.escape/next.slowest) < unseenSplit {
		part, n := c, len(c.States)
		part.States = slices.Concat(c.States, c.States)[closest.at:][:(next.at-closest.at+n)%n+1]
		if l := closed(part, connect(closest, next)); l != nil {
			return l
		}
	}
	lone := connect(closest, closest)
	for _, v := range visits {
		if v.at != closest.at && slices.Equal(v.State, closest.State) {
			lone.passes++
		}
	}
	return closed(c, lone)
}

// wayLeft extrapolates from a step of the value in which the period had some growth. The way shrinks
// exponentially with the period, at the given rate.
func wayLeft(onward, growth, rate float64) float64 { return onward / math.Expm1(rate*growth) }

// Belied reports whether a step that ended at a value points elsewhere than to the loop. The second
// result is false if the step cannot tell, as next to a saddle-focus.
func (l *Loop) Belied(value, onward, growth float64) (belied, tells bool) {
	// A smaller change of the way's logarithm may be noise. The extrapolation may be off by mostMiss of itself.
	const leastChange, mostMiss = 1e-3, 0.2
	saddle := l.flights[0].from
	rate := saddle.slowest / float64(len(l.flights))
	if len(l.Saddles) > 1 || saddle.spirals || rate*growth < leastChange {
		return false, false
	}
	return !(math.Abs((l.Value-value)/wayLeft(onward, growth, rate)-1) < mostMiss), true
}

// resembles reports whether the loop is as long as a cycle, away from its saddles. Where the motion is
// chaotic, loops with more turns lie on every side of the one that the cycle is heading for.
func (l *Loop) resembles(c Cycle) bool {
	// A turn is longer than spare, in the cycle's widths. Its polygon is off by less than roughness.
	const spare, roughness = 0.5, 0.02
	var states [][]float64
	l.Follow(func(step hybrid.Step) {
		states = append(states, make([]float64, len(c.Units)))
		step.At(1, states[len(states)-1])
	}, func(now *hybrid.Instant) {
		for _, firing := range now.Firings {
			states = append(states, slices.Clone(firing.After))
		}
	})
	length := func(states [][]float64) (sum float64) {
		for i, state := range states {
			if !slices.ContainsFunc(l.Saddles, func(s []float64) bool { return l.flow.distance(s, state, c.Units) < near }) {
				sum += l.flow.distance(state, states[(i+1)%len(states)], c.Units)
			}
		}
		return sum
	}
	own := length(c.States)
	return math.Abs(length(states)-own) < spare+roughness*own
}

// close solves for the connection that is most broken, and checks that the others hold there too.
func (f *Flow) close(ctx context.Context, chain []connection, value, onward float64) *Loop {
	var broken connection
	var first flight
	for _, c := range chain {
		if flown := f.fly(ctx, c, value); flown.depth > first.depth {
			broken, first = c, flown
		}
	}
	if broken.units == nil || math.IsNaN(first.offset) {
		return nil
	}
	check := f.checkStep(value)
	last, settled := value, max(settledShare*(f.High-f.Low), rounding*math.Abs(value))
	zero := value
	// Where the solver's noise keeps the method from settling, the check decides.
	root.Secant(value, first.offset, value+math.Copysign(max(math.Abs(onward), check), onward), trials, func(x float64) float64 {
		if math.IsNaN(x) || math.Abs(x-(f.Low+f.High)/2) > f.High-f.Low {
			return math.NaN()
		}
		zero = x
		if math.Abs(x-last) < settled {
			return 0
		}
		last = x
		return f.fly(ctx, broken, x).split(first)
	})
	if zero < f.Low-check || zero > f.High+check {
		return nil
	}
	return f.checked(ctx, chain, zero)
}

func (f *Flow) checkStep(value float64) float64 {
	return max(checkShare*(f.High-f.Low), checkRounding*math.Abs(value))
}

// checked returns the loop, if the split of each connection passes through zero at the value. Some may
// instead hold on both sides, as one within an invariant face does.
func (f *Flow) checked(ctx context.Context, chain []connection, value float64) *Loop {
	l := &Loop{Value: min(max(value, f.Low), f.High), flow: f, Params: f.paramsAt(value), chain: chain}
	check, opens := f.checkStep(value), false
	for i, c := range chain {
		at := f.fly(ctx, c, value)
		if at.depth > closeDepth {
			return nil
		}
		below, above := f.fly(ctx, c, value-check), f.fly(ctx, c, value+check)
		crosses := below.offset*above.offset < 0 && math.Abs(at.offset) < zeroShare*min(math.Abs(below.split(at)), math.Abs(above.split(at)))
		if !crosses && max(below.depth, at.depth, above.depth) > hair {
			return nil
		}
		if crosses {
			l.opening = i
		}
		opens, l.flights = opens || crosses, append(l.flights, at)
		if !slices.ContainsFunc(l.Saddles, func(s []float64) bool { return f.distance(s, at.from.State, c.units) < hair }) {
			l.Saddles = append(l.Saddles, at.from.State)
		}
	}
	if !opens {
		return nil
	}
	return l
}

// Duration is the time that Follow takes.
func (l *Loop) Duration() (duration float64) {
	for _, flown := range l.flights {
		duration += flown.duration
	}
	return duration
}

// Follow runs along the loop, from a hair off each saddle to where it is closest to the next.
func (l *Loop) Follow(onStep func(hybrid.Step), onInstant func(*hybrid.Instant)) {
	// A flight that ends with a jump must get as far as that, in spite of rounding.
	const beyond = 1 + 1e-9
	run, elapsed := l.flow.run(), 0.0
	run.OnStep = onStep
	for _, flown := range l.flights {
		run.Start(hybrid.Setting{Params: l.Params, Rtol: rtol}, &hybrid.Point{T: elapsed, Mantissa: flown.start}, elapsed+beyond*flown.duration)
		for pause := run.Advance(); pause != hybrid.AtEnd; pause = run.Advance() {
			if pause == hybrid.AtInstant {
				onInstant(&run.Instant)
			}
		}
		elapsed += beyond * flown.duration
	}
}

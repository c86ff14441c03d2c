package rate

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/root"
)

// line is a model along its one variable. Any discrete ones keep their start values.
type line struct {
	*lab.Setting
	variable int
	rate     func(float64) float64
}

func lineOf(s *lab.Setting, name string) line {
	l := line{Setting: s, variable: slices.Index(s.Variables, name)}
	l.rate = l.function(s.Model.Variables[l.variable].Rate)
	return l
}

func (l line) function(n *expr.Node) func(float64) float64 {
	f, state := kernel.NewFunction([]*expr.Node{n}), slices.Clone(l.Start)
	return func(x float64) float64 {
		state[l.variable] = x
		return f.At(0, state, l.Params)[0]
	}
}

// halvings take a cell of the picture down to rounding.
const halvings = 44

// graph samples a function at rising values. A pair of NaNs breaks it at each jump or pole. turns lists where
// it changes sign.
func graph(f func(float64) float64, xs []float64) (points [][2]float64, turns []turn) {
	// A cell whose rise is this many times that of one beside it may hide a jump.
	const sudden = 3
	xs = slices.Clone(xs)
	ys := make([]float64, len(xs))
	for i, x := range xs {
		if ys[i] = f(x); math.IsInf(ys[i], 0) && i > 0 {
			// A pole has fallen on a sample.
			xs[i] = (x + xs[i-1]) / 2
			ys[i] = f(xs[i])
		}
	}
	rise := func(i int) float64 { return math.Abs(ys[min(max(i, 1), len(ys)-1)] - ys[min(max(i, 1), len(ys)-1)-1]) }
	for i, x := range xs {
		if i > 0 && (rise(i) > sudden*min(rise(i-1), rise(i+1)) || ys[i-1]*ys[i] < 0) {
			if a, b := steepest(f, xs[i-1], x); math.Abs(f(a)-f(b)) > rise(i)/sudden {
				points = append(points, [2]float64{a, f(a)}, [2]float64{math.NaN(), math.NaN()}, [2]float64{b, f(b)})
			}
		}
		if i > 0 && (ys[i-1] < 0 && ys[i] >= 0 || ys[i-1] > 0 && ys[i] <= 0) {
			turns = append(turns, turnBetween(f, xs[i-1], x))
		}
		points = append(points, [2]float64{x, ys[i]})
	}
	return points, turns
}

// steepest closes in on the half of an interval over which f changes more.
func steepest(f func(float64) float64, a, b float64) (low, high float64) {
	fa, fb := f(a), f(b)
	for range halvings {
		middle := (a + b) / 2
		if here := f(middle); math.Abs(here-fa) > math.Abs(fb-here) {
			b, fb = middle, here
		} else {
			a, fa = middle, here
		}
	}
	return a, b
}

// turn is a change of sign.
type turn struct {
	at float64
	// zero is set if the function passes through 0, and pole if it does so through infinity. Otherwise it jumps.
	zero, pole bool
}

func turnBetween(f func(float64) float64, a, b float64) turn {
	// Between these two shares of a cell, the rise shrinks at a zero, grows at a pole and stays at a jump.
	const wide, narrow, margin = 1e-2, 1e-7, 3
	sign := math.Copysign(1, f(a))
	at := root.Bisect(a, b, halvings, func(x float64) bool { return sign*f(x) <= 0 }).Latest
	rise := func(share float64) float64 { return math.Abs(f(at+share*(b-a)) - f(at-share*(b-a))) }
	return turn{at, rise(narrow) < rise(wide)/margin, rise(narrow) > rise(wide)*margin}
}

// rest is a place on the phase line at which the arrows may turn.
type rest struct {
	at float64
	// before and after are the signs of the rate on its two sides.
	before, after float64
	// equilibrium is not set at a pole, nor at a jump that the flow leaves.
	equilibrium bool
}

// kind names its stability.
func (r rest) kind() string {
	switch {
	case r.before > 0 && r.after < 0:
		return "stable"
	case r.before*r.after > 0:
		return "semi-stable"
	case r.before < 0 || r.after > 0:
		return "unstable"
	}
	return "neutral"
}

// restsAmong joins the known equilibria between two values with the turns of the graph, which may show more.
func (l line) restsAmong(known []float64, turns []turn, low, high float64) (rests []rest) {
	// Two places are one if no picture of this range could tell them apart.
	blur := 1e-7 * (high - low)
	for _, x := range known {
		rests = append(rests, rest{at: x, equilibrium: true})
	}
	for _, t := range turns {
		if !slices.ContainsFunc(known, func(x float64) bool { return math.Abs(x-t.at) < blur }) {
			rests = append(rests, rest{at: t.at, equilibrium: t.zero || !t.pole && l.rate(t.at-blur) > 0})
		}
	}
	slices.SortFunc(rests, func(a, b rest) int { return cmp.Compare(a.at, b.at) })
	for i := range rests {
		// The sides are read well clear of the point, where the rate is more than rounding.
		r, room := &rests[i], [2]float64{1e4 * blur, 1e4 * blur}
		if i > 0 {
			room[0] = min(room[0], (r.at-rests[i-1].at)/2)
		}
		if i+1 < len(rests) {
			room[1] = min(room[1], (rests[i+1].at-r.at)/2)
		}
		r.before, r.after = signOf(l.rate(r.at-room[0])), signOf(l.rate(r.at+room[1]))
		// At the edge of where the rate is defined, only one side counts.
		if math.IsNaN(r.before) {
			r.before = -r.after
		} else if math.IsNaN(r.after) {
			r.after = -r.before
		}
	}
	return slices.DeleteFunc(rests, func(r rest) bool { return r.at < low || r.at > high })
}

// stillStretches returns the intervals on which the graph is zero throughout.
func stillStretches(points [][2]float64) (stretches [][2]float64) {
	for i := 1; i < len(points); i++ {
		switch last := len(stretches) - 1; {
		case points[i-1][1] != 0 || points[i][1] != 0:
		case last >= 0 && stretches[last][1] == points[i-1][0]:
			stretches[last][1] = points[i][0]
		default:
			stretches = append(stretches, [2]float64{points[i-1][0], points[i][0]})
		}
	}
	return stretches
}

func signOf(v float64) float64 {
	if v == 0 || math.IsNaN(v) {
		return v
	}
	return math.Copysign(1, v)
}

// threshold is a place at which an impulse may fire.
type threshold struct {
	at       float64
	equation string
	// lands is where the jump goes. It is NaN unless the flow there fires it.
	lands float64
}

// thresholds lists those that lie among some rising values, and stay put.
func (l line) thresholds(xs []float64) (found []threshold) {
	for _, impulse := range l.Model.Impulses {
		t := impulse.Threshold
		if t == nil || (t.Left.Uses|t.Right.Uses)&expr.UsesTime != 0 {
			continue
		}
		left, right := l.function(t.Left), l.function(t.Right)
		guard := func(x float64) float64 { return left(x) - right(x) }
		_, turns := graph(guard, xs)
		for _, turn := range turns {
			step := (xs[1] - xs[0]) / 2
			if turn.zero {
				rising := (guard(turn.at+step) - guard(turn.at-step)) * l.rate(turn.at)
				found = append(found, threshold{turn.at, t.LeftText + " = " + t.RightText, l.landing(impulse, turn.at, rising)})
			}
		}
	}
	return found
}

func (l line) landing(impulse model.Impulse, from, rising float64) float64 {
	fires := float64(impulse.Threshold.Direction)*rising >= 0 && (impulse.Condition == nil || l.function(impulse.Condition)(from) != 0)
	for _, jump := range impulse.Jumps {
		if fires && jump.Variable == l.variable && jump.Value.Uses&expr.UsesTime == 0 {
			return l.function(jump.Value)(from)
		}
	}
	return math.NaN()
}

package orbit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/continuation"
	"saltus/core/internal/loop"
	"saltus/core/internal/poincare"
)

// End says why a branch stops.
type End string

// The ends that are not bifurcations.
const (
	EndOfRange End = "range"
	Loop       End = "loop"
	Joins      End = "joins"
	Lost       End = "lost"
)

// Branch is a curve of periodic orbits.
type Branch struct {
	Nodes []*Node
	// Ends are at the first and the last node: one of the Ends, or the Kind of a bifurcation.
	Ends [2]End
	// Because says of each end that is Lost why it is.
	Because [2]string
}

// Node is an orbit on a branch.
type Node struct {
	*Orbit
	Value float64
	// Kind is empty for an ordinary node.
	Kind Kind
	// At an end that is no cycle, the Orbit is the nearest one. Hopf or Loop is then set, if known.
	Hopf *HopfPoint
	Loop *loop.Loop

	station *station
	// invader is the density whose growth is zero at a transcritical point on a face, or else -1.
	invader int
}

func newNode(s *station, kind Kind) *Node {
	return &Node{Orbit: s.joined().orbit(), Value: s.value(), Kind: kind, station: s, invader: -1}
}

// On returns the node with another map, which has taken on the likeness of its own. Its Extremes and its
// Spectrum then leave the family alone, unless it has a Loop.
func (n *Node) On(m *poincare.Map) *Node {
	node, o, here := *n, *n.Orbit, *n.station
	whole, legs := *o.shot, *here.shot
	whole.m, legs.m = m, m
	o.shot, here.shot, node.Orbit, node.station = &whole, &legs, &o, &here
	return &node
}

const (
	// maxNodes ends a branch that runs off to infinity.
	maxNodes = 1500
	// A test function, whose range is 2, may change by mostTestChange in a step. Then a multiplier
	// cannot cross the unit circle and come back unseen.
	mostTestChange = 0.4
	// With waypoints only a few move at a time, and the tangent swings from each to the next. So a
	// step may turn by 45°, grows below 22°, and is progress though shorterCrawl times as short.
	sharpestWithWaypoints, gentleWithWaypoints, shorterCrawl = 0.7, 0.93, 50
)

func (s *station) gait() continuation.Gait {
	usual := continuation.UsualGait()
	if s.hasWaypoints() {
		return continuation.Gait{Sharpest: sharpestWithWaypoints, Gentle: gentleWithWaypoints, Crawl: usual.Crawl / shorterCrawl}
	}
	return usual
}

// Trace follows the branch through an orbit at the given value both ways. It stops where it runs
// into one of known, and returns nil if it cannot start.
func (f *Family) Trace(ctx context.Context, o *Orbit, value float64, known []*Branch) *Branch {
	start, err := f.correct(o.Points(), value, o.shot.alongParameter())
	if err != nil {
		return nil
	}
	onward := &Branch{Nodes: []*Node{newNode(start, "")}}
	f.follow(ctx, onward, start, continuation.FirstStep, known)
	if onward.Ends[1] == Loop {
		onward.Ends[0] = Loop
		return onward
	}
	reversed := *start
	reversed.Tangent = floats.ScaleTo(make([]float64, len(start.Tangent)), -1, start.Tangent)
	back := &Branch{}
	f.follow(ctx, back, &reversed, continuation.FirstStep, known)
	slices.Reverse(back.Nodes)
	return &Branch{
		Nodes: append(back.Nodes, onward.Nodes...),
		Ends:  [2]End{back.Ends[1], onward.Ends[1]}, Because: [2]string{back.Because[1], onward.Because[1]},
	}
}

// follow extends b from a station along its tangent, and sets b's last end.
func (f *Family) follow(ctx context.Context, b *Branch, from *station, step float64, known []*Branch) {
	defer func(rtol float64) { f.Problem.Rtol = rtol }(f.Problem.Rtol)
	t := f.tracer()
	t.Gait, t.Refuses, t.Smooth, t.Review, t.Cornered = (*station).gait, f.refuses, smooth, (&charter{Family: f}).recharted, f.tighten
	// A branch that is on its way to grazing is not given up.
	t.Gains = func(since, next *station) bool { return brakes(since.shot, next.shot) }
	t.Comparable = func(s *station) bool { return !s.hasWaypoints() }
	t.Exhausted = func() bool { return len(b.Nodes) >= maxNodes }
	t.Closes = func(here, next, start *station) bool {
		return len(b.Nodes) > shortestLoop && f.between(here, next, start.joined(), start.value())
	}
	b.Ends[1] = Lost
	ahead := approach{Family: f}
	end := t.Follow(ctx, from, step, func(here, next *station) bool {
		b.Nodes = append(append(b.Nodes, f.bifurcations(here, next)...), newNode(next, ""))
		if h := f.hopfAhead(here, next); h != nil {
			b.endAt(hopfNode(next, h))
			return false
		}
		if limit := ahead.arrival(ctx, here, next); limit != nil {
			b.endAt(limit)
			return false
		}
		if ahead.loop == nil && touches(b.Nodes) {
			f.endAbruptly(b)
			return false
		}
		end := f.ending(b, here, next)
		if end == "" && f.joins(b, here, next, known) && !t.Closes(here, next, from) {
			end = Joins
		}
		b.Ends[1] = cmp.Or(end, Lost)
		return end == ""
	})
	switch {
	case end.Reason == continuation.AtBound:
		b.Ends[1] = EndOfRange
	case end.Reason == continuation.Closed:
		b.Ends[1] = Loop
	case end.Lost() && f.Map.Run.Model.Generation() >= 0 && min(end.At.value()-f.Low, f.High-end.At.value()) < upright*f.unit():
		// A range often ends where the map is the identity, as at a growth rate of 0.
		b.Ends[1] = EndOfRange
	case end.Lost() && ahead.headsForLoop(end.At):
		b.endAt(ahead.loopNode(end.At))
	case end.Reason == continuation.Stuck:
		f.endAbruptly(b)
	}
	switch {
	case b.Ends[1] != Lost || ctx.Err() != nil:
	case end.Reason == continuation.Stopped:
		// That is the only loss that ending knows.
		b.Because[1] = "its period shrinks to nothing"
	default:
		b.Because[1] = f.whyLost(b, strings.TrimSuffix(end.Because(), "."))
	}
}

func (b *Branch) endAt(limit *Node) { b.Nodes, b.Ends[1] = append(b.Nodes, limit), End(limit.Kind) }

var errRetraces = errors.New("the branch turns back on itself")

func (f *Family) refuses(here, next *station, step float64) error {
	if !sameRoute(here.shot, next.shot) {
		return errOtherRoute
	}
	// Past the flip that it was born at, a branch would only retrace itself.
	halves := f.halves(here)
	if halves != nil && here.Dot(halves, f.halves(next)) <= 0 && here.Length(halves) < 2*step {
		return errRetraces
	}
	return nil
}

func smooth(here, next *station) bool {
	steady := func(test int) bool { return math.Abs(next.Tests[test]-here.Tests[test]) < mostTestChange }
	return steady(flipTest) && steady(unityTest) && !brakes(here.shot, next.shot) && !leapsLoop(here, next)
}

// leapsLoop reports whether a step may have gone past a figure of eight. The cycles within one lobe and
// those around both can have like maxima and multipliers, but not like periods.
func leapsLoop(here, next *station) bool {
	const mostLogChange = 0.2
	return here.m.Watched() >= 0 && math.Abs(math.Log(next.period()/here.period())) > mostLogChange
}

// tighten is for where the branch is about to end, since that end is wanted exactly.
func (f *Family) tighten(here *station) {
	if !here.hasWaypoints() {
		f.Problem.Rtol = min(f.Problem.Rtol, exactRtol)
	}
}

package orbit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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
}

// Node is an orbit on a branch.
type Node struct {
	*Orbit
	Value float64
	// Kind is empty for an ordinary node.
	Kind Kind

	station *station
	// invader is the density whose growth is zero at a transcritical point on a face, or else -1.
	invader int
}

func newNode(s *station, kind Kind) *Node {
	return &Node{Orbit: s.joined().orbit(), Value: s.value, Kind: kind, station: s, invader: -1}
}

// Lengths along a branch.
const (
	firstStep = 0.02
	// A step changes the parameter by at most longestSlide.
	longestStep, longestSlide = 0.5, 0.15
	shortestStep              = 1e-10
	// A branch has met that of half its order when its halves are within mergedHalves, and has
	// reached a face when a density is below faintShare of its usual size.
	mergedHalves = 1e-3
	faintShare   = 3e-6
	// An orbit is shrinking to a point when its period is below collapsedShare of what it was.
	collapsedShare = 1e-5
	// A branch is given up after maxCrawl steps in a row that are no longer than crawlStep,
	// unless it is on its way to grazing.
	crawlStep, maxCrawl = 2e-3, 100
	maxNodes            = 1500
)

// gait governs the steps along a branch.
type gait struct {
	// The cosine of the angle between one tangent and the next must be above sharpest. Above gentle,
	// the step grows.
	sharpest, gentle float64
	// A step up to crawl is no real progress.
	crawl float64
}

// gait is looser with waypoints, of which only a few move at a time, and the tangent swings from
// each to the next.
func (s *station) gait() gait {
	if s.hasWaypoints() {
		return gait{sharpest: 0.7, gentle: 0.93, crawl: crawlStep / 50}
	}
	return gait{sharpest: 0.97, gentle: 0.995, crawl: crawlStep}
}

// Trace follows the branch through an orbit at the given value both ways, by pseudo-arclength
// continuation (Keller 1977). It stops where it runs into one of known, and returns nil if it
// cannot start.
func (f *Family) Trace(ctx context.Context, o *Orbit, value float64, known []*Branch) *Branch {
	start := f.correct(o.Points(), value, o.shot.alongParameter())
	if start == nil {
		return nil
	}
	onward := &Branch{Nodes: []*Node{newNode(start, "")}}
	f.follow(ctx, onward, start, firstStep, known)
	if onward.Ends[1] == Loop {
		onward.Ends[0] = Loop
		return onward
	}
	reversed := *start
	reversed.tangent = floats.ScaleTo(make([]float64, len(start.tangent)), -1, start.tangent)
	back := &Branch{}
	f.follow(ctx, back, &reversed, firstStep, known)
	slices.Reverse(back.Nodes)
	return &Branch{Nodes: append(back.Nodes, onward.Nodes...), Ends: [2]End{back.Ends[1], onward.Ends[1]}}
}

// follow extends b from a station along its tangent, and sets b's last end.
func (f *Family) follow(ctx context.Context, b *Branch, from *station, step float64, known []*Branch) {
	here, crawlStart, crawled, stuck := f.recharted(from, false), from, 0, false
	defer func(rtol float64) { f.Problem.Rtol = rtol }(f.Problem.Rtol)
	for b.Ends[1] = Lost; len(b.Nodes) < maxNodes && crawled < maxCrawl && ctx.Err() == nil; {
		slide := here.tangent[len(here.unknowns)]
		step = min(step, longestSlide/math.Abs(slide))
		edge := f.High
		if slide < 0 {
			edge = f.Low
		}
		if here.value == edge {
			b.Ends[1] = EndOfRange
			return
		}
		next, turn := f.step(here, step, edge)
		if next == nil {
			if step /= 2; step < shortestStep {
				f.endAbruptly(b)
				return
			}
			if step < crawlStep && !stuck {
				here, stuck = f.recharted(here, true), true
			}
			// Where the branch is about to end, that end is wanted exactly.
			if step < 1e-5 && !here.hasWaypoints() {
				f.Problem.Rtol = min(f.Problem.Rtol, exactRtol)
			}
			continue
		}
		b.Nodes = append(append(b.Nodes, f.bifurcations(here, next)...), newNode(next, ""))
		if touches(b.Nodes) {
			f.endAbruptly(b)
			return
		}
		if end := f.ending(b, here, next, from, known); end != "" {
			b.Ends[1] = end
			return
		}
		if crawled++; step > here.gait().crawl || brakes(crawlStart.shot, next.shot) {
			crawlStart, crawled = next, 0
		}
		if here, stuck = f.recharted(next, false), false; turn > here.gait().gentle {
			step = min(1.6*step, longestStep)
		}
	}
}

// step returns the next station and the cosine of the turn to it, or nil if the step is too long.
func (f *Family) step(here *station, step, edge float64) (next *station, turn float64) {
	slide := here.tangent[len(here.unknowns)]
	if room := (edge - here.value) / f.unit() / slide; room <= step {
		step = room
		next = f.correct(here.moved(here.tangent, room), edge, here.alongParameter())
		if next != nil && slide < 0 {
			floats.Scale(-1, next.tangent)
		}
	} else {
		next = f.advance(here, here.tangent, step)
	}
	if next == nil || !sameRoute(here.shot, next.shot) {
		return nil, 0
	}
	turn = here.dot(here.tangent, next.tangent)
	// Short steps pass a corner, such as a switch makes.
	smooth := turn > here.gait().sharpest && math.Abs(next.tests.flip-here.tests.flip) < 0.4 && math.Abs(next.tests.unity-here.tests.unity) < 0.4 &&
		!brakes(here.shot, next.shot)
	if !(here.length(f.offset(here, next.shot, next.value, 0)) < 1.3*step+1e-9) || !smooth && step > 1e-5 {
		return nil, 0
	}
	// Past the flip that it was born at, a branch would only retrace itself.
	if halves := f.halves(here); halves != nil && here.dot(halves, f.halves(next)) <= 0 && here.length(halves) < 2*step {
		return nil, 0
	}
	return next, turn
}

// ending returns why the branch stops at next, if it does.
func (f *Family) ending(b *Branch, here, next, from *station, known []*Branch) End {
	if halves := f.halves(next); halves != nil && next.length(halves) < min(mergedHalves, here.length(f.halves(here))) {
		return End(Flip)
	}
	fades := math.Abs(next.tangent[len(next.unknowns)]) < 1e-3 && f.fades(next)
	longest := slices.MaxFunc(b.Nodes, func(m, n *Node) int { return cmp.Compare(m.Period, n.Period) }).Period
	collapses := b.Nodes[len(b.Nodes)-1].Period < collapsedShare*longest
	switch {
	case (fades || collapses) && min(next.value-f.Low, f.High-next.value) < 1e-3*f.unit():
		return EndOfRange
	case fades:
		return End(Transcritical)
	case collapses:
		return Lost
	}
	if len(b.Nodes) > 6 && f.between(here, next, from.joined(), from.value) {
		return Loop
	}
	// Branches cross at a transcritical point, but share no two stations unless they are the same.
	for _, other := range known {
		if f.Covers(other, next.joined().orbit(), next.value) && f.Covers(other, here.joined().orbit(), here.value) && len(b.Nodes) > 3 {
			return Joins
		}
	}
	return ""
}

// faint returns the set of densities that are all but zero throughout the orbit.
func (f *Family) faint(s *station) uint64 {
	var small, large uint64
	for _, u := range s.unknowns {
		if !s.logarithmic(u) {
			continue
		}
		if math.Abs(s.point(u.point).Value(u.variable)) < faintShare*f.Map.Sizes[u.variable] {
			small |= 1 << u.variable
		} else {
			large |= 1 << u.variable
		}
	}
	return small &^ large
}

// fades reports whether the branch heads straight for a face, along a density that is faint.
func (f *Family) fades(s *station) bool {
	faint, falling := f.faint(s), 0.0
	for k, u := range s.unknowns {
		if u.variable >= 0 && faint>>u.variable&1 == 1 {
			falling -= s.tangent[k] / float64(len(s.returns))
		}
	}
	return falling > 0.9
}

package locus

import (
	"context"
	"errors"
	"math"
	"slices"

	"saltus/core/internal/continuation"
	"saltus/core/internal/steady"
)

// trace is one curve while it is followed, and afterwards.
type trace struct {
	*system
	box    Box
	tracer *continuation.Tracer[*node]
	// present lists the densities that must stay positive.
	present []int

	nodes  []*node
	ends   [2]End
	points []Point
	// offshoots are the points from which a curve of another kind leaves.
	offshoots []seed
}

const (
	// A line strays from its curve by at most sagShare of the box.
	sagShare = 4e-5
	// A curve that is lost within edgeShare of the box's edge has reached it. Equations are often
	// singular where a parameter is zero.
	edgeShare = 2e-4
	// Beyond distant units from the other equilibria, the tests drown in rounding. A curve has reached
	// infinity if its line stands still there, and at remote ones in any case.
	distant, remote = 1e3, 1e7
	// A density falls by at most steepestFall in a step. Its zero is then extrapolated, from within
	// zeroReach of the box, once two estimates agree to zeroAgreement. The equations are singular there.
	steepestFall, zeroReach, zeroAgreement = 4, 1e-4, 1e-7
	// An unfolding above strayUnfolding shows that the branches no longer cross.
	strayUnfolding = 1e-7
)

var (
	errFalls = errors.New("a density falls abruptly")
	errApart = errors.New("the two branches no longer cross")
)

func (t *trace) refuses(here, next *node, _ float64) error {
	if math.Abs(next.unfolding) > strayUnfolding {
		return errApart
	}
	if slices.ContainsFunc(t.present, func(i int) bool { return next.place[i] < here.place[i]/steepestFall }) {
		return errFalls
	}
	return nil
}

// straight reports whether the cubic through a step's ends, with their tangents, stays near its chord in the box.
func (t *trace) straight(here, next *node) bool {
	// The cubic's inner control points are a third of the way along, and it goes at most 3/4 as far aside as they do.
	const control, reach = 1.0 / 3, 0.75
	length := here.Length(t.Offset(here, next))
	for _, end := range []struct {
		*node
		way float64
	}{{here, 1}, {next, -1}} {
		inner := end.at()
		for k, slide := range end.heading() {
			inner[k] += end.way * control * length * slide * t.ranges[k].Unit
		}
		if reach*t.box.aside(inner, here.at(), next.at()) > sagShare {
			return false
		}
	}
	return true
}

// follow goes both ways from a solution, until the curve ends or runs into a known one.
func (t *trace) follow(ctx context.Context, start *node, known func(*node) bool) {
	for _, i := range t.free {
		if t.scales.densities>>i&1 == 1 && start.place[i] > negligible*t.scales.units[i] {
			t.present = append(t.present, i)
		}
	}
	t.nodes = []*node{start}
	if t.ends[0] = t.walk(ctx, start, known); t.ends[0].Reason == Loop {
		t.ends[1] = t.ends[0]
		return
	}
	slices.Reverse(t.nodes)
	t.ends[1] = t.walk(ctx, reversed(start), known)
}

func reversed(p *node) *node {
	back := *p
	back.Tangent, back.Tests = slices.Clone(p.Tangent), slices.Clone(p.Tests)
	for k := range back.Tangent {
		back.Tangent[k] *= -1
	}
	heading := back.heading()
	copy(back.Tests[turnTest:], heading[:])
	return &back
}

// walk appends the nodes that come after a start.
func (t *trace) walk(ctx context.Context, start *node, known func(*node) bool) End {
	var reason string
	end := t.tracer.Follow(ctx, start, continuation.FirstStep, func(here, next *node) bool {
		if reason = t.step(here, next, start); reason == "" && known(next) {
			reason = Joins
		}
		return reason == ""
	})
	switch {
	case end.Reason == continuation.AtBound || t.onEdge(end.At) && (reason == "" || reason == AtZero || reason == Unbounded):
		return End{Reason: AtRange}
	case reason != "":
		return End{Reason: reason}
	case t.scales.remoteness(end.At.place) > distant:
		return End{Reason: Unbounded}
	}
	return End{Lost, end.Because()}
}

// step appends the nodes up to next, and returns the reason if the curve ends on the way or there.
func (t *trace) step(here, next, start *node) (reason string) {
	if remoteness := t.scales.remoteness(next.place); remoteness > distant && remoteness > t.scales.remoteness(here.place) {
		next.Nature = here.Nature
		if t.add(next); remoteness > remote || t.box.apart(here.at(), next.at()) < sagShare/4 {
			return Unbounded
		}
		return ""
	}
	if end, why := t.ending(here, next); end != nil {
		// Close to a pitchfork, a correction may reach the symmetric equilibrium.
		if short := t.shortOf(here, end); short != nil && why != string(steady.Pitchfork) {
			t.pass(here, short)
		}
		if t.add(end); why == string(BogdanovTakens) {
			t.note(event{end, doubleZeroTest})
		}
		return why
	}
	if t.tracer.Passes(here, next, start) {
		// The start itself may have null vectors of the opposite sign.
		share, _ := here.Beside(t.Offset(here, next), t.Offset(here, start))
		if met, err := t.tracer.Between(here, next, share); err == nil {
			t.pass(here, met)
		}
		t.add(start)
		return Loop
	}
	t.pass(here, next)
	if zero := t.vanishing(here, next); zero != nil {
		t.add(zero)
		return AtZero
	}
	return ""
}

// pass appends the events between two nodes, and the second.
func (t *trace) pass(here, next *node) {
	for _, e := range t.events(here, next) {
		// On the edge a test may be zero because a whole term is. Beside it, the Lyapunov coefficient
		// may then be mere rounding.
		if !t.exactlyOnEdge(e.node) && (e.test != lyapunovTest || !t.onEdge(e.node)) {
			t.add(e.node)
			t.note(e)
		}
	}
	t.add(next)
}

// add appends a node. Each segment keeps an end that is not special, which tells its nature.
func (t *trace) add(p *node) {
	if last := t.nodes[len(t.nodes)-1]; last.special && p.special {
		if middle, err := t.tracer.Between(last, p, 0.5); err == nil {
			t.nodes = append(t.nodes, middle)
		}
	}
	t.nodes = append(t.nodes, p)
}

// vanishing returns the place just ahead at which a density is zero, or nil.
func (t *trace) vanishing(here, next *node) *node {
	for _, i := range t.present {
		before, zero := t.landing(here, i), t.landing(next, i)
		if before != nil && zero != nil && t.box.apart(zero.at(), next.at()) < zeroReach && t.box.apart(zero.at(), before.at()) < zeroAgreement {
			return zero
		}
	}
	return nil
}

// landing returns where the tangent makes a density zero, or nil if it does not fall.
func (t *trace) landing(p *node, density int) *node {
	fall := -p.Tangent[slices.Index(t.free, density)] * p.units[density]
	if !(fall > 0) {
		return nil
	}
	zero, length := *p, p.place[density]/fall
	zero.place, zero.Values = slices.Clone(p.place), slices.Clone(p.Values)
	for k, i := range t.free {
		if zero.place[i] += length * p.Tangent[k] * p.units[i]; i == density || slices.Contains(t.present, i) && zero.place[i] < 0 {
			zero.place[i] = 0
		}
	}
	for k, slide := range p.heading() {
		r := t.ranges[k]
		zero.Values[k] = min(max(zero.Values[k]+length*slide*r.Unit, r.Low), r.High)
		zero.place[t.columns[k]] = zero.Values[k]
	}
	return &zero
}

func (t *trace) onEdge(p *node) bool { return t.box.inset(p.at()) < edgeShare }

func (t *trace) exactlyOnEdge(p *node) bool { return t.box.inset(p.at()) < samePoint }

package cyclelocus

import (
	"errors"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/continuation"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

const (
	// The parameters stand still if they make up less than stillSlide of the tangent. After stillSteps
	// of that the cycle is running off, and they are about that near to their limit.
	stillSlide, stillSteps = 2e-4, 2
	// Within mergedLength of a merger, the parameters are within about its square.
	mergedLength = 5e-3
	// A cycle grazes if it clears a threshold by less than grazingClearance, or if a crossing keeps less
	// than slowShare of its speed. It has merged if its halves keep less than mergedShare of their gap.
	grazingClearance, slowShare, mergedShare = 1e-5, 0.02, 0.05
	// A curve can hug a grazing curve, and then has no room for steps beyond hugStep. It is left after
	// hugSteps of them, if a crossing is slower than hugSpeed.
	hugStep, hugSteps, hugSpeed = 0.01, 10, 0.1
	// Steps shorter than creepLength only creep up to such an end.
	creepLength = 1e-5
)

var (
	errMerges = errors.New("the cycle merges with a simpler one")
	errParted = errors.New("the two branches no longer cross")
)

// refuses a step past a merger, beyond which the curve would only retrace itself.
func (w *walk) refuses(here, next *node, _ float64) error {
	// A gap that shrinks by more than this in a step has closed: the cycle is a simpler one, run twice.
	const closed = 1e-3
	if w.crossing() && floats.Norm(next.Misses(), math.Inf(1)) > partedMiss {
		return errParted
	}
	before, after := halves(here), halves(next)
	if before != nil && floats.Dot(before, after) < closed*floats.Dot(before, before) || w.kind == orbit.Fold && mirrored(here, next) {
		w.merger = here
		return errMerges
	}
	return nil
}

// halves returns the difference between the two halves of a cycle, or nil if its order is odd.
func halves(n *node) []float64 {
	if order := len(n.Returns()); order%2 == 0 && n.unknowns() > 0 {
		return n.Offset(n.Equations, order/2)
	}
	return nil
}

// mirrored reports whether a fold curve turns back into its own mirror image, as at a pitchfork. At a
// cusp it turns back too, but the side on which the cycles exist stays the same.
func mirrored(here, next *node) bool {
	if here.slide().dot(next.slide()) >= 0 {
		return false
	}
	a, b := leftNull(here.Equations), leftNull(next.Equations)
	normal := func(n *node, left []float64) (normal plane) {
		for row, weight := range left {
			normal = normal.minus(plane(n.jacobian.RawRowView(row)[len(left):]).times(weight))
		}
		return normal
	}
	return a != nil && b != nil && floats.Dot(a, b)*normal(here, a).dot(normal(next, b)) < 0
}

// ending returns why the curve stops at its last node, if the cycle becomes a simpler one or none.
func (w *walk) ending() string {
	last, before := w.last(), w.nodes[len(w.nodes)-2]
	step := before.Length(w.Offset(before, last))
	w.still++
	if last.slide().length() > stillSlide || step < continuation.FirstStep {
		w.still = 0
	}
	w.short++
	if step > hugStep {
		w.short = 0
	}
	switch {
	case w.short > hugSteps && w.touch == nil && w.nearlyTouches():
		return string(orbit.Grazing)
	case step < mergedLength && w.merging():
		return w.mergesAt()
	case step < creepLength:
		return w.abruptEnd()
	case w.still < stillSteps:
		return ""
	case w.box.atEdge(last.at()):
		return AtEdge
	case w.fades():
		return AtFace
	case w.outgrows():
		return Infinity
	}
	return ""
}

// nearlyTouches reports whether a cycle with jumps has a slow crossing.
func (w *walk) nearlyTouches() bool {
	return slices.ContainsFunc(w.last().Returns(), func(ret *poincare.Return) bool {
		return jumps(ret) && slices.ContainsFunc(ret.Speeds, func(speed float64) bool { return speed > 0 && speed < hugSpeed })
	})
}

func jumps(ret *poincare.Return) bool {
	return slices.ContainsFunc(ret.Events, func(e poincare.Event) bool { return !slices.Equal(e.Before, e.After) })
}

func (w *walk) merging() bool {
	return w.merger != nil && w.merger.Length(w.Offset(w.merger, w.last())) < 2*mergedLength
}

func (w *walk) mergesAt() string {
	if w.halved() {
		return string(orbit.Flip)
	}
	return string(orbit.Transcritical)
}

// halved reports whether the cycle is all but one of half its order.
func (w *walk) halved() bool {
	// Halves that are widerGap apart count as distinct, wherever the curve was started.
	const widerGap = 0.5
	gap := halves(w.last())
	return gap != nil && floats.Norm(gap, math.Inf(1)) < mergedShare*max(widerGap*w.last().Travel(), floats.Norm(halves(w.nodes[0]), math.Inf(1)))
}

// fades reports whether the curve heads straight for a face.
func (w *walk) fades() bool {
	const straight = 0.9
	n, falling := w.last(), 0.0
	for k := range n.unknowns() {
		if v := n.Variable(k); v >= 0 && w.m.Logarithmic(v) {
			falling -= n.Tangent[k] / float64(n.Copies)
		}
	}
	return falling > straight
}

// outgrows reports whether the cycle has run off, by far more than a variable that merely moves fast.
func (w *walk) outgrows() bool {
	const farLength = 10
	return w.nodes[0].Length(w.Offset(w.nodes[0], w.last())) > farLength
}

// abruptEnd returns why the curve cannot be extended, if that is because the cycle ceases to exist.
func (w *walk) abruptEnd() string {
	// A period that changes by more than this share of itself per unit of length has no bound.
	const steepPeriod = 1e3
	last, before := w.last(), w.nodes[max(len(w.nodes)-2, 0)]
	clears := func(ret *poincare.Return) bool { return ret.Clearance < grazingClearance }
	switch {
	case w.box.atEdge(last.at()):
		return AtEdge
	case (w.touch == nil || w.touch.border != nil) && slices.ContainsFunc(last.Returns(), clears):
		return string(orbit.Grazing)
	case !w.slowed():
		return ""
	case len(last.Returns()) == 1 && !jumps(last.Returns()[0]) && last.Travel() < slowShare*w.widestTravel():
		return string(orbit.Hopf)
	case last.Period() > 2*w.nodes[0].Period() && math.Log(last.Period()/before.Period()) > steepPeriod*before.Length(w.Offset(before, last)):
		return ""
	}
	return string(orbit.Grazing)
}

func (w *walk) widestTravel() (widest float64) {
	for _, n := range w.nodes {
		widest = max(widest, n.Travel())
	}
	return widest
}

// slowed reports whether one of the cycle's crossings has all but become a touch.
func (w *walk) slowed() bool {
	speeds := func(n *node) (all []float64) {
		for _, ret := range n.Returns() {
			all = append(all, ret.Speeds...)
		}
		return all
	}
	final := speeds(w.last())
	return slices.ContainsFunc(w.nodes, func(n *node) bool {
		earlier := speeds(n)
		return len(earlier) == len(final) && !slices.EqualFunc(earlier, final, func(a, b float64) bool { return b >= slowShare*a })
	})
}

// conclude names the end at which the tracer has left the curve.
func (w *walk) conclude(end continuation.End[*node]) {
	switch {
	case w.end.Name != "":
	case end.Reason == continuation.AtBound:
		w.end.Name = AtEdge
	case w.merging() || w.halved():
		w.end.Name = w.mergesAt()
	default:
		w.end.Name = w.abruptEnd()
	}
	if w.end.Name == "" {
		w.end = End{Name: Lost, Because: clause(end.Because())}
	}
}

// clause fits a reason, which may end in a sentence of the solver's, into another sentence.
func clause(reason string) string {
	return strings.TrimSuffix(strings.Replace(reason, ": The ", ": the ", 1), ".")
}

package locus

import (
	"context"
	"slices"

	"saltus/core/internal/steady"
)

// MaxCurves bounds those that are followed.
const MaxCurves = 100

// Follow finds the curves in a box. It fails only if ctx is cancelled.
func Follow(ctx context.Context, survey Survey) (Doubts, error) {
	diagrams := survey.diagrams(ctx)
	if ctx.Err() != nil {
		return Doubts{}, ctx.Err()
	}
	a := &atlas{Survey: survey, scales: map[*steady.Field]scales{}}
	var seeds []seed
	continua := 0
	for k, d := range diagrams {
		seeds = append(seeds, seedsOf(d, k/len(lineShares))...)
		if a.Truncated = a.Truncated || d.Truncated || d.Unsure; d.Continuum {
			continua++
		}
		for _, b := range d.Branches {
			for _, n := range b.Nodes {
				a.states = append(a.states, n.State)
			}
		}
	}
	// Far out, rounding can pass for a continuum in one search or another.
	a.Continuum = 2*continua > len(diagrams)
	for k, s := range seeds {
		a.grow(ctx, s, false)
		survey.Progress(linesShare + (1-linesShare)*float64(k+1)/float64(len(seeds)))
	}
	// The offshoots come last, since a curve is started more safely from one of its ordinary points.
	for k := 0; k < len(a.traces); k++ { //nolint:intrange // The list grows.
		for _, s := range a.traces[k].offshoots {
			a.grow(ctx, s, true)
		}
	}
	a.Unfollowed = slices.DeleteFunc(a.Unfollowed, func(at [2]float64) bool {
		return slices.ContainsFunc(a.curves, func(c *Curve) bool { return a.Box.draws(c, Node{At: at}) })
	})
	return a.Doubts, ctx.Err()
}

// atlas is what Follow has found so far.
type atlas struct {
	Survey
	Doubts
	// states are the equilibria on the lines.
	states [][]float64
	scales map[*steady.Field]scales
	// traces are all that were followed, and curves those that were passed on.
	traces []*trace
	curves []*Curve
	points []Point
}

// grow follows the curve through a seed, unless that is known.
func (a *atlas) grow(ctx context.Context, s seed, offshoot bool) {
	if ctx.Err() != nil || !offshoot && covered(a.traces, s.kind, s.at(), s.field.State(s.place)) {
		return
	}
	if s.kind == steady.Degenerate {
		a.Unfollowed = append(a.Unfollowed, s.at())
		return
	}
	t, start := s.start(a.Box, a.scalesOf(s.field), a.Nonnegative&^a.Flow.Positive)
	if start != nil && offshoot {
		start = t.regularBeside(start)
	}
	switch {
	case start == nil && !offshoot && !t.isNegative(s.place):
		a.Unfollowed = append(a.Unfollowed, s.at())
	case start == nil || !t.admits(start) || offshoot && !a.isNew(t, start):
	case !offshoot && a.Box.repeats(&Curve{Type: t.kind, Absent: t.absent(), Nodes: []Node{{At: start.at(), Nature: start.Nature}}}, a.curves):
		// A periodic rate has endlessly many copies of each curve.
	case len(a.traces) == MaxCurves:
		a.Truncated = true
	default:
		// Only a curve that was lost can be met again.
		lost := slices.DeleteFunc(slices.Clone(a.traces), func(t *trace) bool { return t.ends[0].Reason != Lost && t.ends[1].Reason != Lost })
		t.follow(ctx, start, func(p *node) bool { return len(lost) > 0 && covered(lost, t.kind, p.at(), t.field.State(p.place)) })
		if ctx.Err() == nil {
			a.keep(t)
		}
	}
}

func (a *atlas) scalesOf(f *steady.Field) scales {
	if _, known := a.scales[f]; !known {
		a.scales[f] = scalesOf(f, a.states)
	}
	return a.scales[f]
}

// isNew reports whether an offshoot's solution is on no known curve. What was taken for a fold may be a crossing.
func (a *atlas) isNew(t *trace, p *node) bool {
	state := t.field.State(p.place)
	if t.kind == steady.Fold && (!slices.Contains(t.free, t.block[0]) || covered(a.traces, steady.Transcritical, p.at(), state)) {
		return false
	}
	return !covered(a.traces, t.kind, p.at(), state)
}

func covered(traces []*trace, kind steady.Type, at [2]float64, state []float64) bool {
	return slices.ContainsFunc(traces, func(t *trace) bool { return alike(t.kind, kind) && t.covers(at, state) })
}

func (a *atlas) keep(t *trace) {
	if len(t.nodes) < 2 {
		a.Unfollowed = append(a.Unfollowed, t.nodes[0].at())
		return
	}
	a.traces = append(a.traces, t)
	c, listed := t.curve(), len(a.points)
	if a.Box.repeats(c, a.curves) {
		return
	}
	for _, p := range t.points {
		if !slices.ContainsFunc(a.points, func(q Point) bool { return p.Type == q.Type && a.Box.apart(p.At, q.At) < samePoint }) {
			a.points = append(a.points, p)
		}
	}
	a.curves = append(a.curves, c)
	a.Found(c, a.points[listed:])
}

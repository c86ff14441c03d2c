package locus

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"saltus/core/internal/steady"
)

// MaxCurves bounds those that are followed.
const MaxCurves = 100

// lineShares place the lines that give seeds, each way. The outer ones are just inside the box, since
// a model is often degenerate on its edge, and the inner ones avoid round values for the same reason.
var lineShares = [...]float64{0.0007, 0.1473, 0.3181, 0.4907, 0.6653, 0.8419, 0.9993}

// linesShare of the progress goes to the lines, which cost more than the curves.
const linesShare = 0.7

// Follow finds the curves in a box. It fails only if ctx is cancelled.
func Follow(ctx context.Context, survey Survey) (Doubts, error) {
	diagrams := survey.diagrams(ctx)
	if ctx.Err() != nil {
		return Doubts{}, ctx.Err()
	}
	a := &atlas{Survey: survey, Doubts: Doubts{None: diagrams[0].None}}
	var seeds []seed
	for k, d := range diagrams {
		seeds = append(seeds, seedsOf(d, k%2)...)
		a.Continuum, a.Truncated = a.Continuum || d.Continuum, a.Truncated || d.Truncated
		for _, b := range d.Branches {
			for _, n := range b.Nodes {
				a.states = append(a.states, n.State)
			}
		}
	}
	for k, s := range seeds {
		a.grow(ctx, s, false)
		survey.Progress(linesShare + (1-linesShare)*float64(k+1)/float64(len(seeds)))
	}
	// The offshoots come last, since a curve is started more safely from one of its ordinary points.
	for k := 0; k < len(a.traces); k++ {
		for _, s := range a.traces[k].offshoots {
			a.grow(ctx, s, true)
		}
	}
	a.Unfollowed = slices.DeleteFunc(a.Unfollowed, func(at [2]float64) bool {
		return slices.ContainsFunc(a.curves, func(c *Curve) bool { return a.Box.draws(c, Node{At: at}) })
	})
	return a.Doubts, ctx.Err()
}

// diagrams returns those of the lines, which take turns in running along the first parameter and the second.
func (s Survey) diagrams(ctx context.Context) []*steady.Diagram {
	diagrams := make([]*steady.Diagram, 2*len(lineShares))
	var next atomic.Int64
	var lock sync.Mutex
	var group sync.WaitGroup
	done := 0
	work := func() {
		for k := int(next.Add(1)) - 1; k < len(diagrams) && ctx.Err() == nil; k = int(next.Add(1)) - 1 {
			// Its only error is that of ctx.
			diagrams[k], _ = steady.Follow(ctx, s.line(k%2, lineShares[k/2]))
			lock.Lock()
			done++
			s.Progress(linesShare * float64(done) / float64(len(diagrams)))
			lock.Unlock()
		}
	}
	for range min(cmp.Or(s.Workers, runtime.GOMAXPROCS(0)), len(diagrams)) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	return diagrams
}

// line returns the survey along one parameter, with the other a share of the way across the box.
func (s Survey) line(along int, share float64) steady.Survey {
	line, held, across := s.Flow, s.Params[1-along], s.Box[1-along]
	line.Param, line.Low, line.High = s.Params[along], s.Box[along][0], s.Box[along][1]
	line.Params, line.Also, line.Progress = slices.Clone(line.Params), []int{held}, nil
	line.Params[held] = across[0] + share*(across[1]-across[0])
	return line
}

// atlas is what Follow has found so far.
type atlas struct {
	Survey
	Doubts
	// states are the equilibria on the lines.
	states [][]float64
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
	t, start := s.start(a.Box, scalesOf(s.field, a.states))
	if start != nil && offshoot {
		start = t.regularBeside(start)
	}
	switch {
	case start == nil && !offshoot:
		a.Unfollowed = append(a.Unfollowed, s.at())
	case start == nil || offshoot && !a.isNew(t, start):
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

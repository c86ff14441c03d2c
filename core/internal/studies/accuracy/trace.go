package accuracy

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
)

const (
	// traceSamples is the number of times at which two runs are compared.
	traceSamples = 4000
	// plotAccuracy is the share of an axis that the eye cannot tell: about half a pixel.
	plotAccuracy = 1e-3
	// flightAccuracy is the share of the mean flight by which an impulse may shift. Where impulses
	// are dense, a missed one would otherwise pass for a small shift of all the rest.
	flightAccuracy = 0.05
)

// trace is a run, read at times that do not depend on its steps.
type trace struct {
	rtol, start, end float64
	outcome          hybrid.Outcome
	warnings         []string
	samples          []sample
	// firings has the times of each impulse, and count their number.
	firings [][]float64
	count   int
	// blur is the share of an axis that the curve's own roughness hides.
	blur float64
}

type sample struct {
	t     float64
	state []float64
	// fired counts the impulses before it.
	fired int
}

// traceOf runs until the given time, and samples up to the horizon.
func traceOf(ctx context.Context, s *lab.Setting, rtol, start, horizon, until float64) (*trace, error) {
	tr := &trace{rtol: rtol, start: start, firings: make([][]float64, len(s.Model.Impulses))}
	// Uneven times cannot keep step with a cycle.
	next := func() float64 {
		k := float64(len(tr.samples))
		return start + (horizon-start)*(k+math.Mod(k*math.Phi, 1))/traceSamples
	}
	run := s.Dynamics.Flow().NewSolver().Runs[0]
	run.Sharp = true
	run.OnStep = func(step hybrid.Step) {
		for t := next(); len(tr.samples) < traceSamples && t < step.To; t = next() {
			state := make([]float64, len(s.Start))
			step.At(max(0, (t-step.From)/(step.To-step.From)), state)
			tr.samples = append(tr.samples, sample{t, state, tr.count})
		}
	}
	err := course.Follow(ctx, s, run, course.Course{Rtol: rtol, Start: start, Until: until, MostImpulses: lab.MaxEvents}, func(now *hybrid.Instant) {
		for _, firing := range now.Firings {
			tr.firings[firing.Impulse] = append(tr.firings[firing.Impulse], now.Arrival.T)
		}
		tr.count += len(now.Firings)
	})
	var end hybrid.Point
	run.Now(&end)
	tr.end, tr.outcome, tr.warnings = end.T, run.Outcome, run.Warnings
	return tr, err
}

// agreement is what comparing two traces shows.
type agreement struct {
	// until is when they first visibly part, or else the end of the shorter, and then whole is set.
	until float64
	whole bool
	// difference is the largest, as a share of the range of variable.
	difference float64
	variable   int
	// shift is the largest between impulses that correspond.
	shift    float64
	impulses bool
	// ranges has the length of each variable's axis.
	ranges []float64
}

func (g *agreement) part(t float64) { g.until, g.whole = min(g.until, t), false }

func compareTraces(a, b *trace) agreement {
	end := min(a.end, b.end)
	g := agreement{until: end, whole: true, impulses: true}
	slack := (end - a.start) * min(plotAccuracy, flightAccuracy/float64(max(a.count, 1)))
	// Where a limit cuts a run short says nothing about its accuracy.
	limited := a.outcome.Status == hybrid.Limit || b.outcome.Status == hybrid.Limit
	if !limited && (a.outcome.Status != b.outcome.Status || math.Abs(a.end-b.end) > (end-a.start)*plotAccuracy) {
		g.part(end)
	}
	for i := range a.firings {
		g.compareFirings(a.firings[i], b.firings[i], end, slack)
	}
	count := min(len(a.samples), len(b.samples))
	g.ranges = rangesOf(slices.Concat(a.samples[:count], b.samples[:count]))
	g.compareStates(a.samples, b.samples, max(a.blur, plotAccuracy))
	return g
}

// compareClosely is compareTraces, but samples again up to a parting that came early, since few samples lie before that.
func compareClosely(ctx context.Context, s *lab.Setting, a, b *trace, until float64) (agreement, error) {
	const early = 0.1
	g := compareTraces(a, b)
	if g.whole || g.until-a.start > early*(a.end-a.start) {
		return g, nil
	}
	var samples [2][]sample
	for i, tr := range []*trace{a, b} {
		closer, err := traceOf(ctx, s, tr.rtol, tr.start, g.until, until)
		if err != nil {
			return g, err
		}
		samples[i] = closer.samples
	}
	g.compareStates(samples[0], samples[1], plotAccuracy)
	return g, nil
}

func (g *agreement) compareFirings(a, b []float64, end, slack float64) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for k, t := range b {
		if k == len(a) {
			// One at the very end may fall on either side of it.
			if t < end-slack {
				g.part(t)
				g.impulses = false
			}
			return
		}
		shift := math.Abs(t - a[k])
		if g.shift = max(g.shift, shift); shift > slack {
			g.part(min(t, a[k]))
			g.impulses = false
		}
	}
}

func (g *agreement) compareStates(a, b []sample, visible float64) {
	for k := range min(len(a), len(b)) {
		// Between an impulse of one run and its twin in the other, the two differ by the whole jump.
		if a[k].fired != b[k].fired && (g.whole || a[k].t < g.until) {
			continue
		}
		for i, size := range g.ranges {
			difference := math.Abs(a[k].state[i]-b[k].state[i]) / size
			if difference > g.difference {
				g.difference, g.variable = difference, i
			}
			if difference > visible {
				g.part(a[k].t)
			}
		}
	}
}

// rangesOf returns the length of each variable's axis. No plot magnifies the noise on a constant.
func rangesOf(samples []sample) (ranges []float64) {
	if len(samples) == 0 {
		return nil
	}
	for i, first := range samples[0].state {
		low, high := first, first
		for _, s := range samples {
			low, high = min(low, s.state[i]), max(high, s.state[i])
		}
		ranges = append(ranges, max(high-low, 1e-4*max(high, -low), math.SmallestNonzeroFloat64))
	}
	return ranges
}

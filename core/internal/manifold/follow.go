package manifold

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
)

const (
	// rtol brings a true connection within arrival of its saddle, where the gap is about the error's square root.
	rtol = 1e-11
	// sag is how far the curve may stray from a segment, as a share of the arm's extent so far.
	sag = 4e-5
	// A step is halved at most so often to meet that.
	mostHalvings = 12
	// An arm is TooLong after so many of the solver's steps, or so many points.
	mostSteps, mostPoints = 20_000, 5000
)

// follower holds what the arms of one problem share.
type follower struct {
	Problem
	*flows
	slopesAt *kernel.Function
	field    *equilibrium.Field
	runs     map[Kind]*hybrid.Run
}

// walk is an arm being followed.
type walk struct {
	*follower
	Arm
	seed seed
	// scales are the arm's extents so far, but no less than the seed's units. bounds are the distances that are Far.
	scales, bounds []float64
	// left is set once it is clear of its saddle.
	left bool
	lap  lap
}

func (f *follower) runFor(kind Kind) *hybrid.Run {
	if f.runs == nil {
		f.runs = map[Kind]*hybrid.Run{}
	}
	if f.runs[kind] == nil {
		system := f.forward
		if kind == Stable {
			system = f.backward
		}
		f.runs[kind] = system().NewSolver().Runs[0]
	}
	return f.runs[kind]
}

func (f *follower) follow(ctx context.Context, s seed) (Arm, error) {
	w := &walk{follower: f, seed: s, scales: slices.Clone(s.units), bounds: f.boundsAround(s)}
	// The saddle is endlessly long ago. It is given the time in which the distance grows by e.
	w.Arm = Arm{Saddle: s.saddle, Kind: s.kind, Line: [][]float64{s.origin, s.start}, Times: []float64{0, 1 / s.rate}, target: -1, smooth: true}
	run := f.runFor(s.kind)
	run.OnStep = w.step
	run.Start(hybrid.Setting{Params: f.Params, Rtol: rtol}, &hybrid.Point{T: w.Times[1], Mantissa: s.start}, hybrid.Forever)
	for pauses := 0; w.End == ""; pauses++ {
		if err := ctx.Err(); err != nil {
			return Arm{}, err
		}
		pause := run.Advance()
		switch {
		case w.End != "":
		case pause == hybrid.AtInstant:
			w.instant(run)
		case pause == hybrid.AtEnd:
			w.finish(run.Outcome)
		}
		if w.End == "" && max(run.Steps, pauses) > mostSteps {
			w.End = TooLong
		}
	}
	return w.Arm, nil
}

func (w *walk) finish(outcome hybrid.Outcome) {
	switch outcome.Status {
	case hybrid.OK:
		// Only a motion that has come to rest gets to the end of time.
		w.End = AtEquilibrium
	case hybrid.Blowup:
		w.End = Far
	default:
		w.End, w.Reason = Stopped, string(outcome.Status)
	}
}

func (w *walk) instant(run *hybrid.Run) {
	now := &run.Instant
	if w.Kind == Stable {
		if len(now.Firings) > 0 {
			w.End = AtThreshold
		} else if run.Slides() {
			w.End = AtSwitch
		}
		return
	}
	w.smooth = w.smooth && len(now.Firings) == 0 && !run.Slides()
	for _, firing := range now.Firings {
		if w.negative(w.Positive, firing.After, w.scales, sag) {
			w.End = Negative
		}
		if w.End != "" {
			return
		}
		w.Jumps = append(w.Jumps, len(w.Line))
		w.add(now.Arrival.T, slices.Clone(firing.After))
	}
}

// sample is a state at a fraction of a step.
type sample struct {
	share, time float64
	state       []float64
}

func (w *walk) sample(step hybrid.Step, share float64) sample {
	state := make([]float64, len(w.Start))
	return sample{share, step.At(share, state), state}
}

func (w *walk) step(step hybrid.Step) {
	if w.End == "" {
		w.divide(step, sample{state: w.Line[len(w.Line)-1]}, w.sample(step, 0.5), w.sample(step, 1), mostHalvings)
	}
}

// divide adds the points after a, up to b. The quarters are tried too, since an inflection hides from the middle.
func (w *walk) divide(step hybrid.Step, a, middle, b sample, halvings int) {
	if w.End != "" {
		return
	}
	early, late := w.sample(step, (a.share+middle.share)/2), w.sample(step, (middle.share+b.share)/2)
	strays := func(s sample) bool { return w.offSegment(s.state, a.state, b.state) > sag }
	if halvings > 0 && (strays(middle) || strays(early) || strays(late)) {
		w.divide(step, a, early, middle, halvings-1)
		w.divide(step, middle, late, b, halvings-1)
	} else if !slices.Equal(a.state, b.state) {
		w.add(b.time, b.state)
	}
}

// add appends a point, and sees whether the arm ends there.
func (w *walk) add(time float64, state []float64) {
	for _, i := range w.essential {
		if math.IsNaN(state[i]) || math.IsInf(state[i], 0) {
			w.End, w.Reason = Stopped, string(hybrid.Undefined)
			w.Jumps = slices.DeleteFunc(w.Jumps, func(jump int) bool { return jump == len(w.Line) })
			return
		}
		w.scales[i] = max(w.scales[i], math.Abs(state[i]-w.seed.origin[i]))
	}
	w.Line, w.Times = append(w.Line, state), append(w.Times, time)
	w.End = w.ending()
}

// distance is the greatest difference between two states, in the given units.
func (f *follower) distance(a, b, units []float64) (distance float64) {
	for _, i := range f.essential {
		distance = max(distance, math.Abs(a[i]-b[i])/units[i])
	}
	return distance
}

// offSegment is the distance of p from the segment between a and b, in the arm's scales.
func (w *walk) offSegment(p, a, b []float64) (distance float64) {
	along, squared := 0.0, math.SmallestNonzeroFloat64
	for _, i := range w.essential {
		chord := (b[i] - a[i]) / w.scales[i]
		along, squared = along+float64(chord*(p[i]-a[i])/w.scales[i]), squared+float64(chord*chord)
	}
	share := min(max(along/squared, 0), 1)
	for _, i := range w.essential {
		distance = max(distance, math.Abs(p[i]-a[i]-float64(share*(b[i]-a[i])))/w.scales[i])
	}
	return distance
}

// negative reports whether one of a set of variables is below zero by more than a share of its unit.
func (f *follower) negative(set uint64, state, units []float64, share float64) bool {
	return slices.ContainsFunc(f.moving, func(i int) bool { return set>>i&1 == 1 && state[i] < -share*units[i] })
}

package ensemble

import (
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
)

// So many sample paths are kept. One that has more than mostJumps shows none of them.
const samples, mostJumps = 6, 500

// After roughSteps from an instant, a noisy step is sampled on its chord, which lowers a variance by about 1% at most.
const roughSteps = 24

// walker writes the record of the path in one lane.
type walker struct {
	*plan
	part   *Part
	run    *hybrid.Run
	probe  *probe
	point  hybrid.Point
	starts func(params []float64, path int) []float64
	state  []float64

	path, firings, booked int
	// steps counts those since the last instant.
	steps int
	// track, logs and jumps are nil for a path that has none. They grow as it goes.
	end, track, logs, jumps []float64
	lookout                 lookout
	forecast                forecast
}

func newWalker(p *plan, part *Part, run *hybrid.Run, starts func([]float64, int) []float64) walker {
	probe := newProbe(p.Model, run)
	return walker{plan: p, part: part, run: run, probe: probe, starts: starts, state: make([]float64, len(p.Start)), lookout: newLookout(p, run, probe)}
}

func (w *walker) begin(path int) {
	w.path, w.firings, w.booked, w.steps = path, 0, 0, 0
	w.forecast = forecast{due: firstGauge}
	w.end, w.track, w.logs, w.jumps = make([]float64, w.width()), nil, nil, nil
	if path < w.tracked {
		w.track, w.logs = make([]float64, 0, len(w.times)*len(w.names)), make([]float64, 0, 3*len(w.Variables))
	}
	if path < w.tracked && path > 0 && path <= samples && w.times != nil && w.Model.Generation() < 0 {
		w.jumps = []float64{}
	}
	if w.run.OnStep = nil; w.flows && path < w.guarded {
		w.run.OnStep = w.flow
	}
	start := w.starts(w.Params, path)
	w.run.Start(hybrid.Setting{Params: w.Params, Rtol: w.Rtol, Seed: w.Seed, Path: path}, &hybrid.Point{T: w.start, Mantissa: start}, w.until)
	w.lookout.begin(w.reachedIn(w.end), start)
}

// effort counts steps, and impulses that took none.
func (w *walker) effort() int { return max(w.run.Work, w.firings) }

func (w *walker) hear(pause hybrid.Pause) {
	if pause == hybrid.AtEnd {
		w.finish()
		return
	}
	if pause == hybrid.AtInstant {
		w.pass(&w.run.Instant)
	}
	if w.effort() >= w.forecast.due {
		w.run.Now(&w.point)
		w.forecast.gauge(w.effort(), w.point.T, w.until)
	}
	if w.effort() > w.allowance && w.run.Outcome.Status == "" {
		w.run.Now(&w.point)
		w.run.Stop(hybrid.Outcome{Status: hybrid.Limit, Message: fmt.Sprintf(
			"The path stopped at t = %.6g, at the limit of %s steps for each.", w.point.T, lab.Grouped(float64(w.allowance)))})
	}
}

func (w *walker) flow(step hybrid.Step) {
	w.lookout.flow(step)
	if w.track == nil {
		return
	}
	w.steps++
	share := func(t float64) float64 {
		if t <= step.From {
			return 0
		}
		return (t - step.From) / (step.To - step.From)
	}
	for m, ok := w.nextTime(); ok && m.due <= step.To; m, ok = w.nextTime() {
		// Reading the Brownian path within a step is dear, and adds little to the spread of many steps.
		if w.steps <= roughSteps {
			step.At(share(m.due), w.state)
		} else {
			step.Point(share(m.due), &w.point)
			w.stateAt(&w.point)
		}
		w.track = w.withValues(w.track, m.t, w.state)
	}
	for t, ok := w.nextMark(); ok && t <= step.To; t, ok = w.nextMark() {
		step.Point(share(t), &w.point)
		w.mark(&w.point)
	}
}

func (w *walker) pass(now *hybrid.Instant) {
	t, counts := now.Arrival.T, w.countsIn(w.end)
	if w.steps = 0; w.track != nil {
		w.hold(&now.Arrival, t)
	}
	for _, firing := range now.Firings {
		if counts[firing.Impulse]++; counts[firing.Impulse] == 1 {
			w.firstsIn(w.end)[firing.Impulse] = t
		}
		if w.firings++; w.firings > mostJumps {
			w.jumps = nil
		}
		if w.jumps != nil {
			w.jumps = w.withValues(w.withValues(append(w.jumps, t), t, firing.Before), t, firing.After)
		}
		if w.path < w.guarded {
			w.lookout.land(firing.After)
		}
	}
}

func (w *walker) finish() {
	w.run.Now(&w.point)
	status := slices.Index(statuses[:], w.run.Outcome.Status)
	w.end[statusAt], w.end[timeAt] = float64(status), w.point.T
	w.withValues(w.valuesIn(w.end)[:0], w.point.T, w.stateAt(&w.point))
	w.lookout.finish(&w.point)
	row := w.path - w.part.First
	if w.part.Ends[row] = w.end; w.track == nil {
		return
	}
	if !failed(w.end) {
		w.hold(&w.point, math.Inf(1))
	}
	if w.part.Tracks[row] = w.track; w.run.Outcome.Status == hybrid.OK {
		w.mark(&w.point)
		w.part.Logs[row] = w.logs
	}
	if row < len(w.part.Jumps) {
		w.part.Jumps[row] = w.jumps
	}
}

// hold takes all samples that are due before a time from one point: nothing has flowed since they were.
func (w *walker) hold(p *hybrid.Point, before float64) {
	for m, ok := w.nextTime(); ok && m.due < before; m, ok = w.nextTime() {
		w.track = w.withValues(w.track, m.t, w.stateAt(p))
	}
	for t, ok := w.nextMark(); ok && t < before; t, ok = w.nextMark() {
		w.mark(p)
	}
}

func (w *walker) nextTime() (moment, bool) {
	if taken := len(w.track) / len(w.names); taken < len(w.times) {
		return w.times[taken], true
	}
	return moment{}, false
}

func (w *walker) nextMark() (float64, bool) {
	if taken := len(w.logs) / len(w.Variables); taken < len(w.marks) {
		return w.marks[taken], true
	}
	return 0, false
}

func (w *walker) mark(p *hybrid.Point) {
	for i, mantissa := range p.Mantissa[:len(w.Variables)] {
		log := math.NaN()
		if mantissa > 0 && (w.run.Density(i) || w.Model.Variables[i].Rate == nil) {
			log = p.Log(i)
		}
		w.logs = append(w.logs, log)
	}
}

func (w *walker) stateAt(p *hybrid.Point) []float64 {
	for i := range w.state {
		w.state[i] = p.Value(i)
	}
	return w.state
}

// withValues appends a state and its named quantities.
func (w *walker) withValues(list []float64, t float64, state []float64) []float64 {
	if list = append(list, state[:len(w.Variables)]...); len(w.Model.Quantities) > 0 {
		list = append(list, w.probe.quantities.At(t, state, w.Params)...)
	}
	return list
}

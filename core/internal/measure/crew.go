package measure

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/gauge"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/poincare"
)

// allowance bounds the steps and impulses of one run among many.
const allowance = 10_000_000

// crew carries out runs abreast, in one goroutine.
type crew struct {
	*overRun
	solver  *hybrid.Solver
	runners [kernel.Lanes]runner
	// starts is nil unless the model is random.
	starts func(params []float64, path int) []float64
}

func newCrew(o *overRun) *crew {
	m := o.s.Model
	c := &crew{overRun: o, solver: o.s.Dynamics.Flow().NewSolver()}
	if isRandom(m) {
		c.starts = o.s.PathStarts()
	}
	for lane, run := range c.solver.Runs {
		r := &c.runners[lane]
		*r = runner{overRun: o, run: run, gauge: gauge.New(m, run), state: make([]float64, len(m.Variables))}
		r.onlyFirst = !slices.ContainsFunc(o.words, func(w Word) bool { return w.Kind != First })
		for _, w := range o.words {
			if w.Kind == Highest {
				r.watched = append(r.watched, w.Of)
			}
		}
		r.highest = make([]float64, len(o.s.Names()))
		if r.watched != nil && m.Generation() < 0 {
			run.OnStep = r.flow
		}
	}
	return c
}

func (c *crew) work(ctx context.Context, r *round) {
	lanes := 0
	for lanes < kernel.Lanes && c.take(ctx, r, lanes) {
		lanes++
	}
	pauses, perLook, spent := 0, poincare.PausesPerLook(c.solver.Runs[0].System), c.s.Problem(nil).Spent
	c.solver.Drive(lanes, func(lane int, pause hybrid.Pause) bool {
		runner := &c.runners[lane]
		if pauses++; pauses%perLook == 0 && ctx.Err() != nil {
			return false
		}
		if runner.hear(pause) {
			return true
		}
		if spent != nil {
			spent.Add(int64(runner.run.Work))
		}
		runner.finish(r.readings[runner.index*len(c.words):])
		if runner.index%c.paths == 0 {
			r.warnings[runner.index/c.paths] = slices.Clone(runner.run.Warnings)
		}
		r.finished(runner.index)
		return c.take(ctx, r, lane)
	})
}

// take starts the next run in a lane, and reports whether there is one.
func (c *crew) take(ctx context.Context, r *round, lane int) bool {
	for {
		index := int(r.next.Add(1)) - 1
		if index >= len(r.cases)*c.paths || ctx.Err() != nil {
			return false
		}
		setting, path := r.cases[index/c.paths], index%c.paths
		if start := c.startOf(setting, path); !slices.ContainsFunc(start, lab.NotFinite) {
			c.runners[lane].begin(index, hybrid.Setting{Params: setting.Params, Rtol: r.rtol, Seed: c.s.Seed, Path: path}, start)
			return true
		}
		for k := range c.words {
			r.readings[index*len(c.words)+k] = gap(noStart)
		}
		r.finished(index)
	}
}

func (c *crew) startOf(setting Case, path int) []float64 {
	if c.starts == nil {
		return setting.Start
	}
	start := c.starts(setting.Params, path)
	for i := range start {
		if setting.Set>>i&1 == 1 {
			start[i] = setting.Start[i]
		}
	}
	return c.s.Recalling(start)
}

// runner reads the words from the run in one lane.
type runner struct {
	*overRun
	run   *hybrid.Run
	gauge *gauge.Gauge
	// onlyFirst lets the run end at its first impulse.
	onlyFirst bool
	// watched lists the entries of highest that are wanted.
	watched []int
	highest []float64

	index, firings, count int
	first                 float64
	point                 hybrid.Point
	state                 []float64
}

func (r *runner) begin(index int, setting hybrid.Setting, start []float64) {
	r.index, r.firings, r.count = index, 0, 0
	r.gauge.Use(setting.Params)
	r.run.Start(setting, &hybrid.Point{T: r.start, Mantissa: start}, r.until)
	for _, k := range r.watched {
		r.highest[k] = math.Inf(-1)
	}
}

func (r *runner) flow(step hybrid.Step) {
	if len(r.s.Model.Noises) > 0 {
		r.note(r.gauge.At(step, 0))
		return
	}
	r.gauge.Sample(step)
	for _, k := range r.watched {
		r.highest[k] = r.gauge.Highest(k, r.highest[k])
	}
}

func (r *runner) note(values []float64) {
	for _, k := range r.watched {
		r.highest[k] = max(r.highest[k], values[k])
	}
}

// hear takes a pause, and reports whether the run goes on.
func (r *runner) hear(pause hybrid.Pause) bool {
	if pause == hybrid.AtInstant {
		r.pass(&r.run.Instant)
	}
	if max(r.run.Work, r.firings) > allowance && r.run.Outcome.Status == "" {
		r.run.Stop(hybrid.Outcome{Status: hybrid.Limit})
	}
	return pause != hybrid.AtEnd && (!r.onlyFirst || r.count == 0)
}

func (r *runner) pass(now *hybrid.Instant) {
	t := now.Arrival.T
	r.firings += len(now.Firings)
	for _, firing := range now.Firings {
		impulse, before := &r.run.Impulses[firing.Impulse], t
		if impulse.Generation {
			before--
		} else if impulse.Acts() {
			if r.count++; r.count == 1 {
				r.first = t
			}
		}
		if r.watched != nil {
			r.note(r.gauge.Complete(before, firing.Before))
			r.note(r.gauge.Complete(t, firing.After))
		}
	}
}

func (r *runner) finish(readings []reading) {
	r.run.Now(&r.point)
	for i := range r.state {
		r.state[i] = r.point.Value(i)
	}
	final, status := r.gauge.Complete(r.point.T, r.state), r.run.Outcome.Status
	r.note(final)
	for k, w := range r.words {
		switch {
		case w.Kind == First && r.count > 0:
			readings[k] = reading{value: r.first}
		case status != hybrid.OK && status != hybrid.Stopped:
			readings[k] = gap(failure(status))
		case w.Kind == First:
			readings[k] = gap("no impulse fires before the end of the run")
		case w.Kind == Count:
			readings[k] = reading{value: float64(r.count)}
		case w.Kind == Final:
			readings[k] = finite(final[w.Of], w.Text+" is undefined at the end of the run")
		default:
			readings[k] = finite(r.highest[w.Of], undefinedOnTheWay(w))
		}
	}
}

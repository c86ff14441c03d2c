// Package course carries out one run within the limits, and samples it for drawing.
package course

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/poincare"
)

// The options that say when a run begins and ends.
var (
	Until = option.Of[float64]{
		Name: "until", Link: "until", Placeholder: "T", Min: -lab.MaxTime, Max: lab.MaxTime, Usual: "the model's, counted from the start",
		Help: "The time at which the run ends.",
	}
	Start = lab.StartTime
)

// FromODE is a Study's FromODE for a run, which begins and ends when the file says.
func FromODE(r *lab.Request, file *lab.Imported) {
	start := cmp.Or(Start.In(r.Options), file.Start)
	*r = r.With(Start.Is(start), Until.Is(Until.Or(r.Options, start+file.Total)))
	lab.InOwnTime(r, file)
}

// Span returns the checked times at which a run starts and ends.
func Span(s *lab.Setting) (start, until float64, err error) {
	start = Start.In(s.Options)
	until = Until.Or(s.Options, start+lab.DefaultsOf(s.Model).Until)
	if until < start {
		err = lab.BadInput("The run would end at t = %v, before its start at t = %v.", until, start)
	}
	return start, until, err
}

// Course is one run from the request's start values.
type Course struct {
	Rtol, Start, Until float64
	// MostImpulses is 0 if impulses are not kept, and so not limited.
	MostImpulses int
}

// Follow carries out a run within the limits, and shows each instant to visit, unless that is nil.
// The error is that of ctx.
func Follow(ctx context.Context, s *lab.Setting, run *hybrid.Run, c Course, visit func(*hybrid.Instant)) error {
	run.Start(hybrid.Setting{Params: s.Params, Rtol: c.Rtol, Seed: s.Seed}, &hybrid.Point{T: c.Start, Mantissa: s.Start}, c.Until)
	ticks, firings := c.clockwork(run)
	steps := pace{Course: c, run: run, margin: hopeless, unit: "steps", trial: trialSteps, limit: hybrid.MaxSteps, certain: ticks}
	impulses := pace{Course: c, run: run, margin: hopeless, unit: "impulses", trial: trialImpulses, limit: c.MostImpulses, certain: firings}
	if s.Model.Generation() >= 0 {
		steps.unit, impulses.unit = "generations", "generations and impulses"
	}
	var now hybrid.Point
	fired, perLook := 0, poincare.PausesPerLook(run.System)
	for pauses := 0; ; pauses++ {
		pause := run.Advance()
		if pauses%perLook == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if pause == hybrid.AtEnd {
			return nil
		}
		if pause == hybrid.AtInstant {
			if pauses == 0 && c.Start != 0 {
				warnOfRefiring(s, run, c.Start)
			}
			if fired += len(run.Instant.Firings); visit != nil {
				visit(&run.Instant)
			}
		}
		if run.Now(&now); now.T >= c.Until || run.Outcome.Status != "" {
			continue
		}
		excess := steps.excess(run.Steps, now.T)
		if excess == "" && c.MostImpulses > 0 {
			excess = impulses.excess(fired, now.T)
		}
		if excess != "" {
			run.Stop(hybrid.Outcome{Status: hybrid.Limit, Message: excess})
		}
	}
}

// warnOfRefiring looks at the first instant of a run that may be meant to continue another one.
func warnOfRefiring(s *lab.Setting, run *hybrid.Run, start float64) {
	for _, firing := range run.Instant.Firings {
		if impulse := run.Impulses[firing.Impulse]; impulse.Clock != nil && len(impulse.Jumps) > 0 && !impulse.Generation && run.Steps == 0 {
			s.Warn(fmt.Sprintf("start: “%s” is due at the start, t = %.6g, and fires. If the start values are the end of an "+
				"earlier run, it has fired there already and now fires again; give the values from before the jump.", impulse.Text, start))
		}
	}
}

// clockwork returns the fewest steps and impulses that the repeating clocks make a run take.
func (c Course) clockwork(run *hybrid.Run) (steps, impulses float64) {
	for i, impulse := range run.Impulses {
		if schedule := run.Schedule(i); schedule.Every > 0 {
			ticks := max(0, math.Floor((c.Until-max(c.Start, schedule.Steady))/schedule.Every))
			if steps = max(steps, ticks); impulse.Condition == nil {
				impulses += ticks
			}
		}
	}
	return steps, impulses
}

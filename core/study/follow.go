package study

import (
	"context"
	"fmt"
	"math"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

const (
	// A run that cannot reach its end within the limits is given up after a trial of so many
	// impulses or steps, which shows how it begins and lets it end for a better reason.
	trialImpulses, trialSteps = 10_000, 200_000
	// A pace is only a forecast, so it must miss a limit by the factor hopeless, and be steady: the
	// trial's second half may take at most slackening times as long as its first. Each later trial
	// is twice as long and needs a quarter of that factor, down to unlikely.
	hopeless, unlikely, slackening = 10_000, 10, 3
)

// course is one run from the request's start values.
type course struct {
	rtol, start, until float64
	// mostImpulses is 0 if impulses are not kept, and so not limited.
	mostImpulses int
}

// follow carries out a run within the limits, and shows each instant to visit, unless that is nil.
// The error is that of ctx.
func (s *setting) follow(ctx context.Context, run *hybrid.Run, c course, visit func(*hybrid.Instant)) error {
	run.Start(hybrid.Setting{Params: s.params, Rtol: c.rtol}, &hybrid.Point{T: c.start, Mantissa: s.start}, c.until)
	ticks, firings := c.clockwork(run)
	steps := pace{course: c, run: run, margin: hopeless, unit: "steps", trial: trialSteps, limit: hybrid.MaxSteps, certain: ticks}
	impulses := pace{course: c, run: run, margin: hopeless, unit: "impulses", trial: trialImpulses, limit: c.mostImpulses, certain: firings}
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
			if pauses == 0 && c.start != 0 {
				s.warnOfRefiring(run, c.start)
			}
			if fired += len(run.Instant.Firings); visit != nil {
				visit(&run.Instant)
			}
		}
		if run.Now(&now); now.T >= c.until || run.Outcome.Status != "" {
			continue
		}
		excess := steps.excess(run.Steps, now.T)
		if excess == "" && c.mostImpulses > 0 {
			excess = impulses.excess(fired, now.T)
		}
		if excess != "" {
			run.Stop(hybrid.Outcome{Status: hybrid.Limit, Message: excess})
		}
	}
}

// warnOfRefiring looks at the first instant of a run that may be meant to continue another one.
func (s *setting) warnOfRefiring(run *hybrid.Run, start float64) {
	for _, firing := range run.Instant.Firings {
		if impulse := run.Impulses[firing.Impulse]; impulse.Clock != nil && len(impulse.Jumps) > 0 && run.Steps == 0 {
			s.warn(fmt.Sprintf("start: “%s” is due at the start, t = %.6g, and fires. If the start values are the end of an "+
				"earlier run, it has fired there already and now fires again; give the values from before the jump.", impulse.Text, start))
		}
	}
}

// clockwork returns the fewest steps and impulses that the repeating clocks make a run take.
func (c course) clockwork(run *hybrid.Run) (steps, impulses float64) {
	for i, impulse := range run.Impulses {
		if schedule := run.Schedule(i); schedule.Every > 0 {
			ticks := max(0, math.Floor((c.until-max(c.start, schedule.Steady))/schedule.Every))
			if steps = max(steps, ticks); impulse.Condition == nil {
				impulses += ticks
			}
		}
	}
	return steps, impulses
}

// pace watches how fast a run uses up its steps or its impulses.
type pace struct {
	course
	run          *hybrid.Run
	margin       float64
	unit         string
	trial, limit int
	// certain is how many the run is known to need.
	certain float64
	// halfway is the time that had passed at half the trial, once that is over.
	halfway float64
}

// excess says why a run that has used so many by the time t must stop, or is empty.
func (p *pace) excess(used int, t float64) string {
	elapsed, limit := t-p.start, float64(p.limit)
	switch {
	case used >= p.limit:
		return fmt.Sprintf("The run stopped at t = %.6g, at the limit of %s %s.", t, grouped(limit), p.unit)
	case p.halfway == 0 && used >= p.trial/2:
		p.halfway = elapsed
	case used >= p.trial:
		forecast := min(float64(used)*((p.horizon()-p.start)/elapsed), math.MaxFloat64/10)
		doomed := elapsed-p.halfway <= slackening*p.halfway && forecast > p.margin*limit
		p.trial, p.halfway, p.margin = 2*p.trial, elapsed, max(p.margin/4, unlikely)
		if p.certain > limit {
			return p.refusal(t, "it would take "+grouped(min(p.certain, math.MaxFloat64)))
		}
		if doomed {
			decade := math.Pow10(int(math.Log10(forecast)))
			return p.refusal(t, "at this pace it would take about "+grouped(math.Round(forecast/decade)*decade))
		}
	}
	return ""
}

// horizon is how far the present pace may be expected to hold: until a clock starts or stops for good.
// One that did so while the pace was measured leaves nothing to go by.
func (p *pace) horizon() float64 {
	horizon := p.until
	for i := range p.run.Impulses {
		if steady := p.run.Schedule(i).Steady; steady >= p.start+p.halfway {
			horizon = min(horizon, steady)
		}
	}
	return horizon
}

func (p *pace) refusal(t float64, need string) string {
	return fmt.Sprintf("The run stopped at t = %.6g: %s %s to reach t = %.6g, and the limit is %s. Choose an earlier end.",
		t, need, p.unit, p.until, grouped(float64(p.limit)))
}

package course

import (
	"fmt"
	"math"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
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

// pace watches how fast a run uses up its steps or its impulses.
type pace struct {
	Course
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
	elapsed, limit := t-p.Start, float64(p.limit)
	switch {
	case used >= p.limit:
		return fmt.Sprintf("The run stopped at t = %.6g, at the limit of %s %s.", t, lab.Grouped(limit), p.unit)
	case p.halfway == 0 && used >= p.trial/2:
		p.halfway = elapsed
	case used >= p.trial:
		forecast := min(float64(used)*((p.horizon()-p.Start)/elapsed), math.MaxFloat64/10)
		doomed := elapsed-p.halfway <= slackening*p.halfway && forecast > p.margin*limit
		p.trial, p.halfway, p.margin = 2*p.trial, elapsed, max(p.margin/4, unlikely)
		if p.certain > limit {
			return p.refusal(t, "it would take "+lab.Grouped(min(p.certain, math.MaxFloat64)))
		}
		if doomed {
			decade := math.Pow10(int(math.Log10(forecast)))
			return p.refusal(t, "at this pace it would take about "+lab.Grouped(math.Round(forecast/decade)*decade))
		}
	}
	return ""
}

// horizon is how far the present pace may be expected to hold: until a clock starts or stops for good.
// One that did so while the pace was measured leaves nothing to go by.
func (p *pace) horizon() float64 {
	horizon := p.Until
	for i := range p.run.Impulses {
		if steady := p.run.Schedule(i).Steady; steady >= p.Start+p.halfway {
			horizon = min(horizon, steady)
		}
	}
	return horizon
}

func (p *pace) refusal(t float64, need string) string {
	return fmt.Sprintf("The run stopped at t = %.6g: %s %s to reach t = %.6g, and the limit is %s. Choose an earlier end.",
		t, need, p.unit, p.Until, lab.Grouped(float64(p.limit)))
}

package spectrum

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/poincare"
)

const (
	// A pilot run gives up on the default length after pilotWork steps, and then on seeing
	// wantedTurns of the variable after turnWork more. Fewer than leastTurns show no period.
	pilotWork, turnWork     = 2_000_000, 200_000
	wantedTurns, leastTurns = 32, 8
	// A period should have between fewestSamples and mostSamples; the latter leaves eight periods in a
	// spectrum of the default length. Otherwise it is given usualSamples.
	fewestSamples, usualSamples, mostSamples = 4, 64, 512
	// A variable has turned when it has come back by turnShare of its size, which no error does.
	turnShare = 1e3 * lab.DefaultRtol
)

// chooseSampling sets a round spacing that resolves the solver's steps and the flights, unless that
// is out of scale with the variable's own swings. For motion far slower or faster than the model's
// default length suggests, it also moves a skip that was not given.
func chooseSampling(ctx context.Context, s *lab.Setting, result *Result) {
	p := pilot{run: s.Dynamics.Flow().NewSolver().Runs[0], point: course.NewSampler(s, 0, s.Start, 1), from: result.Skip, flights: 1}
	p.point.Recall(p.run, s.Start)
	p.entry, p.state = slices.Index(p.point.Names, result.Variable), make([]float64, len(s.Start))
	_, fixed := Skip.Given(s.Options)
	length, free := lab.DefaultsOf(s.Model).Until, !fixed
	if p.from < length {
		p.run.Watch(p.watch)
	}
	p.run.Start(hybrid.Setting{Params: s.Params, Rtol: lab.DefaultRtol}, &hybrid.Point{Mantissa: s.Start}, length)
	p.advance(ctx, func() bool { return p.run.Work > pilotWork })
	var end hybrid.Point
	if p.run.Now(&end); p.run.Outcome.Status == "" && end.T > 0 {
		if length = end.T; free {
			result.Skip = roundDown(length)
			p.from = length
		}
	}
	result.Spacing = roundDown(length / float64(max(p.run.Steps*2/3, 8*p.flights, 100)))

	budget := p.run.Work + turnWork
	p.run.Watch(p.watch)
	p.run.Extend(lab.MaxTime / maxLength)
	p.advance(ctx, func() bool { return len(p.turns) == wantedTurns || p.run.Work > budget })
	if len(p.turns) < leastTurns || p.run.Outcome.Status == hybrid.Zeno {
		return
	}
	last := p.turns[len(p.turns)-1]
	period := 2 * (last - p.turns[0]) / float64(len(p.turns)-1)
	samples := period / result.Spacing
	if samples > mostSamples && free {
		result.Skip = max(result.Skip, roundDown(last))
	}
	if period > 0 && (samples < fewestSamples || samples > mostSamples) {
		result.Spacing = roundDown(period / usualSamples)
	}
}

// pilot is a run that notes when one of a sampler's entries turns, from a given time on.
type pilot struct {
	run     *hybrid.Run
	point   *course.Sampler
	state   []float64
	entry   int
	from    float64
	flights int
	turns   []float64
	// The entry has gone as far as extreme, at the time reached, in the direction heading.
	extreme, reached, heading, size float64
}

// advance stops when the run does or enough is true. The run that follows reports a cancellation.
func (p *pilot) advance(ctx context.Context, enough func() bool) {
	for pauses, perLook := 0, poincare.PausesPerLook(p.run.System); !enough() && (pauses%perLook != 0 || ctx.Err() == nil); pauses++ {
		switch p.run.Advance() {
		case hybrid.AtEnd:
			return
		case hybrid.AtInstant:
			p.flights += min(len(p.run.Instant.Firings), 1)
		}
	}
}

func (p *pilot) watch(step hybrid.Step) {
	if step.To <= p.from {
		return
	}
	for _, s := range []float64{0, 0.5, 1} {
		if len(p.turns) < wantedTurns {
			t := step.At(s, p.state)
			p.note(t, p.point.Entry(p.entry, t, step, s))
		}
	}
}

func (p *pilot) note(t, value float64) {
	if lab.NotFinite(value) {
		return
	}
	p.size = max(p.size, math.Abs(value))
	switch gain := (value - p.extreme) * p.heading; {
	case p.heading == 0:
		p.heading = 1
	case gain < -turnShare*p.size:
		p.turns, p.heading = append(p.turns, p.reached), -p.heading
	case gain <= 0:
		return
	}
	p.extreme, p.reached = value, t
}

// roundDown returns 1, 2 or 5 times a power of ten.
func roundDown(x float64) float64 {
	exponent := int(math.Floor(math.Log10(x)))
	for _, digit := range []float64{5, 2} {
		// Unlike a small power of ten, a large one is exact.
		if round := digit * math.Pow10(max(exponent, 0)) / math.Pow10(max(-exponent, 0)); x >= round {
			return round
		}
	}
	return math.Pow10(exponent)
}

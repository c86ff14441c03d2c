package accuracy

import (
	"context"
	"math"
	"math/rand/v2"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/sweep"
)

// A map has no tolerance. Its only error is rounding, so its second run is rounded otherwise: before each
// generation, every value moves by up to roundingUnits in its last place.
const roundingUnits = 2

// roundedTrace follows a map and samples it after each instant. A whole number is taken to be exact, and is not nudged.
func roundedTrace(ctx context.Context, s *lab.Setting, start, until float64, nudged bool) (*trace, error) {
	tr := &trace{rtol: s.Rtol, start: start, firings: make([][]float64, len(s.Model.Impulses))}
	run, random := s.Dynamics.Flow().NewSolver().Runs[0], rand.New(rand.NewPCG(1, 1)) //nolint:gosec // The nudges must be the same every time.
	tr.samples = []sample{{t: start, state: s.Start}}
	var now hybrid.Point
	c := course.Course{Rtol: s.Rtol, Start: start, Until: until, MostImpulses: min(lab.MaxEvents, lab.MaxKept/(2*len(s.Start)))}
	err := course.Follow(ctx, s, run, c, func(instant *hybrid.Instant) {
		for _, firing := range instant.Firings {
			if firing.Impulse != s.Model.Generation() {
				tr.firings[firing.Impulse], tr.count = append(tr.firings[firing.Impulse], instant.Arrival.T), tr.count+1
				continue
			}
			run.Now(&now)
			tr.samples = append(tr.samples, sample{t: now.T, state: now.State()})
			for _, i := range run.Smooth {
				if value := now.Value(i); nudged && value != math.Floor(value) {
					run.Nudge(i, 1+float64(random.IntN(2*roundingUnits+1)-roundingUnits)/(1<<52))
				}
			}
		}
	})
	run.Now(&now)
	tr.end, tr.outcome, tr.warnings = now.T, run.Outcome, run.Warnings
	return tr, err
}

// auditMap is the study for a map.
func auditMap(ctx context.Context, s *lab.Setting, start, until float64) (_ *Result, err error) {
	var a audit
	if a.own, err = roundedTrace(ctx, s, start, until, false); err != nil {
		return nil, err
	}
	if a.other, err = roundedTrace(ctx, s, start, until, true); err != nil {
		return nil, err
	}
	for i, tr := range []*trace{a.own, a.other} {
		a.Runs[i] = CheckedRun{Rtol: tr.rtol, Status: string(tr.outcome.Status), T: tr.end, Impulses: tr.count}
		if a.own.outcome.Status != hybrid.OK || a.other.outcome.Status != hybrid.OK {
			continue
		}
		// The second verdict starts a rounding away from the first.
		at := *s
		at.Start = append([]float64{}, s.Start...)
		for _, k := range s.Dynamics.Flow().Smooth {
			if value := at.Start[k]; i == 1 && value != math.Floor(value) {
				at.Start[k] = math.Nextafter(value, 0)
			}
		}
		if err := returns().Settle(ctx, &at, func(r *sweep.Result, _ int) error {
			a.Runs[i].Motion = fate.AttractorOf(&at, r).Description
			a.chaotic = a.chaotic || r.Regime == attractor.Chaotic
			return nil
		}); err != nil {
			return nil, err
		}
	}
	g := compareTraces(a.own, a.other)
	a.SameVerdict = a.Runs[0].Motion == a.Runs[1].Motion && a.Runs[0].Status == a.Runs[1].Status
	a.agreement, a.Agrees, a.TrustedUntil = g, g.whole && a.SameVerdict, g.until
	a.Difference, a.Variable = lab.Number(g.difference), s.Variables[g.variable]
	a.ImpulsesAgree, a.ImpulseShift = g.impulses, g.shift
	s.Warn(a.own.warnings...)
	a.second = "a second run, rounded otherwise in the last digit,"
	a.Sentence = "A map has no error but rounding. " + a.sentence()
	return &a.Result, nil
}

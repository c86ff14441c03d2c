// Package accuracy checks a run against one at another tolerance.
package accuracy

import (
	"context"
	"strconv"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/sweep"
)

// Name is the verb.
const Name = "accuracy"

func returns() fate.Returns { return fate.Dropping(lab.DefaultTransient) }

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.AllKinds,
		Help:    "Repeat a run at a tighter tolerance, and say how far it can be trusted.",
		Options: append([]option.Any{course.Until, course.Start, lab.Seed}, returns().Options()...),
		FromODE: course.FromODE,
	}
}

// tighter returns the tolerance against which rtol is checked. Where there is no room for a
// tighter one it is looser, which can only overstate the error.
func tighter(rtol float64) float64 {
	if rtol < 5*lab.MinRtol {
		return 10 * lab.MinRtol
	}
	round, _ := strconv.ParseFloat(strconv.FormatFloat(rtol/1000, 'e', 0, 64), 64) // It was just written.
	return max(min(round, lab.DefaultRtol), lab.MinRtol)
}

// audit draws up an Accuracy.
type audit struct {
	Result
	own, other *trace
	agreement  agreement
	chaotic    bool
	// second, unless empty, describes a second run that differs in something else than its tolerance.
	second string
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	start, until, err := course.Span(s)
	if err != nil {
		return nil, err
	}
	if s.Model.Kinds()&model.Random != 0 {
		return auditRandom(ctx, s, start, until)
	}
	if s.Model.Generation() >= 0 {
		return auditMap(ctx, s, start, until)
	}
	var a audit
	horizon := until
	if a.own, err = traceOf(ctx, s, s.Rtol, start, horizon, until); err == nil && a.own.end < until {
		// The picture ends where the run does, so that is where the samples belong.
		horizon = a.own.end
		a.own, err = traceOf(ctx, s, s.Rtol, start, horizon, until)
	}
	if err != nil {
		return nil, err
	}
	if a.other, err = traceOf(ctx, s, tighter(s.Rtol), start, horizon, until); err != nil {
		return nil, err
	}
	if err := a.judge(ctx, s); err != nil {
		return nil, err
	}
	g, err := compareClosely(ctx, s, a.own, a.other, until)
	if err != nil {
		return nil, err
	}
	a.agreement, a.Agrees, a.TrustedUntil = g, g.whole && a.SameVerdict, g.until
	a.Difference, a.Variable = lab.Number(g.difference), s.Variables[g.variable]
	a.ImpulsesAgree, a.ImpulseShift = g.impulses, g.shift
	if !a.Agrees && a.other.rtol < s.Rtol {
		third, err := traceOf(ctx, s, tighter(a.other.rtol), start, horizon, until)
		if err != nil {
			return nil, err
		}
		next, err := compareClosely(ctx, s, a.other, third, until)
		if err != nil {
			return nil, err
		}
		// In chaos any tolerance only puts off the parting, which is no cure.
		if next.whole || (!a.chaotic || s.Rtol > lab.DefaultRtol) && next.until-start > 1.1*(g.until-start) {
			a.BetterRtol = a.other.rtol
		}
	}
	s.Warn(a.own.warnings...)
	a.Sentence = a.sentence()
	return &a.Result, nil
}

// judge finds what the motion settles on at each of the two tolerances.
func (a *audit) judge(ctx context.Context, s *lab.Setting) error {
	for i, tr := range []*trace{a.own, a.other} {
		checked := &a.Runs[i]
		*checked = CheckedRun{Rtol: tr.rtol, Status: string(tr.outcome.Status), T: tr.end, Impulses: tr.count}
		if a.own.outcome.Status != hybrid.OK || a.other.outcome.Status != hybrid.OK {
			continue
		}
		at := *s
		at.Rtol = tr.rtol
		if err := returns().Settle(ctx, &at, func(r *sweep.Result, _ int) error {
			checked.Motion, a.chaotic = fate.AttractorOf(&at, r).Description, r.Regime == attractor.Chaotic
			return nil
		}); err != nil {
			return err
		}
	}
	a.SameVerdict = a.Runs[0].Motion == a.Runs[1].Motion && a.Runs[0].Status == a.Runs[1].Status
	return nil
}

package accuracy

import (
	"context"
	"fmt"
	"math"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/model"
)

// Bias is what the finer step does to the mean of a noisy model at its end, from paths that share their noise.
type Bias struct {
	Paths int `json:"paths"`
	// Shift and its standard Error are shares of the standard deviation of Variable, in which Shift is largest.
	Variable string  `json:"variable"`
	Shift    float64 `json:"shift"`
	Error    float64 `json:"error"`
}

// The bias is measured on as many pairs of paths as take biasSteps together, within these bounds.
const biasSteps, mostPairs, leastPairs = 3_000_000, 400, 20

// noiseBlur is a share of the axis by which a Brownian path moves within the width of a pixel or less.
const noiseBlur = 0.01

// auditRandom is the study for a random model. Both runs have the same draws and the same Brownian path.
func auditRandom(ctx context.Context, s *lab.Setting, start, until float64) (_ *Result, err error) {
	var a audit
	noisy, isMap := s.Model.Kinds()&model.Noise != 0, s.Model.Generation() >= 0
	horizon := until
	follow := func(rtol float64) (*trace, error) {
		if isMap {
			return roundedTrace(ctx, s, start, until, rtol != s.Rtol)
		}
		tr, err := traceOf(ctx, s, rtol, start, horizon, until)
		if noisy {
			tr.blur = noiseBlur
		}
		return tr, err
	}
	if a.own, err = follow(s.Rtol); err == nil && a.own.end < until {
		horizon = a.own.end
		a.own, err = follow(s.Rtol)
	}
	if err != nil {
		return nil, err
	}
	rtol := tighter(s.Rtol)
	if noisy {
		// All looser tolerances have the usual step.
		rtol = tighter(min(s.Rtol, lab.DefaultRtol))
	}
	if a.other, err = follow(rtol); err != nil {
		return nil, err
	}
	for i, tr := range []*trace{a.own, a.other} {
		a.Runs[i] = CheckedRun{Rtol: tr.rtol, Status: string(tr.outcome.Status), T: tr.end, Impulses: tr.count}
	}
	g := compareTraces(a.own, a.other)
	a.SameVerdict = a.Runs[0].Status == a.Runs[1].Status
	a.agreement, a.Agrees, a.TrustedUntil = g, g.whole && a.SameVerdict, g.until
	a.Difference, a.Variable = lab.Number(g.difference), s.Variables[g.variable]
	a.ImpulsesAgree, a.ImpulseShift = g.impulses, g.shift
	if !g.whole && !isMap && rtol < s.Rtol && tighter(rtol) < rtol {
		third, err := follow(tighter(rtol))
		if err != nil {
			return nil, err
		}
		if next := compareTraces(a.other, third); next.whole || next.until-start > 1.1*(g.until-start) {
			a.BetterRtol = rtol
		}
	}
	if noisy {
		a.Bias = biasOf(ctx, s, rtol, start, until)
	}
	s.Warn(a.own.warnings...)
	a.Sentence = a.randomSentence(s.Model)
	return &a.Result, nil
}

func (a *audit) randomSentence(m *model.Model) string {
	switch finer := hybrid.Fineness(a.own.rtol) / hybrid.Fineness(a.other.rtol); {
	case m.Generation() >= 0:
		a.second = "a second run with the same draws, rounded otherwise in the last digit,"
	case len(m.Noises) == 0:
		a.second = "a second run with the same draws and another tolerance"
	case finer > 1:
		a.second = fmt.Sprintf("a second run with the same noise and steps %g times as short", finer)
	default:
		a.second = "a second run with the same noise and longer steps, since none can be shorter,"
	}
	sentence := a.curveWords()
	if words := a.impulseWords(); words != "" {
		sentence += " " + words
	}
	if !a.SameVerdict {
		sentence += " " + a.verdictWords()
	}
	const negligible = 1e-3
	switch b := a.Bias; {
	case b == nil:
	case math.Abs(b.Shift)+2*b.Error < negligible:
		sentence += fmt.Sprintf(" Over %d paths, the other step moves no mean at the end by 0.1%% of its standard deviation.", b.Paths)
	default:
		sentence += fmt.Sprintf(" Over %d paths, the other step moves the mean of %s at the end by %s%% ± %s%% of its standard deviation.",
			b.Paths, b.Variable, lab.Digits(100*math.Abs(b.Shift), 2), lab.Digits(100*b.Error, 2))
	}
	return sentence
}

// biasOf returns nil if too few paths reach their end in time, or if no variable has a spread.
func biasOf(ctx context.Context, s *lab.Setting, rtol, start, until float64) *Bias {
	run, starts, steps := s.Dynamics.Flow().NewSolver().Runs[0], s.PathStarts(), 0
	endOf := func(path int, rtol float64) []float64 {
		run.Start(hybrid.Setting{Params: s.Params, Rtol: rtol, Seed: s.Seed, Path: path}, &hybrid.Point{T: start, Mantissa: starts(s.Params, path)}, until)
		for run.Advance() != hybrid.AtEnd {
			if steps+run.Work > biasSteps {
				break
			}
		}
		var end hybrid.Point
		run.Now(&end)
		if steps += run.Work; run.Outcome.Status != hybrid.OK && run.Outcome.Status != hybrid.Stopped {
			return nil
		}
		return end.State()
	}
	ends, shifts := make([][]float64, len(s.Start)), make([][]float64, len(s.Start))
	for path := 0; path < mostPairs && steps <= biasSteps && ctx.Err() == nil; path++ {
		own, other := endOf(path, s.Rtol), endOf(path, rtol)
		for i := 0; i < len(ends) && own != nil && other != nil; i++ {
			ends[i], shifts[i] = append(ends[i], other[i]), append(shifts[i], other[i]-own[i])
		}
	}
	var worst *Bias
	for i := 0; i < len(ends) && len(ends[i]) >= leastPairs; i++ {
		size, spread := meanAndSpread(ends[i])
		shift, scatter := meanAndSpread(shifts[i])
		// A variable that the noise does not reach has only the spread of the solver's error.
		const leastSpread = 1e-6
		if spread > leastSpread*math.Abs(size) && spread < math.Inf(1) && (worst == nil || math.Abs(shift/spread) > math.Abs(worst.Shift)) {
			worst = &Bias{len(ends[i]), s.Variables[i], shift / spread, scatter / spread / math.Sqrt(float64(len(ends[i])))}
		}
	}
	return worst
}

func meanAndSpread(values []float64) (mean, spread float64) {
	for _, v := range values {
		mean += v / float64(len(values))
	}
	for _, v := range values {
		spread += float64((v - mean) * (v - mean))
	}
	return mean, math.Sqrt(spread / float64(len(values)-1))
}

// Package optimize finds the best policy: the values of some parameters and starts at which a measure is least or
// greatest, under constraints. Package seek does the searching. This one poses the question (question.go), checks
// what the answer would hide (neighbours.go), and puts that in words (findings.go).
package optimize

import (
	"context"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/seek"
)

// Name is the verb.
const Name = "optimize"

// The study's limits.
const (
	MostVaried      = 6
	MostConstraints = 12
	mostSamples     = 100_000
)

// The choices of Prefer.
const (
	Less = "less"
	More = "more"
)

// The study's own options.
var (
	Minimize = option.Of[string]{
		Name: "minimize", Link: "minimize", Placeholder: "M", Usual: "the mean of the plotted variable",
		Help: "The measure to make least, such as rate or peak.x + 5*rate.",
	}
	Maximize = option.Of[string]{Name: "maximize", Link: "maximize", Placeholder: "M", Help: "The measure to make greatest, such as gain.Y."}
	Subject  = option.Of[[]string]{
		Name: "subject", Link: "subject", Placeholder: "'M <= c'",
		Help: "A constraint that the best setting must meet, such as peak.x <= 4. It may be repeated.",
	}
	Against = option.Of[string]{
		Name: "against", Link: "against", Placeholder: "M",
		Help: "A second measure, against which the trade-off is traced.",
	}
	Prefer = option.Of[string]{
		Name: "prefer", Link: "prefer", Placeholder: "P", Default: Less, Choices: []string{Less, More},
		Help: "What is wanted of the second measure.",
	}
	Samples = option.Of[int]{
		Name: "samples", Link: "samples", Placeholder: "N", Min: 16, Max: mostSamples,
		Usual: "401 for one parameter, 1681 for two, else 768 for each; a quarter of that for a random model",
		Help:  "How many settings are tried across the ranges, before the best are refined.",
	}
)

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.AllKinds, Long: true, Batched: true, FromODE: measure.FromODE,
		Help:    "Find the parameters or starts that make a measure least or greatest, under constraints.",
		Options: slices.Concat([]option.Any{vary.Option, Minimize, Maximize, Subject, Against, Prefer, Samples}, measure.Options()),
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	const slicePoints = 81
	q, err := questionOf(s)
	if err != nil {
		return nil, err
	}
	search, r := seek.New(ctx, q.problem()), q.blank()
	if err := q.survey(ctx, search, r); err != nil {
		return nil, err
	}
	s.Show(func() lab.Result { return new(*r) })
	optima := search.Optima()
	if len(optima) == 0 {
		r.Status = NoValue
		r.Findings = r.findings()
		return r, search.Err()
	}
	if len(q.varied) > 1 {
		var cuts [][]seek.Sample
		optima, cuts = search.Slices(optima, slicePoints)
		for axis, cut := range cuts {
			r.Slices = append(r.Slices, q.slice(search, axis, cut))
		}
	} else {
		r.Slices = []Slice{q.slice(search, 0, search.Samples)}
	}
	r.noteCut(search, CutOptimum)
	best := q.toUse(search, optima[0])
	r.noteCut(search, CutOptimum)
	if err := q.describe(ctx, search, best, r); err != nil {
		return nil, err
	}
	if r.Status == OK {
		for _, a := range optima[1:] {
			r.Others = append(r.Others, Optimum{q.policy(q.toUse(search, a)), search.Tied(optima[0], a)})
		}
		r.noteCut(search, CutOptimum)
		q.trade(search, best, r)
		r.noteCut(search, CutTradeOff)
		if err := q.checkBest(ctx, search, best, r); err != nil {
			return nil, err
		}
	}
	r.Evaluations, r.Findings = search.Evaluations, r.findings()
	return r, search.Err()
}

func (q *question) trade(search *seek.Search, best seek.Sample, r *Result) {
	if r.TradeOff == nil {
		return
	}
	q.s.Show(func() lab.Result { return new(*r) })
	trade := *r.TradeOff
	for _, a := range search.Front(best) {
		trade.Points = append(trade.Points, Trade{q.policy(a), q.otherSign * a.Other})
	}
	r.TradeOff = &trade
}

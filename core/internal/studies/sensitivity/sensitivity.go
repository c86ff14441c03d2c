// Package sensitivity tells which parameters and starts matter to a measure: at the present setting by
// elasticities (elasticity.go), or over a box by samples (sampled.go). Package influence has the statistics.
package sensitivity

import (
	"context"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// Name is the verb.
const Name = "sensitivity"

// The methods.
const (
	Elasticity = "elasticity"
	PRCC       = "prcc"
	Sobol      = "sobol"
)

// MostVaried is the limit on parameters and starts.
const MostVaried = 64

// usualSpread is in percent. Whole sliders would be a poor default: most reach to 0, where the model is another one.
const usualSpread = 20

// The study's own options.
var (
	Of = option.Of[string]{
		Name: "of", Link: "of", Placeholder: "M", Usual: "the mean of the plotted variable, or its final value in a random model",
		Help: "The measure whose sensitivity is asked for, such as peak.x or R0.",
	}
	Method = option.Of[string]{
		Name: "method", Link: "method", Default: Elasticity, Choices: []string{Elasticity, PRCC, Sobol},
		Help: "Elasticities at the present values, partial rank correlations over a Latin hypercube, or Sobol's shares of the variance.",
	}
	Samples = option.Of[int]{
		Name: "samples", Link: "samples", Placeholder: "N", Default: 1024, Min: 16, Max: mostRuns,
		Help: "How many samples to take. For sobol, each takes two runs and one more for each name that varies.",
	}
	Spread = option.Of[float64]{
		Name: "spread", Link: "spread", Placeholder: "P", Min: 1e-3, Max: 1000, Usual: "20 without vary, else the sliders' ranges",
		Help: "Sample each name that has no range within so many percent of its present value.",
	}
)

// Study declares it.
func Study() lab.Study {
	varied := vary.Option
	varied.Usual = "all parameters"
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.AllKinds, Long: true, Batched: true, FromODE: measure.FromODE,
		Help:    "Tell which parameters matter to a measure: elasticities, partial rank correlations, or Sobol's indices.",
		Options: slices.Concat([]option.Any{varied, Of, Method, Samples, Spread}, measure.Options()),
	}
}

// question is a request with its defaults filled in.
type question struct {
	*lab.Setting
	measure   *measure.Measure
	evaluator *measure.Evaluator
	varied    vary.List
	result    *Result
}

func solve(ctx context.Context, s *lab.Setting) (_ *Result, err error) {
	q := question{Setting: s, result: &Result{Method: Method.In(s.Options)}}
	if q.measure, err = measure.Parse(s, Of.Or(s.Options, usualMeasure(s.Model))); err != nil {
		return nil, err
	}
	if q.evaluator, err = measure.New(s, []*measure.Measure{q.measure}); err != nil {
		return nil, err
	}
	if q.varied, err = variedIn(s); err != nil {
		return nil, err
	}
	q.result.Of = q.measure.Text
	if q.result.Method == Elasticity {
		return q.result, q.differentiate(ctx)
	}
	return q.result, q.sample(ctx)
}

func usualMeasure(m *model.Model) string {
	if m.Kinds()&model.Random != 0 {
		return "final." + lab.DefaultsOf(m).Plot
	}
	return "mean." + lab.DefaultsOf(m).Plot
}

func variedIn(s *lab.Setting) (vary.List, error) {
	list, err := vary.In(s)
	if err != nil {
		return nil, err
	}
	if len(list) == 0 {
		for i, p := range s.Model.Parameters {
			list = append(list, vary.Entry{Name: p.Name, Index: i, Value: s.Params[i], From: p.Min, To: p.Max})
		}
	}
	if len(list) == 0 {
		return nil, lab.BadInput("The model has no parameters. Name start values to vary, such as %s(0).", s.Variables[0])
	}
	return list, lab.Within(float64(len(list)), MostVaried, "parameters and starts", "Name fewer to vary.")
}

// giveUp says why there are no indices.
func (q question) giveUp(kind, sentence string) {
	q.result.Lacking = sentence
	q.Warn(kind + ": " + sentence)
}

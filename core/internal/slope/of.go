package slope

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
)

// Method says how a derivative was found.
type Method string

// The methods. Exact derivatives have only the solver's error.
const (
	Exact       Method = "exact"
	Differences Method = "differences"
	None        Method = "none"
)

// Slope is one derivative of a measure.
type Slope struct {
	// Value is NaN if the Method is None. Error estimates that of Differences.
	Value, Error float64
	Method       Method
	// Reason says in sentences why it is not exact.
	Reason string
}

func noSlope(reason string) Slope {
	return Slope{Value: math.NaN(), Error: math.NaN(), Method: None, Reason: reason}
}

// Gradient is a measure with its derivatives.
type Gradient struct {
	Value float64
	// Gap says why the measure has no value, as the evaluator does, or is empty.
	Gap    string
	Slopes []Slope
}

// reading is a word with its exact derivatives. One whose doubt is not empty means nothing.
type reading struct {
	value  float64
	slopes []float64
	doubts []string
}

// inquiry is one call of Of.
type inquiry struct {
	setting *lab.Setting
	by      []By
	c       Case
	// regime, period and rate are those of the long run, if the measure has a word of it.
	regime       string
	period, rate float64
}

// Of returns the derivatives of a measure. The setting's options say when the run begins and ends, so the
// case's From plays no part, and its usual Rtol is that for orbits. The error is that of measure.Evaluate.
//
// Exact derivatives follow one run, for each word. Differences take 6 evaluations for each of by, or up
// to 18 where the first step fails its check.
func Of(ctx context.Context, s *lab.Setting, m *measure.Measure, by []By, c Case) (*Gradient, error) {
	if len(s.Model.Noises) > 0 {
		c.Rtol = cmp.Or(c.Rtol, s.Rtol)
	}
	c.Rtol = cmp.Or(c.Rtol, s.ExactProblem(c.Params).Rtol)
	q := &inquiry{setting: s, by: by, c: c}
	measures := []*measure.Measure{m}
	for _, w := range m.Words {
		measures = append(measures, w.Measure())
	}
	if m.InLongRun() {
		for _, kind := range []measure.Kind{measure.Period, measure.Rate} {
			measures = append(measures, measure.Word{Kind: kind, Of: none, Text: string(kind)}.Measure())
		}
	}
	outcomes, err := q.evaluate(ctx, measures, c)
	if err != nil {
		return nil, err
	}
	centre := outcomes[0]
	g := &Gradient{Value: centre.Values[0], Gap: centre.Gap(0)}
	if g.Gap != "" {
		g.Slopes = slices.Repeat([]Slope{noSlope("The measure has no value: " + g.Gap + ".")}, len(by))
	}
	if g.Gap != "" || len(by) == 0 {
		return g, nil
	}
	words := centre.Values[1:]
	if q.regime = centre.Fate.Regime; m.InLongRun() {
		q.period, q.rate = words[len(m.Words)], words[len(m.Words)+1]
	}
	g.Slopes = q.exactly(ctx, m, words)
	return g, q.difference(ctx, m, g)
}

func (q *inquiry) evaluate(ctx context.Context, measures []*measure.Measure, cases ...Case) ([]measure.Outcome, error) {
	e, err := measure.New(q.setting, measures)
	if err != nil {
		return nil, err
	}
	var varied uint64
	for _, b := range q.by {
		if b.Start {
			varied |= 1 << b.Index
		}
	}
	var settings []measure.Case
	for _, c := range cases {
		settings = append(settings, measure.Case{Params: c.Params, Start: c.Start, Set: varied})
	}
	e.Rtol = q.c.Rtol
	return e.Evaluate(ctx, settings)
}

// exactly applies the chain rule to the words, whose values are given. Each slope is Exact or None.
func (q *inquiry) exactly(ctx context.Context, m *measure.Measure, words []float64) []Slope {
	var readings []reading
	doubts := make([]string, len(q.by))
	for k, w := range m.Words {
		readings = append(readings, q.read(ctx, w, words[k]))
		for j, doubt := range readings[k].doubts {
			doubts[j] = cmp.Or(doubts[j], doubt)
		}
	}
	var g expr.Graph
	chain := func(formula *expr.Node) []float64 {
		nodes := byParameters(&g, formula, q.by)
		for k := range readings {
			nodes = append(nodes, g.Gated()(g.Partial(g.Leaf(expr.Var, k))(formula)))
		}
		partials := kernel.Evaluate(nodes, 0, words, q.c.Params)
		for k, r := range readings {
			for j, slope := range r.slopes {
				partials[j] += product(partials[len(q.by)+k], slope)
			}
		}
		return partials[:len(q.by)]
	}
	value := g.Rewrite(nil)(m.Value)
	for _, border := range expr.Borders(value) {
		met := kernel.Evaluate([]*expr.Node{border.Met()}, 0, words, q.c.Params)[0] != 0
		for j, slope := range chain(border.Gap()) {
			if met && slope != 0 {
				doubts[j] = cmp.Or(doubts[j], "The measure's own formula is at a corner or a jump.")
			}
		}
	}
	sums := chain(value)
	slopes := make([]Slope, len(q.by))
	for j, sum := range sums {
		if lab.NotFinite(sum) {
			doubts[j] = cmp.Or(doubts[j], "The formulas give no finite derivative.")
		}
		if slopes[j] = (Slope{Value: sum, Method: Exact}); doubts[j] != "" {
			slopes[j] = noSlope(doubts[j])
		}
	}
	return slopes
}

// read finds the derivatives of a word whose value is known.
func (q *inquiry) read(ctx context.Context, w measure.Word, value float64) reading {
	m := q.setting.Model
	switch {
	case whyInexact(m) != "":
		return q.level(whyInexact(m))
	case w.Kind == measure.Multiplier, w.Kind == measure.Lyapunov:
		return q.level("The word " + w.Text + " has no exact derivative.")
	case w.Kind == measure.Order:
		return q.level("")
	case len(m.Variables) >= mostVariables:
		return q.level("The model has too many variables for exact derivatives.")
	case w.Kind.OverRun():
		return q.overRun(ctx, w, value)
	}
	return q.inLongRun(ctx, w, value)
}

// mostVariables is the size of a set of them. A word may need one for its integral.
const mostVariables = 64

// level returns slopes of 0, all with one doubt or with none.
func (q *inquiry) level(doubt string) reading {
	return reading{slopes: make([]float64, len(q.by)), doubts: slices.Repeat([]string{doubt}, len(q.by))}
}

// doubtAll adds a doubt to the slopes that have none.
func (r *reading) doubtAll(doubt string) {
	for j := range r.doubts {
		r.doubts[j] = cmp.Or(r.doubts[j], doubt)
	}
}

func (q *inquiry) isMap() bool { return q.setting.Model.Kinds()&model.Map != 0 }

// extremeVariant has the integral of a named quantity, which makes the run stop at its corners.
func (q *inquiry) extremeVariant(output int) variant {
	if output < len(q.setting.Model.Variables) || q.isMap() {
		return plain
	}
	return variant{integral: output, maxima: none}
}

// agreeShare is how far the run with derivatives may be from the evaluator's, for its slopes to be that value's.
const agreeShare = 1e-6

func (q *inquiry) agrees(a, b, size float64) bool {
	return math.Abs(a-b) <= max(agreeShare, errorReach*q.c.Rtol)*size
}

// errorReach is how many tolerances the error of a run may add up to.
const errorReach = 1e3

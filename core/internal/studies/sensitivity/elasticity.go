package sensitivity

import (
	"context"
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/influence"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/measure"
	"saltus/core/internal/slope"
)

// seeds is how many sets of paths a random model's derivatives are the mean of. Their scatter gives the error.
const seeds = 8

func (q question) differentiate(ctx context.Context) error {
	r := q.result
	if slices.ContainsFunc(q.varied, func(e vary.Entry) bool { return e.Typed }) {
		q.Warn("option: Elasticities are taken at the present values, so ranges count only for prcc and sobol.")
	}
	gradient, doubt, err := q.gradient(ctx)
	if err != nil {
		return err
	}
	value := gradient.Value
	switch {
	case gradient.Gap != "":
		value = math.NaN()
		q.giveUp("gaps", fmt.Sprintf("At the present values, %s has no value: %s.", r.Of, gradient.Gap))
	case value == 0 || doubt >= math.Abs(value)/2:
		q.Warn(fmt.Sprintf("zero: At the present values, %s %s, so it has no relative change and no elasticities. The derivatives still tell how it changes.",
			r.Of, zeroInWords(value, doubt)))
		value = math.NaN()
	}
	r.Value = new(lab.Number(gradient.Value))
	for j, e := range q.varied {
		p := Parameter{Name: e.Name, Value: e.Value, Local: &Local{Elasticity: nan(), Derivative: nan(), Error: nan()}}
		if gradient.Gap == "" {
			p.fill(gradient.Slopes[j], value)
		}
		r.Parameters = append(r.Parameters, p)
	}
	q.passOnNotes()
	return nil
}

func nan() lab.Number { return lab.Number(math.NaN()) }

func zeroInWords(value, doubt float64) string {
	if value == 0 {
		return "is 0"
	}
	return fmt.Sprintf("is %s but uncertain by %s", lab.Digits(value, 2), lab.Digits(doubt, 2))
}

// fill needs a measure that is NaN in place of 0.
func (p *Parameter) fill(s slope.Slope, measured float64) {
	// Adding 0 takes the sign off a zero.
	p.Elasticity, p.Derivative = lab.Number(float64(p.Value/measured*s.Value)+0), lab.Number(s.Value+0)
	p.Exact, p.Error, p.Note = s.Method == slope.Exact, lab.Number(math.Abs(p.Value/measured*s.Error)), s.Reason
	switch {
	case lab.NotFinite(float64(p.Elasticity)):
		p.Elasticity, p.Error = nan(), nan()
	case p.Value == 0 && math.Abs(s.Value) > s.Error:
		p.Note = "A percentage of 0 is no change, so the elasticity is 0 although the derivative is not."
	}
}

// gradient also says how uncertain the measure is, since one that cannot be told from 0 must not be divided by.
func (q question) gradient(ctx context.Context) (_ *slope.Gradient, doubt float64, err error) {
	var by []slope.By
	for _, e := range q.varied {
		by = append(by, slope.By{Start: e.Start, Index: e.Index})
	}
	own := q.varied.Case(q.Setting, q.varied.Values())
	of := func() (*slope.Gradient, error) {
		return slope.Of(ctx, q.Setting, q.measure, by, slope.Case{Params: own.Params, Start: own.Start})
	}
	if q.random() {
		return q.overSeeds(of)
	}
	gradient, err := of()
	if err != nil {
		return nil, 0, err
	}
	outcomes, err := q.evaluate(ctx, []measure.Case{own}, q.Seed, q.Rtol)
	if err != nil {
		return nil, 0, err
	}
	q.Warn(outcomes[0].warnings...)
	others, err := q.again(ctx, []measure.Case{own})
	if err != nil {
		return nil, 0, err
	}
	return gradient, max(math.Abs(outcomes[0].value-gradient.Value), math.Abs(others[0]-gradient.Value)), nil
}

func (q question) overSeeds(of func() (*slope.Gradient, error)) (mean *slope.Gradient, doubt float64, err error) {
	defer func(seed int) { q.Seed = seed }(q.Seed)
	values, slopes := []float64{}, make([][]float64, len(q.varied))
	for range seeds {
		if mean, err = of(); err != nil || mean.Gap != "" {
			return mean, 0, err
		}
		values = append(values, mean.Value)
		for j, s := range mean.Slopes {
			slopes[j] = append(slopes[j], s.Value)
		}
		q.Seed++
	}
	for j := range slopes {
		e, s := influence.Mean(slopes[j]), &mean.Slopes[j]
		s.Value, s.Error = e.Value, e.High-e.Value
	}
	e := influence.Mean(values)
	mean.Value = e.Value
	return mean, 2 * (e.High - e.Value), nil
}

// passOnNotes makes one warning of the notes that are the same.
func (q question) passOnNotes() {
	for _, p := range q.result.Parameters {
		var names []string
		for _, other := range q.result.Parameters {
			if other.Note == p.Note {
				names = append(names, other.Name)
			}
		}
		if p.Note != "" {
			q.Warn("derivative: For " + listed(names) + ": " + p.Note)
		}
	}
}

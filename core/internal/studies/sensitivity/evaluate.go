package sensitivity

import (
	"context"
	"strings"
	"sync"

	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/measure"
)

// outcome is the measure in one case. It is NaN if gap has a reason.
type outcome struct {
	value    float64
	gap      string
	warnings []string
}

// evaluate solves cases as one batch, which all cores or the page's workers share.
func (q question) evaluate(ctx context.Context, cases []measure.Case, seed int, rtol float64) ([]outcome, error) {
	alone := *q.Setting
	alone.Options, alone.Seed, alone.Rtol = alone.Options.With(lab.Workers.Is(1)), seed, rtol
	var idle sync.Pool
	solve := func(ctx context.Context, from, to int) (answers []lab.Answer, err error) {
		e, _ := idle.Get().(*measure.Evaluator)
		if e == nil {
			if e, err = measure.New(&alone, []*measure.Measure{q.measure}); err != nil {
				return nil, err
			}
		}
		defer idle.Put(e)
		outcomes, err := e.Evaluate(ctx, cases[from:to])
		if err != nil {
			return nil, err
		}
		for _, o := range outcomes {
			answers = append(answers, lab.Answer{Numbers: o.Values, Text: strings.Join(append([]string{o.Gap(0)}, o.Warnings...), "\n")})
		}
		return answers, nil
	}
	answers, err := q.SolveBatch(ctx, lab.Batch{Tasks: len(cases), Grain: kernel.Lanes, Solve: solve})
	outcomes := make([]outcome, len(answers))
	for i, a := range answers {
		lines := strings.Split(a.Text, "\n")
		outcomes[i] = outcome{a.Numbers[0], lines[0], lines[1:]}
	}
	return outcomes, err
}

package measure

import (
	"context"
	"slices"
	"strings"
	"sync"

	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
)

// helpers are evaluators of one core each, which are at no task at present.
type helpers struct {
	sync.Mutex
	idle []*Evaluator
}

// evaluateShared makes a batch of the cases, so that the page's workers can divide them too.
func (e *Evaluator) evaluateShared(ctx context.Context, cases []Case) ([]Outcome, error) {
	answers, err := e.s.SolveBatch(ctx, lab.Batch{Tasks: len(cases), Grain: kernel.Lanes, Solve: func(ctx context.Context, from, to int) ([]lab.Answer, error) {
		helper, err := e.takeHelper()
		if err != nil {
			return nil, err
		}
		defer e.release(helper)
		outcomes, err := helper.evaluateHere(ctx, cases[from:to])
		answers := make([]lab.Answer, len(outcomes))
		for i := range outcomes {
			answers[i] = outcomes[i].packed()
		}
		return answers, err
	}})
	var outcomes []Outcome
	for _, answer := range answers {
		outcomes = append(outcomes, unpacked(answer))
	}
	return outcomes, err
}

func (e *Evaluator) takeHelper() (helper *Evaluator, err error) {
	e.helpers.Lock()
	defer e.helpers.Unlock()
	if last := len(e.helpers.idle) - 1; last >= 0 {
		helper, e.helpers.idle = e.helpers.idle[last], e.helpers.idle[:last]
	} else {
		alone := *e.s
		alone.Options = alone.Options.With(lab.Workers.Is(1))
		if helper, err = New(&alone, e.measures); err != nil {
			return nil, err
		}
	}
	helper.WithFate, helper.Rtol, helper.Done = e.WithFate, e.Rtol, e.Done
	return helper, nil
}

func (e *Evaluator) release(helper *Evaluator) {
	e.helpers.Lock()
	defer e.helpers.Unlock()
	e.helpers.idle = append(e.helpers.idle, helper)
}

// between parts the texts of an answer.
const between = "\x00"

func (o *Outcome) packed() lab.Answer {
	head := []float64{float64(o.Fate.Order), real(o.Fate.Multiplier), imag(o.Fate.Multiplier), float64(len(o.Gaps)), float64(o.Effort)}
	texts := slices.Concat([]string{o.Fate.Regime, o.Fate.Description}, o.Gaps, o.Warnings)
	return lab.Answer{Numbers: append(head, o.Values...), Text: strings.Join(texts, between)}
}

func unpacked(a lab.Answer) Outcome {
	head, texts := a.Numbers[:5], strings.Split(a.Text, between)
	gaps := int(head[3])
	return Outcome{
		Values: a.Numbers[5:], Effort: int(head[4]), Fate: Fate{texts[0], int(head[0]), texts[1], complex(head[1], head[2])},
		Gaps: append([]string(nil), texts[2:2+gaps]...), Warnings: append([]string(nil), texts[2+gaps:]...),
	}
}

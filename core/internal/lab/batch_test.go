package lab

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"saltus/core/internal/option"
)

func squares(_ context.Context, from, to int) (answers []Answer, err error) {
	for i := from; i < to; i++ {
		answers = append(answers, Answer{Numbers: []float64{float64(i * i)}})
	}
	return answers, nil
}

func withWorkers(count int) *Setting {
	return &Setting{Options: option.Values{}.With(Workers.Is(count))}
}

func TestBatchesKeepTheirOrderAndAddUpTheirProgress(t *testing.T) {
	for _, workers := range []int{1, 3} {
		s := withWorkers(workers)
		var shares []int
		s.Request.Progress = func(done, total int) { shares = append(shares, 100*done/total) }
		for _, stage := range []float64{0.25, 1} {
			s.Stage(stage)
			answers, err := s.SolveBatch(t.Context(), Batch{Tasks: 101, Grain: 4, Solve: func(ctx context.Context, from, to int) ([]Answer, error) {
				inner, err := s.SolveBatch(ctx, Batch{Tasks: to, Solve: squares})
				return inner[from:], err
			}})
			if err != nil || len(answers) != 101 || shares[len(shares)-1] != int(100*stage) {
				t.Fatalf("%d answers, progress %v, error %v", len(answers), shares, err)
			}
			for i, answer := range answers {
				if answer.Numbers[0] != float64(i*i) {
					t.Errorf("answer %d is %v", i, answer)
				}
			}
		}
		if !slices.IsSorted(shares) {
			t.Errorf("the progress goes back: %v", shares)
		}
	}
}

func TestABatchEndsWithItsEarliestErrorOrItsContext(t *testing.T) {
	failing := Batch{Tasks: 100, Solve: func(ctx context.Context, from, to int) ([]Answer, error) {
		if to > 40 {
			return nil, fmt.Errorf("task %d", max(from, 40))
		}
		return squares(ctx, from, to)
	}}
	if _, err := withWorkers(4).SolveBatch(t.Context(), failing); fmt.Sprint(err) != "task 40" {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := withWorkers(4).SolveBatch(ctx, failing); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

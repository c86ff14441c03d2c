package study

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"

	"saltus/core/internal/lab"
)

func TestARequestsStepsAreBounded(t *testing.T) {
	for _, name := range []string{"sweep", "chart", "basins", "verdict", "map", "orbit", "branch", "lyapunov"} {
		_, err := studies().SolveWithin(t.Context(), lab.RequestOf(Request{Study: name, Model: "dai2012", Exhaustive: true}), 300)
		if _, bad := errors.AsType[*InputError](err); !bad || !strings.Contains(err.Error(), "limit of 300 steps") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// fuse is a context that is cancelled once it has been looked at often enough.
type fuse struct {
	context.Context
	looks atomic.Int64
}

func (f *fuse) Err() error {
	if f.looks.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestLongStudiesCanBeCancelledMidway(t *testing.T) {
	long, many := 5e6, 2_000_000
	for _, r := range []Request{
		{Study: "run", Until: &long},
		{Study: "accuracy", Until: &long},
		{Study: "spectrum", Skip: &long},
		{Study: "verdict", Transient: &many, Exhaustive: true},
		{Study: "lyapunov", Transient: &many, Exhaustive: true},
		{Study: "sweep", Transient: &many, Exhaustive: true},
		{Study: "chart", Points: new(1000)},
		{Study: "basins", Points: new(1000)},
		{Study: "map", Points: new(lab.MaxColumns), Order: new(12)},
		{Study: "orbit", Order: new(16)},
		{Study: "branch", Points: new(lab.MaxColumns)},
	} {
		r.Model = "dai2012"
		ctx := &fuse{Context: t.Context()}
		ctx.looks.Store(40)
		if _, err := Solve(ctx, r); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", r.Study, err)
		}
	}
}

func TestAPaceMustBeSteadyAndHopelessToEndARun(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		until  float64
		status string
	}{
		"a burst, then quiet":     {"x' = -x; every 1e-6 until 0.1: x -> x + 1; x(0) = 0", 1000, "ok"},
		"ever longer flights":     {"x' = 1; w' = 0; when x rises to w: x -> 0, w -> 1.001w; x(0) = 0; w(0) = 1", 1e12, "ok"},
		"a blow-up under a clock": {"x' = x^2; every 0.1: x -> x; x(0) = 1", 1e99, "blowup"},
	} {
		result, err := Solve(t.Context(), Request{Study: "run", Source: c.source, Until: &c.until})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if run := result.(*Run); run.Status != c.status {
			t.Errorf("%s: %s", name, run.Message)
		}
	}
}

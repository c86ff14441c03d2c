package paths_test

import (
	"math"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/studies/run"
)

func TestPeakLiesBetweenSamples(t *testing.T) {
	found, err := lab.Solve[*run.Result](t.Context(), catalog.Studies(), lab.Request{Study: "run", Source: "x' = 1 - t - x; x(0) = 0"}.With(course.Until.Is(3), course.WithPath.Is(true)))
	if err != nil {
		t.Fatal(err)
	}
	// x = 2 − t − 2 exp(−t) peaks at t = ln 2. The table shows four digits.
	if got, want := paths.Peak(found, "x"), 1-math.Ln2; math.Abs(got-want) > 1e-5 {
		t.Errorf("the peak is %v, want %v", got, want)
	}
}

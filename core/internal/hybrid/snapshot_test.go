package hybrid_test

import (
	"math"
	"slices"
	"testing"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lang"
)

// follow advances a run to its end. It returns the impulses that fire, and calls paused with the
// number of those before each pause.
func follow(run *hybrid.Run, paused func(pause hybrid.Pause, before int)) (fired []int, end hybrid.Point) {
	for pause := run.Advance(); pause != hybrid.AtEnd; pause = run.Advance() {
		paused(pause, len(fired))
		for i := 0; pause == hybrid.AtInstant && i < len(run.Instant.Firings); i++ {
			fired = append(fired, run.Instant.Firings[i].Impulse)
		}
	}
	run.Now(&end)
	return fired, end
}

func TestARunResumedAtAnyPauseFollowsTheUnbrokenOne(t *testing.T) {
	const until, start = 12, "; x(0) = 0.5; y(0) = 0.5"
	setting, checkpoints := hybrid.Setting{Rtol: 1e-11}, 0
	for name, source := range map[string]string{
		"thresholds and clocks": "x' = 1 + y; y' = -y; when x rises to 1: x -> 0; every 0.7: y -> y + 1; at 2.1, 5: y -> y/2",
		"long flights":          "x' = 30*y; y' = -30*x; every 5: x -> x + 1",
		"sliding":               "x' = y; y' = -x - 0.4*sign(y) + cos(0.8*t); every 5: y -> y + 1",
		"stiffness":             "x' = -1e5*(x - y); y' = cos(t); every 5: y -> y + 1",
		"a density past 1e-308": "x' = 1; y' = -200*y; when x rises to 4: x -> 0, y -> 2*y",
	} {
		m, err := lang.Parse(source + start)
		if err != nil {
			t.Fatal(err)
		}
		runs := hybrid.Compile(m, hybrid.Options{}).NewSolver().Runs
		var snapshots []hybrid.Snapshot
		var passed []int
		runs[0].Start(setting, &hybrid.Point{Mantissa: []float64{0.5, 0.5}}, until)
		fired, want := follow(runs[0], func(pause hybrid.Pause, before int) {
			snapshot := runs[0].Instant.Snapshot()
			if pause == hybrid.AtCheckpoint {
				snapshot = runs[0].Snapshot()
				checkpoints++
			}
			snapshots, passed = append(snapshots, snapshot), append(passed, before)
		})
		if len(fired) == 0 || want.T != until {
			t.Fatalf("%s: %v after the impulses %v", name, runs[0].Outcome, fired)
		}
		for k := range snapshots {
			runs[1].Resume(setting, &snapshots[k], until)
			rest, got := follow(runs[1], func(hybrid.Pause, int) {})
			gap := max(math.Abs(got.Value(0)-want.Value(0)), math.Abs(got.Log(1)-want.Log(1)))
			if !slices.Equal(rest, fired[passed[k]:]) || got.T != until || !(gap < 1e-7) {
				t.Fatalf("%s from t = %v: %v to %v, want %v to %v", name, snapshots[k].T, rest, got, fired[passed[k]:], want)
			}
		}
	}
	if checkpoints == 0 {
		t.Error("no snapshot was taken between instants")
	}
}

package run_test

import (
	"bytes"
	"encoding/json"
	"math"
	"runtime"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/studies/run"
)

func solvedAs(t *testing.T, compact bool, source string, until float64, path bool) *run.Result {
	t.Helper()
	r := lab.Request{Study: run.Name, Source: source, Compact: compact}.With(course.Until.Is(until), course.WithPath.Is(path))
	result, err := lab.Solve[*run.Result](t.Context(), catalog.Studies(), r)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestStreamedJSONIsThatOfTheListedRun(t *testing.T) {
	for source, until := range map[string]float64{
		"x' = -x; x(0) = 1": 1,
		"x' = -x; y' = 1; x(0) = 1; y(0) = 0; every 1: x -> x + 1":               9000,
		"x' = 1; x(0) = 0; every 0.7: x -> x; when x rises to 2 after 1: x -> 0": 10,
		"x(n+1) = 3.7*x*(1 - x); x(0) = 0.2; every 3: x -> x/2":                  20,
		"x' = -x(t - 1); x(0) = 1; root = sqrt(x); when x falls to -0.2: x -> 1": 5,
	} {
		for _, path := range []bool{false, true} {
			var got, want bytes.Buffer
			if err := json.NewEncoder(&want).Encode(solvedAs(t, false, source, until, path)); err != nil {
				t.Fatal(err)
			}
			if err := run.WriteJSON(&got, solvedAs(t, true, source, until, path)); err != nil || !bytes.Equal(got.Bytes(), want.Bytes()) {
				t.Errorf("%s, path %v: got %.300s and %v, want %.300s", source, path, got.Bytes(), err, want.Bytes())
			}
		}
	}
}

// The path of this run is thinned, and holds its events.
func TestALongRunKeepsEveryEventInLittleMoreRoomThanItsNumbers(t *testing.T) {
	const count, source = 100_000, "x' = 1; x(0) = 0; every 1: x -> x - 0.5"
	for _, path := range []bool{false, true} {
		var before, after runtime.MemStats
		solvedAs(t, true, source, 1000, path)
		runtime.ReadMemStats(&before)
		r := solvedAs(t, true, source, count, path)
		runtime.ReadMemStats(&after)
		numbers := 3 * count
		if path {
			// Up to 400,000 samples of the flow, both sides of each jump, and its index.
			numbers = 2*(400_000+2*count) + count
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > uint64(1.6*8*float64(numbers)) {
			t.Errorf("path %v: %d bytes were allocated for %d numbers", path, used, numbers)
		}
		if run.Count(r) != count {
			t.Errorf("path %v: got %d events", path, run.Count(r))
		}
		for i, e := range run.Each(r) {
			if n := float64(i + 1); e.T != n || math.Abs(e.Before[0]-(n+1)/2) > 1e-5 || math.Abs(e.After[0]-n/2) > 1e-5 {
				t.Fatalf("path %v: event %d is %v", path, i, e)
			}
		}
	}
}

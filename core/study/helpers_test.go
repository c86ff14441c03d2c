package study_test

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"saltus/core/study"
)

func solve[R study.Result](t testing.TB, r study.Request) R {
	t.Helper()
	result, err := study.Solve(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(result); err != nil {
		t.Fatal(err)
	}
	return result.(R)
}

func run(t testing.TB, source string, until float64) *study.Run {
	t.Helper()
	return solve[*study.Run](t, study.Request{Study: "run", Source: source, Until: &until, Rtol: new(1e-11)})
}

// column returns what a request settles on, through a sweep over a single value.
func column(t testing.TB, r study.Request, param string, value float64) study.Column {
	t.Helper()
	r.Study, r.Param, r.Values = "sweep", param, []float64{value}
	return solve[*study.Sweep](t, r).Columns[0]
}

type tolerance struct{ Rel, Abs float64 }

func (tol tolerance) check(t testing.TB, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tol.Abs+tol.Rel*math.Abs(want)) {
		t.Errorf("%s: got %.14g, want %.14g", what, got, want)
	}
}

func (tol tolerance) checkAll(t testing.TB, what string, got, want []float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
	for i := range want {
		tol.check(t, what, got[i], want[i])
	}
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func contains(t testing.TB, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("%q lacks %q", text, part)
	}
}

func timesOf(events []study.Event) []float64 {
	times := []float64{}
	for _, event := range events {
		times = append(times, event.T)
	}
	return times
}

func decode[T any](t testing.TB, data []byte) (value T) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func reference[T any](t testing.TB, name string) []T {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return decode[[]T](t, data)
}

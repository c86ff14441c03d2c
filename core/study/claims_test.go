package study_test

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/paper"
	"saltus/core/study"
)

type printedCase struct {
	paperCase
	Printed json.RawMessage
	Verdict string
}

// notComputed are the parts of the reference's values that repeat the question, or have no tolerance.
var notComputed = []string{"parameter", "standard_error_per_impulse", "mean_flight_time"}

func TestEveryPrintedCaseIsAClaim(t *testing.T) {
	cases := slices.DeleteFunc(reference[printedCase](t, "papers.json"), func(c printedCase) bool { return string(c.Printed) == "null" })
	equal(t, "claims", len(solve[*study.Check](t, study.Request{Study: "claims"}).Claims), len(cases))
	for _, c := range cases {
		t.Run(c.ID, func(t *testing.T) {
			t.Parallel()
			got := solve[*study.Check](t, study.Request{Study: "check", Model: c.Model, Claims: []string{c.ID}}).Claims[0]
			want := decode[any](t, c.Value)
			if fields, ok := want.(map[string]any); ok {
				for _, name := range notComputed {
					delete(fields, name)
				}
				if kind, ok := fields["type"].(string); ok {
					fields["type"], _, _ = strings.Cut(kind, ",")
				}
				if strings.HasSuffix(c.ID, "trend") {
					delete(fields, "at")
				}
			}
			tol := paper.Tolerance{Rel: c.Tolerance.Rel, Abs: c.Tolerance.Abs}
			if c.Kind == "lyapunov" {
				tol.Of = map[string]float64{"per_impulse": c.Tolerance.PerImpulse, "per_time": c.Tolerance.PerTime}
			}
			if !tol.Matches(got.Computed, want) || !got.Pass {
				t.Errorf("computed %v (pass: %v), want %v", got.Computed, got.Pass, want)
			}
			equal(t, "printed", reflect.DeepEqual(decode[any](t, got.Printed), decode[any](t, c.Printed)), true)
			equal(t, "agrees", got.Agrees, c.Verdict != "differs")
			equal(t, "names a likely cause", strings.Contains(strings.ToLower(got.Cause), "likely"), !got.Agrees)
		})
	}
}

func TestToleranceRejectsWhatDiffers(t *testing.T) {
	tol := paper.Tolerance{Rel: 1e-3, Of: map[string]float64{"loose": 1}}
	want := decode[any](t, []byte(`{"v": [1, 2], "loose": 5, "ok": true, "none": null}`))
	for text, matches := range map[string]bool{
		`{"v": [1, 2.001], "loose": 5.5, "ok": true, "extra": 1}`: true,
		`{"v": [1, 2.01], "loose": 5, "ok": true}`:                false,
		`{"v": [1], "loose": 5, "ok": true}`:                      false,
		`{"v": [1, 2], "loose": 7, "ok": true}`:                   false,
		`{"v": [1, 2], "loose": 5, "ok": false}`:                  false,
		`{"v": [1, 2], "ok": true}`:                               false,
		`{"v": [1, 2], "loose": 5, "ok": true, "none": 0}`:        false,
		`null`: false,
	} {
		equal(t, text, tol.Matches(decode[any](t, []byte(text)), want), matches)
	}
}

package worker_test

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/catalog/first"
	"saltus/core/internal/lab"
	"saltus/core/internal/worker"
)

const decay = `"source": "x' = -x; y' = 1; x(0) = 1; y(0) = 0; every 1: x -> 2*x"`

func ask(t *testing.T, w *worker.Worker, operation, question string, attached []byte) worker.Message {
	t.Helper()
	answer, err := w.Respond(operation, worker.Message{JSON: []byte(question), Bytes: attached})
	if err != nil {
		t.Fatalf("%s: %v", operation, err)
	}
	return answer
}

// finish advances a study in the shortest slices, and returns its result.
func finish(t *testing.T, w *worker.Worker, fields string) []byte {
	t.Helper()
	for {
		if answer := ask(t, w, "advance", `{"slice": 1, `+fields+`}`, nil); string(answer.JSON) == "1" {
			return answer.Bytes
		}
	}
}

func TestAViewsOptionsStandBesideTheCommonKeys(t *testing.T) {
	w := worker.New(catalog.Studies(), catalog.Views(), nil)
	const spec = `"view": "series", "width": 400, "height": 300, "ratio": 1, "request": {` + decay + `, "until": 2}`
	if answer := ask(t, w, "draw", `{`+spec+`, "curves": ["y"], "svg": true}`, nil); !bytes.Contains(answer.JSON, []byte(`"shown":["y"]`)) || !bytes.Contains(answer.Bytes, []byte("<svg")) {
		t.Errorf("got %s and %.40q", answer.JSON, answer.Bytes)
	}
	_, err := w.Respond("draw", worker.Message{JSON: []byte(`{` + spec + `, "curves": 3}`)})
	if err == nil || !strings.Contains(err.Error(), "curves") {
		t.Errorf("a number for the curves gives %v", err)
	}
}

func TestAResultIsJSONIfNoViewShowsItOrOnRequest(t *testing.T) {
	w := worker.New(catalog.Studies(), catalog.Views(), nil)
	for fields, want := range map[string]bool{
		`"request": {"study": "verdict", ` + decay + `}`:               false,
		`"request": {"study": "verdict", ` + decay + `}, "json": true`: true,
		`"request": {"study": "accuracy", ` + decay + `}`:              true,
	} {
		if result := finish(t, w, fields); len(result) == 0 || json.Valid(result) != want {
			t.Errorf("%s gives %.40q", fields, result)
		}
	}
}

func TestAPartialWorkerSaysWhatIsBeyondIt(t *testing.T) {
	w := worker.New(first.Studies(), first.Views(), nil)
	const spec = `"width": 400, "height": 300, "ratio": 1, "request": {` + decay + `}`
	ask(t, w, "draw", `{"view": "phase", `+spec+`}`, nil)
	for operation, question := range map[string]string{
		"draw": `{"view": "diagram", ` + spec + `}`, "hold": `{"study": "verdict"}`, "solve": `{"study": "sweep", ` + decay + `}`,
	} {
		if _, err := w.Respond(operation, worker.Message{JSON: []byte(question)}); err == nil || !worker.FailureOf(err).Beyond {
			t.Errorf("%s gives %v", operation, err)
		}
	}
}

func TestALongStudyArrivesPieceByPiece(t *testing.T) {
	solve := func(ctx context.Context, s *lab.Setting) (*powers, error) {
		s.Show(func() lab.Result { return &powers{Values: []float64{1, 1}} })
		// With a slice of no time, the study rests here.
		return &powers{Values: []float64{2, 4}}, ctx.Err()
	}
	studies, views := withTrial()
	studies.Studies[len(studies.Studies)-1].Method = lab.MethodOf(solve, nil)
	w := worker.New(studies, views, nil)
	var seen []string
	for done := false; !done; {
		answer := ask(t, w, "advance", `{"slice": -1, "request": {"study": "powers", "model": "baek2012"}}`, nil)
		if done = string(answer.JSON) == "1"; answer.Bytes != nil {
			ask(t, w, "hold", `{"study": "powers"}`, answer.Bytes)
			data := ask(t, w, "file", `{"view": "ladder", "request": {"model": "baek2012"}, "studies": {"powers": true}, "format": "csv"}`, nil)
			seen = append(seen, strings.Fields(string(data.Bytes))[2])
		}
	}
	if !slices.Equal(seen, []string{"1", "4"}) {
		t.Errorf("the page would draw %q", seen)
	}
}

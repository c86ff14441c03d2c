package worker_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/catalog/first"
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

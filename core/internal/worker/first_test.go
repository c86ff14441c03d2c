package worker_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/catalog/first"
	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/model"
	"saltus/core/internal/worker"
	"saltus/models"
)

// The page changes from one to the other without drawing again.
func TestTheFirstModuleAnswersAsTheWholeOneDoes(t *testing.T) {
	small, whole := worker.NewFirst(first.Studies(), first.Views(), nil), worker.New(catalog.Studies(), catalog.Views(), nil)
	compare := func(operation, question string) {
		message := worker.Message{JSON: []byte(question)}
		got, err := small.Respond(operation, message)
		want, wholeErr := whole.Respond(operation, message)
		if err != nil || wholeErr != nil || !bytes.Equal(got.JSON, want.JSON) || !bytes.Equal(got.Bytes, want.Bytes) {
			t.Errorf("%s %s: the answers differ, or there are errors: %v, %v", operation, question, err, wholeErr)
		}
	}
	compare("solve", `{"study": "models"}`)
	compare("number", `"1/3"`)
	for _, name := range models.Names() {
		request := fmt.Sprintf(`"request": {"model": %q, "until": 10}`, name)
		describe := fmt.Sprintf(`{"study": "describe", "model": %q}`, name)
		source, _ := models.Source(name)
		if m, _ := lang.Parse(source); m.Kinds()&(model.Delayed|model.Lagged|model.Random) != 0 {
			if _, err := small.Respond("solve", worker.Message{JSON: []byte(describe)}); !errors.Is(err, lab.ErrBeyond) {
				t.Errorf("%s needs the whole module, but the first says %v", name, err)
			}
			continue
		}
		compare("solve", describe)
		compare("summarize", "{"+request+"}")
		for _, view := range first.Views() {
			compare("draw", fmt.Sprintf(`{%s, "view": %q, "width": 400, "height": 300, "ratio": 1, "svg": true}`, request, view.Name))
		}
	}
}

func TestOnlyTheWholeModuleRewrites(t *testing.T) {
	pasted := worker.Message{JSON: []byte(`"\\frac{dx}{dt} = -x"`)}
	if _, err := worker.NewFirst(first.Studies(), first.Views(), nil).Respond("rewrite", pasted); !errors.Is(err, lab.ErrBeyond) {
		t.Errorf("the first module says %v", err)
	}
	answer, err := worker.New(catalog.Studies(), catalog.Views(), nil).Respond("rewrite", pasted)
	if err != nil || !bytes.Contains(answer.JSON, []byte("x' =")) {
		t.Errorf("the whole module says %s, %v", answer.JSON, err)
	}
}

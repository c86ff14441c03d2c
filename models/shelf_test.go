package models_test

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"saltus/models"
)

func TestEveryModelIsOnTheShelf(t *testing.T) {
	var shelf struct {
		Topics map[string]string
		Models map[string]struct {
			Topics []string
			Line   string
		}
	}
	text, err := os.ReadFile("shelf.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &shelf); err != nil {
		t.Fatal(err)
	}
	empty := maps.Clone(shelf.Topics)
	for _, name := range models.Names() {
		entry := shelf.Models[name]
		if len(entry.Topics) == 0 {
			t.Errorf("%s has no topic in shelf.json", name)
		}
		for _, topic := range entry.Topics {
			if shelf.Topics[topic] == "" {
				t.Errorf("%s has the unknown topic %q", name, topic)
			}
			delete(empty, topic)
		}
		if slices.Contains(entry.Topics, "papers") != (models.Paper(name) == name) {
			t.Errorf("%s must have the topic \"papers\" if and only if it is a paper's main model", name)
		}
		if end := strings.IndexAny(entry.Line, ".?"); end < 0 || end != len(entry.Line)-1 || end > 80 {
			t.Errorf("the line of %s must be one sentence of at most 80 letters, not %q", name, entry.Line)
		}
	}
	if len(empty) > 0 {
		t.Errorf("no model has the topics %v", empty)
	}
}

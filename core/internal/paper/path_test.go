package paper

import (
	"testing"

	"github.com/tidwall/gjson"
)

func TestPathsWithOurOwnSteps(t *testing.T) {
	const document = `{"orders":[2,1,4,2],"none":[],"names":["x","y"],"dying":[{"name":"y"}],
		"events":[{"t":1,"before":[9,0]},{"t":2,"before":[3,0]},{"t":3,"before":[5,0]}]}`
	for path, want := range map[string]string{
		"orders.1":                         "1",
		"orders|@max":                      "4",
		"orders|@distinct":                 "[1,2,4]",
		"orders|@distinct|@reverse|0":      "4",
		"orders|@distinct|@max":            "4",
		"events.#.t|@max":                  "3",
		"events|@max:before.0|t":           "1",
		"events.#(t>1)#|@max:before.0|t":   "3",
		"[names,dying.#.name]|@without":    `["x"]`,
		"[names,orders|@reverse]|@without": `["x","y"]`,
		"none|@max":                        "null",
		"missing|@distinct":                "",
	} {
		if got := get(gjson.Parse(document), path).Raw; got != want {
			t.Errorf("%s gives %s, want %s", path, got, want)
		}
	}
	if gjson.ModifierExists("max", nil) {
		t.Error("GJSON's table of modifiers has been changed")
	}
}

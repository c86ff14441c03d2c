package notation

import (
	"testing"

	"saltus/core/internal/studies/describe"
)

func TestMeasuresInASentenceAreCalledAsInTheMenus(t *testing.T) {
	// It has a rate of its own, and no y.
	m := &Model{Result: &describe.Result{}, Symbols: map[string]describe.Symbol{"x": {}, "rate": {}}}
	const sentence = "With rate, final.x, but not peak.x or mean.y, changes count."
	const want = "With rate, x at the end, but not peak.x or mean.y, changes number of impulses."
	if got := m.InWords(sentence, "final.x", "count", "mean.y", "rate"); got != want {
		t.Errorf("got %q", got)
	}
}

package lang_test

import (
	"os"
	"reflect"
	"testing"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang"
	"saltus/core/internal/model"
)

var samples = []string{"testdata/v1/statements.saltus", "testdata/v1/pasted.saltus"}

func readSample(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return lang.Decode(data)
}

func TestVersion1FilesKeepTheirMeaning(t *testing.T) {
	for _, path := range samples {
		m := parse(t, readSample(t, path))
		x, y, doses := m.Variables[0], m.Variables[1], m.Variables[2]
		spray, feed, double := m.Impulses[0], m.Impulses[1], m.Impulses[2]
		// At t = 2, x = 1, y = 3 and 2 doses: K = 4, f(x) = 1/2 and season = 3/2.
		for i, c := range []struct {
			node *expr.Node
			want float64
		}{
			{x.Rate, -1.125}, {y.Rate, 0.375}, {x.Start, 2}, {y.Start, 1}, {doses.Start, 0}, {m.Period, 1},
			{m.Derived[0].Value, 4}, {m.Quantities[0].Value, 1.5},
			{spray.Threshold.Left, -0.125}, {spray.Threshold.Right, 4}, {spray.Condition, 1},
			{spray.Jumps[0].Value, 0.5}, {spray.Jumps[1].Value, 3},
			{feed.Clock.Every, 4}, {feed.Clock.From, 1}, {feed.Clock.Until, 20}, {feed.Jumps[0].Value, 3.25},
			{double.Clock.At[0], 5}, {double.Clock.At[1], 12.5}, {double.Jumps[0].Value, 6},
		} {
			if got := valueOf(m, c.node, 1, 3, 2); !near(got, c.want) {
				t.Errorf("%s: value %d is %v, want %v", path, i, got, c.want)
			}
		}
		got := []any{
			m.Title, m.Citation, m.About, x.Label, doses.Label, doses.Rate == nil, spray.Label, spray.Jumps[1].Variable,
			m.Section, m.Parameters[0], m.Defaults,
		}
		want := []any{
			"Every statement", "No source", "A sample.", "prey", "doses given", true, "spray", 2,
			0, model.Parameter{Name: "r", Label: "growth", Value: 0.5, Max: 1},
			model.Defaults{
				Until: 50, Param: "r", From: 0.1, To: 1, Plot: "y",
				Views: []string{"phase", "diagram"}, Controls: []string{"T", "r"},
			},
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %v\nwant %v", path, got, want)
		}
	}
}

package xpp_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lang"
	"saltus/core/internal/model"
	"saltus/core/study"
	"saltus/models"
)

func TestExportsRunInXPPAUT(t *testing.T) {
	for _, path := range files(t, "testdata/export/*.saltus") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source, exported := read(t, path), strings.TrimSuffix(path, ".saltus")+".ode"
			text := convert(t, source).Text
			if *record {
				write(t, exported, text)
			}
			if text != read(t, exported) {
				t.Fatalf("XPPAUT's results were recorded for another text than\n%s", text)
			}
			for _, row := range rowsOf(t, exported) {
				agree(t, row[0], runUntil(t, source, row[0]).State, row[1:], stepError)
				agree(t, row[0], runUntil(t, text, row[0]).State, row[1:], stepError)
			}
		})
	}
}

func TestBuiltInModelsComeBackWhole(t *testing.T) {
	for _, name := range models.Names() {
		t.Run(name, func(t *testing.T) {
			source, _ := models.Source(name)
			if m, _ := lang.Parse(source); m.Kinds()&(model.Lagged|model.Chance) != 0 {
				t.Skip("XPPAUT has no lags, and no random impulses")
			}
			back := convert(t, convert(t, source).Text).Text
			want, got := solve[*study.Run](t, study.Request{Study: "run", Source: source}), solve[*study.Run](t, study.Request{Study: "run", Source: back})
			if !slices.Equal(got.Variables, want.Variables) || got.Status != want.Status || len(got.Events) != len(want.Events) {
				t.Fatalf("got %v, %s and %d impulses, want %v, %s and %d, from\n%s",
					got.Variables, got.Status, len(got.Events), want.Variables, want.Status, len(want.Events), back)
			}
			agree(t, want.T, append(got.State, got.T), append(want.State, want.T), 1e-9)
		})
	}
}

func TestExportRefusals(t *testing.T) {
	var many, jumps []string
	for i := range 21 {
		many, jumps = append(many, fmt.Sprintf("n%d(0) = 0", i)), append(jumps, fmt.Sprintf("n%d -> 1", i))
	}
	for text, cause := range map[string]string{
		"w = lambertw(x)": "lambertw", "w = integral(s, s, 0, x)": "integral", "every 1 from -3: x -> 1": "before the time 0",
		"when x falls to 0.5 after 1: x -> 1": "lag", "every 1: x -> binomial(3, 0.5)": "binomial", "every 1: x -> asinh(normal(0, 1))": "more than once",
		"f(a) = q(t - 1); q = a*x; a = 2": "argument of f", "w = table(t, 0, 1, x, 1)": "plain numbers", "y' = y(t - 1); y(0) = normal(0, 1)": "history",
		"w = x" + strings.Repeat(" + x", 600): "as long as", "every 1: x -> x" + strings.Repeat(" + x", 200): "as long as",
		"every 1: " + strings.Join(jumps, ", ") + "\n" + strings.Join(many, "\n"): "20 assignments",
	} {
		_, err := study.Solve(t.Context(), study.Request{Study: "convert", Source: "x' = -x; x(0) = 1\n" + text})
		if fault, ok := errors.AsType[*study.InputError](err); !ok || fault.Line != 2 || !strings.Contains(fault.Message, cause) {
			t.Errorf("%.40s: got %v, want %q on line 2", text, err, cause)
		}
	}
}

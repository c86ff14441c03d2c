package tabular_test

import (
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/tabular"
	"saltus/core/study"
)

func TestOnlyRealNumbersBeginWithASign(t *testing.T) {
	for want, cell := range map[string]any{
		"'-1 -2":       []study.Complex{{-1, 0}, {-2, 0}},
		"'-1+2i -1-2i": []study.Complex{{-1, 2}, {-1, -2}},
		"'-1+2i":       []study.Complex{{-1, 2}},
		"1 -2":         []study.Complex{{1, 0}, {-2, 0}},
		"-0.5":         []study.Complex{{-0.5, 0}},
		"-1e-07":       -1e-7,
		"-1,-2":        []float64{-1, -2},
		"-3":           -3,
		"'=1+1":        "=1+1",
	} {
		var file strings.Builder
		err := tabular.WriteCSV(&file, []string{"a"}, slices.Values([]tabular.Row{{cell}}))
		if err != nil || file.String() != "a\n"+want+"\n" {
			t.Errorf("%v is written as %q, want %s (%v)", cell, file.String(), want, err)
		}
	}
}

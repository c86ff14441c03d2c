package study_test

import (
	"slices"
	"testing"

	"saltus/core/study"
)

func TestDefaultBasinsAreNegativeOnlyWhereTheFlowCanBe(t *testing.T) {
	for _, c := range []struct {
		name, source string
		want         []bool
	}{
		{"an epidemic with births", "S' = 0.1 - 0.1*S - 3*S*I; I' = 3*S*I - I; S(0) = 0.9; I(0) = 0.1", []bool{true, true}},
		{"two compartments", "x' = y - 2*x; y' = x - y; x(0) = 1; y(0) = 0", []bool{true, true}},
		{"one of two wells", "x' = v; v' = x - x^3 - v; x(0) = 0.9; v(0) = 0", []bool{false, false}},
		{"a negative start", "x' = 1 - x; y' = -y; x(0) = -1; y(0) = 1", []bool{false, true}},
	} {
		t.Run(c.name, func(t *testing.T) {
			two := 2
			description, err := study.Solve(t.Context(), study.Request{Study: "describe", Source: c.source})
			if err != nil {
				t.Fatal(err)
			}
			result, err := study.Solve(t.Context(), study.Request{Study: "basins", Source: c.source, Points: &two, Points2: &two})
			if err != nil {
				t.Fatal(err)
			}
			states, basins := description.(*study.Description).States, result.(*study.Basins)
			if got := []bool{states[0].Nonnegative, states[1].Nonnegative}; !slices.Equal(got, c.want) {
				t.Errorf("nonnegative is %v, want %v", got, c.want)
			}
			if got := []bool{basins.Values[0] > 0, basins.Values2[0] > 0}; !slices.Equal(got, c.want) {
				t.Errorf("the basins cover %v by %v", basins.Values, basins.Values2)
			}
		})
	}
}

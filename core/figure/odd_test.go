package figure_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"saltus/core/figure"
	"saltus/core/study"
)

func TestOddModelsGetAFigureUnlessTheyLackWhatItNeeds(t *testing.T) {
	points, order, few, length := 3, 1, 20, 64
	// Each model has the studies that must be refused. None has a threshold in a plane, for a tangent orbit. A map
	// needs returns that can differ, and all that rests on returns needs the period of a forcing.
	for source, refused := range map[string][]string{
		"x' = -a*x; x(0) = 1; a = 1":                                             {"tangency", "map"},
		"x' = a*x^2; x(0) = 1; a = 1":                                            {"tangency", "map"},
		"x' = 0*a; x(0) = 0; a = 1; every 1: x -> x":                             {"tangency", "map"},
		"x' = a - x; x(0) = 0; a = 2; when x rises to 1: x -> 0":                 {"tangency", "map"},
		"x' = a - x + sin(2*pi*t)/4; x(0) = 0; a = 2; when x rises to 1: x -> 0": {"tangency", "map", "equilibria", "orbit", "branch", "lyapunov"},
		"x' = -a*x; c' = x; x(0) = 1; c(0) = 0; a = 1; every 1: x -> 1":          {"tangency"},
	} {
		for _, verb := range []string{"verdict", "equilibria", "tangency", "orbit", "sweep", "branch", "map", "lyapunov", "spectrum"} {
			r := study.Request{Study: verb, Source: source, Points: &points, MaxOrder: &order, Transient: &few, Keep: &few, Length: &length}
			svg, err := figure.SVG(t.Context(), r, figure.Options{Log: verb == "map", Under: []string{"lyapunov", "gain.x"}})
			_, isRefusal := errors.AsType[*study.InputError](err)
			switch {
			case slices.Contains(refused, verb):
				if !isRefusal {
					t.Errorf("%s of %q: got %v, want a refusal", verb, source, err)
				}
			case err != nil:
				t.Errorf("%s of %q: %v", verb, source, err)
			case !bytes.Contains(svg, []byte("<text")) || bytes.Contains(svg, []byte("NaN,")) || bytes.Contains(svg, []byte(`"NaN"`)):
				t.Errorf("%s of %q: no words, or a place that is no number", verb, source)
			}
		}
	}
}

func TestAFailedSearchSaysSoInItsFigure(t *testing.T) {
	order := 2
	r := study.Request{Study: "orbit", Source: "x' = -x; x(0) = 1; every 1: x -> x + 1", Order: &order}
	svg, err := figure.SVG(t.Context(), r, figure.Options{})
	if err != nil || !bytes.Contains(svg, []byte("order 2")) {
		t.Errorf("the figure has no word of the search: %v", err)
	}
}

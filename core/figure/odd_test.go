package figure_test

import (
	"bytes"
	"errors"
	"testing"

	"saltus/core/figure"
	"saltus/core/study"
)

func TestOddModelsGetAFigureOrASentence(t *testing.T) {
	points, order, few, length := 3, 1, 20, 64
	for _, source := range []string{
		"x' = -a*x; x(0) = 1; a = 1",
		"x' = a*x^2; x(0) = 1; a = 1",
		"x' = 0*a; x(0) = 0; a = 1; every 1: x -> x",
		"x' = a - x; x(0) = 0; a = 2; when x rises to 1: x -> 0",
		"x' = a - x + sin(2*pi*t)/4; x(0) = 0; a = 2; when x rises to 1: x -> 0",
		"x' = -a*x; c' = x; x(0) = 1; c(0) = 0; a = 1; every 1: x -> 1",
	} {
		for _, verb := range []string{"verdict", "equilibria", "tangency", "orbit", "sweep", "branch", "map", "lyapunov", "spectrum"} {
			r := study.Request{Study: verb, Source: source, Points: &points, MaxOrder: &order, Transient: &few, Keep: &few, Length: &length}
			svg, err := figure.SVG(t.Context(), r, figure.Options{Log: verb == "map", Under: []string{"lyapunov", "gain.x"}})
			if input := new(*study.InputError); err != nil && !errors.As(err, input) || bytes.Contains(svg, []byte("NaN,")) || bytes.Contains(svg, []byte(`"NaN"`)) {
				t.Errorf("%s of %q: error %v, or a place that is no number", verb, source, err)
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

package study_test

import (
	"testing"

	"saltus/core/study"
)

func TestShelfLynxAndHareHaveTheirLeastSquares(t *testing.T) {
	// The estimates and the sum of the reference case lynx-hare.
	set := setting{"a": 0.48119903011383347, "b": 0.024831760489824516, "c": 0.9260183497116352, "d": 0.027532950745869467}
	start := setting{"hare": 34.91428775933431, "lynx": 3.861866361427618}
	counts, sum := solve[*study.Observations](t, study.Request{Study: "data", Model: "lynx-hare"}), 0.0
	for i, time := range counts.Times {
		state := []float64{start["hare"], start["lynx"]}
		if time > 0 {
			state = solve[*study.Run](t, study.Request{Study: "run", Model: "lynx-hare", Set: set, Init: start, Until: &time, Rtol: new(1e-11)}).State
		}
		for k, series := range counts.Series {
			residual := series.Values[i] - state[k]
			sum += residual * residual
		}
	}
	shelfTolerance.check(t, "sum of squares", sum, 594.7445607583035)
}

package plot_test

import (
	"math"
	"reflect"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/plot/plottest"
	"saltus/core/internal/studies/sweep"
	"saltus/core/internal/studies/verdict"
)

func TestResultsCrossAsBytes(t *testing.T) {
	p := plottest.New()
	for _, want := range []lab.Result{
		&verdict.Result{
			Header: lab.Header{Study: verdict.Name}, Section: -1,
			Orbit:    &cycle.Orbit{Stable: true, Multipliers: []lab.Complex{{0.5, -2}}, Before: [][]float64{{1e-300}}},
			Lyapunov: &fate.Exponent{PerTime: lab.Number(math.Inf(-1))},
		},
		&sweep.Result{Header: lab.Header{Study: sweep.Name}, Columns: []sweep.Column{
			{Value: 0.1, Status: "ok", Regime: "periodic", Order: 1, Extinct: []string{"y"}, Before: [][]float64{{1, 1e-300}}, After: [][]float64{{2, 0}}},
			{Value: -3, Status: "equilibrium", Message: "at rest", Section: -1, Rest: []float64{4, 5}},
		}},
	} {
		data, err := p.EncodeResult(want)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := p.DecodeResult(want.Head().Study, data); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v", got, err)
		}
		if _, err := p.DecodeResult(want.Head().Study, data[:len(data)-3]); err == nil {
			t.Error("a result cut short was accepted")
		}
	}
}

package hybrid

import (
	"reflect"
	"testing"

	"saltus/core/internal/kernel"
	"saltus/core/internal/lang"
)

func TestRunsInAConvoyDoWhatTheyWouldAlone(t *testing.T) {
	// Lorenz's chaos shows the least disturbance.
	m, err := lang.Parse("x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8*z/3; x(0) = 1; y(0) = 1; z(0) = 1; when x rises to 15: y -> y/2")
	if err != nil {
		t.Fatal(err)
	}
	system := Compile(m, Options{})
	follow := func(together bool) (ends [kernel.Lanes][2]Point) {
		solvers := []*Solver{system.NewSolver(), system.NewSolver()}
		errand := func(lane int) {
			for k, s := range solvers {
				s.Runs[lane].Start(Setting{Rtol: 1e-9}, &Point{Mantissa: []float64{1, float64(k), float64(lane)}}, Forever)
			}
			// Each lane goes to and fro at its own pace, and the first is done first.
			for pause := range 60 * (lane + 1) {
				k := pause / (2*lane + 1) % 2
				solvers[k].Runs[lane].Advance()
				solvers[k].Runs[lane].Now(&ends[lane][k])
			}
		}
		if together {
			Convoy(solvers, kernel.Lanes, errand)
			return ends
		}
		for lane := range kernel.Lanes {
			errand(lane)
		}
		return ends
	}
	if got, want := follow(true), follow(false); !reflect.DeepEqual(got, want) || want[0][0].T < 20 {
		t.Errorf("got %v, want %v", got, want)
	}
}

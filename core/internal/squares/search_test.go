package squares_test

import (
	"math"
	"testing"

	"saltus/core/internal/squares"
)

var inf = math.Inf(1)

// plane makes a problem of residuals in two unknowns, each given with its two slopes.
func plane(lower, upper [2]float64, rows func(x, y float64) [][3]float64, fences func(x, y float64) []squares.Fence) *squares.Problem {
	return &squares.Problem{
		Lower: lower[:], Upper: upper[:], Sizes: []float64{1, 1}, Norm: 1, Noise: 1e-15, Blur: 1e-14,
		At: func(x []float64) (*squares.Point, error) {
			p := &squares.Point{X: x, Slopes: make([][]float64, 2)}
			for _, row := range rows(x[0], x[1]) {
				p.Residuals, p.Slopes[0], p.Slopes[1] = append(p.Residuals, row[0]), append(p.Slopes[0], row[1]), append(p.Slopes[1], row[2])
			}
			if fences != nil {
				p.Fences = fences(x[0], x[1])
			}
			return p, nil
		},
	}
}

func TestKnownMinima(t *testing.T) {
	below, above := [2]float64{-inf, -inf}, [2]float64{inf, inf}
	rosenbrock := func(x, y float64) [][3]float64 { return [][3]float64{{10 * (y - x*x), -20 * x, 10}, {1 - x, -1, 0}} }
	// The point nearest to (0.66, 0.88), with a step up or down on leaving the unit circle.
	stepped := func(inside, outside float64) *squares.Problem {
		return plane(below, above, func(x, y float64) [][3]float64 {
			step := inside
			if x*x+y*y > 1 {
				step = outside
			}
			return [][3]float64{{x - 0.66, 1, 0}, {y - 0.88, 0, 1}, {step, 0, 0}}
		}, func(x, y float64) []squares.Fence {
			f := squares.Fence{Value: x*x + y*y, Low: -inf, High: 1, Slopes: []float64{2 * x, 2 * y}, Margin: 1e-10}
			if f.Value > 1 {
				f.Low, f.High = 1, inf
			}
			return []squares.Fence{f}
		})
	}
	for name, c := range map[string]struct {
		problem     *squares.Problem
		start, want [2]float64
		fenced      bool
	}{
		"a curved valley":   {plane(below, above, rosenbrock, nil), [2]float64{-1.2, 1}, [2]float64{1, 1}, false},
		"from zero":         {plane(below, above, rosenbrock, nil), [2]float64{0, 0}, [2]float64{1, 1}, false},
		"onto a bound":      {plane(below, [2]float64{0.5, inf}, rosenbrock, nil), [2]float64{-1.2, 1}, [2]float64{0.5, 0.25}, false},
		"out of a corner":   {plane([2]float64{0, 0}, above, rosenbrock, nil), [2]float64{0, 0}, [2]float64{1, 1}, false},
		"along a step up":   {stepped(0, 1), [2]float64{0.9, -0.3}, [2]float64{0.6, 0.8}, true},
		"over a step down":  {stepped(1, 0), [2]float64{0.9, -0.3}, [2]float64{0.66, 0.88}, false},
		"over a small step": {stepped(0, 0.05), [2]float64{0.59, 0.79}, [2]float64{0.66, 0.88}, false},
	} {
		got, err := c.problem.Minimize(c.start[:], squares.Settings{Offset: 1e-7, Evaluations: 200})
		if err != nil {
			t.Fatal(err)
		}
		if !got.Converged || got.Fenced != c.fenced || math.Hypot(got.X[0]-c.want[0], got.X[1]-c.want[1]) > 1e-5 {
			t.Errorf("%s: ended at %v, converged %v, fenced %v", name, got.X, got.Converged, got.Fenced)
		}
	}
}

func TestASearchThatIsCutShortSaysSo(t *testing.T) {
	p := plane([2]float64{-inf, -inf}, [2]float64{inf, inf}, func(x, y float64) [][3]float64 { return [][3]float64{{x - 1e9, 1, 0}, {y, 0, 1}} }, nil)
	if got, _ := p.Minimize([]float64{1e5, 1}, squares.Settings{Offset: 1e-7, Evaluations: 3}); got.Converged {
		t.Errorf("converged at %v", got.X)
	}
}

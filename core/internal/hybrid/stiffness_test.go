package hybrid

import (
	"testing"
	"time"

	"saltus/core/internal/lang"
)

// BenchmarkImplicitCost reports what an implicit trial costs in explicit ones, the basis of
// implicitCost. Both methods follow the same mildly stiff cycle in turns, so that the load of the
// machine cancels.
func BenchmarkImplicitCost(b *testing.B) {
	const vanDerPol = "x' = y; y' = 30*(1 - x^2)*y - x; x(0) = 2; y(0) = 0"
	for _, c := range []struct {
		name, source string
		options      Options
	}{
		{"two variables", vanDerPol, Options{}},
		{"with tangents", vanDerPol, Options{Tangents: true}},
		{"with a threshold", vanDerPol + "; when x rises to 3", Options{}},
		{"with exponentials", "v' = 30*(tanh(3*v) - v - w); w' = (1/(1 + exp(-9*v)) - 0.5 - w/9)/cosh(v); v(0) = 1; w(0) = 0", Options{}},
		{"six variables", vanDerPol + "; a' = x - a; b' = a - b; c' = b - c; d' = c - d; a(0) = 0; b(0) = 0; c(0) = 0; d(0) = 0", Options{}},
	} {
		b.Run(c.name, func(b *testing.B) {
			m, err := lang.Parse(c.source)
			if err != nil {
				b.Fatal(err)
			}
			run, start := Compile(m, c.options).NewSolver().Runs[0], make([]float64, len(m.Variables))
			start[0] = 2
			// The first steps are interpreted, and not timed.
			timeSteps(run, start, false)
			var explicit, implicit float64
			for b.Loop() {
				explicit, implicit = explicit+timeSteps(run, start, false), implicit+timeSteps(run, start, true)
			}
			b.ReportMetric(explicit/float64(b.N), "ns/explicit")
			b.ReportMetric(implicit/explicit, "explicit/implicit")
		})
	}
}

// timeSteps returns the mean time of a trial by one method, in nanoseconds.
func timeSteps(run *Run, start []float64, implicitly bool) float64 {
	steps := 100_000
	if implicitly {
		steps = 2000
	}
	run.Start(Setting{Rtol: 1e-9}, &Point{Mantissa: start}, Forever)
	began := time.Now()
	for run.Steps < steps && run.Outcome.Status == "" {
		// No count of wasted steps or of evidence comes to change the method.
		run.pace.stiffness = stiffness{on: implicitly, needed: steps, wasted: -steps}
		run.Advance()
	}
	return float64(time.Since(began).Nanoseconds()) / float64(run.Steps)
}

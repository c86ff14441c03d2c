package hybrid

import (
	"math"
	"testing"
	"time"

	"saltus/core/internal/lang"
)

// Each jump starts a fast decay, during which the explicit method takes over.
func TestStiffnessIsSoonFoundAgainAfterAnImpulse(t *testing.T) {
	const impulses = 50
	m, err := lang.Parse("x' = -1e6*(x - y); y' = -y; x(0) = 1; y(0) = 1; every 1: y -> 2*y")
	if err != nil {
		t.Fatal(err)
	}
	run := Compile(m, Options{}).NewSolver().Runs[0]
	follow := func(until float64) float64 {
		run.Start(Setting{Rtol: 1e-9}, &Point{Mantissa: []float64{1, 1}}, until)
		for run.Outcome.Status == "" {
			run.Advance()
		}
		var end Point
		run.Now(&end)
		return end.Value(0)
	}
	got, want := follow(impulses+0.5), math.Ldexp(math.Exp(-impulses-0.5), impulses)/(1-1e-6)
	if !(math.Abs(got/want-1) < 1e-8) || run.Steps > 3*CheckpointSteps*impulses {
		t.Errorf("x = %v after %d steps, want %v", got, run.Steps, want)
	}
	follow(3.3)
	if again := follow(impulses + 0.5); again != got {
		t.Errorf("x = %v after another run in the same lane, and %v before", again, got)
	}
}

func TestTheExplicitMethodTakesOverAtACheckpoint(t *testing.T) {
	m, err := lang.Parse("x' = y; y' = -x; x(0) = 1; y(0) = 0")
	if err != nil {
		t.Fatal(err)
	}
	run := Compile(m, Options{}).NewSolver().Runs[0]
	run.Start(Setting{Rtol: 1e-9}, &Point{Mantissa: []float64{1, 0}}, Forever)
	for run.Steps == 0 {
		run.Advance()
	}
	// The next step is the last implicit one, and the last before a checkpoint.
	run.pace.stiffness = stiffness{on: true, needed: leastEvidence, wasted: wastedSteps - 1}
	run.cells[run.countdown], run.cells[run.trial.Next] = 1, 0.05
	run.Advance()
	shortest := math.Inf(1)
	run.Watch(func(s Step) { shortest = min(shortest, s.Span()) })
	run.Advance()
	if run.pace.stiffness.on || !(shortest > 0.01 && shortest < 1) {
		t.Errorf("a step of %v follows, with %+v", shortest, run.pace.stiffness)
	}
}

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

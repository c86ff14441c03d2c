package hybrid

import (
	"math"
	"strings"
	"testing"

	"saltus/core/internal/kernel"
	"saltus/core/internal/lang"
)

func started(t *testing.T, source string, rtol, until float64) *Run {
	t.Helper()
	m, err := lang.Parse(source)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	setting, from := Setting{Rtol: rtol}, Point{}
	for _, p := range m.Parameters {
		setting.Params = append(setting.Params, p.Value)
	}
	for _, v := range m.Variables {
		from.Mantissa = append(from.Mantissa, kernel.Evaluate([]node{v.Start}, 0, nil, setting.Params)[0])
	}
	run := Compile(m, Options{}).NewSolver().Runs[0]
	run.Start(setting, &from, until)
	return run
}

func finished(run *Run) (end Point) {
	for run.Advance() != AtEnd {
		continue
	}
	run.Now(&end)
	return end
}

// bySteps solves x' = a x(t - tau) from the constant history 1.
func bySteps(a, tau, t float64) float64 {
	sum := 1.0
	for k := 1.0; (k-1)*tau < t; k++ {
		logFactorial, _ := math.Lgamma(k + 1)
		sum += math.Pow(sign(a), k) * math.Exp(k*math.Log(math.Abs(a)*(t-(k-1)*tau))-logFactorial)
	}
	return sum
}

func TestKindsOfModelMeetTheirClosedForms(t *testing.T) {
	for _, c := range []struct {
		source      string
		until, want float64
	}{
		{"x' = -x(t - 1); x(0) = 1", 10, bySteps(-1, 1, 10)},
		{"x' = -x(t - 1e-3); x(0) = 1", 3, bySteps(-1, 1e-3, 3)},
		{"x' = 2*x(t - 0.03); x(0) = 1", 9, bySteps(2, 0.03, 9)},
		{"x' = -1e-6*x(t - 1e6); x(0) = 1", 1e7, bySteps(-1, 1, 10)},
		{"x' = -x(t - tau); tau = 0; x(0) = 1", 3, math.Exp(-3)},
		{"x' = -x(t - tau); every 1: x -> 2*x; tau = 1e-20; x(0) = 1", 3.5, 8 * math.Exp(-3.5)},
		{"x' = -x(t - 0.5)/4 - 3*x(t - tau)/4; tau = 0.5; x(0) = 1", 6, bySteps(-1, 0.5, 6)},
		{"x' = -x(t - pi/2); history x = sin(t); x(0) = 0", 20, math.Sin(20)},
		{"x' = -x(t - pi/2) + x(t - 2*pi) - x; history x = sin(t); x(0) = 0", 9, math.Sin(9)},
		{"x' = x(t - 1); history x = 0; x(0) = 1", 2.5, bySteps(1, 1, 1.5)},
		{"x' = x(t - 1); history x = (t > -0.3); x(0) = 0", 1.5, 0.3},
		{"y' = x(t - 1); x' = 0; history x = abs(t + 0.3); x(0) = 0.3; y(0) = 0", 1, (0.49 + 0.09) / 2},
		// A narrow pulse in the past is not leapt.
		{"y' = x(t - 50); x' = -2e4*(t - 9)*exp(-1e4*(t - 9)^2); x(0) = 0; y(0) = 1", 99, 1 + math.Sqrt(math.Pi)/100},
		// A discrete variable comes back through the delay, and turns a switch.
		{"y' = (s(t - 2) > 0.5); at 1: s -> 1; at 4: s -> 0; s(0) = 0; y(0) = 0", 9, 3},
		// A jump sees the past from before a jump that comes back with it.
		{"x' = 0; every 1: x -> x + x(t - 1); x(0) = 1", 6.5, 21},
		{"x' = 0; at 1: x -> x + x(t - 1); history x = 5; x(0) = 1", 2, 2},
		{"x' = 1; when x(t - 0.25) rises to 1: x -> 0; x(0) = 0", 4, 0.25},
		// It is stiff, and cos t solves it.
		{"x' = -1e6*(x - cos(t)) - sin(t) + x(t - 1) - cos(t - 1); history x = cos(t); x(0) = 1", 20, math.Cos(20)},
		// It slides on x = 1 until the pull from the past exceeds the push.
		{"x' = 2*(x < 1) - y(t - 1); y' = 1; x(0) = 0; y(0) = 0", 4, 0.5},

		// With a delay below 1/e it tends to 1 from below, and never arrives.
		{"y' = 0; x' = 1 - x(t - 0.2); when x rises to 1: y -> y + 1; x(0) = 0; y(0) = 1", 300, 1},
		{"y' = 0; x' = 1 - x(t - 0.2); when x(t - 0.2) rises to 1: y -> y + 1; x(0) = 0; y(0) = 1", 300, 1},
		// A slow crossing is no standstill.
		{"y' = 0; x' = 1e-8*x(t - 1e-3); when x rises to 1.000001: y -> t; x(0) = 1; y(0) = 1", 300, math.Log(1.000001) * 1e8},

		{"x' = 1; when x rises to 1 after 0.5: x -> x - 1.25; x(0) = 0", 3, 0.5},
		{"n' = 0; x' = 1; when x rises to 1: x -> 0; when x rises to 0.5 after 3.25: n -> n + 1; x(0) = 0; n(0) = 0", 10, 7},
		{"x' = 0; every 1 after 2.5: x -> x + t; x(0) = 0", 5, 8},
		{"x' = 0; every 1 if t < 2.5 after 2.5: x -> x + t; x(0) = 0", 9, 8},
		{"x' = 1; when x rises to 1 after L: x -> 0; L = 0; x(0) = 0", 2.5, 0.5},

		{"x(n+1) = x(n) + x(n-1); x(0) = 1", 5, 13},
		// It falls far below the least number, and comes back by huge factors.
		{"x(n+1) = x*exp(-100*(4.5 - n)); x(0) = 2", 10, 2},
		{"x' = 0; every 1: x -> x*10^(-60*(5.5 - t)); x(0) = 2", 10, 2},
		{"x(n+1) = x + n; x(0) = 0", 5, 10},
		{"x(n+1) = 2*x; when x rises to 5: x -> x - 7; x(0) = 1", 4, 2},
		{"x(n+1) = 2*x; every 2: x -> x + 1; x(0) = 1", 4, 21},
	} {
		run := started(t, c.source, 1e-11, c.until)
		end := finished(run)
		if got := end.Value(0); run.Outcome.Status != OK || !(math.Abs(got-c.want) <= 1e-9*math.Abs(c.want)) || run.Steps > 3000 {
			t.Errorf("%s: %.15g after %d steps, want %.15g. %s", c.source, got, run.Steps, c.want, run.Outcome.Message)
		}
	}
}

func TestKindsOfModelSayWhyTheyEnd(t *testing.T) {
	for source, want := range map[string]string{
		"x' = -1; when x falls to 0: stop; x(0) = 2":                "stopped at t = 2,",
		"x' = -1; when x falls to 0 after 1: stop; x(0) = 2":        "stopped at t = 3,",
		"x' = -x(t - 1); history x = sqrt(t + 0.5); x(0) = 2":       "The history of x is undefined",
		"x' = -sqrt(x(t - 1)) - 1; x(0) = 1":                        "root of a negative number",
		"x' = 0; every 1e-6 if t > 0 after 1: x -> x + 1; x(0) = 0": "limit of 100000 jumps",
	} {
		run := started(t, source, 1e-9, 10)
		if finished(run); !strings.Contains(run.Outcome.Message, want) {
			t.Errorf("%s: %q, want %q", source, run.Outcome.Message, want)
		}
	}
}

func TestADensityKeepsItsDigitsThroughADelayOrAMap(t *testing.T) {
	for source, want := range map[string]float64{
		// exp(-t) solves it.
		"x' = exp(-1)*x(t - 1) - 2*x; history x = exp(-t); x(0) = 1": -2000,
		"x(n+1) = x/2; x(0) = 1":                                     -2000 * math.Ln2,
	} {
		run := started(t, source, 1e-10, 2000)
		if end := finished(run); !(math.Abs(end.Log(0)-want) < 1e-6) {
			t.Errorf("%s: the logarithm is %v, want %v", source, end.Log(0), want)
		}
		if record := run.Past(); record != nil && record.End-record.Pieces[0].From > 3 {
			t.Errorf("the record reaches from %v to %v", record.Pieces[0].From, record.End)
		}
	}
}

func TestASnapshotHoldsThePastAndThePendingJumps(t *testing.T) {
	for _, source := range []string{
		"x' = -x(t - 1); every 0.5: x -> 1.1*x + x(t - 1)/9; x(0) = 1",
		"x' = x*(1.8 - x(t - 1)); when x rises to 2 after 0.2: x -> 0.6*x; x(0) = 1",
		"y' = -y; x' = 1; when x rises to 1: x -> 0; when x rises to 0.5 after 3.25: y -> y + 1; x(0) = 0; y(0) = 0",
	} {
		whole := started(t, source, 1e-11, 12)
		var snapshots []Snapshot
		for pause := whole.Advance(); pause != AtEnd; pause = whole.Advance() {
			if pause == AtInstant {
				snapshots = append(snapshots, whole.Instant.Snapshot())
			}
		}
		want, again := finished(whole), started(t, source, 1e-11, 12)
		for _, snapshot := range snapshots {
			again.Resume(Setting{Rtol: 1e-11}, &snapshot, 12)
			if end := finished(again); !(math.Abs(end.Value(0)-want.Value(0)) < 1e-8) {
				t.Errorf("%s from t = %v: %v, want %v. %s", source, snapshot.T, end.Value(0), want.Value(0), again.Outcome.Message)
			}
		}
	}
}

func TestANegativeDelayOrLagIsRefused(t *testing.T) {
	for source, want := range map[string]string{
		"x' = -x(t - tau); tau = 1; x(0) = 2":              "The delay tau is -1",
		"x' = 1; every 1 after L: x -> 0; L = 1; x(0) = 2": "The lag in",
	} {
		run := started(t, source, 1e-9, 10)
		run.Start(Setting{Params: []float64{-1}, Rtol: 1e-9}, &Point{Mantissa: []float64{2}}, 10)
		if finished(run); !strings.Contains(run.Outcome.Message, want) {
			t.Errorf("%s: %q, want %q", source, run.Outcome.Message, want)
		}
	}
}

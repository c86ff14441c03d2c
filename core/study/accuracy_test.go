package study_test

import (
	"math"
	"testing"

	"saltus/core/study"
)

func accuracy(t *testing.T, r study.Request, until float64) *study.Accuracy {
	t.Helper()
	r.Study, r.Until = "accuracy", &until
	return solve[*study.Accuracy](t, r)
}

const oscillator = "x' = v; v' = -x; x(0) = 0; v(0) = 1"

func TestAnAccurateRunIsTrustedToItsEnd(t *testing.T) {
	// It fires at each multiple of log 2, of which 14 are below 10.
	a := accuracy(t, study.Request{Source: "x' = x; when x rises to 2: x -> 1; x(0) = 1"}, 10)
	equal(t, "agreement", a.Agrees && a.ImpulsesAgree && a.SameVerdict, true)
	equal(t, "trusted until", a.TrustedUntil, 10)
	equal(t, "first run", a.Runs[0], study.CheckedRun{Rtol: 1e-9, Status: "ok", T: 10, Impulses: 14, Motion: "order-1 cycle"})
	equal(t, "second tolerance", a.Runs[1].Rtol, 1e-12)
	equal(t, "offer", a.BetterRtol, 0)
	contains(t, a.Sentence, "can be trusted to its end, t = 10")
	contains(t, a.Sentence, "Both have 14 impulses")
}

func TestTheDifferenceIsTheTrueError(t *testing.T) {
	const until = 3000
	r := study.Request{Study: "run", Source: oscillator, Rtol: new(1e-3), Until: new(float64(until)), Path: true}
	path := solve[*study.Run](t, r).Path
	worst, parted := 0.0, math.Inf(1)
	for i, time := range path.T {
		// Both variables have the range 2.
		miss := max(math.Abs(path.Values[0][i]-math.Sin(time)), math.Abs(path.Values[1][i]-math.Cos(time))) / 2
		if worst = max(worst, miss); miss > 1e-3 {
			parted = min(parted, time)
		}
	}
	a := accuracy(t, r, until)
	tolerance{Rel: 0.05}.check(t, "difference", float64(a.Difference), worst)
	tolerance{Abs: 4 * math.Pi}.check(t, "trusted until", a.TrustedUntil, parted)
	equal(t, "agreement", a.Agrees, false)
	equal(t, "offer", a.BetterRtol, 1e-9)
	contains(t, a.Sentence, "only until")
}

func TestChaosLosesItsDetailsButNotItsKind(t *testing.T) {
	a := accuracy(t, study.Request{Model: "lorenz"}, 100)
	// Errors grow as exp(0.906 t), so from 1e-9 to 1e-3 in about 15.
	tolerance{Abs: 8}.check(t, "trusted until", a.TrustedUntil, math.Log(1e6)/0.906)
	equal(t, "same verdict", a.SameVerdict, true)
	equal(t, "offer", a.BetterRtol, 0)
	contains(t, a.Sentence, "the kind of motion stands")
}

func TestAGrazeIsCalledDoubtful(t *testing.T) {
	// The sine's peak at π/2 only just passes the threshold, by less than a loose run can tell.
	source := oscillator + "; when x rises to 1 - 1e-7: x -> 0, v -> 0.5"
	contains(t, accuracy(t, study.Request{Source: source, Rtol: new(1e-4)}, 6).Sentence, "all but touches a threshold")
	a := accuracy(t, study.Request{Source: source, Rtol: new(1e-11)}, 6)
	equal(t, "impulses of a strict run", [2]int{a.Runs[0].Impulses, a.Runs[1].Impulses}, [2]int{1, 1})
	equal(t, "its agreement", a.Agrees, true)
}

func TestAMissedImpulseEndsTheTrust(t *testing.T) {
	// One of two thresholds on either side of the peak is misjudged by a loose run, whichever way it errs.
	misjudged := 0
	for _, level := range []string{"1 - 1e-8", "1 + 1e-8"} {
		a := accuracy(t, study.Request{Source: oscillator + "; when x rises to " + level + ": x -> 0, v -> 0.5", Rtol: new(1e-2)}, 6)
		if a.Runs[0].Impulses != a.Runs[1].Impulses {
			misjudged++
			equal(t, "impulses agree", a.ImpulsesAgree, false)
			// An error of rtol in the peak moves the crossing by the root of twice that.
			tolerance{Abs: math.Sqrt(2e-2)}.check(t, "trusted until", a.TrustedUntil, math.Pi/2)
		}
	}
	equal(t, "misjudged", misjudged, 1)
}

func TestRunsThatStopEarlyAreCheckedToTheirEnd(t *testing.T) {
	for status, c := range map[string]struct {
		source string
		end    float64
	}{
		"blowup": {"x' = x^2; x(0) = 1", 1},
		"zeno":   {"h' = v; v' = -2; when h falls to 0: v -> -v/2; h(0) = 1; v(0) = 0", 3},
	} {
		a := accuracy(t, study.Request{Source: c.source}, 1e6)
		equal(t, "status", a.Runs[1].Status, status)
		equal(t, status+" agrees", a.Agrees, true)
		tolerance{Rel: 1e-6}.check(t, status, a.TrustedUntil, c.end)
	}
}

func TestTheTightestToleranceIsCheckedToo(t *testing.T) {
	a := accuracy(t, study.Request{Source: oscillator, Rtol: new(1e-14)}, 10)
	equal(t, "agreement", a.Agrees, true)
	contains(t, a.Sentence, "none can be stricter")
}

func TestANeutralCycleIsNotSettledOn(t *testing.T) {
	contains(t, solve[*study.Verdict](t, study.Request{Study: "verdict", Source: oscillator}).Sentence, "Stays on a neutral")
}

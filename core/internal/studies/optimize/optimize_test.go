package optimize_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/studies/optimize"
)

const harvest = "x' = r*x*(1 - x/K); every T: x -> (1 - p)*x, Y -> Y + p*x; r = 0.8; K = 10; T = 2; p = 0.3; x(0) = K/2; Y(0) = 0"

// attempt takes a model's text or name, and options as the inside of a JSON object.
func attempt(t *testing.T, model, options string) (*optimize.Result, error) {
	t.Helper()
	var r lab.Request
	if err := r.UnmarshalJSON([]byte("{" + options + "}")); err != nil {
		t.Fatal(err)
	}
	if r.Study, r.Source = optimize.Name, model; !strings.Contains(model, "=") {
		r.Model, r.Source = model, ""
	}
	return lab.Solve[*optimize.Result](t.Context(), &lab.Catalog{Parse: lang.Parse, Studies: []lab.Study{optimize.Study()}}, r)
}

func solve(t *testing.T, model, options string) *optimize.Result {
	t.Helper()
	r, err := attempt(t, model, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near[T ~float64](t *testing.T, what string, got T, want, tolerance float64) {
	t.Helper()
	if !lab.Near(float64(got), want, tolerance) {
		t.Errorf("%s is %.12g, not %.12g", what, got, want)
	}
}

func says(t *testing.T, r *optimize.Result, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if all := strings.Join(r.Findings, " "); !strings.Contains(all, phrase) {
			t.Errorf("%q is missing from: %s", phrase, all)
		}
	}
}

func TestACurvedConstraintAndABoundInAnyUnits(t *testing.T) {
	// The stock after a harvest is K((1-p)E - 1)/(E - 1), with E = exp(rT), and rarer harvests yield more each.
	for _, options := range []string{
		`"vary": ["p:0..0.95", "T:0.5..2"], "subject": ["least.x >= 0.6*K"], "maximize": "gain.Y*period"`,
		`"vary": ["p:0..0.95", "T:0.5e-6..2e-6"], "subject": ["least.x >= 0.6*K"], "maximize": "gain.Y*period", "set": {"r": 8e5, "K": 1e-8}`,
	} {
		r := solve(t, harvest, options+`, "samples": 144`)
		near(t, "p", r.Best["p"], 0.4*(1-math.Exp(-1.6)), 1e-6)
		if c := r.Constraints[0]; !c.Binds || c.Left < c.Right || r.Varied[1].Bound != "upper" || r.Varied[0].Held() != "" || len(r.Others) > 0 {
			t.Errorf("got %+v, %+v, %+v", c, r.Varied, r.Others)
		}
	}
}

func TestTheBestLiesJustBeforeAJump(t *testing.T) {
	// Each of the floor(10/h) harvests yields h - 1, and h is at most 4.
	r := solve(t, "x' = 1; when x rises to h: x -> 0, Y -> Y + h - 1; h = 1; x(0) = 0; Y(0) = 0", `"vary": ["h:1.1..4"], "maximize": "final.Y", "until": 10`)
	near(t, "h", r.Best["h"], 10.0/3, 1e-7)
	near(t, "the yield", r.Objective, 7, 1e-7)
	if r.Varied[0].Edge != "jump" || len(r.Others) == 0 || r.LongRun != nil {
		t.Fatalf("got %+v", r)
	}
	near(t, "the next best", r.Others[0].Objective, 6, 1e-7)
}

func TestAPlateauIsToldWithItsEnds(t *testing.T) {
	r := solve(t, "x' = 1; when x rises to h: x -> 0; h = 1; x(0) = 0", `"vary": ["h:1..9"], "minimize": "count", "subject": ["highest.x <= 4.5"], "until": 10`)
	if r.Objective != 2 || r.Varied[0].Plateau == nil || len(r.Others) > 0 {
		t.Fatalf("got %v", r.Findings)
	}
	near(t, "its start", r.Varied[0].Plateau[0], 10.0/3, 1e-6)
	near(t, "its end", r.Varied[0].Plateau[1], 4.5, 1e-6)
}

func TestTheBestIsRoundedWhileItStaysFeasible(t *testing.T) {
	const refill = "x' = 1; when x rises to h: x -> 0; h = 1; x(0) = 0"
	for options, want := range map[string]float64{
		`"vary": ["h:0.11..0.97"], "minimize": "rate", "subject": ["peak.x <= 0.3"]`:       0.3,
		`"vary": ["h:1e-3..70"], "minimize": "rate", "subject": ["h <= 0.3"]`:              0.3,
		`"vary": ["h:0.11..0.97"], "minimize": "rate", "subject": ["h < 0.3"]`:             0.29999999,
		`"vary": ["h:0.11..0.97"], "minimize": "rate", "subject": ["h <= 2/3"]`:            0.6666666,
		`"vary": ["h:0.11..0.97"], "minimize": "rate + 4*h"`:                               0.5,
		`"vary": ["h:0.11..0.97"], "minimize": "h", "subject": ["count <= 4"], "until": 2`: 0.40000001,
	} {
		if r := solve(t, refill, options+`, "samples": 20`); r.Best["h"] != want {
			t.Errorf("%s: h is %v, not %v", options, r.Best["h"], want)
		}
	}
}

func TestNothingFeasibleAndNoValue(t *testing.T) {
	r := solve(t, harvest, `"vary": ["p:0..0.5"], "minimize": "p", "subject": ["peak.x <= 4"], "samples": 30`)
	if r.Status != optimize.Infeasible || r.Best != nil || r.Closest.Values["p"] != 0.5 || r.Constraints[0].Holds {
		t.Fatalf("got %+v", r)
	}
	near(t, "the least peak", r.Constraints[0].Left, 10*(0.5-math.Exp(-1.6))/(0.5*(1-math.Exp(-1.6))), 1e-8)
	r = solve(t, "x' = a - x; a = 1; x(0) = 0", `"minimize": "period", "samples": 20`)
	if _, err := json.Marshal(r); err != nil || r.Status != optimize.NoValue || r.Missing != 20 || len(r.Gaps) != 1 {
		t.Errorf("got %+v, %v", r, err)
	}
	if len(r.Findings) != 1 || !strings.HasPrefix(r.Findings[0], "None of the 20 settings tried has a value") {
		t.Errorf("without a value it finds %q", r.Findings)
	}
}

func TestABifurcationBesideTheBest(t *testing.T) {
	r := solve(t, "x(n+1) = r*x*(1 - x); r = 2; x(0) = 0.3", `"vary": ["r:2..3.4"], "maximize": "r", "subject": ["peak.x <= 0.665"], "samples": 50`)
	near(t, "r", r.Best["r"], 1/0.335, 1e-6)
	if len(r.LongRun.Bifurcations) != 1 {
		t.Fatalf("got %v", r.Findings)
	}
	near(t, "the flip", r.LongRun.Bifurcations[0].Value, 3, 1e-3)
}

func TestAFoldAndAnotherAttractor(t *testing.T) {
	// The upper equilibrium ends in a fold at a = 2/sqrt(27), and the lower one is there all along.
	r := solve(t, "x' = x - x^3 - a; a = 0; x(0) = 1.2", `"vary": ["a:0..0.5"], "maximize": "a", "subject": ["mean.x >= 0.6"], "samples": 50, "init": {"x": 1.2}`)
	near(t, "a", r.Best["a"], 0.6-0.216, 1e-6)
	if len(r.LongRun.Bifurcations) != 1 || len(r.LongRun.Rivals) != 1 {
		t.Fatalf("got %v", r.Findings)
	}
	near(t, "the fold", r.LongRun.Bifurcations[0].Value, 2/math.Sqrt(27), 1e-3)
	says(t, r, "another attractor", "mean.x >= 0.6 fails")
}

func TestStartsDelaysAndNoise(t *testing.T) {
	// Up to t = 1 the delayed variable is its start, so x(1) = x(0)(1 - a).
	r := solve(t, "x' = -a*x(t - 1); a = 0.5; x(0) = 1", `"vary": ["x(0):0..9"], "minimize": "(final.x - 2)^2", "until": 1, "samples": 20`)
	near(t, "the start", r.Best["x(0)"], 4, 1e-6)
	r = solve(t, "dx = a*dt + 0.1*dW; a = 0; x(0) = 0", `"vary": ["a:0..2"], "maximize": "final.x - a^2", "until": 1, "samples": 20, "paths": 8`)
	near(t, "the drift", r.Best["a"], 0.5, 1e-4)
	if r.Fresh == nil || r.Fresh.Objective == r.Objective {
		t.Errorf("got %v", r.Findings)
	}
}

func TestTheTradeOffOfYieldAndStockWhateverTheWorkers(t *testing.T) {
	const options = `"vary": ["p:0..0.75"], "maximize": "gain.Y", "against": "least.x", "prefer": "more", "samples": 40, "workers": `
	r := solve(t, harvest, options+"1")
	if len(r.TradeOff.Points) < 20 {
		t.Fatalf("got %v", r.TradeOff)
	}
	for _, point := range r.TradeOff.Points {
		x, e := point.Against, math.Exp(1.6)
		if want := (10*x*e/(10+x*(e-1)) - x) / 2; math.Abs(float64(point.Objective)-want) > 1e-7 {
			t.Errorf("%v should yield %v", point, want)
		}
	}
	one, _ := json.Marshal(r)
	if three, _ := json.Marshal(solve(t, harvest, options+"3")); string(one) != string(three) {
		t.Error("the result depends on the workers")
	}
}

// A threshold's cycle of order 1 is also one of the calendar that has its period, so the two cost the same.
func TestTheTradeOffOfACountLiesAtTheEndsOfItsSteps(t *testing.T) {
	// The tank is emptied n times up to t = 2 if h is just over 2/(n + 1).
	const refill = "x' = 1; when x rises to h: x -> 0; h = 1; x(0) = 0"
	points := solve(t, refill, `"vary": ["h:0.3..1.5"], "minimize": "count", "against": "highest.x", "until": 2, "samples": 20`).TradeOff.Points
	if len(points) != 6 {
		t.Fatalf("got %+v", points)
	}
	for i, p := range points {
		count := float64(6 - i)
		near(t, "the count", p.Objective, count, 0)
		near(t, "the highest level", p.Against, max(2/(count+1), 0.3), 1e-7)
	}
}

func TestBaeksThresholdAndCalendarTieInTheLongRun(t *testing.T) {
	const terms = `"set": {"a": 1, "b": 0.6, "p": 0.6, "q": 4, "r": 0.1}, "init": {"x": 0.05, "y": 4.1}, "minimize": "rate", "subject": ["peak.x <= 0.3"], "samples": 16, `
	threshold, calendar := solve(t, "baek2012", terms+`"vary": ["h:0.1..0.5"]`), solve(t, "baek2012-calendar", terms+`"vary": ["T:4.5..7"]`)
	near(t, "h", threshold.Best["h"], 0.3, 0)
	near(t, "the threshold's rate", threshold.Objective, 1/calendar.Best["T"], 1e-7)
}

func TestRefusals(t *testing.T) {
	for options, want := range map[string]string{
		`"minimize": "p", "maximize": "T"`:                       "either minimize or maximize",
		`"vary": ["r,K,T,p,x(0),Y(0),q"]`:                        "q",
		`"subject": ["peak.x"]`:                                  "one comparison",
		`"subject": ["max(p"]`:                                   "max(p",
		`"against": "peak.z"`:                                    "z",
		`"samples": 100000, "transient": 100000`:                 "limit",
		`"subject": [` + strings.Repeat(`"p<1",`, 12) + `"p<1"]`: "At most 12",
	} {
		if _, err := attempt(t, harvest, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", options, err)
		}
	}
	if _, err := attempt(t, "baek2012", `"vary": ["a,b,c,D,e,h,p"]`); err == nil || !strings.Contains(err.Error(), "At most 6") {
		t.Errorf("got %v", err)
	}
}

func TestASearchThatSlowSettingsCutShortSaysSo(t *testing.T) {
	// The stock dies out if p > 1 - exp(-r), and ever more slowly towards there.
	const model = "x' = r*x - x*x(t - 0.5); every 1: x -> (1 - p)*x; r = 0.3; p = 0.5; x(0) = 0.2"
	r := solve(t, model, `"vary": ["p:0..0.9"], "minimize": "mean.x", "samples": 16`)
	says(t, r, "the plateau may reach a little farther")
	if end, edge := r.Varied[0].Plateau[0], 1-math.Exp(-0.3); end < edge || end > edge+1e-3 || !slices.Contains(r.CutShort, optimize.CutPlateau) {
		t.Errorf("the plateau ends at %g, not just above %g, and %v was cut short", end, edge, r.CutShort)
	}
}

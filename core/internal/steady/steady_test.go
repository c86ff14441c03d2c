package steady_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/rest"
	"saltus/core/internal/steady"
)

// surveyOf varies the parameter p.
func surveyOf(t *testing.T, source string, low, high float64) steady.Survey {
	t.Helper()
	c := catalog.Studies()
	study, err := c.Study("equilibria")
	if err != nil {
		t.Fatal(err)
	}
	s, err := c.Prepare(study, lab.Request{Study: study.Name, Source: source})
	if err != nil {
		t.Fatal(err)
	}
	for k, param := range s.Model.Parameters {
		if param.Name == "p" {
			return rest.SurveyOf(s, s.Params, k, low, high)
		}
	}
	t.Fatal("no parameter p")
	return steady.Survey{}
}

func follow(t *testing.T, source string, low, high float64) *steady.Diagram {
	t.Helper()
	d, err := steady.Follow(t.Context(), surveyOf(t, source, low, high))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

type point struct {
	name  string
	value float64
}

// outline gives each branch's kind and the stability of its stretches, read in the way that sorts first.
func outline(d *steady.Diagram) string {
	var branches []string
	for _, b := range d.Branches {
		var marks []byte
		for k, n := range b.Nodes {
			switch {
			case n.Type == "" && (k == 0 || k == len(b.Nodes)-1):
				// At an end of the range, an eigenvalue may be zero.
			case n.Type != "":
				marks = append(marks, '.')
			case n.Stable:
				marks = append(marks, 's')
			default:
				marks = append(marks, 'u')
			}
		}
		marks = slices.Compact(marks)
		forward := string(marks)
		slices.Reverse(marks)
		text := string(b.Kind[:1]) + ":" + min(forward, string(marks))
		for _, end := range b.Ends {
			if end.Reason == steady.Lost {
				text += " lost: " + end.Cause
			}
		}
		if b.Ends[0].Reason == steady.Loop {
			text = "loop"
		}
		branches = append(branches, text)
	}
	slices.Sort(branches)
	return strings.Join(branches, " ")
}

func TestTextbookModels(t *testing.T) {
	nagumo := func(v float64) float64 { return (v+0.7)/0.8 - v + v*v*v/3 }
	knee := math.Sqrt(1 - 0.08*0.8)
	for _, c := range []struct {
		name, source string
		low, high    float64
		outline      string
		points       []point
	}{
		{"quota", "x' = x*(1 - x) - p; p = 0.1; x(0) = 1", 0, 0.5, "r:s.u", []point{{"fold", 0.25}}},
		{"budworm", "x' = p*x*(1 - x/10) - x^2/(1 + x^2); p = 0.5; x(0) = 1", 0, 1, "r:s.u.s r:u",
			[]point{{"fold", 0.38397073162746076}, {"fold", 0.5595250124456362}}},
		{"Allee", "x' = x*(x/0.2 - 1)*(1 - x) - p*x; p = 0.1; x(0) = 1", 0, 2, "r:s r:s.u", []point{{"fold", 0.8}}},
		{"Rosenzweig", "x' = x*(1 - x/p) - x*y/(1 + x); y' = y*(x/(1 + x) - 0.5); p = 2; x(0) = 1; y(0) = 0.5", 0.5, 5,
			"r:.s.u r:s.u r:u", []point{{"transcritical", 1}, {"hopf supercritical", 3}}},
		{"Ivlev", "x' = x*(1 - x/p) - y*(1 - exp(-x)); y' = y*(0.5 - exp(-x)); p = 1; x(0) = 1; y(0) = 0.5", 0.1, 2,
			"r:.s r:s.u r:u", []point{{"transcritical", math.Ln2}}},
		{"competition", "x' = x*(1 - x - p*y); y' = y*(1 - y - 0.5*x); p = 0.5; x(0) = 1; y(0) = 1", 0, 3,
			"r:.s r:s.u r:u r:u", []point{{"transcritical", 1}}},
		{"Brusselator", "x' = 2 - (p + 1)*x + x^2*y; y' = p*x - x^2*y; p = 1; x(0) = 1; y(0) = 1", 0, 8, "r:s.u", []point{{"hopf supercritical", 5}}},
		{"Lorenz", "x' = 10*(y - x); y' = x*(p - z) - y; z' = x*y - 8/3*z; p = 28; x(0) = 1; y(0) = 1; z(0) = 1", 0, 30, "r:s.u r:u.s.s.u",
			[]point{{"pitchfork supercritical", 1}, {"hopf subcritical", 470.0 / 19}, {"hopf subcritical", 470.0 / 19}}},
		{"FitzHugh", "v' = v - v^3/3 - w + p; w' = 0.08*(v + 0.7 - 0.8*w); p = 0; v(0) = 0; w(0) = 0", 0, 2, "r:s.u.s",
			[]point{{"hopf subcritical", nagumo(-knee)}, {"hopf subcritical", nagumo(knee)}}},
		{"SIR", "S' = 0.02*(S + I + R) - p*S*I/1000 - 0.02*S; I' = p*S*I/1000 - 0.12*I; R' = 0.1*I - 0.02*R; p = 0.5; S(0) = 990; I(0) = 10; R(0) = 0",
			0, 1, "r:.s r:s.u", []point{{"transcritical", 0.12}}},
		{"total", "S' = I - S*I/2; I' = S*I/2 - I; cases' = S*I; p = 5; S(0) = p - 0.1; I(0) = 0.1; cases(0) = 0", 1, 5, "r:.s r:s.u", []point{{"transcritical", 2}}},
		{"yield", "S' = (x - S*x)/p; x' = S*x - x; p = 1; S(0) = 0.5; x(0) = 1", 0.5, 5, "r:.s r:s.u", []point{{"transcritical", 2}}},
		{"chemostat", "S' = p*(2 - S) - S*x/(1 + S); x' = x*(S/(1 + S) - p); p = 0.3; S(0) = 2; x(0) = 1", 0, 1, "r:.s r:s.u", []point{{"transcritical", 2.0 / 3}}},
		{"mirror", "x' = p*x + x^3 - x^5; p = 1; x(0) = 0.1", -1, 1, "r:s.u r:s.u.u.s",
			[]point{{"fold", -0.25}, {"fold", -0.25}, {"pitchfork subcritical", 0}}},
		{"hoop", "x' = v; v' = p*x - x^3; p = 1; x(0) = 0.1; v(0) = 0", -1, 1, "r:u.u r:u.u", []point{{"pitchfork supercritical", 0}}},
		{"centres", "x' = x*(p - y); y' = y*(x - 1); p = 1; x(0) = 2; y(0) = 1", 0.5, 2, "r:u r:u", nil},
		{"neutral saddle", "x' = y; y' = x + p*y; p = 0; x(0) = 0; y(0) = 0", -1, 1, "r:u", nil},
		{"linear", "x' = p*x - y; y' = x + p*y; p = -1; x(0) = 1; y(0) = 0", -1, 1, "r:s.u", []point{{"hopf degenerate", 0}}},
		{"isola", "x' = 1e-4 - (x - 3)^2 - (p - 0.4)^2; p = 0; x(0) = 3", -1, 1, "loop", []point{{"fold", 0.39}, {"fold", 0.41}}},
		{"near a cusp", "x' = p + 3e-4*x - x^3; p = 1; x(0) = 1", -1, 2, "r:s.u.s", []point{{"fold", -2e-6}, {"fold", 2e-6}}},
		{"bubble", "x' = (1e-6 - (p - 1)^2)*x - y - x^3; y' = x; p = 0; x(0) = 1; y(0) = 0", 0, 3, "r:s.u.s",
			[]point{{"hopf supercritical", 0.999}, {"hopf supercritical", 1.001}}},
		{"immigration", "x' = x*(p - x) + 1e-9; p = 1; x(0) = 1", -1, 1, "r:s r:u", nil},
		{"pole", "x' = 1 - (p - 1)*x; p = 2; x(0) = 1", 0, 3, "r:s r:u", nil},
		{"policy", "x' = x*(1 - x) - 0.5*x*heav(x - p); p = 0.7; x(0) = 0.1", 0.1, 1.5, "p:.s. r:.s r:.s r:u v:.s v:.s",
			[]point{{"boundary", 0.5}, {"boundary", 1}}},
		{"Filippov", "x' = x*(1 - x - y); y' = y*(x - 0.4) - 0.3*y*heav(y - p); p = 0.5; x(0) = 1; y(0) = 0.1", 0.1, 1,
			"p:.s. r:.s r:.s r:u r:u v:.s v:.s", []point{{"boundary", 0.3}, {"boundary", 0.6}}},
		{"kink", "x' = p - abs(x); p = 1; x(0) = 1", -1, 1, "r:.s r:.u v:.s v:.u", []point{{"boundary", 0}}},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := follow(t, c.source, c.low, c.high)
			if got := outline(d); got != c.outline || d.Unexplained != nil {
				t.Errorf("got %s, want %s; unexplained: %v", got, c.outline, d.Unexplained)
			}
			var got []point
			for _, p := range d.Points {
				got = append(got, point{strings.TrimSpace(fmt.Sprint(p.Type, " ", p.Criticality)), p.Value})
			}
			if !slices.EqualFunc(got, c.points, func(a, b point) bool { return a.name == b.name && math.Abs(a.value-b.value) < 1e-11 }) {
				t.Errorf("got %v, want %v", got, c.points)
			}
		})
	}
}

// In z' = (p + 2i) z - 3 z |z|², the cycle's radius is the root of p/3.
func TestHopfPointGivesItsCycle(t *testing.T) {
	p := follow(t, "x' = p*x - 2*y - 3*x*(x^2 + y^2); y' = 2*x + p*y - 3*y*(x^2 + y^2); p = 1; x(0) = 1; y(0) = 0", -1, 1).Points[0]
	radius := 2 * math.Sqrt(-p.Drift/(p.Coefficient*p.Frequency)) * math.Hypot(real(p.Vector[0]), imag(p.Vector[0]))
	if math.Abs(radius-math.Sqrt(1.0/3)) > 1e-10 || math.Abs(p.Frequency-2) > 1e-12 || p.Side != 1 {
		t.Errorf("radius %v, frequency %v, side %v", radius, p.Frequency, p.Side)
	}
}

func TestBranchAtAValue(t *testing.T) {
	nodes := follow(t, "x' = p - x^2; p = 1; x(0) = 1", -1, 3).Branches[0].At(2)
	if len(nodes) != 2 || math.Abs(nodes[0].State[0]*nodes[1].State[0]+2) > 1e-11 {
		t.Errorf("got %v", nodes)
	}
}

func TestNothingToFollow(t *testing.T) {
	for source, want := range map[string]string{
		"x' = p + sin(t) - x; p = 1; x(0) = 1":                   "depends on t",
		"x' = x*(p - x); p = 1; x(0) = 1\nevery 1: x -> x/2":     "keeps moving x",
		"x' = 0*p; p = 1; x(0) = 1\nwhen x rises to 2: x -> p*x": "moves nothing",
	} {
		if d := follow(t, source, 0, 2); !strings.Contains(d.None, want) || d.Branches != nil {
			t.Errorf("%s: got %q", source, d.None)
		}
	}
	if d := follow(t, "S' = -p*S*I; I' = p*S*I - I; p = 2; S(0) = 1; I(0) = 0.1", 0.5, 3); !d.Continuum || d.Points != nil {
		t.Errorf("an epidemic without births has a continuum and no points, not %s", outline(d))
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	survey, calls := surveyOf(t, "x' = p - x^2; p = 1; x(0) = 1", -1, 3), 0
	survey.Progress = func(int, int) {
		calls++
		cancel()
	}
	_, err := steady.Follow(ctx, survey)
	if !errors.Is(err, context.Canceled) || calls > 2 {
		t.Errorf("got %v after %d searches", err, calls)
	}
}

func TestAnAngleHasTheFoldsNearestToItsStart(t *testing.T) {
	d := follow(t, "x' = p - sin(x); p = 0.5; x(0) = 0", 0, 2)
	if !d.Truncated || !slices.ContainsFunc(d.Points, func(p *steady.Point) bool { return math.Abs(p.State[0]-math.Pi/2) < 1e-9 }) {
		t.Errorf("the fold at π/2 or the warning is missing among %d points", len(d.Points))
	}
	for _, p := range d.Points {
		if math.Abs(p.State[0]) > 5*math.Pi || math.Abs(p.Value-1) > 1e-9 {
			t.Errorf("%s at p = %v, x = %v", p.Type, p.Value, p.State[0])
		}
	}
}

func TestASwitchWithoutSlidingIsReported(t *testing.T) {
	const rest = "; y' = y*(x - 0.3); p = 0.5; x(0) = 0.5; y(0) = 0.2"
	for source, want := range map[string]bool{
		"x' = x*(1 - x - y) - 0.4*x*(y > p)" + rest: true,
		"x' = x*(1 - x - y) - 0.4*x*(x > p)" + rest: false,
	} {
		if got := follow(t, source, 0.1, 0.9).Sewn; got != want {
			t.Errorf("%s: got %v", source, got)
		}
	}
}

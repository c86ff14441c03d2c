package manifold_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/studies/equilibria"
)

func ask(ctx context.Context, source string) (*equilibria.Result, error) {
	catalog := &lab.Catalog{Parse: lang.ParsePlain, Studies: []lab.Study{equilibria.Study()}}
	return lab.Solve[*equilibria.Result](ctx, catalog, lab.Request{Study: equilibria.Name, Source: source}.With(equilibria.Manifolds.Is(true)))
}

func solve(t *testing.T, source string) *equilibria.Result {
	t.Helper()
	result, err := ask(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// fates lists each arm as its kind, its end and its number of jumps, if any.
func fates(arms []equilibria.Manifold) string {
	var list []string
	for _, m := range arms {
		list = append(list, m.Kind+" "+m.End+strings.Repeat("+", min(len(m.Jumps), 2)))
	}
	slices.Sort(list)
	return strings.Join(list, ", ")
}

// planar is a model in X and Y, whose manifolds lie where off is zero. off is about the distance from them.
type planar struct {
	name, x, y string
	start      [2]float64
	off        func(kind string, x, y float64) float64
	fates      string
}

func offDuffing(_ string, x, y float64) float64 {
	return (y*y - x*x + x*x*x*x/2) / math.Hypot(2*y, 2*x*x*x-2*x)
}

var planars = []planar{
	{
		"Duffing", "Y", "X - X^3", [2]float64{1, 1}, offDuffing,
		"stable homoclinic, stable homoclinic, unstable homoclinic, unstable homoclinic",
	},
	{
		"Duffing, from rest", "Y", "X - X^3", [2]float64{1, 0}, offDuffing,
		"stable homoclinic, stable homoclinic, unstable homoclinic, unstable homoclinic",
	},
	{
		"a linear saddle", "X + 2*Y", "3*X", [2]float64{-1, 0.5},
		func(kind string, x, y float64) float64 {
			return map[string]float64{"unstable": x - y, "stable": (3*x + 2*y) / 4}[kind]
		},
		"stable far, stable far, unstable far, unstable far",
	},
	{
		"a parabola", "X", "X^2 - Y", [2]float64{-1, 1},
		func(kind string, x, y float64) float64 {
			return map[string]float64{"unstable": (y - x*x/3) / math.Hypot(1, 2*x/3), "stable": x}[kind]
		},
		"stable far, stable far, unstable far, unstable far",
	},
	{
		// The unstable manifold is known only for these coefficients: √x + √y = 1.
		"competition", "X*(1 - X - 3*Y)", "Y*(1 - Y - 3*X)", [2]float64{0.2, 0.1},
		func(kind string, x, y float64) float64 {
			parabola := ((x-y)*(x-y) - 2*(x+y) + 1) / math.Hypot(2*(x-y)-2, 2*(y-x)-2)
			return map[string]float64{"unstable": parabola, "stable": x - y}[kind]
		},
		"stable equilibrium, stable far, unstable equilibrium, unstable equilibrium",
	},
	{
		"a saddle on a corner", "Y", "if(X > 0, 4*X, X)", [2]float64{-1, 0.5},
		func(_ string, x, y float64) float64 { return (math.Abs(y) - max(2*x, -x)) / 2 },
		"stable far, stable far, unstable far, unstable far",
	},
}

func TestManifoldsFollowTheirClosedFormsInAnyUnitsAndOrder(t *testing.T) {
	for _, p := range planars {
		for k, unit := range [][3]float64{{1, 1, 1}, {1e-6, 1e6, 1e6}, {1e6, 1e-6, 1e-6}} {
			scaled := strings.NewReplacer("X", fmt.Sprintf("(x/%g)", unit[0]), "Y", fmt.Sprintf("(y/%g)", unit[1]))
			lines := []string{
				fmt.Sprintf("x' = %g*(%s); x(0) = %g", unit[0]*unit[2], scaled.Replace(p.x), unit[0]*p.start[0]),
				fmt.Sprintf("y' = %g*(%s); y(0) = %g", unit[1]*unit[2], scaled.Replace(p.y), unit[1]*p.start[1]),
			}
			first := k % 2
			result := solve(t, lines[first]+"\n"+lines[1-first])
			if got := fates(result.Manifolds); got != p.fates {
				t.Errorf("%s in %v: %s", p.name, unit, got)
			}
			for _, m := range result.Manifolds {
				for i := 1; i < len(m.Line); i++ {
					x, y := (m.Line[i-1][first]+m.Line[i][first])/2/unit[0], (m.Line[i-1][1-first]+m.Line[i][1-first])/2/unit[1]
					if off := p.off(m.Kind, x, y); !(math.Abs(off) <= 1e-4*max(1, math.Hypot(x, y))) {
						t.Errorf("%s in %v: the %s manifold is %.2g off at (%g, %g)", p.name, unit, m.Kind, off, x, y)
						break
					}
				}
			}
		}
	}
}

func TestAPendulumsSaddlesAreConnected(t *testing.T) {
	result := solve(t, "x' = y; y' = -sin(x); x(0) = 1; y(0) = 0")
	arms := slices.DeleteFunc(result.Manifolds, func(m equilibria.Manifold) bool { return math.Abs(m.Saddle[0]-math.Pi) > 1e-9 })
	if got := fates(arms); got != "stable saddle, stable saddle, unstable saddle, unstable saddle" {
		t.Fatal(got)
	}
	for _, m := range arms {
		for _, p := range m.Line {
			if off := math.Abs(p[1]) - 2*math.Abs(math.Cos(p[0]/2)); math.Abs(off) > 1e-4 {
				t.Fatalf("%v is off the separatrix", p)
			}
		}
	}
}

const jumping = "x' = x; y' = -2*y; x(0) = 0.5; y(0) = 1\nwhen x rises to 1: x -> x - q, y -> y + 1\n"

func TestArmsEndForTheRightReason(t *testing.T) {
	for source, want := range map[string]string{
		jumping + "q = 1":           "stable far, stable far, unstable far, unstable homoclinic+",
		jumping + "q = 1.000000001": "stable far, stable far, unstable far, unstable homoclinic+",
		jumping + "q = 0.5":         "stable far, stable far, unstable cycle++, unstable far",
		"x' = y; y' = -0.864545247*y + x - x^2 + x*y; x(0) = 1.1; y(0) = 0": "stable far, stable homoclinic, unstable far, unstable homoclinic",
		"x' = y; y' = -0.92*y + x - x^2 + x*y; x(0) = 1.1; y(0) = 0":        "stable far, stable far, unstable cycle, unstable far",
		// Backward, only a threshold that the flow would have fired is in the way.
		"x' = x; y' = -y; x(0) = 1; y(0) = 1; when y falls to 2: y -> 3": "stable far, stable threshold, unstable far, unstable far",
		"x' = x; y' = -y; x(0) = 1; y(0) = 1; when y rises to 2: y -> 3": "stable far, stable far, unstable far, unstable far",
		"x' = x; y' = -y; x(0) = 1; y(0) = 1; when y falls to 2":         "stable far, stable far, unstable far, unstable far",
		"x' = x; y' = -y; x(0) = 1; y(0) = 1; every 1: x -> x/2":         "stable far, stable far, unstable far, unstable far",
		"x' = x; y' = y*sign(y - 2); x(0) = 1; y(0) = 1":                 "stable switch, unstable far",
		"x' = x*sign(2 - x); y' = -y; x(0) = 1; y(0) = 1":                "stable far, unstable equilibrium",
		// The prey becomes very rare on the way, and passes the origin without ending there.
		"x' = x*(1 - x/8) - x*y/(1 + x); y' = y*(x/(1 + x) - 0.2); x(0) = 1; y(0) = 1": "stable far, stable far, stable saddle, unstable cycle, unstable saddle",
	} {
		if got := fates(solve(t, source).Manifolds); got != want {
			t.Errorf("%s:\n got %s\nwant %s", source, got, want)
		}
	}
}

func TestTheUnstableManifoldIsCarriedThroughJumps(t *testing.T) {
	m := solve(t, jumping+"q = 0.5").Manifolds[0]
	height := 0.0
	for k, jump := range m.Jumps {
		before, after, end := m.Line[jump-1], m.Line[jump], len(m.Line)
		if math.Abs(before[0]-1)+math.Abs(before[1]-height)+math.Abs(after[0]-0.5)+math.Abs(after[1]-height-1) > 1e-9 {
			t.Fatalf("jump %d is from %v to %v", k, before, after)
		}
		if height = (height + 1) / 4; k+1 < len(m.Jumps) {
			end = m.Jumps[k+1]
		}
		for _, p := range m.Line[jump:end] {
			if math.Abs(p[0]*p[0]*p[1]-height) > 1e-8 {
				t.Fatalf("after jump %d, %v is off x²y = %g", k, p, height)
			}
		}
	}
	if math.Abs(height-1.0/3) > 1e-3 {
		t.Errorf("it ends at the height %g, short of the cycle", height)
	}
}

func TestManifoldsOfMoreDimensionsAreNamed(t *testing.T) {
	result := solve(t, "a' = -3*a - b; b' = -2*b + c; c' = -b - 2*c; d' = -d + u^2; u' = u; a(0) = 0; b(0) = 0; c(0) = 0; d(0) = 0; u(0) = -1")
	if got := fates(result.Manifolds); got != "unstable far, unstable far" || len(result.ManifoldNotes) != 1 || !strings.Contains(result.ManifoldNotes[0], "has 4 dimensions") {
		t.Fatal(got, result.ManifoldNotes)
	}
	for _, p := range result.Manifolds[0].Line {
		if math.Abs(p[3]-p[4]*p[4]/3) > 1e-8*max(1, p[3]) {
			t.Fatalf("%v is off the parabola", p)
		}
	}
}

func TestNoPopulationIsNegative(t *testing.T) {
	result := solve(t, "S' = -3*S*I + 0.2*R; I' = 3*S*I - I; R' = I - 0.2*R; S(0) = 0.9; I(0) = 0.1; R(0) = 0")
	if got := fates(result.Manifolds); got != "stable negative, unstable equilibrium" {
		t.Fatal(got)
	}
	line := result.Manifolds[1].Line
	if end := line[len(line)-1]; end[0] != 0 || end[1] != 0 || math.Abs(end[2]-1) > 1e-9 {
		t.Errorf("the stable manifold comes from %v, and not from where all have recovered", end)
	}
}

func TestItCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ask(ctx, jumping+"q = 0.5"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

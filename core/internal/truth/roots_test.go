package truth

import (
	"cmp"
	"flag"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/studies/branch"
	"saltus/core/internal/studies/curves"
	"saltus/core/internal/studies/equilibria"
)

var rootCount = flag.Int("roots", 21, "how many delay equations with known Hopf points to disguise")

// onset is a bifurcation in the parameter m. A name may leave out the criticality.
type onset struct {
	name             string
	value, frequency float64
}

// delayedForm has rates in u and v, in which u[E] is u as it was the time E ago.
type delayedForm struct {
	rates     []string
	low, high float64
	points    []onset
}

// delaysOf lists the delays up to high at which a frequency has turned by an angle, give or take whole turns.
func delaysOf(name string, angle, frequency, high float64) (points []onset) {
	for angle = math.Mod(angle+2*math.Pi, 2*math.Pi); angle < high*frequency; angle += 2 * math.Pi {
		points = append(points, onset{name, angle / frequency, frequency})
	}
	return points
}

// hayes lists those of x' = -a x - b x(t - m) (Hayes 1950).
func hayes(name string, a, b, high float64) []onset {
	return delaysOf(name, math.Acos(-a/b), math.Sqrt(b*b-a*a), high)
}

var delayedForms = []func(d dice) delayedForm{
	func(d dice) delayedForm { // Hutchinson's equation, through the rate.
		tau := d.between(1, 3)
		return delayedForm{[]string{text("m*u*(1 - u[%s])", tau)}, 0.1, 2, []onset{{"hopf supercritical", math.Pi / 2 / tau, math.Pi / 2 / tau}}}
	},
	func(d dice) delayedForm { // Mackey and Glass's.
		power := d.between(6, 12)
		return delayedForm{[]string{text("2*u[m]/(1 + u[m]^%s) - u", power)}, 0, 6, hayes("hopf", 1, power/2-1, 6)}
	},
	func(d dice) delayedForm { // Nicholson's blowflies, of which fewer survive a longer youth.
		births, deaths := d.between(3.5, 4.5), d.between(0.1, 0.3)
		form := delayedForm{[]string{text("exp(%s - %s*m)*u[m]*exp(-u[m]) - u", births, deaths)}, 0, 1.2 * births / deaths, nil}
		const parts = 1 << 21
		angle := func(m float64) (turns, frequency float64) {
			b := births - deaths*m - 1
			return (m*math.Sqrt(b*b-1) - math.Acos(-1/b)) / (2 * math.Pi), math.Sqrt(b*b - 1)
		}
		step, before := (births-2)/deaths/parts, -0.1
		for k := 1.0; k < parts; k++ {
			turns, _ := angle(k * step)
			if math.Floor(turns) != math.Floor(before) {
				value := step * (k - (turns-math.Round(turns))/(turns-before))
				_, frequency := angle(value)
				form.points = append(form.points, onset{"hopf", value, frequency})
			}
			before = turns
		}
		form.points = append(form.points, onset{"transcritical", births / deaths, 0})
		return form
	},
	func(d dice) delayedForm { // A feedback that weakens or stiffens with the amplitude, and a follower.
		a, cubic := d.between(0, 1), d.sign()
		points := hayes("hopf"+criticality(-cubic), a, 2, 5)
		rate := text("-%s*u - 2*u[m] + %s*u[m]^3", a, cubic)
		if cubic > 0 {
			// The other two equilibria have the feedback of the opposite sign.
			b := 3*(2+a) - 2
			outer := delaysOf("hopf", -math.Acos(a/b), math.Sqrt(b*b-a*a), 5)
			points = slices.Concat(points, outer, outer)
		}
		return delayedForm{[]string{rate, "u[m] - 3*v + v[0.4]"}, 0, 5, points}
	},
	func(d dice) delayedForm { // Two neurons with two delays, of which only the sum matters.
		gain, other := d.between(2, 5), d.between(0, 0.2)
		frequency := math.Sqrt(gain - 1)
		points := delaysOf("hopf supercritical", math.Pi-2*math.Atan(frequency)-other*frequency, frequency, 9)
		return delayedForm{[]string{text("-u + tanh(v[%s])", other), text("-v - %s*tanh(u[m])", gain)}, 0, 9, points}
	},
	func(d dice) delayedForm { // An oscillator whose stability switches back and forth (Cooke and Grossman 1982).
		const friction = 0.1
		gain, form := d.between(0.15, 0.5), delayedForm{high: 20}
		form.rates = []string{"v", text("-%s*v - u - %s*u[m] - u^3", friction, gain)}
		for _, sign := range [...]float64{-1, 1} {
			middle := 1 - friction*friction/2
			w := math.Sqrt(middle + sign*math.Sqrt(middle*middle-1+gain*gain))
			form.points = append(form.points, delaysOf("hopf", math.Atan2(friction*w, w*w-1), w, 20)...)
		}
		return form
	},
	func(d dice) delayedForm { // A fold, which no delay moves.
		return delayedForm{[]string{text("m - u^2 + 0.1*(u - u[%s])", d.between(0.1, 0.5))}, -1, 1.1, []onset{{"fold", 0, 0}}}
	},
}

// source rescales the variables and time, and shuffles the equations.
func (f delayedForm) source(d dice, pace float64) string {
	scales, lines := map[string]float64{"u": d.decades(-6, 6), "v": d.decades(-6, 6)}, []string{}
	past := regexp.MustCompile(`([uv])\[([^]]*)]`)
	for k, rate := range f.rates {
		name := "uv"[k : k+1]
		rate = past.ReplaceAllStringFunc(rate, func(leaf string) string {
			return "(" + written(leaf[:1]) + "(t - " + leaf[2:len(leaf)-1] + text("/%s)/%s)", pace, scales[leaf[:1]])
		})
		lines = append(lines, written(name)+text("' = %s*(", pace*scales[name])+rate+")\n"+
			name+" = "+written(name)+text("/%s\n", scales[name])+written(name)+text("(0) = %s", scales[name]*d.between(0.1, 0.9)))
	}
	d.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return strings.Join(lines, "\n") + text("\nm = %s", f.low+(f.high-f.low)*d.between(0.05, 0.3))
}

func solved[R lab.Result](t *testing.T, r lab.Request) R {
	t.Helper()
	result, err := lab.Solve[R](t.Context(), catalog.Studies(), r)
	if err != nil {
		t.Fatalf("%v\n%s", err, r.Source)
	}
	return result
}

func through(study, source string, low, high float64) lab.Request {
	side := grid.First(grid.UsualPoints)
	r := lab.Request{Study: study, Source: source}
	r.Options = r.Options.With(side.Param.Is("m"), side.From.Is(low), side.To.Is(high))
	return r
}

func TestHopfPointsOfDisguisedDelayEquations(t *testing.T) {
	for seed := *first; seed < *first+*rootCount; seed++ {
		d := dice{rand.New(rand.NewPCG(uint64(seed), 17))}
		form, pace := delayedForms[seed%len(delayedForms)](d), d.decades(-6, 6)
		source := form.source(d, pace)
		result := solved[*branch.Result](t, through(branch.Name, source, form.low, form.high))
		slices.SortFunc(form.points, func(a, b onset) int { return cmp.Compare(a.value, b.value) })
		same := func(p branch.EquilibriumPoint, want onset) bool {
			return strings.HasPrefix(p.Type+" "+p.Criticality, want.name) && math.Abs(p.Value-want.value) < 1e-8*(form.high-form.low) &&
				!far(p.Frequency, want.frequency*pace, 1e-6)
		}
		if !slices.EqualFunc(result.Equilibria.Points, form.points, same) || len(result.Warnings) > 0 {
			var got []onset
			for _, p := range result.Equilibria.Points {
				got = append(got, onset{p.Type + " " + p.Criticality, p.Value, p.Frequency / pace})
			}
			t.Errorf("seed %d: got %v %v, want %v\n%s", seed, got, result.Warnings, form.points, source)
		}
	}
}

// The cycle of Wright's equation has the squared amplitude 40 (m - π/2)/(3π - 2) (Chow and Mallet-Paret 1977).
func TestWrightsLyapunovCoefficient(t *testing.T) {
	p := solved[*branch.Result](t, through(branch.Name, "x' = -m*x(t - 1)*(1 + x); m = 1; x(0) = 0.1", 1, 2)).Equilibria.Points[0]
	if want := -(3*math.Pi - 2) / (10 + 2.5*math.Pi*math.Pi); far(float64(*p.Lyapunov), want, 1e-9) || !strings.Contains(p.Sentence, "stable cycle is born above") {
		t.Errorf("got %v, want %v: %s", *p.Lyapunov, want, p.Sentence)
	}
}

func TestCurvesOfADelayEquation(t *testing.T) {
	r, side := through(curves.Name, "x' = x + b*x(t - 1) + m - x^2; b = -1.2; m = 0; x(0) = 0.1", -1, 1), grid.Second()
	r.Options = r.Options.With(side.Param.Is("b"), side.From.Is(-2), side.To.Is(0))
	result := solved[*curves.Result](t, r)
	if len(result.Curves) != 2 || len(result.Points) != 1 || len(result.Warnings) > 0 {
		t.Fatal(result.Message, result.Warnings)
	}
	if p := result.Points[0]; p.Type != "bogdanov-takens" || math.Hypot(p.Value, p.Value2+1) > 1e-8 {
		t.Errorf("got %v", p)
	}
	for _, c := range result.Curves {
		for k, at := range c.Line {
			// Disturbances obey x' = a x + b x(t - 1).
			a, b := 1-2*c.States[k][0], at[1]
			miss := a + b
			if c.Type == "hopf" {
				miss = a + b*math.Cos(math.Sqrt(math.Abs(b*b-a*a)))
			}
			if math.Abs(miss) > 1e-8 || !c.Visible {
				t.Fatalf("the %s curve misses by %v at %v", c.Type, miss, at)
			}
		}
	}
}

func TestRestPointsOfMapsAndDelayEquations(t *testing.T) {
	type point struct {
		kind string
		// first is the first variable, and leading the first root or multiplier.
		first   float64
		leading complex128
	}
	henon := func(sign float64) point {
		x := (-0.7 + sign*math.Sqrt(0.49+5.6)) / 2.8
		return point{"saddle", x, complex(-1.4*x-sign*math.Sqrt(1.96*x*x+0.3), 0)}
	}
	// These are W(-1) and W(1).
	const lambert, omega = -0.31813150520476413 + 1.3372357014306895i, 0.5671432904097838
	for source, want := range map[string][]point{
		"x(n+1) = 1 - 1.4*x^2 + y; y(n+1) = 0.3*x; x(0) = 0; y(0) = 0": {henon(-1), henon(1)},
		"x(n+1) = 1.8*x*(1 - x(n-1)); x(0) = 0.4":                      {{"saddle", 0, 1.8}, {"stable focus", 4.0 / 9, complex(0.5, math.Sqrt(0.55))}},
		"x(n+1) = 3.2*x*(1 - x/1e9); x(0) = 3":                         {{"unstable node", 0, 3.2}, {"unstable node", 0.6875e9, -1.2}},
		"x(n+1) = 1.25*x - x^3; x(0) = 0.1":                            {{"stable node", -0.5, 0.5}, {"unstable node", 0, 1.25}, {"stable node", 0.5, 0.5}},
		"x(n+1) = 1 - x; x(0) = 0.1":                                   {{"degenerate", 0.5, -1}},
		"N' = N*(1 - N(t - 1)/10); N(0) = 5":                           {{"unstable node", 0, 1}, {"stable focus", 10, lambert}},
		"N' = N*(1 - N(t - tau)/10); tau = 0; N(0) = 5":                {{"unstable node", 0, 1}, {"stable node", 10, -1}},
		"x' = x(t - 1) - 2; x(0) = 1":                                  {{"unstable node", 2, omega}},
		"x' = -pi/2*x(t - 1); x(0) = 1":                                {{"degenerate", 0, math.Pi / 2 * 1i}},
		"x' = -x(t - 1); y' = x(t - 1); x(0) = 1; y(0) = 0":            {{"stable focus", 0, lambert}},
		"x' = y(t - 1); y' = -y(t - 1) + 0*x; x(0) = 1; y(0) = 1":      {{"stable focus", 1, lambert}},
		"x' = x(t - 1) - x; x(0) = 1":                                  {{"continuum", 1, 0}},
	} {
		result := solved[*equilibria.Result](t, lab.Request{Study: equilibria.Name, Source: source})
		same := func(e equilibria.Equilibrium, p point) bool {
			return e.Type == p.kind && e.Stable == strings.HasPrefix(p.kind, "stable") && len(e.State) == len(result.Variables) &&
				!far(e.State[0], p.first, 1e-12) && math.Hypot(float64(e.Eigenvalues[0][0])-real(p.leading), float64(e.Eigenvalues[0][1])-imag(p.leading)) < 1e-12
		}
		if !slices.EqualFunc(result.Equilibria, want, same) {
			t.Errorf("%s: got %v, want %v", source, result.Equilibria, want)
		}
	}
}

// Hénon's map has two fixed points for each m above the fold, and one of them comes from infinity at 0.
func TestBranchHasEveryFixedPoint(t *testing.T) {
	r := through(branch.Name, "x(n+1) = 1 - m*x^2 + y; y(n+1) = 0.3*x; m = 0.2; x(0) = 0; y(0) = 0", -0.3, 0.5)
	r.Options = r.Options.With(branch.MaxOrder.Is(1))
	result := solved[*branch.Result](t, r)
	var ends []float64
	for _, b := range result.Branches {
		for _, node := range []branch.BranchNode{b.Nodes[0], b.Nodes[len(b.Nodes)-1]} {
			if node.Value == 0.5 {
				ends = append(ends, node.Before[0][0])
			}
		}
	}
	slices.Sort(ends)
	same := func(got, want float64) bool { return !far(got, want, 1e-9) }
	if !slices.EqualFunc(ends, []float64{-0.7 - math.Sqrt(2.49), -0.7 + math.Sqrt(2.49)}, same) {
		t.Errorf("the branches end at %v", ends)
	}
	if p := result.Points; len(p) != 2 || p[0].Type != "fold" || p[1].Type != "flip" || !same(p[0].Value, -0.49/4) || !same(p[1].Value, 0.49*3/4) {
		t.Errorf("got %v", p)
	}
}

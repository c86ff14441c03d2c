package truth

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"saltus/core/study"
)

var cycleCount = flag.Int("cycles", 7, "how many models with a known branch of cycles to generate")

// cycleForm is a planar normal form in x, y and the parameter mu, with all that is true of its cycles.
type cycleForm struct {
	x, y           string
	startX, startY float64
	// when, if set, is the occasion on which x and y become afterX and afterY.
	when, afterX, afterY string
	low, high            float64
	points               []cyclePoint
	// flaw is zero for the value of mu and the greatest y of any cycle.
	flaw func(mu, top float64) float64
}

type cyclePoint struct {
	kind string
	mu   float64
}

// radial has cycles where growth, a function of mu and the squared radius s, is zero.
func radial(d dice, growth string) cycleForm {
	growth = strings.ReplaceAll(growth, "s", "(x^2 + y^2)")
	turn := text("%s", d.between(1, 3))
	return cycleForm{x: "x*(" + growth + ") - y*" + turn, y: "y*(" + growth + ") + x*" + turn, startX: 0.3, startY: 0.2}
}

// levels has the level mu of an energy as its cycle, which attracts or repels.
func levels(d dice, force, potential string) cycleForm {
	return cycleForm{x: "y", y: force + text(" - %s*y*(y^2/2 + ", d.sign()*d.between(0.5, 2)) + potential + " - mu)"}
}

var cycleForms = []struct {
	name string
	make func(dice) cycleForm
}{
	{"hopf", func(d dice) cycleForm {
		sign := d.sign()
		f := radial(d, text("%s*(mu - s)", sign))
		f.low, f.high, f.points = -d.between(0.3, 1), d.between(0.5, 1), []cyclePoint{{"hopf", 0}}
		f.flaw = func(mu, top float64) float64 { return mu - top*top }
		return f
	}},
	{"fold", func(d dice) cycleForm {
		c := d.between(0.6, 1.4)
		f := radial(d, text("mu + %s*s - s^2", c))
		f.low, f.high, f.points = -d.between(0.6, 1), d.between(0.2, 1), []cyclePoint{{"fold", -c * c / 4}, {"hopf", 0}}
		f.flaw = func(mu, top float64) float64 { return mu + c*top*top - math.Pow(top, 4) }
		return f
	}},
	{"bubble", func(d dice) cycleForm {
		f := radial(d, text("%s*(1 - mu^2 - s)", d.sign()*d.between(0.2, 0.5)))
		f.low, f.high, f.points = -d.between(1.2, 2), d.between(1.2, 2), []cyclePoint{{"hopf", -1}, {"hopf", 1}}
		f.flaw = func(mu, top float64) float64 { return 1 - mu*mu - top*top }
		return f
	}},
	{"homoclinic", func(d dice) cycleForm {
		f := levels(d, "x - x^2", "x^3/3 - x^2/2")
		f.startX, f.startY = 1.1, 0.1
		f.low, f.high, f.points = -d.between(0.2, 0.4), d.between(0.05, 0.2), []cyclePoint{{"hopf", -1. / 6}, {"homoclinic", 0}}
		f.flaw = func(mu, top float64) float64 { return top*top/2 - 1./6 - mu }
		return f
	}},
	{"heteroclinic", func(d dice) cycleForm {
		f := levels(d, "x^3 - x", "x^2/2 - x^4/4")
		f.startX, f.startY = 0.2, 0.1
		f.low, f.high, f.points = -d.between(0.05, 0.2), d.between(0.3, 0.5), []cyclePoint{{"hopf", 0}, {"heteroclinic", 0.25}}
		f.flaw = func(mu, top float64) float64 { return top*top/2 - mu }
		return f
	}},
	{"saddle-node", func(d dice) cycleForm {
		return cycleForm{
			x: "x*(1 - x^2 - y^2) - y*(mu - y)", y: "y*(1 - x^2 - y^2) + x*(mu - y)", startX: 0.5, startY: 0.5,
			low: d.between(0.5, 0.9), high: d.between(1.3, 2), points: []cyclePoint{{"saddle-node", 1}},
			flaw: func(_, top float64) float64 { return top - 1 },
		}
	}},
	{"impulsive", func(d dice) cycleForm {
		decay := d.between(0.5, 3)
		return cycleForm{
			x: "x", y: text("-%s*y", decay), startX: 0.5, startY: 1, when: "x rises to 1", afterX: "x - mu", afterY: "y + 1",
			low: d.between(0.2, 0.6), high: d.between(1.1, 1.5), points: []cyclePoint{{"homoclinic", 1}},
			flaw: func(mu, top float64) float64 { return 1 - 1/top - math.Pow(max(1-mu, 0), decay) },
		}
	}},
}

// bent writes a form in u = x - (shear + bend × y) × y and v = y, with mu as a chart of the parameter p.
func (f cycleForm) bent(d dice, p chart) specimen {
	shear, bend := d.between(-0.5, 0.5), d.between(-0.3, 0.3)
	offset := func(y string) string { return text("(%s + %s*(", shear, bend) + y + "))*(" + y + ")" }
	s := specimen{
		variables: []variable{
			{name: "u", rate: f.x + text(" - (%s + %s*y)*(", shear, 2*bend) + f.y + ")", start: f.startX - (shear+bend*f.startY)*f.startY, rare: true},
			{name: "v", rate: f.y, start: f.startY, rare: true},
		},
		helpers: []string{"x = u + " + offset("v"), "y = v", text("mu = (p - %s)/%s", p.shift, p.scale), fmt.Sprint("p = ", p.shift+p.scale*f.low)},
	}
	if f.when != "" {
		s.impulses = []impulse{{when: f.when, jumps: map[string]string{"u": f.afterX + " - " + offset(f.afterY), "v": f.afterY}}}
	}
	return s
}

// falsehood returns the first thing that is missed, invented or misplaced, or "".
func (f cycleForm) falsehood(m disguised, p chart, result *study.Branches) string {
	if len(result.Branches) != 1 || len(result.Points) != len(f.points) || slices.Contains(result.Branches[0].Ends[:], "lost") {
		return fmt.Sprintf("%s %v", result.Message, result.Warnings)
	}
	for i, want := range f.points {
		got := result.Points[i]
		if mu := (got.Value - p.shift) / p.scale; got.Type != want.kind || !(math.Abs(mu-want.mu) < 1e-7) {
			return fmt.Sprintf("%s at %v, not %v", got.Type, mu, want)
		}
	}
	v := slices.Index(result.Variables, written("v"))
	for _, node := range result.Branches[0].Nodes {
		mu, top := (node.Value-p.shift)/p.scale, node.Greatest[v]/m.charts["v"].scale
		if flaw := f.flaw(mu, top); !(math.Abs(flaw) < 1e-6) {
			return fmt.Sprintf("the cycle at %v reaches %v, which is off by %v", mu, top, flaw)
		}
	}
	return ""
}

func TestBranchesOfGeneratedCycles(t *testing.T) {
	for seed := *first; seed < *first+*cycleCount; seed++ {
		family, d := cycleForms[seed%len(cycleForms)], dice{rand.New(rand.NewPCG(uint64(seed), 23))}
		t.Run(fmt.Sprint(family.name, "-", seed), func(t *testing.T) {
			f, p := family.make(d), chart{scale: d.decades(-6, 6)}
			p.shift = p.scale * d.between(-3, 3)
			m := disguise(f.bent(d, p), d)
			t.Logf("p from %v to %v\n%s", p.shift+p.scale*f.low, p.shift+p.scale*f.high, m.source)
			result, err := study.Solve(t.Context(), study.Request{
				Study: "branch", Source: m.source, Param: "p", From: new(p.shift + p.scale*f.low), To: new(p.shift + p.scale*f.high), Points: new(6),
			})
			if err != nil {
				t.Fatal(err)
			}
			if fault := f.falsehood(m, p, result.(*study.Branches)); fault != "" {
				t.Error(fault)
			}
		})
	}
}

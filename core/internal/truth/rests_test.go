package truth

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/rest"
	"saltus/core/internal/steady"
)

var restCount = flag.Int("rests", 22, "how many normal forms of equilibria to disguise")

// normalForm has the variables u0, u1… and the parameter m, which runs from about -1 to 1.
type normalForm struct {
	rates    []string
	branches int
	points   []knownPoint
}

// knownPoint has u0 at the given place, and all other variables at 0.
type knownPoint struct {
	name         string
	value, place float64
	frequency    float64
}

func criticality(cubic float64) string {
	switch {
	case cubic < 0:
		return " supercritical"
	case cubic > 0:
		return " subcritical"
	}
	return " degenerate"
}

func rotation(growth string, frequency float64) []string {
	return []string{"(" + growth + text(")*u0 - %s*u1", frequency), text("%s*u0 + (", frequency) + growth + ")*u1"}
}

var normalForms = []func(d dice) normalForm{
	func(d dice) normalForm {
		return normalForm{[]string{text("m + %s*u0^2", d.sign())}, 1, []knownPoint{{name: "fold"}}}
	},
	func(d dice) normalForm {
		return normalForm{[]string{text("m*u0 + %s*u0^2", d.sign()*d.between(0.5, 2))}, 2, []knownPoint{{name: "transcritical"}}}
	},
	func(d dice) normalForm {
		cubic := d.sign()
		return normalForm{[]string{text("m*u0 + %s*u0^3", cubic)}, 2, []knownPoint{{name: "pitchfork" + criticality(cubic)}}}
	},
	func(d dice) normalForm {
		cubic, frequency := d.sign()*d.decades(-2, 0), d.decades(-1, 1)
		return normalForm{rotation(text("m + %s*(u0^2 + u1^2)", cubic), frequency), 1, []knownPoint{{"hopf" + criticality(cubic), 0, 0, frequency}}}
	},
	func(d dice) normalForm {
		return normalForm{rotation(text("m + %s*(u0^2 + u1^2)^2", d.sign()), 1), 1, []knownPoint{{"hopf" + criticality(0), 0, 0, 1}}}
	},
	func(d dice) normalForm {
		gap := d.decades(-3, -0.5)
		return normalForm{rotation(text("%s - m^2 - u0^2 - u1^2", gap*gap), 1), 1, []knownPoint{{"hopf supercritical", -gap, 0, 1}, {"hopf supercritical", gap, 0, 1}}}
	},
	func(d dice) normalForm {
		knee := d.decades(-2, -0.3)
		value := 2 * knee * knee * knee
		return normalForm{[]string{text("m + %s*u0 - u0^3", 3*knee*knee)}, 1, []knownPoint{{"fold", -value, knee, 0}, {"fold", value, -knee, 0}}}
	},
	func(d dice) normalForm {
		radius := d.decades(-1.5, -0.3)
		return normalForm{[]string{text("%s - m^2 - u0^2", radius*radius)}, 1, []knownPoint{{"fold", -radius, 0, 0}, {"fold", radius, 0, 0}}}
	},
	// An imperfect transcritical point, a neutral saddle and a family of centres have no points.
	func(d dice) normalForm {
		return normalForm{[]string{text("m*u0 - u0^2 + %s", d.decades(-8, -2))}, 2, nil}
	},
	func(dice) normalForm { return normalForm{[]string{"u1", "u0 + m*u1"}, 1, nil} },
	func(dice) normalForm { return normalForm{[]string{"u1", "-(2 + m)*u0 - u0^3"}, 1, nil} },
}

// hiddenForm is a normal form in the variables x0, x1…, and the parameter p.
type hiddenForm struct {
	normalForm
	source    string
	low, high float64
	pace      float64
	param     chart
	charts    []chart
	// state gives the variables, before their charts, where u0 has a value and the others are 0.
	state func(u0 float64) []float64
}

// hide adds directions, shears the last variable by the square of the first, reflects all in a random
// plane, and shifts and rescales the variables, the parameter and time.
func hide(form normalForm, d dice) hiddenForm {
	rates := form.rates
	for range d.IntN(4) {
		rates = append(rates, text("%s*", d.sign()*d.decades(-0.5, 1.5))+fmt.Sprint("u", len(rates)))
	}
	n, shear := len(rates), 0.0
	if n > 1 {
		shear = d.between(-1, 1)
	}
	normal, squared := make([]float64, n), 0.0
	for i := range normal {
		normal[i] = d.NormFloat64()
		squared += normal[i] * normal[i]
	}
	mirror := func(i, k int) float64 {
		entry := -2 * normal[i] * normal[k] / squared
		if i == k {
			entry++
		}
		return entry
	}
	mixed := func(i int, name string) string {
		terms := make([]string, n)
		for k := range terms {
			terms[k] = text("%s*", mirror(i, k)) + fmt.Sprint(name, k)
		}
		return "(" + strings.Join(terms, " + ") + ")"
	}
	draw := func() chart {
		c := chart{scale: d.decades(-6, 6)}
		if d.chance(0.5) {
			c.shift = d.sign() * c.scale * d.decades(-1, 2)
		}
		return c
	}
	h := hiddenForm{normalForm: form, pace: d.decades(-6, 6), param: draw()}
	h.low, h.high = h.param.shift-h.param.scale*d.between(0.6, 1.4), h.param.shift+h.param.scale*d.between(0.6, 1.4)
	lines := []string{text("p = %s; m = (p - %s)/%s", h.low, h.param.shift, h.param.scale)}
	for i, rate := range rates {
		c, natural := draw(), mixed(i, "y")
		if i == n-1 && n > 1 {
			natural, rate = natural+text(" - %s*u0^2", shear), rate+text(" + %s*u0*g0", 2*shear)
		}
		h.charts = append(h.charts, c)
		lines = append(lines, fmt.Sprintf("x%[1]d' = %[2]s*%[3]s; x%[1]d(0) = %[4]s; y%[1]d = (x%[1]d - %[5]s)/%[6]s; u%[1]d = %[7]s; g%[1]d = %[8]s",
			i, text("%s", h.pace*c.scale), mixed(i, "g"), text("%s", c.shift+c.scale*d.between(-1, 1)), text("%s", c.shift), text("%s", c.scale), natural, rate))
	}
	h.source = strings.Join(lines, "\n")
	h.state = func(u0 float64) (state []float64) {
		for i := range n {
			state = append(state, mirror(i, 0)*u0+mirror(i, n-1)*shear*u0*u0)
		}
		return state
	}
	return h
}

// fault returns the first thing that a diagram misses or invents, or "".
func (h hiddenForm) fault(d *steady.Diagram) string {
	const exact = 1e-9
	lost := slices.ContainsFunc(d.Branches, func(b *steady.Branch) bool { return b.Ends[0].Reason == steady.Lost || b.Ends[1].Reason == steady.Lost })
	if len(d.Points) != len(h.points) || len(d.Branches) != h.branches || lost || d.Unexplained != nil {
		var points []string
		for _, p := range d.Points {
			points = append(points, fmt.Sprint(p.Type, " ", (p.Value-h.param.shift)/h.param.scale))
		}
		return fmt.Sprintf("%d branches, lost %v, points %v, unexplained %v", len(d.Branches), lost, points, d.Unexplained)
	}
	for k, want := range h.points {
		p := d.Points[k]
		name, value := strings.TrimSpace(fmt.Sprint(p.Type, " ", p.Criticality)), (p.Value-h.param.shift)/h.param.scale
		if name != want.name || math.Abs(value-want.value) > exact || far(p.Frequency/h.pace, want.frequency, exact) {
			return fmt.Sprintf("%s at %v with frequency %v, not %v", name, value, p.Frequency/h.pace, want)
		}
		for i, x := range h.state(want.place) {
			if got := (p.State[i] - h.charts[i].shift) / h.charts[i].scale; math.Abs(got-x) > exact {
				return fmt.Sprintf("%s has x%d = %v, not %v", name, i, got, x)
			}
		}
	}
	return ""
}

func TestPointsOfDisguisedNormalForms(t *testing.T) {
	studies := catalog.Studies()
	study, err := studies.Study("equilibria")
	if err != nil {
		t.Fatal(err)
	}
	for seed := *first; seed < *first+*restCount; seed++ {
		d := dice{rand.New(rand.NewPCG(uint64(seed), 14))}
		h := hide(normalForms[seed%len(normalForms)](d), d)
		s, err := studies.Prepare(study, lab.Request{Study: study.Name, Source: h.source})
		if err != nil {
			t.Fatalf("%d: %v\n%s", seed, err, h.source)
		}
		diagram, err := steady.Follow(t.Context(), rest.SurveyOf(s, s.Params, 0, h.low, h.high))
		if err != nil {
			t.Fatal(err)
		}
		if fault := h.fault(diagram); fault != "" {
			t.Errorf("FALSE %d, form %d in %d variables of sizes %.2g: %s\n%s", seed, seed%len(normalForms), len(h.charts), sizesIn(h.charts, s), fault, h.source)
		}
	}
}

// sizesIn returns the sizes that the search starts from, in natural units.
func sizesIn(charts []chart, s *lab.Setting) []float64 {
	sizes, _ := s.Extents()
	for i, c := range charts {
		sizes[i] /= c.scale
	}
	return sizes
}

package study_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"saltus/core/study"
)

type values = map[string]float64

func theorems(t *testing.T, model string, set values) *study.Theorems {
	t.Helper()
	return solve[*study.Theorems](t, study.Request{Study: "theorems", Model: model, Set: set})
}

// Each setting is followed by the theorems that hold (+), fail (-) or do not apply (?).
var theoremCases = []struct {
	model    string
	set      values
	verdicts []string
}{
	{"baek2012", values{"q": 0.5}, []string{"-assumptions", "+3.1", "-3.3", "?3.5", "?4.2"}},
	{"baek2012", values{"q": 6.25}, []string{"-3.1", "+3.3", "+3.5"}},
	{"baek2012", values{"a": 1, "b": 0.6, "h": 0.3, "p": 0.2, "q": 1}, []string{"+assumptions", "-3.1"}},
	{"baek2012", values{"a": 1, "b": 0.6, "h": 0.3, "p": 0.2, "q": 4.35, "r": 0.1}, []string{"?3.1", "-3.5"}},
	{"baek2012", values{"a": 1, "b": 0.6, "h": 0.52, "p": 0.2, "q": 1, "r": 1.2}, []string{"+4.2"}},
	{"baek2012", values{"a": 1, "b": 0.6, "h": 0.52, "p": 0.2, "r": 0.1}, []string{"-4.2"}},
	{"zhao2014", values{"p": 3}, []string{"+6", "-7.1", "+8"}},
	{"zhao2014", values{"p": 3.5}, []string{"-7.1", "-8"}},
	{"zhao2014", values{"p": 4.2}, []string{"+7.1", "-7.2", "-8"}},
	{"nie2009", nil, []string{"?1", "+2", "?4", "+3"}},
	{"nie2009", values{"h1": 0.75, "h2": 1.1, "alpha": 0.11}, []string{"?2", "+4", "+3"}},
	{"nie2009", values{"h1": 0.75, "h2": 1.1, "alpha": 0.75}, []string{"-4", "?3"}},
	{"nie2009", values{"a11": 0.1, "h2": 1.1, "alpha": 0}, []string{"+1", "?2"}},
	{"nie2009", values{"a11": 0.1, "h2": 1.6, "q": 0.1, "alpha": 0}, []string{"-1"}},
	{"nie2009", values{"alpha": 0}, []string{"+1", "-2"}},
	{"dai2012", values{"h": 0.15, "q": 0.5, "tau": 0}, []string{"+assumptions", "+3.1", "-3.3", "?3.4"}},
	{"dai2012", values{"h": 0.2, "q": 0.5, "tau": 0}, []string{"-3.1", "+3.3", "+3.5"}},
	{"dai2012", nil, []string{"?3.1", "+3.4", "-3.5"}},
	{"wei2012", nil, []string{"+3.2", "+4.1", "?4.2", "?4.3", "+4.5"}},
	{"wei2012", values{"h": 1.4}, []string{"?4.1", "+4.2", "?4.3"}},
	{"wei2012", values{"h": 1.4, "iota": 0.55}, []string{"-4.2"}},
	{"wei2012", values{"h": 2.4}, []string{"?4.1", "?4.2", "?4.3"}},
}

func TestTheoremsAtThePapersExamples(t *testing.T) {
	signs := map[string]string{"holds": "+", "fails": "-", "inapplicable": "?"}
	for _, c := range theoremCases {
		var got []string
		for _, theorem := range theorems(t, c.model, c.set).Theorems {
			got = append(got, signs[theorem.Verdict]+theorem.ID)
		}
		for _, want := range c.verdicts {
			if !slices.Contains(got, want) {
				t.Errorf("%s %v: got %v, want %s", c.model, c.set, got, want)
			}
		}
	}
	contains(t, theorems(t, "zhao2014", values{"p": 3.5}).Theorems[3].Sentence, "the first prey dies out")
}

// Zhao and Dai's Theorem 8 promises permanence for p < 27/7, yet the first prey is lost from p = 3.137.
func TestOnlyATrueDisagreementIsAContradiction(t *testing.T) {
	for _, c := range theoremCases {
		for _, theorem := range theorems(t, c.model, c.set).Theorems {
			want := c.model == "zhao2014" && c.set["p"] == 3.5 && theorem.ID == "8"
			equal(t, fmt.Sprint(c.model, c.set, theorem.Name), theorem.Contradicted, want)
		}
	}
}

func TestClosedFormsMatchTheEngineAwayFromTheExamples(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(5, 5)), 0
	for _, c := range theoremCases {
		set := values{}
		for _, p := range solve[*study.Description](t, study.Request{Study: "describe", Model: c.model, Set: c.set}).Parameters {
			set[p.Name] = p.Value * (0.93 + 0.14*random.Float64())
		}
		for _, theorem := range theorems(t, c.model, set).Theorems {
			for _, v := range theorem.Values {
				if closed, computed := float64(v.Closed), float64(v.Computed); !math.IsNaN(closed + computed) {
					tolerance{Rel: 1e-7, Abs: 1e-9}.check(t, fmt.Sprint(c.model, set, v.Label), computed, closed)
					compared++
				}
			}
		}
	}
	if compared < 4*len(theoremCases) {
		t.Errorf("only %d values were compared", compared)
	}
}

func TestMarksAreTheReferenceThresholds(t *testing.T) {
	marks := values{}
	for model, set := range map[string]values{"baek2012": nil, "zhao2014": nil, "nie2009": nil, "dai2012": {"tau": 0}, "wei2012": {"h": 1.4}} {
		for _, mark := range theorems(t, model, set).Marks {
			marks[mark.Label] = mark.Value
		}
	}
	want := values{"q₀": 7. / 13, "p₁": 27. / 7, "p₂": 4, "α₀": 0.374230732049, "q*": 0.412511107493, "D": 0.3714166966, "C": 0.6757999969}
	for label := range maps.Keys(want) {
		tolerance{Rel: 1e-8}.check(t, label, marks[label], want[label])
	}
}

func TestLambertMapLiesOnTheComputedOne(t *testing.T) {
	curves := theorems(t, "nie2009", nil).Curves
	equal(t, "branches", len(curves), 2)
	for _, i := range []int{20, 70, 150} {
		from := curves[0].X[i]
		r := study.Request{Study: "run", Model: "nie2009", Init: values{"x": 0.85, "y": from}, Until: new(10.), Rtol: new(1e-11)}
		near, far := solve[*study.Run](t, r).Events[2].Before[1], curves[1].Y[i]
		tolerance{Rel: 1e-8}.check(t, "principal branch", curves[0].Y[i], near)
		// The other branch is on the same level of the first integral, beyond the nullcline y = 1.5.
		tolerance{Rel: 1e-8}.check(t, "lower branch", 1.5*math.Log(far)-far, 1.5*math.Log(near)-near)
		equal(t, "beyond the nullcline", far > 1.5, true)
	}
}

func TestModelTextHasNoTheorems(t *testing.T) {
	got := solve[*study.Theorems](t, study.Request{Study: "theorems", Source: "x' = -x; x(0) = 1"})
	equal(t, "theorems", len(got.Theorems), 0)
}

func TestTheoremsAtTheEndsOfSliders(t *testing.T) {
	for model, set := range map[string]values{"baek2012": {"b": 0}, "wei2012": {"f": 0}} {
		equal(t, model, theorems(t, model, set).Theorems[1].Verdict, "inapplicable")
	}
	// Newton's method tries points here at which the prey decays extremely fast.
	got := theorems(t, "zhao2014", values{"r1": 0.472, "r2": 0.436, "T": 1, "p": 4.671}).Theorems[0].Values[0]
	tolerance{Rel: 1e-8}.check(t, "predators after a release", float64(got.Computed), 4.671/-math.Expm1(-0.1))
}

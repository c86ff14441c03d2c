package lang_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang"
	"saltus/core/internal/lang/paste"
	"saltus/core/internal/model"
	"saltus/models"
)

type pasting struct{ text, clean string }

func pastings(tb testing.TB) (list []pasting) {
	tb.Helper()
	data, err := os.ReadFile("testdata/pasted.txt")
	if err != nil {
		tb.Fatal(err)
	}
	for _, section := range strings.Split(string(data), "\n=== ")[1:] {
		clean, texts, _ := strings.Cut(section, "\n")
		for text := range strings.SplitSeq(texts, "\n---\n") {
			list = append(list, pasting{text, clean})
		}
	}
	return list
}

// clickThrough takes the first fix that the editor offers until the text is a model. If a name
// is undefined, it is given its value from values.
func clickThrough(t *testing.T, text string, values map[string]float64) *model.Model {
	t.Helper()
	for range 60 {
		m, err := lang.Parse(text)
		fault, refused := errors.AsType[*lang.Error](err)
		if !refused {
			t.Log(text)
			return m
		}
		start, _, _ := strings.Cut(fault.Missing, " = ")
		switch rewritten := lang.Rewrite(text); {
		case rewritten != "":
			text = rewritten
		case values[fault.Undefined] != 0:
			text += fmt.Sprintf("\n%s = %v", fault.Undefined, values[fault.Undefined])
		case fault.Fix != "":
			text = lang.Mend(text, fault)
		case values[start] != 0:
			text += fmt.Sprintf("\n%s = %v", start, values[start])
		case fault.Missing != "":
			text += "\n" + fault.Missing
		default:
			t.Fatalf("no fix for %v in\n%s", fault, text)
		}
	}
	t.Fatalf("the fixes never end:\n%s", text)
	return nil
}

// behaviour lists what a model's rates, starts and impulses come to at some state.
func behaviour(m *model.Model) (numbers []float64) {
	state := make([]float64, len(m.Variables))
	for i := range state {
		state[i] = 0.37 + 0.41*float64(i)
	}
	note := func(nodes ...*expr.Node) {
		for _, n := range nodes {
			value := math.MaxFloat64
			if n != nil {
				value = valueOf(m, withoutPast(m, n), state...)
			}
			numbers = append(numbers, value)
		}
	}
	for _, v := range m.Variables {
		note(v.Rate, v.Start, v.History)
		note(v.Diffusion...)
	}
	for _, impulse := range m.Impulses {
		if threshold := impulse.Threshold; threshold != nil {
			note(threshold.Left, threshold.Right)
			numbers = append(numbers, float64(threshold.Direction))
		} else if impulse.Clock != nil {
			note(impulse.Clock.Every, impulse.Clock.From, impulse.Clock.Until)
			note(impulse.Clock.At...)
		}
		note(impulse.Condition, impulse.Hazard, impulse.Lag)
		after := slices.Clone(state)
		for _, jump := range impulse.Jumps {
			after[jump.Variable] = valueOf(m, withoutPast(m, jump.Value), state...)
		}
		numbers = append(numbers, after...)
	}
	return numbers
}

// withoutPast replaces each delayed variable by something that tells it and its delay from others.
func withoutPast(m *model.Model, n *expr.Node) *expr.Node {
	return new(expr.Graph).Rewrite(func(n *expr.Node, rewrite func(*expr.Node) *expr.Node) *expr.Node {
		if n.Op != expr.Past {
			return nil
		}
		variable, delay := n.Delayed()
		return rewrite(m.Delays[delay].Value).Times(0.13).Plus(float64(variable))
	})(n)
}

func TestFixesLeadFromPastedMathematicsToTheCleanModel(t *testing.T) {
	for i, p := range pastings(t) {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			source, builtIn := models.Source(p.clean)
			if !builtIn {
				source = p.clean
			}
			clean := parse(t, source)
			values, lines := map[string]float64{}, ""
			if builtIn {
				// No parameter is 0, so every term counts.
				for i := range clean.Parameters {
					p := &clean.Parameters[i]
					p.Value += 0.01
					values[p.Name] = p.Value
				}
				for _, v := range clean.Variables {
					values[v.Name+"(0)"] = valueOf(clean, v.Start)
				}
				for name, value := range values {
					lines += fmt.Sprintf("\n%s = %v", name, value)
				}
			}
			// The values may be there already, or be given as the editor asks for them.
			for _, text := range []string{p.text + lines, p.text} {
				m := clickThrough(t, text, values)
				if got, want := behaviour(m), behaviour(clean); !slices.EqualFunc(got, want, near) || m.Warnings != nil {
					t.Errorf("got %v, want %v; warnings %q", got, want, m.Warnings)
				}
			}
		})
	}
}

func TestRewritingLeavesCleanTextsAlone(t *testing.T) {
	for _, source := range kindSamples {
		parse(t, source)
		if got, doubt := paste.Rewrite(source); got != source || doubt != nil {
			t.Errorf("%s became\n%s\nwith the doubt %v", source, got, doubt)
		}
	}
	for _, name := range models.Names() {
		source, _ := models.Source(name)
		if got, _ := paste.Rewrite(source); got != source {
			t.Errorf("%s became\n%s", name, got)
		}
	}
}

func TestNoRewritingDropsWhatItCannotPlace(t *testing.T) {
	for source, kept := range map[string]string{
		"x' = -x if x > 0":                "if x > 0",
		"x' = 1\nk = 2 if x > 0":          "if x > 0",
		"x' = -x, x > 0":                  "x > 0",
		"x' = 1,\nΔx = -1\nx = 1\nx = 2":  "x = 2",
		"x' = 1,\nevery 1: x -> x - 35%":  "35%",
		"x' = x(1 −\nx\nK),":              "\nK)",
		"x' = \\int_0^t x,":               `\int`,
		"x' = x(t - \\tau), \\tau = 1":    "x(t - τ)",
		"x' = 1, x(0) = 1 \"a, b = {c}\"": `"a, b = {c}"`,
	} {
		if got, _ := paste.Rewrite(source); !strings.Contains(got, kept) {
			t.Errorf("%s became\n%s", source, got)
		}
	}
}

func TestLookalikesGetAWarning(t *testing.T) {
	for source, want := range map[string]string{
		"z' = a z(1 - z)   (2); z(0) = 1": "The (2) at the end of line 1",
		"z' = z(1 - z) z ≠ a; z(0) = 1":   "is a comparison",
		"dz = -z; z(0) = 1":               "is not the rate of z",
		"z = 2×10−3":                      "write 10^-3",
	} {
		if m := parse(t, source+common); len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], want) {
			t.Errorf("%s: got %q, want %s", source, m.Warnings, want)
		}
	}
}

// Changing whole words reaches the rewriting's rules far sooner than the fuzzer's bytes do.
func TestRewritingTakesScrambledTexts(t *testing.T) {
	pieces := regexp.MustCompile(`(?s)\\?\pL+|.`)
	var texts [][]string
	for _, p := range pastings(t) {
		if len(p.text) < 200 {
			texts = append(texts, pieces.FindAllString(p.text, -1))
		}
	}
	for _, text := range printedTexts(t) {
		texts = append(texts, pieces.FindAllString(text, -1))
	}
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		words, other := slices.Clone(texts[random.IntN(len(texts))]), texts[random.IntN(len(texts))]
		for range 1 + random.IntN(3) {
			i, j := random.IntN(len(words)+1), random.IntN(len(other))
			words = slices.Replace(words, i, min(i+random.IntN(8), len(words)), other[j:min(j+random.IntN(4), len(other))]...)
		}
		source := strings.Join(words, "")
		func() {
			defer func() {
				if cause := recover(); cause != nil {
					t.Errorf("%q: %v", source, cause)
				}
			}()
			if text, _ := paste.Rewrite(source); !utf8.ValidString(text) {
				t.Errorf("%q became %q", source, text)
			}
		}()
	}
}

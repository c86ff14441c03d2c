package lang_test

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lang"
	"saltus/models"
)

func readData(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

// checkRewriting holds that one rewriting of pasted means what typed does, whether the values are
// there already or come later.
func checkRewriting(t *testing.T, pasted, typed, values string) {
	t.Helper()
	want := behaviour(parse(t, typed+"\n"+values))
	for _, text := range []string{lang.Rewrite(pasted) + "\n" + values, lang.Rewrite(pasted + "\n" + values)} {
		m, err := lang.Parse(text)
		if err != nil {
			_, cause := lang.Parse(pasted)
			t.Fatalf("%s\n(%v) became\n%s\n%v", pasted, cause, text, err)
		}
		if !slices.EqualFunc(behaviour(m), want, near) || m.Warnings != nil {
			t.Fatalf("%s\nbecame\n%s\nwith warnings %q, want\n%s", pasted, text, m.Warnings, typed)
		}
	}
}

// checkDoubt holds that pasted is refused for a cause, and that nothing is offered in its place.
func checkDoubt(t *testing.T, pasted, cause string) {
	t.Helper()
	if fault, text := refusal(t, pasted), lang.Rewrite(pasted); !strings.Contains(fault.Error(), cause) || fault.Fix != "" || text != "" {
		t.Errorf("%s\ngot %v and the rewriting %q, want %s", pasted, fault, text, cause)
	}
}

func TestReferencePastes(t *testing.T) {
	var cases []struct{ ID, Pasted, Typed, Values string }
	if err := json.Unmarshal([]byte(readData(t, "pasted.json")), &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.ID, func(t *testing.T) { checkRewriting(t, c.Pasted, c.Typed, c.Values) })
	}
}

const (
	printedValues = "a = 1.1; b = 0.1; c = 1.3; d = 0.3; k = 0.5; p = 0.4; q = 0.35; h = 0.6; T = 2; l = 0.25; mu = 0.7; " +
		"p1 = 0.2; p2 = 0.15; h1 = 0.45; h2 = 0.9; tau = 3; r = 1.2; K = 10; beta = 6; gamma = 1.4; N = 9\n"
	preyAndPredator = "x' = x*(a - b*x - c*y); y' = y*(-d + k*x)\n"
	bothStarts      = "x(0) = 0.2; y(0) = 0.1"
)

func printedCases(tb testing.TB) []string {
	tb.Helper()
	return strings.Split(strings.ReplaceAll(readData(tb, "printed.txt"), "FLOW", "x' = x(a − bx − cy),\ny' = y(−d + kx),"), "\n=== ")[1:]
}

func printedTexts(tb testing.TB) (list []string) {
	tb.Helper()
	for _, section := range printedCases(tb) {
		_, texts, _ := strings.Cut(section, "\n")
		list = append(list, strings.Split(texts, "\n---\n")...)
	}
	return list
}

func TestPrintedImpulses(t *testing.T) {
	for i, section := range printedCases(t) {
		want, texts, _ := strings.Cut(section, "\n")
		for j, text := range strings.Split(texts, "\n---\n") {
			t.Run(fmt.Sprint(i, ".", j), func(t *testing.T) {
				if cause, refused := strings.CutPrefix(want, "refused: "); refused {
					checkDoubt(t, text, cause)
				} else {
					checkRewriting(t, text, preyAndPredator+want, printedValues+bothStarts)
				}
			})
		}
	}
}

func TestPastesFromAPDF(t *testing.T) {
	pages := []struct{ typed, starts string }{
		{"S' = mu - beta*S*I - mu*S; I' = beta*S*I - (mu + gamma)*I; R' = gamma*I - mu*R\nevery T: S -> (1 - p)*S, R -> R + p*S", "S(0) = 1; I(0) = 2; R(0) = 3"},
		{preyAndPredator + "every T from l*T: x -> (1 - p1)*x, y -> (1 - p2)*y\nevery T: y -> y + mu", bothStarts},
		{preyAndPredator + "when x rises to h: x -> (1 - p)*x, y -> y + q*x", bothStarts},
		{preyAndPredator + "every T: x -> (1 - p)*x, y -> y + q*x", bothStarts},
		{"x' = r*x*(1 - x/K)\nevery T: x -> (1 - p)*x", "x(0) = 1"},
		// The last two have fractions.
		{}, {},
	}
	for _, mode := range []string{"default", "layout", "raw"} {
		texts := strings.Split(readData(t, "pdf/"+mode+".txt"), "\f")
		for i, page := range pages {
			t.Run(fmt.Sprint(mode, i+1), func(t *testing.T) {
				if page.typed == "" {
					checkDoubt(t, texts[i], "a PDF breaks up fractions")
				} else {
					checkRewriting(t, texts[i], page.typed, printedValues+page.starts)
				}
			})
		}
	}
}

func TestADotMayComeBeforeTheSubscript(t *testing.T) {
	for _, flow := range []string{`\dot{x}_1(t) = -x_1, \dot{u} = x_1`, "ẋ₁ = −x₁, u′ = x₁", "x′1 (t) = −x1 (t), u′ = x1"} {
		checkRewriting(t, flow+"\nu(nτ⁺) = u(nτ⁻) + x1(nτ)", "x1' = -x1; u' = x1\nevery tau: u -> u + x1", "tau = 2; x1(0) = 1; u(0) = 2")
	}
}

func TestNoDoubtHidesTheFaultOfATypedText(t *testing.T) {
	sources := []string{"x' = x(k*T - x); n(0) = 0; x(0) = 1; k = 2; T = 3\nwhen t = k*T: n -> n + 1\nwhen t = T: x -> x(k*T)"}
	for _, name := range models.Names() {
		source, _ := models.Source(name)
		sources = append(sources, source)
	}
	for _, source := range sources {
		source += "\nzzz = unheard"
		if fault, text := refusal(t, source), lang.Rewrite(source); fault.Undefined != "unheard" || text != "" {
			t.Errorf("%s\ngot %v and the rewriting %q", source, fault, text)
		}
	}
}

func TestUnitsAreNoProducts(t *testing.T) {
	for _, pasted := range []string{
		"V' = m - V,\nif V > 30 mV then V = -65 mV",
		"V' = m - V,  V < 30 mV,\nV(t+) = -65 mV,  V = 30 mV.",
		`\dot V = m - V, & V < 30\,\mathrm{mV} \\ V^+ = -65\,\text{mV}, & V = 30\,\mathrm{mV}`,
	} {
		checkRewriting(t, pasted, "V' = m - V\nwhen V rises to 30: V -> -65", "m = 40; V(0) = 0")
	}
}

func TestAnImpulseThatReadsAnothersResultGetsAWarning(t *testing.T) {
	for impulses, warns := range map[string]bool{
		"every a: x -> x/2\nevery a: y -> y + x":                     true,
		"every a from 0: x -> x/2\nevery a: x -> x + 1":              true,
		"at 1, 2: x -> 0\nat 2, 3: y -> x":                           true,
		"when x rises to b: x -> 0\nwhen x = b: y -> x":              true,
		"when x rises to b: x -> 0\nwhen b falls to x: y -> x":       true,
		"every a if x > 1: x -> 0\nevery a if x <= 1: y -> 0":        true,
		"every a: y -> y + x\nevery a: x -> x/2":                     false,
		"every a: x -> x, y -> 0\nevery a: x -> x + 1, y -> y":       false,
		"every a from a/2: x -> x/2\nevery a: y -> y + x":            false,
		"every a if y > 1: x -> x/2\nevery a if y <= 1: x -> x/3":    false,
		"when x rises to b: x -> 0\nwhen x falls to b: y -> x":       false,
		"when x rises to b: x -> 0\nwhen x rises to c: y -> y + x/2": false,
	} {
		got := parse(t, impulses+common).Warnings
		if warned := len(got) == 1 && strings.Contains(got[0], "line 2 reads x after the one on line 1"); warned != warns || !warns && got != nil {
			t.Errorf("%s\ngot warnings %q", impulses, got)
		}
	}
}

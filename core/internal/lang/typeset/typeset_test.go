package typeset_test

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lang"
	"saltus/core/internal/lang/typeset"
)

func set(t *testing.T, source string) typeset.Formula {
	t.Helper()
	file, err := lang.Tree(source)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return typeset.Statement(file, file.Statements[0])
}

// element is any MathML element.
type element struct {
	XMLName  xml.Name
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

// read checks that mathML is well formed, and returns its visible characters.
func read(t *testing.T, mathML string) string {
	t.Helper()
	var root element
	if err := xml.Unmarshal([]byte(mathML), &root); err != nil || root.XMLName.Local != "math" {
		t.Fatalf("%s is no math element: %v", mathML, err)
	}
	arity := map[string]int{"mfrac": 2, "msub": 2, "msup": 2, "msubsup": 3}
	var text func(element) string
	text = func(e element) string {
		if want, fixed := arity[e.XMLName.Local]; fixed && len(e.Children) != want {
			t.Errorf("%s has %d children in %s", e.XMLName.Local, len(e.Children), mathML)
		}
		parts := []string{e.Text}
		for _, child := range e.Children {
			parts = append(parts, text(child))
		}
		return strings.Join(parts, "")
	}
	return strings.NewReplacer("\u2062", "", "\u00a0", " ").Replace(text(root))
}

func TestLaTeX(t *testing.T) {
	for source, want := range map[string]string{
		"x' = x*(a - b*x - c*y)":         `x' = x (a - b x - c y)`,
		"dx/dt = ((r*x))*(1 - x/K)":      `x' = r x \left(1 - \frac{x}{K}\right)`,
		"y = (a + b)/(c + d)*x":          `y = \frac{a + b}{c + d} x`,
		"y = a/b/(c + d)":                `y = \frac{a}{b (c + d)}`,
		"x_star' = y_plus'^2":            `{x^{*}}' = ({y^{+}}')^{2}`,
		"x_1' = y_minus^2":               `x_{1}' = (y^{-})^{2}`,
		"a_ = b_c_d + e__":               `\mathrm{a\_} = b_{\mathrm{c\_d}} + e_{\mathrm{\_}}`,
		"y = -a/b":                       `y = -\frac{a}{b}`,
		"y = a - (b - c) + (d + e)":      `y = a - (b - c) + d + e`,
		"y = a + (-b*c) - -d + (-a + b)": `y = a + (-b c) - (-d) + (-a + b)`,
		"y = a*-b - (-a - b)*c":          `y = a (-b) - (-a - b) c`,
		"y = -(a + b)":                   `y = -(a + b)`,
		"y = (-x)^2 - x^(a + 1)":         `y = (-x)^{2} - x^{a + 1}`,
		"y = (x^a)^b + x^a^b":            `y = (x^{a})^{b} + x^{a^{b}}`,
		"y = (a/b)^2":                    `y = \left(\frac{a}{b}\right)^{2}`,
		"y = 2*3*x*2^x":                  `y = 2 \cdot 3 x \cdot 2^{x}`,
		"y = 2*(a/b)":                    `y = 2 \cdot \frac{a}{b}`,
		"y = 2.5e-03 + 1e6^x":            `y = 2.5 \times 10^{-3} + (10^{6})^{x}`,
		"λ₁ = k_on*prey*Alpha":           `\lambda_{1} = k_{\mathrm{on}}\,\mathrm{prey}\,A`,
		"y = sqrt(x) + abs(x)":           `y = \sqrt{x} + \lvert x\rvert`,
		"y = a*sin(x) + heav(x)":         `y = a\,\sin(x) + \operatorname{heav}(x)`,
		"y = sqrt(x); sqrt(u) = u":       `y = \mathrm{sqrt}(x)`,
		"f(u, v) = (u < v)*u":            `f(u, v) = (u < v) u`,
		"y = integral(s + 1, s, 0, a)":   `y = \int_{0}^{a} (s + 1)\,ds`,
		"when x >= h: x -> 0, Δy = q":    `\text{when }x \ge h\colon\quad x \mapsto 0,\quad \Delta y = q`,
		"at 1, 2 if (a or b) and not c":  `\text{at }1, 2\text{ if }(a\text{ or }b)\text{ and }\text{not }c`,

		"x(n+1) = r*x*(1 - x(n-1))":                          `x_{n + 1} = r x_{n} (1 - x_{n - 1})`,
		"N1(t+1) = N1(t)^2 + t":                              `N_{1, t + 1} = N_{1, t}^{2} + t`,
		"q = 2x; x(k+1) = q":                                 `q_{k} = 2 x_{k}`,
		"every 2: x -> x/2; x(n+1) = x":                      `\text{every }2\colon\quad x \mapsto \frac{x}{2}`,
		"x' = x(t)*x(t - tau)^2":                             `x' = x(t) x(t - \tau )^{2}`,
		"x' = x*(t - 1)":                                     `x' = x \cdot (t - 1)`,
		"history x = sin(t)":                                 `x(t) = \sin(t)\text{ for }t < 0`,
		"dx = r*x*dt + (s + x)*dB1(t)":                       `\mathrm{d}x = r x\,\mathrm{d}t + (s + x)\,\mathrm{d}B_{1}`,
		"dx = x*dt; dt = 1; x(0) = 1":                        `\mathrm{dx} = x\,\mathrm{dt}`,
		"randomly at rate 2x after L: x -> poisson(x), stop": `\text{randomly at rate }2 x\text{ after }L\colon\quad x \mapsto \operatorname{poisson}(x),\quad \text{stop}`,
	} {
		formula := set(t, source)
		got := strings.TrimSpace(strings.ReplaceAll(formula.LaTeX, " _", "_"))
		if got != want {
			t.Errorf("%s\n got %s\nwant %s", source, got, want)
		}
		for _, piece := range formula.MathML {
			read(t, piece)
		}
	}
}

func TestMathMLPieces(t *testing.T) {
	for source, want := range map[string][]string{
		"y' = y*(-D + alpha*x)":                                   {"y′=y(−D+αx)"},
		"when x rises to h if y < 2: x -> (1 - p)*x, y = y + tau": {"when x rises to h if y<2:", "x↦(1−p)x,", "y↦y+τ"},
		"every 2*pi from 1 until 9":                               {"every 2π from 1 until 9"},
		"when x = 0":                                              {"when x crosses 0"},
	} {
		var got []string
		for _, piece := range set(t, source).MathML {
			got = append(got, read(t, piece))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s reads %q, want %q", source, got, want)
		}
	}
}

func TestNames(t *testing.T) {
	for name, want := range map[string]string{
		"lambda1": "λ₁", "a12": "a₁₂", "sigma": "σ", "Omega": "Ω", "beta_max": "β_max", "prey": "prey",
		"x1a": "x1a", "a_": "a_", "alphabet": "alphabet",
	} {
		if got := typeset.Display(name); got != want || lang.Canonical(got) != name {
			t.Errorf("Display(%s) = %s, want %s, which is the same name", name, got, want)
		}
	}
	if got := read(t, typeset.Name("<img>")); got != "<img>" {
		t.Errorf("markup in a name reads %q, want it as plain text", got)
	}
}

func TestOnlyOtherScriptsNeedACommand(t *testing.T) {
	if latin := `\textit{é} = 1`; typeset.Portable(latin) != latin {
		t.Errorf("%s became %s", latin, typeset.Portable(latin))
	}
	got := typeset.Portable(`\textit{ж}`)
	if !strings.HasPrefix(got, `\providecommand{\saltusletter}`) || !strings.HasSuffix(got, `\textit{\saltusletter{ж}{0436}}`) {
		t.Errorf("got %s", got)
	}
}

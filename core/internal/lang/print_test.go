package lang_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lang"
	"saltus/core/internal/lang/langtest"
	"saltus/core/internal/model"
	"saltus/models"
)

func sameNumber(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

// checkPrinting holds that the printed tree is the same model, and prints the same again.
func checkPrinting(t *testing.T, source string, m *model.Model) {
	t.Helper()
	file, _ := lang.Tree(source)
	printed := langtest.Printer{}.File(file)
	again := parse(t, printed)
	file, _ = lang.Tree(printed)
	if twice := (langtest.Printer{}).File(file); twice != printed {
		t.Errorf("%s\nis printed again as\n%s", printed, twice)
	}
	if !slices.Equal(again.Parameters, m.Parameters) || again.Title != m.Title || again.Section != m.Section ||
		!slices.EqualFunc(behaviour(again), behaviour(m), sameNumber) {
		t.Errorf("%s\nis another model when printed as\n%s", source, printed)
	}
}

// generated returns an expression in the spellings that people use, and its value at x = 0.37,
// α = 1.5 and t = 2.
func generated(random *rand.Rand, depth int) (string, float64) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	if depth == 0 {
		i := random.IntN(5)
		return []string{pick("x", "x(t)", "𝑥"), pick("α", "alpha"), "1t", pick("π", "pi"), pick("0.25", ".25", "25e−2")}[i],
			[]float64{0.37, 1.5, 2, math.Pi, 0.25}[i]
	}
	left, a := generated(random, depth-1)
	right, b := generated(random, random.IntN(depth))
	write := func(forms ...string) string {
		return strings.NewReplacer("A", left, "B", right).Replace(pick(forms...))
	}
	switch random.IntN(8) {
	case 0:
		return write("A + B", "A+(B)"), a + b
	case 1:
		return write("A - (B)", "A − [B]", "–(B) + A"), a - b
	case 2:
		return write("(A)*(B)", "(A)·[B]", "(A)(1*(B))", "[A] × (B)"), a * b
	case 3:
		return write("(A)/(1 + (B)²)", "(A)÷(1 + (B)**2)", "(A)(1 + (B)^2)⁻¹"), a / (1 + b*b)
	case 4:
		return write("sin(A)", "sin[A]"), math.Sin(a)
	case 5:
		return write("e^-(A)²", "exp(-(A)^2)"), math.Exp(-a * a)
	case 6:
		return write("max(A, B)", "if(A ≥ B, A, B)", "if(not A < B, A, B)"), max(a, b)
	}
	return write("f(A, B)", "2(A) - (B)"), 2*a - b
}

func TestPrintThenParseIsTheIdentity(t *testing.T) {
	for _, name := range models.Names() {
		source, _ := models.Source(name)
		checkPrinting(t, source, parse(t, source))
	}
	for _, path := range samples {
		source := readSample(t, path)
		checkPrinting(t, source, parse(t, source))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		text, want := generated(random, 1+random.IntN(4))
		source := fmt.Sprintf("x' = %s; x(0) = 1; α = 1.5; f(u, v) = 2u - v; when x ≥ 3 if %[1]s > 0: Δx = %[1]s", text)
		m := parse(t, source)
		if got := valueOf(m, m.Variables[0].Rate, 0.37); !(math.Abs(got-want) <= 1e-12*(1+math.Abs(want))) {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
		checkPrinting(t, source, m)
	}
}

package lang_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"saltus/core/internal/lang"
)

const common = "\nx' = 1; y' = 1; x(0) = 1; y(0) = 1; a = 1; b = 2; c = 3"

// refusals returns the models in testdata/errors.txt, with their expectations as comments.
func refusals(tb testing.TB) (sources []string) {
	tb.Helper()
	text, err := os.ReadFile("testdata/errors.txt")
	if err != nil {
		tb.Fatal(err)
	}
	_, body, _ := strings.Cut(string(text), "\n\n")
	for source := range strings.SplitSeq(body, "---") {
		if strings.Contains(source, "\nbare\n") {
			sources = append(sources, strings.TrimSpace(strings.Replace(source, "\nbare\n", "\n", 1)))
		} else {
			sources = append(sources, source+common)
		}
	}
	return sources
}

func refusal(t *testing.T, source string) *lang.Error {
	t.Helper()
	_, err := lang.Parse(source)
	fault, ok := errors.AsType[*lang.Error](err)
	if !ok {
		t.Fatalf("%.200s\ngot error %v, want a refusal", source, err)
	}
	return fault
}

func TestRefusals(t *testing.T) {
	for _, source := range refusals(t) {
		before, after, _ := strings.Cut(source, "### ")
		want, _, _ := strings.Cut(after, "\n")
		column, want, _ := strings.Cut(want, " ")
		message, fix, _ := strings.Cut(want, " => ")
		place := fmt.Sprintf("line %d, column %s: ", strings.Count(before, "\n")+1, column)
		fault := refusal(t, source)
		if !strings.HasPrefix(fault.Error(), place) || !strings.Contains(fault.Message, message) || strings.TrimSpace(fault.Fix) != fix {
			t.Errorf("%s\n got %v => %s\nwant %s%s", strings.TrimSpace(before), fault, fault.Fix, place, want)
		}
	}
}

func TestFixesLeadToTheIntendedModel(t *testing.T) {
	source := "z = x(t)(a − bx(t) − 0,5·y²) + 1/2cx"
	for range 4 {
		fault := refusal(t, source+common)
		line := []rune(source)
		source = string(line[:fault.Column-1]) + fault.Fix + string(line[fault.EndColumn-1:])
	}
	if want := "z = x(t)(a − b*x(t) − 0.5·y²) + 1/(2c*x)"; source != want {
		t.Errorf("got %s, want %s", source, want)
	}
	parse(t, source+common)
}

func TestAnUndefinedNameIsReported(t *testing.T) {
	if fault := refusal(t, "z = κ₁ x"+common); fault.Undefined != "kappa1" || fault.EndColumn != 7 {
		t.Errorf("got %+v", fault)
	}
}

// lines repeats format for i from 1 to n, with i and i - 1 as its arguments.
func lines(n int, format string) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, "%.0[1]s"+format+"\n", "", i, i-1)
	}
	return text.String()
}

func nest(n int, open, inner, closer string) string {
	return "z = " + strings.Repeat(open, n) + inner + strings.Repeat(closer, n)
}

func TestLimitsAreRefusedPromptlyAndByName(t *testing.T) {
	for name, c := range map[string]struct{ source, want string }{
		"text":        {"#" + strings.Repeat("x", 256<<10), "256 KiB"},
		"variables":   {lines(63, "v%[2]d(0) = 0"), "64 variables"},
		"impulses":    {lines(65, "every %[2]d"), "64 impulses"},
		"parentheses": {nest(201, "(", "x", ")"), "limit of 200;"},
		"signs":       {nest(100_000, "-", "x", ""), "limit of 200;"},
		"powers":      {nest(100_000, "x^", "x", ""), "limit of 200;"},
		"negations":   {nest(50_000, "not ", "x", ""), "limit of 200;"},
		"products":    {nest(80_000, "x(", "x", ")"), "limit of 200;"},
		"calls":       {"f0(u) = u\n" + lines(5000, "f%[2]d(u) = f%[3]d(u)"), "limit of 200;"},
		"expansion":   {"f0(u) = u\n" + lines(60, "f%[2]d(u) = f%[3]d(u) + f%[3]d(u + 1)"), "200,000"},
		"sum":         {nest(100_000, "x+", "x", ""), "2000 operations"},
		"definitions": {"v0 = x\n" + lines(12_000, "v%[2]d = v%[3]d + 1"), "2000 operations"},
		"parameters":  {"v0 = 1\n" + lines(8000, "v%[2]d=sin(v%[3]d)in[0,1]"), "2000 operations"},
		"circle":      {"v0 = v12000\n" + lines(12_000, "v%[2]d = v%[3]d"), "circular"},
		"delays":      {lines(17, "v%[2]d = x(t - %[2]d)"), "16 different delays"},
		"delayed":     {"v0 = x\n" + lines(5000, "v%[2]d = v%[3]d(t - 1) + v%[3]d"), "16 different delays"},
		"shifts":      {"v0 = sin(t)\n" + lines(100, "v%[2]d = v%[3]d(t - 1) + v%[3]d(t - a)"), "200,000"},
		"noises":      {"z(0) = 0; dz = dt" + strings.ReplaceAll(lines(65, " + dW%[2]d"), "\n", ""), "64 noises"},
		"draws":       {lines(257, "v%[2]d = normal(0, 1)"), "256 draws"},
		"integrals":   {lines(65, "v%[2]d = integral(s, s, 0, a)"), "64 integrals"},
	} {
		start := time.Now()
		fault := refusal(t, c.source+common)
		if !strings.Contains(fault.Message, c.want) || len(fault.Message) > 300 || time.Since(start) > 5*time.Second {
			t.Errorf("%s: got %.400v after %v, want %s", name, fault, time.Since(start), c.want)
		}
	}
}

func TestTextsWithinTheLimitsAreRead(t *testing.T) {
	for _, source := range []string{
		lines(62, "v%[2]d(0) = 0"), lines(64, "every %[2]d"), nest(200, "(", "x", ")"), nest(200, "sin(", "x", ")"),
		nest(2000, "x+", "x", ""), "v0 = x\n" + lines(12_000, "v%[2]d = v%[3]d"), lines(15_000, "v%[2]d = %[2]d"),
		"v0 = x\n" + lines(500, "v%[2]d = v%[3]d*v%[3]d"),
	} {
		parse(t, source+common)
	}
}

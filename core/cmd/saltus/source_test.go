package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"saltus/core/study"
)

// halved grows at the rate Rate*gain, and its gain halves when it reaches 1.
const halved = "# growth\npar Rate=1, gain=1\nX'=rate*GAIN\nglobal 1 x-1 {gain=gain/2}\n@ total=3\n"

func odeFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.ODE")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestODEFilesTakeNamesInAnyCase(t *testing.T) {
	for _, model := range []string{odeFile(t, halved), "-"} {
		run := fromJSON[study.Run](t, halved, "run "+model+" --set RATE=2,Gain=4 --init x=-7")
		if run.T != 3 || !near(run.State[0], 9) || !near(run.State[1], 2) {
			t.Errorf("%s: got %v at t = %v, want 9 and 2 at t = 3", model, run.State, run.T)
		}
	}
	succeed(t, halved, "sweep - --param rATE --from 1 --to 2 --points 2")
	succeed(t, halved, "run - --set RATE=2 --format svg")
}

func TestTheExtensionDecidesWhatAFormulaMeans(t *testing.T) {
	const both = "x'=2^3^2\nx(0)=0"
	for model, want := range map[string]float64{odeFile(t, both): 64, "-": 512} {
		if run := fromJSON[study.Run](t, both, "run "+model+" --until 1"); !near(run.State[0], want) {
			t.Errorf("%s: got %v, want %v", model, run.State[0], want)
		}
	}
}

func TestARunOfAnODEFileStartsAtT0(t *testing.T) {
	run := fromJSON[study.Run](t, "x'=cos(t)\n@ t0=2,total=1", "run -")
	if run.T != 3 || !near(run.State[0], math.Sin(3)-math.Sin(2)) {
		t.Errorf("got %v at t = %v", run.State, run.T)
	}
}

func TestATableIsReadFromBesideItsODEFile(t *testing.T) {
	path := odeFile(t, "table f rain.tab\nx'=f(t)\n@ total=2")
	if out := saltus(t, "", "run", path); !strings.Contains(out.stderr, "line 1, column 1: the table f is in the file rain.tab") {
		t.Errorf("got %q", out.stderr)
	}
	if err := os.WriteFile(filepath.Join(filepath.Dir(path), "rain.tab"), []byte("3\n0\n2\n0\n5\n1\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if out := saltus(t, "", "run", path, "--format", "csv"); !strings.Contains(out.stdout, "end,5.5") {
		t.Errorf("got %+v", out)
	}
}

func TestMessagesPointAtTheODEFile(t *testing.T) {
	for text, want := range map[string]string{
		"u[1..9]'=1\n\npar a=1/2\n":   "as 1 (line 3)",
		"u[1..9]'=1\n\nsolve w=1\n":   "line 3, column 1: Saltus cannot run algebraic equations (solve)",
		"u[1..9]'=1\n\nx'=ln(u1-1)\n": "line 3",
	} {
		if out := saltus(t, "", "run", odeFile(t, text)); !strings.Contains(out.stderr, want) {
			t.Errorf("got %q, want %q", out.stderr, want)
		}
	}
}

package xpp_test

import (
	"flag"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"saltus/core/study"
)

// Each NAME.dat in testdata is the output.dat that XPPAUT 6.11 writes for "xppaut NAME.ode -silent",
// thinned to a few rows. With xppaut installed, "go test -record" renews them and the exported files.
var record = flag.Bool("record", false, "run xppaut, and renew the test data")

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func files(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files match %s: %v", pattern, err)
	}
	return paths
}

func runXPPAUT(t *testing.T, text string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "xppaut", "model.ode", "-silent")
	command.Dir = t.TempDir()
	write(t, filepath.Join(command.Dir, "model.ode"), text)
	if log, err := command.CombinedOutput(); err != nil || strings.Contains(string(log), "ERROR") {
		t.Fatalf("xppaut: %v\n%s", err, log)
	}
	rows := strings.Split(strings.TrimSpace(read(t, filepath.Join(command.Dir, "output.dat"))), "\n")
	var kept strings.Builder
	// The odd stride keeps the rows off the round times at which clocks fire.
	for i, stride := 1, len(rows)/6|1; i < len(rows); i += stride {
		kept.WriteString(strings.TrimSpace(rows[i]) + "\n")
	}
	return kept.String()
}

// rowsOf returns XPPAUT's results for the file at path: the time, then the variables.
func rowsOf(t *testing.T, path string) (rows [][]float64) {
	t.Helper()
	data := strings.TrimSuffix(path, ".ode") + ".dat"
	if *record {
		write(t, data, runXPPAUT(t, read(t, path)))
	}
	for line := range strings.Lines(read(t, data)) {
		var row []float64
		for field := range strings.FieldsSeq(line) {
			v, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, v)
		}
		rows = append(rows, row)
	}
	if len(rows) < 2 {
		t.Fatalf("%s has only %d rows", data, len(rows))
	}
	return rows
}

func solve[R study.Result](t *testing.T, r study.Request) R {
	t.Helper()
	result, err := study.Solve(t.Context(), r)
	if err != nil {
		t.Fatalf("%v in\n%s", err, r.Source)
	}
	return result.(R)
}

func convert(t *testing.T, source string) *study.Conversion {
	t.Helper()
	return solve[*study.Conversion](t, study.Request{Study: "convert", Source: source})
}

func runUntil(t *testing.T, source string, until float64) *study.Run {
	t.Helper()
	return solve[*study.Run](t, study.Request{Study: "run", Source: source, Until: &until})
}

// agree compares as many values as both lists have.
func agree(t *testing.T, at float64, got, want []float64, tolerance float64) {
	t.Helper()
	for i := range min(len(got), len(want)) {
		if !(math.Abs(got[i]-want[i]) <= tolerance*(1+math.Abs(want[i]))) {
			t.Errorf("at t = %v, variable %d is %v, want %v", at, i, got[i], want[i])
		}
	}
}

// stepError is what XPPAUT loses in a step of 1e-4 across a switch or a jump.
const stepError = 2e-4

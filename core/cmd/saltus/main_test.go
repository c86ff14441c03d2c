package main

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"saltus/core/study"
)

// sawtooth grows at the rate a, and falls back to 0 from 1.
const sawtooth = `x' = a; when x rises to 1: x -> 0 "reset"; x(0) = 0; a = 1`

// dosed decays at the rate alpha, and gains d at each whole time.
const dosed = "x' = -α x; every 1: Δx = d; x(0) = 0; α = 1; d = 1"

type outcome struct {
	code           int
	stdout, stderr string
}

func saltus(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	code := execute(t.Context(), args, &console{strings.NewReader(stdin), &stdout, &stderr})
	return outcome{code, stdout.String(), stderr.String()}
}

func succeed(t *testing.T, stdin, line string) outcome {
	t.Helper()
	out := saltus(t, stdin, strings.Fields(line)...)
	if out.code != exitOK {
		t.Fatalf("saltus %s: exit %d: %s", line, out.code, out.stderr)
	}
	return out
}

func fromJSON[R any](t *testing.T, stdin, line string) (result R) {
	t.Helper()
	if err := json.Unmarshal([]byte(succeed(t, stdin, line+" --format json").stdout), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

func fromCSV(t *testing.T, stdin, line string) [][]string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(succeed(t, stdin, line+" --format csv").stdout)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return records
}

func number(t *testing.T, cell string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-8 }

func TestRunTakesExpressionsAndNegativeValues(t *testing.T) {
	run := fromJSON[study.Run](t, sawtooth, "run - --start -1 --until 2pi --set a=9 --set a=min(1/2,1) --init x=−0.25")
	// x reaches 1 after 2.5, and then every 2.
	if len(run.Events) != 3 || !near(run.Events[0].T, 1.5) || !near(run.State[0], (2*math.Pi-5.5)/2) {
		t.Errorf("got %+v", run)
	}
}

func TestRunTable(t *testing.T) {
	out := succeed(t, dosed, "run - --until 1.5 --set alpha=0,d=2")
	want := "t    impulse  state   x\n" +
		"1    0        before  0\n" +
		"1    0        after   2\n" +
		"1.5           end     2\n"
	if out.stdout != want || out.stderr != "" {
		t.Errorf("got\n%s%s\nwant\n%s", out.stdout, out.stderr, want)
	}
}

func TestPathInCSVFollowsTheSolution(t *testing.T) {
	records := fromCSV(t, "x' = -x; x(0) = 1/3; twice = 2x", "run - --until 2 --path")
	if !slices.Equal(records[0], []string{"t", "x", "twice"}) || len(records) < 5 || number(t, records[1][1]) != 1.0/3 {
		t.Fatalf("got %v", records)
	}
	for _, record := range records[1:] {
		if want := math.Exp(-number(t, record[0])) / 3; !near(number(t, record[1]), want) || !near(number(t, record[2]), 2*want) {
			t.Errorf("got %v, want x = %v", record, want)
		}
	}
}

func TestAStoppedRunIsStillAResult(t *testing.T) {
	out := succeed(t, "x' = x^2; x(0) = 1", "run - --until 2")
	if !strings.Contains(out.stdout, "end") || !strings.Contains(out.stderr, "blowup: ") {
		t.Errorf("got %+v", out)
	}
}

func TestWarningsGoToStandardError(t *testing.T) {
	out := succeed(t, "x' = e^2; e = 1; x(0) = 0", "run - --until 1 --format json")
	if !strings.HasPrefix(out.stderr, "warning: euler: ") || !json.Valid([]byte(out.stdout)) {
		t.Errorf("got %+v", out)
	}
}

func TestSweepFindsTheFixedPoints(t *testing.T) {
	const line = "sweep - --param d --from -1 --to 2 --points 2 --transient 40 --keep 3 --set α=2 --workers 1 --exhaustive"
	records := fromCSV(t, dosed, line)
	if !slices.Equal(records[0], []string{"d", "status", "regime", "order", "x before", "x after"}) || len(records) != 1+2*3 {
		t.Fatalf("got %v", records)
	}
	for i, record := range records[1:] {
		d := []float64{-1, 2}[i/3]
		after := d / (1 - math.Exp(-2))
		if number(t, record[0]) != d || record[3] != "1" || !near(number(t, record[4]), after-d) || !near(number(t, record[5]), after) {
			t.Errorf("got %v, want order 1 with x = %v after", record, after)
		}
	}
	if summary := succeed(t, dosed, line).stdout; strings.Count(summary, "periodic") != 2 {
		t.Errorf("want a row for each value, got\n%s", summary)
	}
}

func TestSweepKeepsColumnsWithoutReturns(t *testing.T) {
	const model, line = "x' = a x^2; every 5; x(0) = 1; a = 1", "sweep - --from 1 --to 2 --points 2"
	if records := fromCSV(t, model, line); len(records) != 3 || records[1][1] != "blowup" || records[1][4] != "" {
		t.Errorf("got %v", records)
	}
	if out := succeed(t, model, line); !strings.Contains(out.stderr, "blowup: at 2 of 2 values, first at a = 1. ") {
		t.Errorf("got %+v", out)
	}
}

func TestFilesMayBeUTF16(t *testing.T) {
	data := []byte{0xff, 0xfe}
	for _, b := range []byte(sawtooth) {
		data = append(data, b, 0)
	}
	path := filepath.Join(t.TempDir(), "my model.saltus")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	if out := saltus(t, "", "describe", path); out.code != exitOK || !strings.Contains(out.stdout, "when x rises to 1") {
		t.Errorf("got %+v", out)
	}
}

func TestTextInCSVIsNoFormula(t *testing.T) {
	records := fromCSV(t, `x' = a "=1+1"; x(0) = 0; a = -2 " @SUM(A1)"`, "describe -")
	if records[1][5] != "'=1+1" || records[2][5] != "' @SUM(A1)" || records[2][2] != "-2" {
		t.Errorf("got %q", records)
	}
}

func TestEveryListedModelCanBeSavedAndRun(t *testing.T) {
	records := fromCSV(t, "", "models")
	if len(records) < 6 || records[1][0] != "baek2012" {
		t.Fatalf("got %v", records)
	}
	for _, record := range records[1:] {
		source := succeed(t, "", "describe --source "+record[0]).stdout
		if succeed(t, source, "run - --until 5") != succeed(t, "", "run --until 5 "+record[0]) {
			t.Errorf("%s and its text give different runs", record[0])
		}
	}
}

func TestSVG(t *testing.T) {
	for _, line := range []string{
		"run baek2012 --until 20", "run zhao2014 --until 50 --view phase --axes x,z", "run baek2012 --until 20 --view series --log",
		"sweep baek2012 --points 3 --transient 5 --keep 5 --plot x --after",
	} {
		var root struct{ XMLName xml.Name }
		if err := xml.Unmarshal([]byte(succeed(t, "", line+" --format svg").stdout), &root); err != nil || root.XMLName.Local != "svg" {
			t.Errorf("saltus %s: root %v, error %v", line, root, err)
		}
	}
}

func TestHelp(t *testing.T) {
	for line, want := range map[string]string{"": "sweep", "--help": "describe", "sweep --help": "--transient", "run -h": "--until"} {
		if out := succeed(t, "", line); !strings.Contains(out.stdout, want) || out.stderr != "" {
			t.Errorf("saltus %s: %+v, want %s", line, out, want)
		}
	}
}

func TestSweepHelpStatesTheTrueDefaults(t *testing.T) {
	d := fromJSON[study.Description](t, dosed, "describe -").Defaults
	help := strings.Join(strings.Fields(succeed(t, "", "sweep --help").stdout), " ")
	for option, want := range map[string]int{"--points=": d.Points, "--transient=": d.Transient, "--keep=": d.Keep} {
		_, rest, _ := strings.Cut(help, option)
		if _, rest, _ = strings.Cut(rest, "(default: "); !strings.HasPrefix(rest, strconv.Itoa(want)+")") {
			t.Errorf("the help of %s should give the default %d, but has %.10s", option, want, rest)
		}
	}
}

func TestBadInput(t *testing.T) {
	for _, c := range []struct{ stdin, line, want string }{
		{"", "fly", "fly"},
		{"", "run", "<model>"},
		{"", "run baek", "baek2012, zhao2014"},
		{"", "run .", "directory"},
		{"", "run old.ode", "XPPAUT"},
		{"", "run -", "empty"},
		{"x(0) = 1\nx' = bx; b = 1", "run -", "line 2, column 6"},
		{strings.Repeat("# filler\n", 100_000), "run -", "256 KiB"},
		{"", "run baek2012 --set nope=1", "nope"},
		{"", "run baek2012 --set q", "name=value"},
		{"", "run baek2012 --set q=0,4", "0.4"},
		{"", "run baek2012 --set q=1/0", "finite"},
		{"", "run baek2012 --until", "a number is missing"},
		{"", "run baek2012 --until soon", "not a number"},
		{"", "run baek2012 --format png", "png"},
		{"", "run baek2012 --view series", "--format svg"},
		{"", "run baek2012 --format svg --axes x,nope", "nope"},
		{"", "run baek2012 --colour", "--colour"},
		{"", "sweep baek2012 --param nope", "nope"},
		{"", "models --format svg", "svg"},
	} {
		out := saltus(t, c.stdin, strings.Fields(c.line)...)
		if out.code != exitBadInput || out.stdout != "" || !strings.Contains(out.stderr, c.want) {
			t.Errorf("saltus %s: %+v, want exit 2 and %q", c.line, out, c.want)
		}
	}
}

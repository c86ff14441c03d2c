package xpp_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/xpp"
	"saltus/core/study"
)

// The states are XPPAUT 6.11's at t = 1. Each file has exactly the warnings listed.
func TestQuirks(t *testing.T) {
	const two = "x'=1\ny'=0\npar a=1,h=.5005\n"
	for _, c := range []struct {
		text     string
		state    []float64
		warnings []string
	}{
		{"x'=-2b\n2b=3*x\ninit x=1", []float64{math.Exp(-3)}, []string{"called u2b"}},
		{"x'=a b\npar ab=3", []float64{3}, []string{"“a b” is one word"}},
		{"x'=γ\npar γ=3", []float64{3}, []string{"called gamma"}},
		{"x'=1\npar x(0)=3", []float64{1}, []string{"write init x=3", "called x_0_"}},
		{"x'=a-b\npar a=5,b=1,a-b=100", []float64{100}, []string{"for one name", "called a_b"}},
		{"x'=2.5\nglobal 0 x-1 {x=0}", []float64{2.5}, []string{"leaves this one out"}},
		{"x'=2.5\nglobal 1 x-1 {x=0}\nglobal 0 x-1 {x=0}", []float64{0.5}, []string{"leaves this one out"}},
		{two + "global 0 x {y=3}", []float64{1, 3}, []string{"only at the start"}},
		{two + "global 0 t {y=y+1}", []float64{1, 2}, []string{"twice"}},
		{two + "global 0 t-.5 {y=3}\n@ t0=.5", []float64{0.5, 3}, []string{"only at the start"}},
		{two + "global 1 x-.5005 {a=2}\nglobal 1 x-.5005 {y=a}", []float64{1, 1}, nil},
		{two + "global 1 x-h {a=2}\nglobal -1 1e6*h-x*1e6 {y=a}", []float64{1, 1}, nil},
		{two + "global 1 x-.2505 {a=2}\nglobal 1 x-h {y=a}", []float64{1, 2}, nil},
		{two + "global 1 x-h {a=2}\nglobal -1 x-h {y=a}", []float64{1, 0}, nil},
		{two + "global 1 x-h {y=a}\nglobal 1 t-h {a=2}", []float64{1, 1}, nil},
		// In these Saltus differs.
		{two + "global 1 x-h {a=2}\nglobal 1 t-h {y=a}", nil, []string{"old value of a"}},
		{two + "global 1 x-h {a=2}\nglobal 1 x-.5005 {y=a}", nil, []string{"old value of a"}},
		{two + "q=x+5\nglobal 0 t {y=q}", nil, []string{"not yet computed q"}},
	} {
		run := runUntil(t, c.text+"\ndone", 1)
		agree(t, 1, run.State, c.state, 1e-7)
		ours := slices.DeleteFunc(run.Warnings, func(w string) bool { return !strings.HasPrefix(w, "xppaut: ") })
		if !slices.EqualFunc(ours, c.warnings, strings.Contains) {
			t.Errorf("%s\ngot the warnings %q, want %q", c.text, ours, c.warnings)
		}
	}
}

func TestGlobalsStayApartWhereMergingChangesNothing(t *testing.T) {
	text := convert(t, "x'=1\ny'=0\nz'=0\nglobal 1 x-1 {y=2}\nglobal 1 x-1 {z=y}\ndone").Text
	if strings.Count(text, "when ") != 2 {
		t.Errorf("want two impulses in\n%s", text)
	}
}

func TestAGlobalLeftOutLeavesItsParameterAlone(t *testing.T) {
	m, err := xpp.Import("x'=a\npar a=1\nglobal 0 x-1 {a=2}")
	if err != nil || m.BecameVariable("a") || !strings.Contains(m.Text, "# global 0 x-1 {a=2}") {
		t.Errorf("got %+v and %v", m, err)
	}
}

func TestUnusualNamesCanBeSet(t *testing.T) {
	run := solve[*study.Run](t, study.Request{Study: "run", Source: "x'=2b\npar 2b=1\n@ total=1\ndone", Set: map[string]float64{"2B": 4}})
	agree(t, 1, run.State, []float64{4}, 1e-9)
}

func TestUnusualNamesThatAreRefused(t *testing.T) {
	for text, cause := range map[string]string{
		"par 2=7": "not a name", "par -x=1": "not a name", "y''=1": "not a name", "x+y=1": "not a name",
		"y'=x x": "write a product with *", "y'=notch": "notch is not defined",
	} {
		if _, err := xpp.Import("x'=1\n" + text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", text, err, cause)
		}
	}
}

// What the import makes of XPPAUT's quirks is an ordinary model, which must survive the way back.
func TestImportsGoBack(t *testing.T) {
	for _, name := range []string{"words", "simultaneous", "zero"} {
		path := "testdata/import/" + name + ".ode"
		back := convert(t, convert(t, read(t, path)).Text).Text
		for _, row := range rowsOf(t, path) {
			agree(t, row[0], runUntil(t, back, row[0]).State, row[1:], stepError)
		}
	}
}

func TestExportWarnsOfAConditionThatTheLagSpoils(t *testing.T) {
	for condition, want := range map[string]int{"x == 0": 1, "abs(t) < 5e-16": 1, "n == 0": 0, "x < 1": 0} {
		got := convert(t, "x' = 1; x(0) = 0; n(0) = 0; at 0 if "+condition+": n -> 1").Warnings
		if len(got) != want || want > 0 && !strings.Contains(got[0], "late") {
			t.Errorf("%s: got the warnings %q", condition, got)
		}
	}
}

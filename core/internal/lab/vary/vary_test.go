package vary_test

import (
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/lang"
	"saltus/core/internal/model"
)

func setting(t *testing.T) *lab.Setting {
	t.Helper()
	const source = "x' = r*x*(1 - x/K); y' = -y; z' = -R*z; r = 1 in [0, 3]; K = 10; R = 2*r; x(0) = K/2; y(0) = -3; z(0) = 0"
	s, err := (&lab.Catalog{Parse: lang.Parse}).Prepare(lab.Study{Takes: model.AllKinds}, lab.Request{Source: source})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRanges(t *testing.T) {
	s := setting(t)
	for text, want := range map[string]vary.Entry{
		"r":                {Name: "r", Value: 1, To: 3},
		" r : -1 .. 2e1 ,": {Name: "r", Value: 1, From: -1, To: 20, Typed: true},
		"r=.5..1":          {Name: "r", Value: 1, From: 0.5, To: 1, Typed: true},
		"K:1/4..max(1,2)":  {Name: "K", Index: 1, Value: 10, From: 0.25, To: 2, Typed: true},
		"x(0)":             {Name: "x(0)", Start: true, Value: 5, To: 10},
		"y (0)":            {Name: "y(0)", Start: true, Index: 1, Value: -3, From: -6},
		"z(0)":             {Name: "z(0)", Start: true, Index: 2, To: 1},
	} {
		if got, err := vary.Parse(s, text); err != nil || !slices.Equal(got, vary.List{want}) {
			t.Errorf("%q gives %+v, %v", text, got, err)
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	s := setting(t)
	for text, want := range map[string]string{
		"r,r:0..1":   "listed twice",
		"r:0..0,5":   "its first end must be the lower",
		"r:0..1,5":   "decimals with a point",
		"r:0-1":      "two dots",
		"r:0...5":    "two dots",
		"r:0..1..2":  "two dots",
		"r:2..1":     "its first end must be the lower",
		"r:0..":      "range of r",
		"r:0..1/0":   "range of r",
		"r:0..1e300": "must lie between",
		"x":          "write x(0)",
		"R":          "computed from the parameters",
		"speed":      "speed",
	} {
		if _, err := vary.Parse(s, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestStartsFollowTheParametersUnlessTheyVary(t *testing.T) {
	s := setting(t)
	list, err := vary.Parse(s, "y(0),K")
	if err != nil {
		t.Fatal(err)
	}
	c := list.Case(s, []float64{7, 4})
	if !slices.Equal(c.Params, []float64{1, 4}) || !slices.Equal(c.Start, []float64{2, 7, 0}) || c.Set != 1<<1 || s.Params[1] != 10 {
		t.Errorf("got %+v", c)
	}
}

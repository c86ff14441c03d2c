package plot_test

import (
	"strings"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/plottest"
)

func TestTheCommandNamesWhatASettingDoesNotInherit(t *testing.T) {
	type values = map[string]float64
	r := lab.Request{Model: "baek2012"}.With(lab.Set.Is(values{"q": 3}))
	spec := plot.Spec{View: "phase", Request: r, Starts: []values{{}, {"x": 0.02}}, Compared: []plot.Compared{
		{Request: lab.Request{Model: "baek2012"}.With(lab.Set.Is(values{"q": 3, "h": 0.2})), Starts: []values{{}, {"x": 0.02}}},
		{Request: lab.Request{Model: "baek2012-calendar"}.With(lab.Set.Is(values{"q": 3})), Starts: []values{{"y": 1}, {"x": 0.02, "y": 1}}},
	}}
	recipe, err := plottest.New().Recipe(t.Context(), spec, r, nil)
	const want = "saltus run baek2012 --set q=3 --until 200 --also x=0.02 --vs h=0.2 --vs baek2012-calendar:y=1:y=1 --format data"
	if err != nil || recipe.Numbers != want {
		t.Errorf("got %+v, %v, want %s", recipe, err, want)
	}
}

func TestTheCommandFollowsTheDeclarations(t *testing.T) {
	for view, c := range map[string]struct {
		options option.Values
		solved  []lab.Request
		want    string
	}{
		"series": {option.Values{"curves": []string{"y", "x"}}, nil, "run baek2012 --until 200 --view series --axes y,x"},
		"orbits": {nil, []lab.Request{{Study: "orbit", Options: option.Values{"order": 2.0, "path": true, "start": 3.0}}}, "orbit baek2012 --order 2 --view orbits"},
		"diagram": {
			option.Values{"under": []string{"rate"}, "after": true},
			[]lab.Request{
				{Study: "sweep", Options: option.Values{"param": "q", "values": []float64{-1, 0, 1}, "transient": 1e6, "measure": []string{"statistics"}}},
				{Study: "branch"},
			},
			"sweep baek2012 --param q --from=-1 --to 1 --points 3 --transient 1000000 --branches 16 --under rate --after",
		},
	} {
		r := lab.Request{Model: "baek2012"}
		for i := range c.solved {
			c.solved[i].Model = r.Model
		}
		recipe, err := plottest.New().Recipe(t.Context(), plot.Spec{View: view, Request: r, Options: c.options}, r, c.solved)
		if want := "saltus " + c.want + " --format data"; err != nil || recipe.Numbers != want || len(recipe.Notes) > 0 {
			t.Errorf("got %+v, %v, want %s", recipe, err, want)
		}
	}
}

func TestTheCommandHasTheOverlaysAndTheZoom(t *testing.T) {
	r := lab.Request{Model: "lorenz"}
	spec := plot.Spec{
		View: "phase", Request: r, Zoom: map[string][2]float64{"x": {-1, 2.5}},
		Options: option.Values{"turn": []float64{-40, 15}, "equilibria": true},
	}
	solved := []lab.Request{{Study: "verdict"}, {Study: "equilibria"}, {Study: "orbit", Options: option.Values{"order": 2, "path": true}}}
	recipe, err := plottest.New().Recipe(t.Context(), spec, r, solved)
	const want = "--order 2 --show equilibria,orbits,usual --turn=-40,15 --zoom x=-1..2.5 --format data"
	if err != nil || !strings.HasSuffix(recipe.Numbers, want) || len(recipe.Notes) > 0 {
		t.Errorf("got %+v, %v, want it to end in %s", recipe, err, want)
	}
}

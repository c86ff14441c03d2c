package worker_test

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/figures"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/tabular"
	"saltus/core/internal/worker"
)

// A study and a view that no other code knows of: the first powers of a number.
var (
	base    = option.Of[float64]{Name: "base", Default: 2}
	heading = option.Of[string]{Name: "heading", Default: "power"}
)

type powers struct {
	lab.Header
	Values []float64
	Named  map[string]float64
}

func withTrial() (*lab.Catalog, []plot.View) {
	solve := func(_ context.Context, s *lab.Setting) (*powers, error) {
		b := base.In(s.Options)
		return &powers{Values: []float64{b, b * b}, Named: map[string]float64{"cube": b * b * b}}, nil
	}
	draw := func(j *plot.Job) error {
		found, err := plot.Needed[*powers](j)
		if err != nil {
			return err
		}
		j.Title = "Powers"
		j.Data = func() plot.Data {
			rows := []tabular.Row{{found.Values[0]}, {found.Values[1]}, {found.Named["cube"]}}
			return plot.Data{Header: []string{heading.In(j.Options)}, Rows: slices.Values(rows)}
		}
		return nil
	}
	studies := catalog.Studies()
	studies.Studies = append(studies.Studies, lab.Study{Name: "powers", Options: []option.Any{base}, Method: lab.MethodOf(solve, nil)})
	return studies, append(catalog.Views(), plot.View{Name: "ladder", Study: "powers", Options: []option.Any{heading}, Draw: draw})
}

func TestATrialStudyAndViewNeedOnlyTheirDeclarations(t *testing.T) {
	const (
		request = `{"study": "powers", "model": "baek2012", "base": 3}`
		spec    = `"view": "ladder", "request": {"model": "baek2012"}, "studies": {"powers": true}, "heading": "n"`
	)
	studies, views := withTrial()
	w := worker.New(studies, views, nil)
	ask(t, w, "hold", `{"study": "powers"}`, finish(t, w, `"request": `+request))
	data := ask(t, w, "file", `{`+spec+`, "format": "csv"}`, nil).Bytes
	if !slices.Equal(strings.Fields(string(data)), []string{"n", "3", "9", "27"}) {
		t.Errorf("the page's numbers are %q", data)
	}
	if svg := ask(t, w, "file", `{`+spec+`, "format": "svg"}`, nil).Bytes; !bytes.Contains(svg, []byte("Powers")) {
		t.Errorf("the figure is %s", svg)
	}
	recipe := ask(t, w, "recipe", `{`+spec+`, "setting": {"model": "baek2012"}, "solved": [`+request+`]}`, nil).JSON
	if want := "saltus powers baek2012 --base 3 --heading n --format data"; !bytes.Contains(recipe, []byte(want)) {
		t.Errorf("want %q in %s", want, recipe)
	}

	r := lab.Request{Study: "powers", Model: "baek2012"}.With(base.Is(3))
	f, err := figures.Solve(t.Context(), studies, views, r, figures.Options{Values: option.Values{heading.Name: "n"}})
	if err != nil {
		t.Fatal(err)
	}
	if own, err := f.Plate().File(t.Context(), figures.Data, figures.Size{}); err != nil || !bytes.Equal(own, data) {
		t.Errorf("the command's numbers are %q, %v", own, err)
	}
}

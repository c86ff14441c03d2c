package main

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

// withTrial returns the catalog with one more study, and a view of it that declares nothing for the page.
func withTrial(options ...option.Any) (*lab.Catalog, []plot.View) {
	studies := catalog.Studies()
	studies.Studies = append(studies.Studies, lab.Study{Name: "trial", Options: options})
	return studies, append(catalog.Views(), plot.View{Name: "trial", Title: "Trial", Study: "trial"})
}

func TestViewGetsToolsForLinkedOptions(t *testing.T) {
	d, err := declarationsOf(withTrial(
		option.Of[int]{Name: "bins", Link: "bins"},
		option.Of[bool]{Name: "smooth", Link: "smooth"},
		option.Of[string]{Name: "rule", Link: "rule", Choices: []string{"a", "b"}},
		option.Of[string]{Name: "of", Link: "of", Names: true},
		option.Of[map[string]float64]{Name: "weights", Link: "weights"},
		option.Of[[]float64]{Name: "levels", Link: "levels"},
		option.Of[int]{Name: "unlinked"},
	))
	if err != nil {
		t.Fatal(err)
	}
	var got []plot.ToolKind
	for _, tool := range d.views[len(d.views)-1].Tools {
		got = append(got, tool.Kind)
	}
	want := []plot.ToolKind{plot.NumberTool, plot.ToggleTool, plot.ChoiceTool, plot.ChoiceTool, plot.ValuesTool, plot.TextTool}
	if !slices.Equal(got, want) {
		t.Errorf("the tools are %v, want %v", got, want)
	}
}

func TestIdleToolsAreRefused(t *testing.T) {
	unlinked, foreign := option.Of[int]{Name: "bins"}, option.Of[int]{Name: "depth", Link: "depth"}
	for _, tool := range []plot.Tool{{Option: unlinked}, {Option: foreign}, {Kind: plot.OverlayTool, Show: "nothing"}, {Name: "Bare"}} {
		studies, views := withTrial(unlinked)
		views[len(views)-1].Page.Tools = []plot.Tool{tool}
		if _, err := declarationsOf(studies, views); err == nil {
			t.Errorf("%+v is accepted", tool)
		}
	}
}

func TestFurtherKeysComeBeforeThePagesLast(t *testing.T) {
	keys, _, err := linkKeysOf(withTrial(option.Of[int]{Name: "mostBins", Link: "most-bins"}))
	if err != nil {
		t.Fatal(err)
	}
	at := slices.IndexFunc(keys, func(key any) bool {
		o, _ := key.(pageOption)
		return o.Name == "mostBins" && o.Link == "most-bins"
	})
	if last := slices.Index(keys, any(pageKey("log"))); at < len(strings.Fields(leadingKeys)) || at > last {
		t.Errorf("the key is at %d, and log at %d", at, last)
	}
}

func TestClashingKeysAreRefused(t *testing.T) {
	for _, o := range []option.Any{
		option.Of[int]{Name: "depth", Link: "zoom"},
		option.Of[int]{Name: "starts", Link: "depth"},
		option.Of[int]{Name: "depth", Link: "order"},
		option.Of[int]{Name: "order", Link: "depth"},
		option.Of[string]{Name: "order", Link: "order"},
	} {
		if _, _, err := linkKeysOf(withTrial(o)); err == nil {
			t.Errorf("%+v is accepted", o.Spec())
		}
	}
}

func TestTypesFollowJSON(t *testing.T) {
	type inner struct {
		Ends [2]float64 `json:"ends"`
	}
	type sample struct {
		inner
		Maybe  *int              `json:"maybe"`
		Notes  map[string][]bool `json:"notes,omitempty"`
		Hidden int               `json:"-"`
	}
	for w, want := range map[way]string{
		answer:   "export interface Sample { ends: [number, number]; maybe: number | null; notes?: Record<string, boolean[]>; }",
		question: "export interface Sample { ends?: [number, number]; maybe?: number; notes?: Record<string, boolean[]>; }",
	} {
		ts := &types{named: map[string]reflect.Type{}}
		ts.of(reflect.TypeFor[sample](), w)
		if got := strings.Join(strings.Fields(ts.text.String()), " "); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestTypeWithItsOwnJSONIsRefused(t *testing.T) {
	ts := &types{named: map[string]reflect.Type{}}
	ts.of(reflect.TypeFor[time.Time](), answer)
	if errors.Join(ts.faults...) == nil {
		t.Error("time.Time is taken for a plain struct")
	}
}

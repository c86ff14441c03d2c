package study_test

import (
	"slices"
	"testing"

	"saltus/core/study"
	"saltus/models"
)

func TestDescribeReportsTheSetting(t *testing.T) {
	result, err := study.Solve(t.Context(), study.Request{Study: "describe", Set: map[string]float64{"lambda1": 3}, Source: `
		title "<b>Tank</b>"
		K = 2 λ₁
		total = x + n    "all of it"
		f(u) = u/K
		every 2: n -> n + 1
		section when h = x: x -> 0    "drain"
		x' = f(1)
		x(0) = K    "level"
		n(0) = 0
		λ₁ = 1 in [0, 4]; h = 10`})
	if err != nil {
		t.Fatal(err)
	}
	d := result.(*study.Description)
	if d.Title != "<b>Tank</b>" || d.Section != 1 || len(d.Quantities) != 1 || d.Quantities[0].Label != "all of it" {
		t.Errorf("title %q, section %d, quantities %v", d.Title, d.Section, d.Quantities)
	}
	if x, n := d.States[0], d.States[1]; x.Start != 6 || x.Discrete || x.Label != "level" || !n.Discrete {
		t.Errorf("states %+v", d.States)
	}
	if p := d.Parameters[0]; p.Display != "λ₁" || p.Value != 3 || p.Max != 4 {
		t.Errorf("parameter %+v", p)
	}
	if want := []study.ImpulseInfo{
		{Text: "every 2", Timed: true},
		{Text: "when h = x", Label: "drain", Variable: "x", Parameter: "h"},
	}; !slices.Equal(d.Impulses, want) {
		t.Errorf("impulses %+v, want %+v", d.Impulses, want)
	}
	var kinds []string
	for _, e := range d.Equations {
		kinds = append(kinds, e.Kind+" "+e.Label)
	}
	want := []string{"rate level", "impulse ", "impulse drain", "definition ", "definition all of it", "definition "}
	if !slices.Equal(kinds, want) {
		t.Errorf("equations %q, want %q", kinds, want)
	}
}

func TestCatalogListsEveryBuiltInModel(t *testing.T) {
	result, err := study.Solve(t.Context(), study.Request{Study: "models"})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, entry := range result.(*study.Catalog).Models {
		if names = append(names, entry.Name); entry.Title == "" {
			t.Errorf("%s has no title", entry.Name)
		}
	}
	if !slices.Equal(names, models.Names()) {
		t.Errorf("got %v, want %v", names, models.Names())
	}
}

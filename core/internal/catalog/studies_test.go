package catalog_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/catalog/first"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
)

func TestAnOptionsNameMeansOneThingInAllStudies(t *testing.T) {
	seen := map[string]option.Spec{}
	for _, s := range catalog.Studies().Studies {
		var flags []string
		for _, o := range s.AllOptions() {
			spec := o.Spec()
			if other, known := seen[spec.Name]; known && (other.Kind != spec.Kind || other.Flag != spec.Flag || other.Link != spec.Link && other.Link != "" && spec.Link != "") {
				t.Errorf("%s declares %+v, and another study %+v", s.Name, spec, other)
			}
			if slices.Contains(flags, spec.Flag) || !strings.HasSuffix(spec.Help, ".") {
				t.Errorf("%s: --%s is declared twice or has no help", s.Name, spec.Flag)
			}
			seen[spec.Name], flags = spec, append(flags, spec.Flag)
		}
	}
}

func TestAForeignOptionGivesAWarning(t *testing.T) {
	for text, want := range map[string][]string{
		`{"study": "run", "model": "baek2012", "window": "nonsense"}`:      {"option: The study run has no option window, so that is ignored."},
		`{"study": "describe", "model": "baek2012", "Points": 3}`:          {"option: The study describe has no option points, so that is ignored."},
		`{"study": "run", "model": "baek2012", "UNTIL": 1, "measure": []}`: {},
	} {
		var r lab.Request
		if err := r.UnmarshalJSON([]byte(text)); err != nil {
			t.Fatal(err)
		}
		result, err := catalog.Studies().Solve(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		if got := result.Head().Warnings; !slices.Equal(got, want) {
			t.Errorf("%s: got %q", text, got)
		}
	}
}

func TestTheFirstCatalogRefersWhatItLacksToTheWhole(t *testing.T) {
	for _, r := range []lab.Request{
		{Study: "verdict", Model: "baek2012"},
		{Study: "run", Model: "baek2012", Options: option.Values{"window": "hann"}},
		{Study: "run", Source: "x'=-x\ninit x=1\ndone\n"},
	} {
		if _, err := first.Studies().Solve(t.Context(), r); !errors.Is(err, lab.ErrBeyond) {
			t.Errorf("%+v: got %v", r, err)
		}
		if _, err := catalog.Studies().Solve(t.Context(), r); err != nil {
			t.Errorf("%+v: the whole catalog gave %v", r, err)
		}
	}
}

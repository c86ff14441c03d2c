package errcode_test

import (
	"errors"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/lang/errcode"
	"saltus/core/study"
)

type entry struct{ wrong, mended []string }

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// entries returns those of the manual, by their anchors.
func entries(t *testing.T) map[string]entry {
	t.Helper()
	fence := regexp.MustCompile("(?s)```saltus( wrong)?\n(.*?)```")
	found := map[string]entry{}
	for _, text := range strings.Split(read(t, "../../../../docs/errors.md"), "\n### ")[1:] {
		heading, body, _ := strings.Cut(text, "\n")
		var e entry
		for _, m := range fence.FindAllStringSubmatch(body, -1) {
			if m[1] != "" {
				e.wrong = append(e.wrong, m[2])
			} else {
				e.mended = append(e.mended, m[2])
			}
		}
		found[strings.NewReplacer(" ", "-", ":", "").Replace(strings.ToLower(heading))] = e
	}
	return found
}

// complaints returns the anchors to which the outcome of a request leads.
func complaints(result study.Result, err error) (anchors []string) {
	if fault, ok := errors.AsType[*study.InputError](err); ok && fault.Code != "" {
		return []string{fault.Code}
	}
	if err != nil {
		return []string{err.Error()}
	}
	for _, warning := range result.Head().Warnings {
		kind, _, _ := strings.Cut(warning, ":")
		anchors = append(anchors, "warning-"+kind)
	}
	return anchors
}

func TestEachCodeHasAnEntryAndEachEntryACode(t *testing.T) {
	var codes []string
	prefixes := map[string]string{"Code": "", "Warning": "warning-"}
	for _, m := range regexp.MustCompile(`(Code|Warning) += "(.*)"`).FindAllStringSubmatch(read(t, "errcode.go"), -1) {
		codes = append(codes, prefixes[m[1]]+m[2])
	}
	slices.Sort(codes)
	if anchors := slices.Sorted(maps.Keys(entries(t))); !slices.Equal(codes, anchors) {
		t.Errorf("the codes are\n%q\nbut docs/errors.md has\n%q", codes, anchors)
	}
}

func TestAWrongExampleLeadsToItsEntryAndAMendedOneToNone(t *testing.T) {
	for anchor, e := range entries(t) {
		if anchor == string(errcode.PerCent) || anchor == string(errcode.FaultyMeasure) {
			continue // They are about no model's text.
		}
		verb := "describe"
		if anchor == string(errcode.NoXPPAUTCounterpart) {
			verb = "convert"
		}
		if len(e.wrong) == 0 || len(e.mended) == 0 {
			t.Errorf("%s needs a wrong example and a mended one", anchor)
		}
		for _, source := range e.wrong {
			result, err := study.Solve(t.Context(), study.Request{Study: verb, Source: source})
			if got := complaints(result, err); !slices.Equal(got, []string{anchor}) {
				t.Errorf("%s: the wrong example gives %q (%v)", anchor, got, err)
			}
		}
		for _, source := range e.mended {
			result, err := study.Solve(t.Context(), study.Request{Study: verb, Source: source})
			// A translation may well have notes.
			if got := complaints(result, err); err != nil || got != nil && verb != "convert" {
				t.Errorf("%s: the mended example gives %q (%v)", anchor, got, err)
			}
		}
	}
}

func TestAFaultWithoutAPlaceHasACodeToo(t *testing.T) {
	for source, want := range map[string]errcode.Code{
		"":                                 errcode.NoEquation,
		"x' = -x; x(0) = ln(a); a = -1":    errcode.NotFiniteNumber,
		"x' = -x; x(0) = poisson(a); a=-1": errcode.NotFiniteNumber,
	} {
		got := complaints(study.Solve(t.Context(), study.Request{Study: "describe", Source: source}))
		if !slices.Equal(got, []string{string(want)}) {
			t.Errorf("%q gives %q, want %s", source, got, want)
		}
	}
}

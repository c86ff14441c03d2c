package views_test

import (
	"reflect"
	"slices"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

func TestDeclarationsAreWhole(t *testing.T) {
	studies, byFlag, names := catalog.Studies(), map[string]option.Kind{}, map[string]bool{}
	common := reflect.VisibleFields(reflect.TypeFor[plot.Spec]())
	for _, view := range catalog.Views() {
		if names[view.Name] || slices.Contains([]string{view.Name, view.Title, view.About, view.Guide}, "") || view.Draw == nil {
			t.Errorf("%q is listed twice, or lacks what every view needs", view.Name)
		}
		names[view.Name] = true
		if own, _ := studies.Study(view.Study); (view.Keep != nil) != (own.Sides != nil) {
			t.Errorf("%s keeps parts if and only if its study is a survey", view.Name)
		}
		for _, name := range studiesOf(view) {
			if _, err := studies.Study(name); err != nil {
				t.Errorf("%s: %v", view.Name, err)
			}
		}
		for _, o := range view.AllOptions() {
			spec := o.Spec()
			if kind, known := byFlag[spec.Flag]; known && kind != spec.Kind {
				t.Errorf("the flag %s has two kinds", spec.Flag)
			}
			byFlag[spec.Flag] = spec.Kind
			if slices.ContainsFunc(common, func(f reflect.StructField) bool { return f.Tag.Get("json") == spec.Name }) {
				t.Errorf("the option %s of %s is a key of every spec", spec.Name, view.Name)
			}
		}
	}
}

func studiesOf(view plot.View) (names []string) {
	if view.Study != "" {
		names = append(names, view.Study)
	}
	for _, overlay := range view.Overlays {
		names = append(names, overlay.Study)
	}
	for _, subject := range view.Figures {
		names = append(names, subject.Study)
	}
	return names
}

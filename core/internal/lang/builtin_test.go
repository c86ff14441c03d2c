package lang_test

import (
	"testing"

	"saltus/core/internal/lang"
	"saltus/models"
)

func TestBuiltInModelsAreCompleteAndLabelled(t *testing.T) {
	for _, name := range models.Names() {
		source, _ := models.Source(name)
		m, err := lang.Parse(source)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if m.Title == "" || m.Citation == "" || m.About == "" || m.Warnings != nil {
			t.Errorf("%s: title %q, citation %q, about %q, warnings %q", name, m.Title, m.Citation, m.About, m.Warnings)
		}
		for _, v := range m.Variables {
			if v.Label == "" {
				t.Errorf("%s: %s has no label", name, v.Name)
			}
		}
		for _, p := range m.Parameters {
			if p.Label == "" || p.Value < p.Min || p.Value > p.Max {
				t.Errorf("%s: %+v needs a label, and a range around its value", name, p)
			}
		}
		for _, impulse := range m.Impulses {
			if impulse.Label == "" && !impulse.Generation {
				t.Errorf("%s: %s has no label", name, impulse.Text)
			}
		}
	}
}

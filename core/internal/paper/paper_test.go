package paper

import (
	"strings"
	"testing"
	"unicode/utf8"

	"saltus/models"
)

func TestEveryTheoremHasATitleInWords(t *testing.T) {
	const twoLines = 90
	for _, model := range models.Names() {
		theory, err := TheoryOf(model)
		if err != nil {
			t.Fatal(err)
		}
		for _, theorem := range theory.Theorems {
			title := theorem.Title
			if title == "" || utf8.RuneCountInString(title) > twoLines || strings.ContainsAny(title, "0123456789<>=") {
				t.Errorf("%s, %s: the title %q must be 1 to %d letters, without formulas", model, theorem.Name, title, twoLines)
			}
		}
	}
}

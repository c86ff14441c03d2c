package check

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/paper"
)

// Result is the result of "check", and of "claims", which lists the same without computing it.
type Result struct {
	lab.Header
	Claims []Claim `json:"claims"`
}

// Claim is something that a paper prints, beside what Saltus finds.
type Claim struct {
	ID    string `json:"id"`
	Model string `json:"model"`
	// Place is where the paper has it, and Text what it is about.
	Place   string          `json:"place"`
	Text    string          `json:"text"`
	Printed json.RawMessage `json:"printed"`
	// Computed is a number, or an object of named values.
	Computed any `json:"computed"`
	// Pass says that Computed matches a value found apart from Saltus, and Agrees that it matches
	// the print.
	Pass   bool `json:"pass"`
	Agrees bool `json:"agrees"`
	// Shown has Printed and Computed as text.
	Shown [2]string `json:"shown"`
	// Cause is the likely reason for a difference from print.
	Cause string `json:"cause"`
	// Link is a fragment that shows the matter in the page.
	Link string `json:"link"`
}

// showField spells a reading. "stable?yes:no" chooses words by it, and "mu:3" gives the digits.
func showField(field string, readings paper.Readings) string {
	if name, words, isChoice := strings.Cut(field, "?"); isChoice {
		yes, no, _ := strings.Cut(words, ":")
		if readings[name] == true {
			return yes
		}
		return no
	}
	name, figures, _ := strings.Cut(field, ":")
	significant := 7
	if len(figures) == 1 {
		significant = int(figures[0] - '0')
	}
	return spelled(readings[name], significant)
}

func spelled(value any, significant int) string {
	var parts []string
	switch value := value.(type) {
	case nil:
		return "none"
	case float64:
		return lab.Digits(value, significant)
	case []any:
		for _, entry := range value {
			parts = append(parts, spelled(entry, significant))
		}
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(value)) {
			parts = append(parts, strings.ReplaceAll(name, "_", " ")+": "+spelled(value[name], significant))
		}
	default:
		return fmt.Sprint(value)
	}
	return strings.Join(parts, ", ")
}

package plot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
)

// Spans gives the ranges of some axes, each once.
func Spans(axes ...sheet.Axis) string {
	var list []string
	for _, axis := range axes {
		text := axis.Title.String() + ", from " + notation.Spoken(axis.Min) + " to " + notation.Spoken(axis.Max)
		if axis.Log {
			text += ", logarithmic"
		}
		if !axis.Bare && !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return "Axes: " + strings.Join(list, "; ") + "."
}

// description says what a finished picture holds, without giving away what happens.
func (j *Job) description() string {
	var axes []sheet.Axis
	for _, panel := range j.Picture.Panels {
		axes = append(axes, panel.X, panel.Y)
	}
	// The cube has no panels, and has named its axes already.
	parts := []string{j.view.Guide, cmp.Or(j.Description, Spans(axes...))}
	if j.Places != nil {
		parts = append(parts, j.settingInWords()...)
	}
	if legend := j.Legend(); legend != nil {
		parts = append(parts, "The settings compared are: "+strings.Join(legend, "; ")+".")
	}
	return strings.Join(parts, " ")
}

func (j *Job) settingInWords() (parts []string) {
	for i, run := range j.Plotter.latest {
		var values []string
		for _, name := range j.Shown {
			if list := paths.Samples(run.Path, name); len(list) > 0 && name != "t" {
				values = append(values, j.Model.Symbol(name).String()+" = "+notation.Spoken(list[0]))
			}
		}
		if values != nil {
			parts = append(parts, fmt.Sprintf("Start %d is at %s.", i+1, strings.Join(values, ", ")))
		}
	}
	for _, name := range j.Shown {
		for _, level := range j.Levels(name) {
			parts = append(parts, fmt.Sprintf("A threshold lies at %s = %s = %s.", j.Model.Symbol(name), j.Model.Symbol(level), notation.Spoken(j.Parameter(level))))
		}
	}
	return parts
}

// Legend names the page's setting and then the compared ones, or nothing if none is compared.
func (j *Job) Legend() (names []string) {
	if len(j.Others) == 0 {
		return nil
	}
	for _, s := range slices.Concat([]Setting{{Key: j.key}}, j.Others) {
		names = append(names, strings.ReplaceAll(s.Text.String(), "\u00a0", " "))
	}
	return names
}

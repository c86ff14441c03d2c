// Package link reads the page's links, and says what the page would solve and draw for one. It follows
// the declarations of studies and views, as web/src/link.ts and web/src/plots do.
//
// The page shows what it can of a faulty link, under a notice. A file has no such notice, so here a
// fault is refused unless it leaves the picture as it was meant.
package link

import (
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

// firstModel is that of a link that names none.
const firstModel = "baek2012"

// State is what a link says of the plots. Whatever is zero takes the model's default.
type State struct {
	// Model names a built-in model, unless Source has a text.
	Model, Source string
	// Options are those of studies and views, by name. The starts stand apart.
	Options  option.Values
	Starts   []map[string]float64
	Compared []Compared
	Views    []string
	// Plane has the two variables whose start values a survey covers, and Cells counts along its sides.
	Plane []string
	Cells *int
	// Show has the words of overlays. It is empty, and not nil, if the link asks for none.
	Show []string
	// Log names views, and Hide answers.
	Log, Hide []string
	// Zoom has ranges by view and axis, such as "phase.x".
	Zoom map[string][2]float64
}

// Compared is a setting that differs from the link's by some values, or by its model too.
type Compared struct {
	Model string
	// Shared says that the model takes all the values that it has in common with the link's.
	Shared bool
	Set    map[string]float64
}

// Declared is what links are read by.
type Declared struct {
	Studies *lab.Catalog
	Views   []plot.View
}

// Options lists one declaration for each link key that is no more than an option.
func (d Declared) Options() (linked []option.Any) {
	var all []option.Any
	for _, study := range d.Studies.Studies {
		all = append(all, study.AllOptions()...)
	}
	for _, view := range d.Views {
		all = append(all, view.AllOptions()...)
	}
	met := append(PageKeys(), "")
	for _, o := range all {
		if key := o.Spec().Link; !slices.Contains(met, key) {
			linked, met = append(linked, o), append(met, key)
		}
	}
	return linked
}

// Read takes a whole address, or its fragment. Its warnings are in the form of a result's.
func (d Declared) Read(link string) (s State, warnings []string, err error) {
	parts, err := partsOf(link)
	if err != nil {
		return s, nil, err
	}
	s.Options = option.Values{}
	keys, met := d.keys(), []string{}
	for i, part := range parts {
		name, text, hasValue := strings.Cut(part, "=")
		doubt := ""
		if i == len(parts)-1 && !slices.Contains(parts, "end") {
			doubt = " The link may have been cut short."
		}
		read, known := keys[name]
		switch {
		case known:
			if err := read(&s, text); err != nil {
				return s, nil, lab.BadInput("In the link, %q cannot be read: it needs %v.%s", brief(part), err, doubt)
			}
			met = append(met, name)
		case name == "v" && text != "1":
			warnings = append(warnings, fmt.Sprintf("link: The link is of version %q and Saltus knows version 1, so the picture may differ.", brief(text)))
		case name == "v" || name == "begin" || name == "end" || part == "":
		case !hasValue:
			return s, nil, lab.BadInput("In the link, %q is no key with a value, such as model=lorenz.%s", brief(name), doubt)
		default:
			warnings = append(warnings, fmt.Sprintf("link: The link has an unknown key %q, which is left out.", brief(name)))
		}
	}
	if met = slices.DeleteFunc(met, func(key string) bool { return key == "embed" || key == "hide" }); slices.Equal(met, []string{"tour"}) {
		return s, nil, lab.BadInput("The link's key tour names a step, but the link lacks its values. Open it in the page, and copy the address from there.")
	}
	switch {
	case s.Source != "":
		s.Model = ""
	case s.Model == "":
		s.Model = firstModel
	}
	return s, warnings, nil
}

// partsOf splits a link at its ampersands, unless it shows that it was cut short.
func partsOf(link string) ([]string, error) {
	// opening starts a link that promises the key "end".
	const opening = "v=1&begin"
	text, elided := mend(link)
	_, fragment, hasFragment := strings.Cut(text, "#")
	switch {
	case hasFragment:
		text = strings.TrimLeft(fragment, "#")
	case text == "" || strings.Contains(text, "://"):
		return nil, lab.BadInput("The link has no part after a #, which would say what to draw. Put it in quotes, so that the shell leaves it whole.")
	}
	parts := strings.Split(text, "&")
	has := func(mark string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.HasPrefix(part+"=", mark+"=") })
	}
	stump := text != "" && text != "v=1" && strings.HasPrefix(opening, text)
	if stump || !has("end") && (elided || has("begin")) {
		return nil, lab.BadInput("The link was cut short at %q: it lacks the key end. Ask for the whole link.", brief(parts[len(parts)-1]))
	}
	return parts, nil
}

func brief(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

package diagram

import (
	"slices"

	"saltus/core/internal/plot"
	"saltus/core/internal/sheet"
	"saltus/core/internal/tabular"
)

// overlays lists what is drawn over the columns, from the bottom up.
func overlays() []overlay { return []overlay{branchesOverlay()} }

// overlay draws the result of one study, if that is held. variable indexes the one that is plotted.
type overlay struct {
	plot.Overlay
	// reach returns the values that the upright axis should hold, within the range of x.
	reach func(j job, x sheet.Axis, variable int) []float64
	draw  func(j job, panel sheet.Panel, variable, section int)
	// rows lists it as the columns are listed, without their measures, and note says so.
	rows func(j job) []tabular.Row
	note string
}

func declared() (list []plot.Overlay) {
	for _, o := range overlays() {
		list = append(list, o.Overlay)
	}
	return list
}

// overlaid reports whether the columns are only the ground for something else.
func (j job) overlaid() bool {
	return slices.ContainsFunc(overlays(), func(o overlay) bool {
		_, named := j.Studies[o.Study]
		return named
	})
}

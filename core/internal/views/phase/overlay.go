package phase

import (
	"slices"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// overlays lists what is drawn besides the trajectories. Of two in one layer, the earlier lies on top.
func overlays() []overlay {
	return []overlay{attractorOverlay(), equilibriaOverlay(), tangencyOverlay(), orbitsOverlay(), manifoldsOverlay()}
}

// overlay draws the result of one study, if that is held.
type overlay struct {
	plot.Overlay
	// figure says what it takes to be the figure of that study.
	figure plot.Subject
	// reach returns what the axes should hold.
	reach func(j job, runs []*run.Result) []*course.Path
	// draw draws what lies under the trajectories, and returns the rest.
	draw func(j job, on canvas) layers
}

// canvas is the plane or the space that is drawn in.
type canvas struct {
	box sheet.Box
	// project places curves. within places points, and gives no place to one outside the axes of a space.
	project, within trace.Projection
	flat            bool
}

// layers are the later parts of an overlay. Any may be nil.
type layers struct {
	// curves lie over the trajectories and under their starts. marks lie over those too.
	curves, marks func()
	// labels come last, to keep clear of all the marks.
	labels func()
	// remark adds to what the pointer reads away from the trajectories.
	remark func(scene.Point) scene.Text
}

func declared() (list []plot.Overlay) {
	for _, o := range overlays() {
		list = append(list, o.Overlay)
	}
	return list
}

// overlaid returns the values on one axis of all that is drawn besides the trajectories.
func (j job) overlaid(runs []*run.Result, name string) (lists [][]float64) {
	if slices.Contains(j.Shown, "t") {
		return nil
	}
	for _, o := range overlays() {
		for _, path := range o.reach(j, runs) {
			lists = append(lists, paths.Samples(path, name))
		}
	}
	return lists
}

// drawLayers draws the runs between the layers of the overlays. Away from the runs the pointer reads
// what elsewhere says.
func (j job) drawLayers(runs []*run.Result, on canvas, elsewhere func(scene.Point) scene.Text) {
	var later []layers
	for _, o := range slices.Backward(overlays()) {
		later = append(later, o.draw(j, on))
	}
	curves := func() {
		if j.Backdrop != nil {
			j.Backdrop.Among(on.box, on.within)
		}
		for _, l := range later {
			if l.curves != nil {
				l.curves()
			}
		}
	}
	j.drawTrajectories(runs, on.box, on.project, curves, func(at scene.Point) scene.Text {
		text := elsewhere(at)
		for _, l := range later {
			if l.remark != nil {
				text = append(text, l.remark(at)...)
			}
		}
		return text
	})
	for _, l := range later {
		if l.marks != nil {
			l.marks()
		}
	}
	for _, l := range later {
		if l.labels != nil {
			l.labels()
		}
	}
}

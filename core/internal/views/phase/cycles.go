package phase

import (
	"slices"
	"strconv"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/orbits"
	"saltus/core/internal/studies/run"
	"saltus/core/internal/studies/verdict"
	orbitsview "saltus/core/internal/views/orbits"
	"saltus/internal/scene"
)

func attractorOverlay() overlay {
	return overlay{
		Overlay: plot.Overlay{Study: verdict.Name},
		figure:  plot.Subject{Prepare: askForPaths},
		reach:   job.attractorPaths,
		draw: func(j job, on canvas) layers {
			j.drawCloud(on)
			return layers{curves: func() { j.drawAttractor(on) }}
		},
	}
}

func orbitsOverlay() overlay {
	return overlay{
		Overlay: plot.Overlay{Study: orbits.Name, With: orbitsview.Name},
		figure:  plot.Subject{Prepare: askForPaths, Solved: noteNoOrbits},
		reach: func(j job, _ []*run.Result) (list []*course.Path) {
			for _, orbit := range j.listedOrbits() {
				list = append(list, orbit.Path)
			}
			return list
		},
		draw: func(j job, on canvas) layers { return layers{curves: func() { j.drawOrbits(on) }} },
	}
}

func askForPaths(spec *plot.Spec) { spec.Request = spec.Request.With(course.WithPath.Is(true)) }

// noteNoOrbits says in a figure what in the page the view of the multipliers says.
func noteNoOrbits(_ *plot.Spec, result lab.Result) []string {
	if found, ok := result.(*orbits.Result); ok && len(found.Orbits) == 0 {
		return []string{found.Message}
	}
	return nil
}

// attractorPaths counts an earlier verdict too, or the axes would jump to and fro while a slider moves.
func (j job) attractorPaths([]*run.Result) (list []*course.Path) {
	if verdict := plot.Held[*verdict.Result](j.Job, verdict.Name); verdict != nil && verdict.Orbit != nil && verdict.Orbit.Path != nil {
		list = append(list, verdict.Orbit.Path)
	} else if verdict != nil && verdict.Cloud != nil {
		list = append(list, verdict.Cloud)
	}
	for _, s := range j.Others {
		if path := cycleOf(s); path != nil {
			list = append(list, path)
		}
	}
	return list
}

// attractor returns the cycle that the first trajectory is known to settle on, or nil.
func (j job) attractor() *cycle.Orbit {
	found := plot.Held[*verdict.Result](j.Job, verdict.Name)
	if found == nil || !j.Studies[verdict.Name] || found.Orbit == nil || found.Orbit.Path == nil {
		return nil
	}
	return found.Orbit
}

// listedOrbits returns those that the table of periodic orbits shows.
func (j job) listedOrbits() []cycle.Orbit {
	found := plot.Held[*orbits.Result](j.Job, orbits.Name)
	if found == nil || slices.ContainsFunc(found.Orbits, func(o cycle.Orbit) bool { return o.Path == nil }) {
		return nil
	}
	return found.Orbits
}

// drawCloud draws as dust where a map goes on to, if that is no cycle.
func (j job) drawCloud(on canvas) {
	if found := plot.Held[*verdict.Result](j.Job, verdict.Name); found != nil && j.Studies[verdict.Name] && found.Cloud != nil && !slices.Contains(j.Shown, "t") {
		j.DrawPoints(on.box, sheet.Translucent(j.Theme.Curve(0), 0.55), 0.75, slices.Values(on.within.Line(found.Cloud)))
	}
}

// drawAttractor gives way to the listed orbits.
func (j job) drawAttractor(on canvas) {
	if attractor := j.attractor(); attractor != nil && len(j.listedOrbits()) == 0 && !slices.Contains(j.Shown, "t") {
		solid := *attractor
		// A start on an invariant face may settle on an orbit that is unstable off it.
		solid.Stable = true
		j.drawCycle(on, &solid, j.Theme.Curve(0))
	}
}

// draw draws the listed orbits with their numbers.
func (j job) drawOrbits(on canvas) {
	if slices.Contains(j.Shown, "t") {
		return
	}
	listed := j.listedOrbits()
	curves := make([][][]scene.Point, len(listed))
	for i := range slices.Backward(listed) {
		curves[i] = j.drawCycle(on, &listed[i], j.OrbitColor(i))
	}
	for i := range listed {
		j.Label(on.box, curves[i], scene.Plain("orbit "+strconv.Itoa(i+1)), j.OrbitColor(i))
	}
}

func (j job) drawCycle(on canvas, orbit *cycle.Orbit, color scene.Color) [][]scene.Point {
	stroke := sheet.Stroke{Color: color, Width: max(1.9-0.04*float64(orbit.Order), 1.2)}
	if !orbit.Stable {
		stroke.Width, stroke.Dash = 0.85*stroke.Width, 6.5
	}
	return j.drawBold(orbit.Path, on.project(orbit.Path), paths.Stretch{First: 0, End: len(orbit.Path.T)}, on.box, stroke)
}

package plot

import (
	"slices"
	"strconv"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// attractor returns the cycle that the first trajectory is known to settle on, or nil.
func (j *job) attractor() *study.Orbit {
	verdict := held[*study.Verdict](j.plotter, j.Spec, "verdict")
	if verdict == nil || !j.Studies["verdict"] || verdict.Orbit == nil || verdict.Orbit.Path == nil {
		return nil
	}
	return verdict.Orbit
}

// listedOrbits returns those that the table of periodic orbits shows.
func (j *job) listedOrbits() []study.Orbit {
	found := held[*study.Orbits](j.plotter, j.Spec, "orbit")
	if found == nil || slices.ContainsFunc(found.Orbits, func(o study.Orbit) bool { return o.Path == nil }) {
		return nil
	}
	return found.Orbits
}

// orbitColor is never that of the first trajectory, over which the orbits lie.
func (j *job) orbitColor(index int) scene.Color {
	return j.Theme.Curve([...]int{5, 1, 3, 4, 2}[index%5])
}

// drawCycles draws the listed orbits with their numbers, or else the attractor.
func (j *job) drawCycles(box sheet.Box, project projection) {
	if slices.Contains(j.Shown, "t") {
		return
	}
	draw := func(orbit *study.Orbit, color scene.Color) [][]scene.Point {
		stroke := sheet.Stroke{Color: color, Width: max(1.9-0.04*float64(orbit.Order), 1.2)}
		if !orbit.Stable {
			stroke.Width, stroke.Dash = 0.85*stroke.Width, 6.5
		}
		return j.drawBold(orbit.Path, project.line(orbit.Path), stretch{0, len(orbit.Path.T)}, box, stroke)
	}
	orbits := j.listedOrbits()
	if attractor := j.attractor(); attractor != nil && len(orbits) == 0 {
		solid := *attractor
		// A start on an invariant face may settle on an orbit that is unstable off it.
		solid.Stable = true
		draw(&solid, j.Theme.Curve(0))
	}
	curves := make([][][]scene.Point, len(orbits))
	for i := range slices.Backward(orbits) {
		curves[i] = draw(&orbits[i], j.orbitColor(i))
	}
	for i := range orbits {
		j.Label(box, curves[i], scene.Plain("orbit "+strconv.Itoa(i+1)), j.orbitColor(i))
	}
}

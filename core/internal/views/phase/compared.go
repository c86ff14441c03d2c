package phase

import (
	"reflect"
	"slices"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/geometry"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/verdict"
	"saltus/internal/scene"
)

// cycleOf returns the path of the cycle that the setting was last known to settle on, or nil.
func cycleOf(s plot.Setting) *course.Path {
	verdict := plot.Held[*verdict.Result](s.Job, verdict.Name)
	if verdict == nil || verdict.Orbit == nil || verdict.Orbit.Path == nil || len(s.Runs) == 0 {
		return nil
	}
	return paths.Aligned(verdict.Orbit.Path, s.Runs[0].Path.Names)
}

// drawOther draws a compared setting in a phase plane or space, by the rules for the page's own.
func drawOther(s plot.Setting, box sheet.Box, project trace.Projection) {
	j := jobOf(s)
	for i, run := range slices.Backward(s.Runs) {
		line := project(run.Path)
		if len(run.Path.T) == 0 {
			continue
		}
		turn := j.emphasis(i, run)
		bold := j.drawTrajectory(run, line, box, s.Color, turn)
		if turn == allPale {
			cycle := cycleOf(s)
			bold = j.drawBold(cycle, project(cycle), paths.Stretch{First: 0, End: len(cycle.T)}, box, sheet.Stroke{Color: s.Color, Width: 1.7})
		}
		s.Badges(s.Badge, s.Color, bold)
		s.Marks(box, scene.Rings, s.Color, 4, line(0))
	}
}

// drawOtherThresholds draws the thresholds of the compared settings and their images, where they
// are not those of an earlier setting.
func (j job) drawOtherThresholds(panel sheet.Panel, window geometry.Window, own *geometry.Geometry) (labels []plot.Label, err error) {
	drawn := slices.Concat(own.Thresholds, own.Images)
	for _, s := range j.Others {
		if s.Err != nil || !flowsAlong(s, window.Axes[0]) || !flowsAlong(s, window.Axes[1]) {
			continue
		}
		g, err := jobOf(s).keptGeometry(window)
		if err != nil {
			return nil, err
		}
		draw := func(curves [][][2]float64, color scene.Color, width float64) [][]scene.Point {
			if slices.ContainsFunc(drawn, func(old [][][2]float64) bool { return reflect.DeepEqual(old, curves) }) {
				return nil
			}
			drawn = append(drawn, curves)
			pieces := j.DrawCurves(panel, curves, sheet.Stroke{Color: color, Width: width})
			for _, piece := range pieces {
				j.Badge(s.Badge, color, slices.MinFunc(piece, func(a, b scene.Point) int { return int(a.Y - b.Y) }))
			}
			return pieces
		}
		for i, equation := range g.Equations {
			draw(g.Images[i], j.Theme.Tint(s.Color, 0.45), 0.9)
			labels = append(labels, plot.Label{Curves: draw(g.Thresholds[i], s.Color, 1.2), Text: s.Model.Formula(equation), Color: s.Color})
		}
	}
	return labels, nil
}

// flowsAlong reports whether the setting's flow can be drawn along an axis.
func flowsAlong(s plot.Setting, axis string) bool {
	return axis == "t" || slices.Contains(s.Model.Variables, axis)
}

func jobOf(s plot.Setting) job { return job{trace.Pen{Job: s.Job}} }

package plot

import (
	"reflect"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// cycle returns the path of the cycle that the setting was last known to settle on, or nil.
func (s setting) cycle() *study.Path {
	verdict := held[*study.Verdict](s.plotter, s.Spec, "verdict")
	if verdict == nil || verdict.Orbit == nil || verdict.Orbit.Path == nil || len(s.runs) == 0 {
		return nil
	}
	return aligned(verdict.Orbit.Path, s.runs[0].Path.Names)
}

// drawOrbits draws a compared setting in a phase plane or space, by the rules for the page's own.
func (s setting) drawOrbits(box sheet.Box, project projection) {
	for i, run := range slices.Backward(s.runs) {
		line := project.line(run.Path)
		if len(line) == 0 {
			continue
		}
		turn := s.emphasis(i, run)
		bold := s.drawTrajectory(run, line, box, s.Color, turn)
		if turn == allPale {
			cycle := s.cycle()
			bold = s.drawBold(cycle, project.line(cycle), stretch{0, len(cycle.T)}, box, sheet.Stroke{Color: s.Color, Width: 1.7})
		}
		s.Badges(s.Badge, s.Color, bold)
		s.Marks(box, scene.Rings, s.Color, 4, line[0])
	}
}

// drawOtherThresholds draws the thresholds of the compared settings and their images, where they
// are not those of an earlier setting.
func (j *job) drawOtherThresholds(panel sheet.Panel, window study.Window, own *study.Geometry) (labels []label, err error) {
	drawn := slices.Concat(own.Thresholds, own.Images)
	for _, s := range j.others {
		if s.err != nil || !s.spans(window.Axes[0]) || !s.spans(window.Axes[1]) {
			continue
		}
		g, err := s.geometry(window)
		if err != nil {
			return nil, err
		}
		draw := func(curves [][][2]float64, color scene.Color, width float64) [][]scene.Point {
			if slices.ContainsFunc(drawn, func(old [][][2]float64) bool { return reflect.DeepEqual(old, curves) }) {
				return nil
			}
			drawn = append(drawn, curves)
			pieces := j.drawCurves(panel, curves, sheet.Stroke{Color: color, Width: width})
			for _, piece := range pieces {
				j.Badge(s.Badge, color, slices.MinFunc(piece, func(a, b scene.Point) int { return int(a.Y - b.Y) }))
			}
			return pieces
		}
		for i, equation := range g.Equations {
			draw(g.Images[i], j.Theme.Tint(s.Color, 0.45), 0.9)
			labels = append(labels, label{draw(g.Thresholds[i], s.Color, 1.2), s.model.formula(equation), s.Color})
		}
	}
	return labels, nil
}

// spans reports whether the setting's flow can be drawn along an axis.
func (s setting) spans(axis string) bool {
	return axis == "t" || slices.Contains(s.model.Variables, axis)
}

// drawOtherCourses draws the compared settings in a panel of the time series, with those of their
// thresholds that lie elsewhere than the page's.
func (j *job) drawOtherCourses(panel sheet.Panel) {
	drawn := j.levelValues(panel.Y.Name)
	for _, s := range j.others {
		for _, level := range s.levelValues(panel.Y.Name) {
			if left := (scene.Point{X: panel.Left, Y: panel.At(0, level).Y}); panel.Holds(left) && !slices.Contains(drawn, level) {
				drawn = append(drawn, level)
				j.Rule(s.Color, left, left.Shift(panel.Width()+4, 0))
				j.Badge(s.Badge, s.Color, left.Shift(panel.Width()+7, 0))
			}
		}
	}
	for _, s := range slices.Backward(j.others) {
		for _, run := range s.runs {
			j.Badges(s.Badge, s.Color, j.drawCourse(panel, run.Path, s.Color))
		}
	}
}

// levelValues returns where a variable sets off an impulse.
func (j *job) levelValues(variable string) (values []float64) {
	for _, parameter := range j.levels(variable) {
		values = append(values, j.parameter(parameter))
	}
	return values
}

// returnMap returns the setting's, if it has one of the given variable.
func (s setting) returnMap(variable string) *study.ReturnMap {
	if m := held[*study.ReturnMap](s.plotter, s.Spec, "map"); m != nil && m.Variable == variable {
		return m
	}
	return nil
}

// drawOtherMaps draws the compared settings' return maps, successor functions and fixed points.
func (j *job) drawOtherMaps(graph, successor sheet.Panel, variable string) {
	for _, s := range slices.Backward(j.others) {
		m := s.returnMap(variable)
		if m == nil {
			continue
		}
		stroke := sheet.Stroke{Color: s.Color, Width: 1.4}
		j.Badges(s.Badge, s.Color, j.drawGraph(graph, m.Graph, stroke))
		j.Badges(s.Badge, s.Color, j.drawGraph(successor, m.Successor, stroke))
		for _, p := range m.Fixed {
			j.markFixedPoint(graph, successor, p, s.Color, slices.Concat(scene.Plain(" · "), s.Text))
		}
	}
}

package phase

import (
	"slices"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/run"
	"saltus/core/internal/studies/tangency"
	"saltus/internal/scene"
)

func tangencyOverlay() overlay {
	return overlay{
		Overlay: plot.Overlay{Study: tangency.Name, Show: "tangency"},
		reach: func(j job, _ []*run.Result) []*course.Path {
			return []*course.Path{paths.Of(j.Model.Variables, j.tangencyPoints())}
		},
		draw: func(j job, on canvas) layers {
			if !on.flat {
				return layers{}
			}
			safe, name := j.drawTangency(on.box, on.project)
			return layers{marks: name, remark: func(at scene.Point) scene.Text {
				if !sheet.Encloses(safe, at) {
					return nil
				}
				return scene.Plain(" · never meets the threshold")
			}}
		},
	}
}

// tangencyPoints returns the named points of the tangent orbit.
func (j job) tangencyPoints() [][]float64 {
	t := plot.Held[*tangency.Result](j.Job, tangency.Name)
	if t == nil {
		return nil
	}
	return slices.DeleteFunc([][]float64{t.A, t.APlus, t.C, t.D, t.G}, func(p []float64) bool { return p == nil })
}

// drawTangency draws the orbit that touches the threshold, and shades the starts that never meet
// it. It returns their outline, and what names the points once the trajectories are drawn.
func (j job) drawTangency(box sheet.Box, project trace.Projection) (safe []scene.Point, name func()) {
	t := plot.Held[*tangency.Result](j.Job, tangency.Name)
	if t == nil || !j.showsOnlyVariables() {
		return nil, func() {}
	}
	if t.Status != "ok" {
		j.Notes = append(j.Notes, j.Model.Prose(t.Message))
		return nil, func() {}
	}
	color, place := j.Theme.Ink, func(states ...[]float64) []scene.Point { return project.Line(paths.Of(j.Model.Variables, states)) }
	if safe = place(t.Safe...); len(safe) > 0 {
		j.Hatch(box, j.Theme.Tint(j.Theme.Nullclines[0], 0.36), safe)
		j.Notes = append(j.Notes, scene.Plain("Starts in the hatched region never meet the threshold."))
	}
	if t.C != nil && t.D != nil {
		j.Curve(box, sheet.Stroke{Color: j.Theme.Tint(j.Theme.Threshold, 0.55), Width: 1.1, Dash: 2}, place(t.C, t.D)...)
	}
	forward := place(t.Orbit...)
	slices.Reverse(forward)
	for _, piece := range j.Curve(box, sheet.Stroke{Color: color, Width: 1.2}, forward...) {
		j.Arrow(color, piece, 0.75, 8)
	}
	if t.APlus != nil {
		j.Curve(box, sheet.Stroke{Color: color, Width: 0.8, Dash: 3.5}, place(t.A, t.APlus)...)
	}
	return safe, func() {
		names := []scene.Text{notation.Italic("A"), slices.Concat(notation.Italic("A"), notation.Plus()), notation.Italic("C"), notation.Italic("D"), notation.Italic("G")}
		table := plot.Table{Title: "Points of the tangent orbit", Folded: true, Head: notation.Words("Point")}
		for _, variable := range t.Variables {
			table.Head = append(table.Head, j.Model.Symbol(variable))
		}
		for i, state := range [][]float64{t.A, t.APlus, t.C, t.D, t.G} {
			if state == nil {
				continue
			}
			row := table.Add(names[i])
			for _, v := range state {
				row.Cells = append(row.Cells, notation.Number(v, 6))
			}
			if at := place(state)[0]; box.Holds(at) {
				j.Marks(box, scene.Dots, color, 2.8, at)
				j.Note(box.Grow(12), at, names[i], color)
				j.Landmarks = append(j.Landmarks, plot.Landmark{At: at, Text: slices.Concat(names[i], scene.Plain(": "), j.Model.Equalities(t.Variables, state...))})
			}
		}
		j.Tables = append(j.Tables, table)
	}
}

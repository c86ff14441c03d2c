// Package trace draws trajectories, and the curves of the plane that they lie in, for any view.
package trace

import (
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/geometry"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// Pen draws trajectories on the sheet of a job.
type Pen struct{ *plot.Job }

// DrawStretches draws the flow solid and the jumps dashed, for the samples within a range. It
// returns the visible pieces of flow. A map has only points.
func (j Pen) DrawStretches(path *course.Path, line Line, within paths.Stretch, box sheet.Box, flow sheet.Stroke) (pieces [][]scene.Point) {
	jump := sheet.Stroke{Color: flow.Color, Width: 0.7 * flow.Width, Dash: 3.5}
	if flow.Dash > 0 {
		jump.Width, jump.Dash = 1, 1.8
	}
	if path.Points {
		j.DrawPoints(box, flow.Color, DotRadius(within.End-within.First), Places(line, within.First, min(within.End, len(path.T))))
		return nil
	}
	var flows, jumps *crowd
	if len(path.Jumps) >= crowdedStretches {
		ink := j.NewInk(box)
		flows, jumps = &crowd{seen: Overdraw{}, ink: ink}, &crowd{seen: Overdraw{}, ink: ink}
	}
	var points, smooth []scene.Point
	for part := range paths.StretchesIn(path, within) {
		first, end := part.First, part.End
		if first > within.First && jumps.fresh(line, first-1, first+1) {
			if points = appendPlaces(points[:0], line, first-1, first+1); jumps.shows(jump, points) {
				j.Curve(box, jump, points...)
			}
		}
		if flows.fresh(line, first, end) {
			points = appendPlaces(points[:0], line, first, end)
			if smooth = box.AppendSmooth(smooth[:0], path.T[first:end], points); flows.shows(flow, smooth) {
				pieces = append(pieces, j.Curve(box, flow, smooth...)...)
			}
		}
	}
	return pieces
}

// Fitted returns an axis that holds the runs, more values, and those thresholds on it that are not
// far off.
func (j Pen) Fitted(runs []*run.Result, name string, more ...[]float64) (sheet.Axis, error) {
	lists, err := paths.AllSamples(plot.WithOthers(runs, j.Others), name)
	if err != nil {
		return sheet.Axis{}, err
	}
	for i, run := range plot.WithOthers(runs, j.Others) {
		if times := run.Path.T; run.Status == "blowup" && name != "t" && len(times) > 0 {
			// The last moments of a blow-up would flatten all that came before.
			const shown = 0.95
			end, _ := slices.BinarySearch(times, times[0]+shown*(run.T-times[0]))
			if run.Path.Points {
				end = takeOff(run.Path)
			}
			lists[i] = lists[i][:min(end+1, len(lists[i]))]
		}
	}
	if lists = append(lists, more...); j.Backdrop != nil {
		lists = append(lists, j.Backdrop.Reach(name)...)
	}
	axis := j.Model.Axis(name, j.Log).Fit(lists...)
	if name == "t" {
		if j.Backdrop == nil && !slices.ContainsFunc(plot.WithOthers(runs, j.Others), func(run *run.Result) bool { return run.Status == "ok" }) {
			return axis, nil
		}
		return axis.Zoom(j.Begins(), j.Ends()), nil
	}
	levels, fitted := j.LevelValues(name), len(lists)
	for _, s := range j.Others {
		levels = append(levels, s.LevelValues(name)...)
	}
	for _, level := range levels {
		if axis.Share(level) > -2 && axis.Share(level) < 3 {
			lists = append(lists, []float64{level})
		}
	}
	if len(lists) == fitted {
		return axis, nil
	}
	return axis.Fit(lists...), nil
}

// takeOff returns the last generation before a map's escape to infinity gathers speed.
func takeOff(path *course.Path) int {
	// Escapes that square or exponentiate soon multiply by more than this in a generation.
	const leap = 20
	end := len(path.T) - 1
	for end > 1 && slices.ContainsFunc(path.Values, func(v lab.Numbers) bool { return math.Abs(v[end]) > leap*math.Abs(v[end-1]) }) {
		end--
	}
	return end
}

// AddLevelHandles lets the thresholds on either axis of a panel be dragged.
func (j Pen) AddLevelHandles(index int) {
	panel := j.Picture.Panels[index]
	for i, axis := range [...]sheet.Axis{panel.X, panel.Y} {
		for _, parameter := range j.Levels(axis.Name) {
			level := j.Parameter(parameter)
			handle, at := plot.Handle{Box: panel.Box, Panel: index, Parameter: parameter, Axis: []plot.Direction{plot.Across, plot.Up}[i]}, panel.At(level, level)
			if i == 0 {
				handle.Left, handle.Right = at.X, at.X
			} else {
				handle.Top, handle.Bottom = at.Y, at.Y
			}
			if share := axis.Share(level); share >= 0 && share <= 1 {
				j.Handles = append(j.Handles, handle)
			}
		}
	}
}

// AddStartHandle lets a start be dragged, if it is in the panel.
func (j Pen) AddStartHandle(panel sheet.Panel, at scene.Point, start int) {
	if panel.Holds(at) {
		j.Handles = append(j.Handles, plot.Handle{Box: sheet.Box{Left: at.X, Top: at.Y, Right: at.X, Bottom: at.Y}, Start: start})
	}
}

// OrbitColor is never that of the first trajectory, over which the orbits lie.
func (j Pen) OrbitColor(index int) scene.Color {
	return j.Theme.Curve([...]int{5, 1, 3, 4, 2}[index%5])
}

// Geometry finds the curves of the job's setting in a window.
func (j Pen) Geometry(window geometry.Window) (*geometry.Geometry, error) {
	return geometry.In(j.Plotter.Catalog, j.Request.For(run.Name, lab.Set), window)
}

// DrawCurves draws curves given by their values, and returns the pieces that show.
func (j Pen) DrawCurves(panel sheet.Panel, curves [][][2]float64, stroke sheet.Stroke) (pieces [][]scene.Point) {
	for _, curve := range curves {
		points := make([]scene.Point, len(curve))
		for i, p := range curve {
			points[i] = panel.At(p[0], p[1])
		}
		pieces = append(pieces, j.Curve(panel.Box, stroke, points...)...)
	}
	return pieces
}

// Nodes returns count values, evenly spaced on the axis between two shares of it.
func Nodes(axis sheet.Axis, from, to, count float64) (values []float64) {
	for i := 0.0; i < count; i++ {
		values = append(values, axis.Value(from+(to-from)*i/(count-1)))
	}
	return values
}

package phase

import (
	"math"
	"slices"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/run"
	"saltus/core/internal/studies/verdict"
	"saltus/internal/scene"
)

// drawTrajectories draws the runs in a phase plane or space, and calls between before it marks their
// starts. Away from them the pointer reads what elsewhere says.
func (j job) drawTrajectories(runs []*run.Result, box sheet.Box, project trace.Projection, between func(), elsewhere func(scene.Point) scene.Text) {
	all := plot.WithOthers(runs, j.Others)
	lines := make([]trace.Line, len(all))
	for i, run := range all {
		lines[i] = project(run.Path)
	}
	for _, s := range slices.Backward(j.Others) {
		drawOther(s, box, project)
	}
	// The first run is the one the page describes, so it goes on top.
	for i, run := range slices.Backward(runs) {
		if len(run.Path.T) > 0 {
			j.drawTrajectory(run, lines[i], box, j.Theme.Curve(i), j.emphasis(i, run))
		}
	}
	between()
	for i, run := range runs {
		if len(run.Path.T) > 0 {
			j.Marks(box, scene.Rings, j.Theme.Curve(i), 4, lines[i](0))
		}
	}
	j.Places = func(path *course.Path, sample int) []scene.Point { return []scene.Point{project(path)(sample)} }
	j.Read = func(at scene.Point) plot.Reading {
		if found, ok := plot.Nearest(all, 14, func(run, sample int) float64 { return lines[run](sample).Sub(at).Length() }); ok {
			return found
		}
		return plot.Reading{Text: elsewhere(at)}
	}
}

// allPale is the emphasis of a run over which an exact orbit is drawn.
const allPale = -1

// emphasis returns how many of the last impulses of a run make the turn that stands out, 0 if it
// ends on no cycle, or allPale.
func (j job) emphasis(index int, run *run.Result) int {
	verdict := plot.Held[*verdict.Result](j.Job, verdict.Name)
	switch {
	case index > 0 || slices.Contains(j.Shown, "t"):
	case len(j.listedOrbits()) > 0 || j.attractor() != nil:
		return allPale
	case verdict == nil || run.Status != "ok":
	case verdict.Orbit != nil:
		// The last verdict's order keeps the picture steady while a slider moves.
		return len(verdict.Orbit.Impulses)
	case verdict.Regime == "chaotic":
		return 0
	}
	return lastTurn(run)
}

// drawTrajectory draws the transient pale and the rest in full colour: one turn if the run ends on
// a cycle, else its later part. It returns the pieces of flow in full colour.
func (j job) drawTrajectory(run *run.Result, line trace.Line, box sheet.Box, color scene.Color, turn int) [][]scene.Point {
	path, count := run.Path, len(run.Path.T)
	if path.Points {
		j.drawGenerations(line, count, box, color, turn == allPale)
		return nil
	}
	pale := sheet.Stroke{Color: j.Theme.Tint(color, 0.34), Width: 1}
	full := sheet.Stroke{Color: color, Width: 1.9}
	settled := paths.Stretch{First: 0, End: count}
	timeless := !slices.Contains(j.Shown, "t")
	switch {
	case turn == allPale:
		settled = paths.Stretch{First: count + 1, End: count + 1}
	case timeless && turn > 0 && turn < len(path.Jumps):
		settled = paths.Stretch{First: path.Jumps[len(path.Jumps)-1-turn], End: path.Jumps[len(path.Jumps)-1] + 1}
		full.Width = max(1.9-0.04*float64(turn), 1.2)
	case timeless && len(path.Jumps) >= 6:
		settled.First = path.Jumps[(len(path.Jumps)+1)/4-1]
		full = sheet.Stroke{Color: sheet.Translucent(color, 0.8), Width: 1}
	default:
		full.Width = min(max(2-float64(count)/2000, 0.8), 1.5)
	}
	transient := j.DrawStretches(path, line, paths.Stretch{First: 0, End: settled.First + 1}, box, pale)
	bold := j.drawBold(path, line, settled, box, full)
	for _, flow := range transient[:min(len(transient), 2)] {
		j.Arrow(j.Theme.Tint(color, 0.5), flow, 0.5, 8)
	}
	if settled.End == count {
		j.Marks(box, scene.Dots, color, 2.6, line(count-1))
	}
	return bold
}

// drawGenerations draws the points of a map: the first quarter pale, or all if an exact orbit lies over them.
func (j job) drawGenerations(line trace.Line, count int, box sheet.Box, color scene.Color, pale bool) {
	// A long run needs no more of a transient than this.
	const mostPale = 100
	radius, settled := trace.DotRadius(count), min(count/4, mostPale)
	if pale {
		settled = count
	}
	j.DrawPoints(box, j.Theme.Tint(color, 0.45), radius, trace.Places(line, 0, settled))
	j.DrawPoints(box, color, radius, trace.Places(line, settled, count))
}

// drawBold draws a part of a path with arrows, and with dots at the ends of its jumps.
func (j job) drawBold(path *course.Path, line trace.Line, within paths.Stretch, box sheet.Box, stroke sheet.Stroke) (flows [][]scene.Point) {
	if path.Points {
		return j.drawCyclePoints(slices.Collect(trace.Places(line, 0, len(path.T))), box, stroke)
	}
	flows = j.DrawStretches(path, line, within, box, stroke)
	color := stroke.Color
	color.A = math.MaxUint8
	for _, share := range [...]float64{0.45, 0.8, 0.15} {
		for _, flow := range flows[max(len(flows)-24, 0):] {
			j.Arrow(color, flow, share, 6+2*stroke.Width)
		}
		if len(flows) > 6 {
			break
		}
	}
	if len(flows) >= 200 {
		return flows
	}
	dots := trace.Overdraw{}
	for _, jump := range paths.JumpsIn(path, within) {
		if from, to := line(jump-1), line(jump); dots.Fresh(from, to, to) {
			j.Marks(box, scene.Dots, color, 1.35*stroke.Width, from, to)
		}
	}
	return flows
}

// drawCyclePoints draws the cycle of a map, open if the stroke is dashed. It returns a short line through one point, for a label.
func (j job) drawCyclePoints(points []scene.Point, box sheet.Box, stroke sheet.Stroke) [][]scene.Point {
	const reach = 13
	kind, radius := scene.Dots, 1.45*trace.DotRadius(4*len(points))
	if stroke.Dash > 0 {
		kind = scene.Rings
	}
	j.Marks(box, scene.Dots, j.Theme.Paper, radius+1.2, points...)
	j.Marks(box, kind, stroke.Color, radius, points...)
	last := points[len(points)-1]
	return box.Clip([]scene.Point{last.Shift(-reach, 0), last.Shift(reach, 0)})
}

// lastTurn returns after how many impulses the end of a run repeats, as far as the eye can tell,
// or 0. It only decides what is emphasised; the order of a cycle comes from a study.
func lastTurn(r *run.Result) int {
	const longest, tolerance = 64, 2e-3
	count := run.Count(r)
	if count < 3 || r.Status != "ok" {
		return 0
	}
	scales := make([]float64, len(r.Variables))
	for _, event := range run.Each(r) {
		for k := range scales {
			scales[k] = max(scales[k], math.Abs(event.Before[k]))
		}
	}
	same := func(a, b run.Event) bool {
		for k, scale := range scales {
			if math.Abs(a.Before[k]-b.Before[k]) > tolerance*scale {
				return false
			}
		}
		return a.Impulse == b.Impulse
	}
	events := run.Between(r, max(count-2*longest-1, 0), count)
	last := len(events) - 1
	for turn := 1; turn <= min(longest, last/2); turn++ {
		from := last + 1 - max(turn, 2)
		// A run that has gone a whole turn without an impulse has left the cycle.
		current := r.T-events[last].T <= events[last].T-events[last-turn].T
		if current && slices.EqualFunc(events[from:], events[from-turn:last+1-turn], same) {
			return turn
		}
	}
	return 0
}

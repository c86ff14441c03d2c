package plot

import (
	"math"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// drawTrajectories draws the runs in a phase plane or space. Away from them the pointer reads
// what elsewhere says.
func (j *job) drawTrajectories(runs []*study.Run, box sheet.Box, project projection, elsewhere func(scene.Point) scene.Text) {
	all := withOthers(runs, j.others)
	lines := make([][]scene.Point, len(all))
	for i, run := range all {
		lines[i] = project.line(run.Path)
	}
	for _, s := range slices.Backward(j.others) {
		s.drawOrbits(box, project)
	}
	// The first run is the one the page describes, so it goes on top.
	for i, run := range slices.Backward(runs) {
		if len(lines[i]) > 0 {
			j.drawTrajectory(run, lines[i], box, j.Theme.Curve(i), j.emphasis(i, run))
		}
	}
	j.drawCycles(box, project)
	for i, line := range lines[:len(runs)] {
		j.Marks(box, scene.Rings, j.Theme.Curve(i), 4, line[:min(len(line), 1)]...)
	}
	j.places = func(path *study.Path, sample int) []scene.Point { return []scene.Point{project(path)(sample)} }
	j.read = func(at scene.Point) reading {
		if found, ok := nearest(all, 14, func(run, sample int) float64 { return lines[run][sample].Sub(at).Length() }); ok {
			return found
		}
		return reading{text: elsewhere(at)}
	}
}

func (project projection) line(path *study.Path) []scene.Point {
	at, line := project(path), make([]scene.Point, len(path.T))
	for sample := range line {
		line[sample] = at(sample)
	}
	return line
}

// allPale is the emphasis of a run over which an exact orbit is drawn.
const allPale = -1

// emphasis returns how many of the last impulses of a run make the turn that stands out, 0 if it
// ends on no cycle, or allPale.
func (j *job) emphasis(index int, run *study.Run) int {
	verdict := held[*study.Verdict](j.plotter, j.Spec, "verdict")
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
func (j *job) drawTrajectory(run *study.Run, line []scene.Point, box sheet.Box, color scene.Color, turn int) [][]scene.Point {
	path := run.Path
	parts := stretches(path)
	pale := sheet.Stroke{Color: j.Theme.Tint(color, 0.34), Width: 1}
	full := sheet.Stroke{Color: color, Width: 1.9}
	settled := stretch{0, len(line)}
	timeless := !slices.Contains(j.Shown, "t")
	switch {
	case turn == allPale:
		settled = stretch{len(line) + 1, len(line) + 1}
	case timeless && turn > 0 && turn < len(path.Jumps):
		settled = stretch{path.Jumps[len(path.Jumps)-1-turn], path.Jumps[len(path.Jumps)-1] + 1}
		full.Width = max(1.9-0.04*float64(turn), 1.2)
	case timeless && len(parts) > 6:
		settled.first = parts[len(parts)/4].first
		full = sheet.Stroke{Color: sheet.Translucent(color, 0.8), Width: 1}
	default:
		full.Width = min(max(2-float64(len(line))/2000, 0.8), 1.5)
	}
	transient := j.drawStretches(path, line, stretch{0, settled.first + 1}, box, pale)
	bold := j.drawBold(path, line, settled, box, full)
	for _, flow := range transient[:min(len(transient), 2)] {
		j.Arrow(j.Theme.Tint(color, 0.5), flow, 0.5, 8)
	}
	if settled.end == len(line) {
		j.Marks(box, scene.Dots, color, 2.6, line[len(line)-1])
	}
	return bold
}

// drawBold draws a part of a path with arrows, and with dots at the ends of its jumps.
func (j *job) drawBold(path *study.Path, line []scene.Point, within stretch, box sheet.Box, stroke sheet.Stroke) (flows [][]scene.Point) {
	flows = j.drawStretches(path, line, within, box, stroke)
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
	dots := overdraw{}
	for _, jump := range path.Jumps {
		if jump > within.first && jump < within.end && len(flows) < 200 && dots.fresh(line[jump-1:jump+1]) {
			j.Marks(box, scene.Dots, color, 1.35*stroke.Width, line[jump-1], line[jump])
		}
	}
	return flows
}

// drawStretches draws the flow solid and the jumps dashed, for the samples within a range. It
// returns the visible pieces of flow.
func (j *job) drawStretches(path *study.Path, line []scene.Point, within stretch, box sheet.Box, flow sheet.Stroke) (pieces [][]scene.Point) {
	jump := sheet.Stroke{Color: flow.Color, Width: 0.7 * flow.Width, Dash: 3.5}
	if flow.Dash > 0 {
		jump.Width, jump.Dash = 1, 1.8
	}
	parts := stretches(path)
	var flows, jumps overdraw
	if len(parts) > crowdedStretches {
		flows, jumps = overdraw{}, overdraw{}
	}
	for _, part := range parts {
		first, end := max(part.first, within.first), min(part.end, within.end)
		if first >= end {
			continue
		}
		if first > within.first && jumps.fresh(line[first-1:first+1]) {
			j.Curve(box, jump, line[first-1], line[first])
		}
		if flows.fresh(line[first:end]) {
			pieces = append(pieces, j.Curve(box, flow, box.Smooth(path.T[first:end], line[first:end])...)...)
		}
	}
	return pieces
}

// lastTurn returns after how many impulses the end of a run repeats, as far as the eye can tell,
// or 0. It only decides what is emphasised; the order of a cycle comes from a study.
func lastTurn(run *study.Run) int {
	const longest, tolerance = 64, 2e-3
	events := run.Events
	if len(events) < 3 || run.Status != "ok" {
		return 0
	}
	scales := make([]float64, len(run.Variables))
	for _, event := range events {
		for k := range scales {
			scales[k] = max(scales[k], math.Abs(event.Before[k]))
		}
	}
	same := func(a, b study.Event) bool {
		for k, scale := range scales {
			if math.Abs(a.Before[k]-b.Before[k]) > tolerance*scale {
				return false
			}
		}
		return a.Impulse == b.Impulse
	}
	last := len(events) - 1
	for turn := 1; turn <= min(longest, last/2); turn++ {
		from := last + 1 - max(turn, 2)
		// A run that has gone a whole turn without an impulse has left the cycle.
		current := run.T-events[last].T <= events[last].T-events[last-turn].T
		if current && slices.EqualFunc(events[from:], events[from-turn:last+1-turn], same) {
			return turn
		}
	}
	return 0
}

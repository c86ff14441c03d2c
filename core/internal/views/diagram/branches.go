package diagram

import (
	"math"
	"slices"

	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/branch"
	"saltus/core/internal/studies/sweep"
	"saltus/internal/scene"
)

// Branches is the option that adds them to a figure.
var Branches = option.Of[int]{
	Name: "branches", Placeholder: "K", Usual: "none", Help: "Add the branches up to this order to a sweep's diagram.",
}

func branchesOverlay() plot.Overlay {
	return plot.Overlay{
		Study: branch.Name, Show: "branches", Count: Branches, Limit: branch.MaxOrder,
		// These say how finely the columns are solved.
		Without: []option.Any{sweep.Side().Points},
	}
}

// branches is what continuation has found so far, as lines in the plane of the diagram.
type branches struct {
	job
	*branch.Result
	columns           []column
	x                 sheet.Axis
	variable, section int
	// strands are in the order in which they are drawn.
	strands []strand
	// drawn says of each branch of equilibria whether it is.
	drawn []bool
	// withReturns says that cycles are drawn by their returns, as the columns are, and not only by their extremes.
	withReturns bool
}

// strand is a line along which stability does not change.
type strand struct {
	look
	values, heights []float64
	// firm says that the axis should hold it.
	firm bool
}

// look is a kind of strand. Those with one rank share an entry in the key.
type look struct {
	sheet.Stroke
	stable bool
	rank   int
}

// The ranks.
const (
	realRest = iota
	pseudoRest
	virtualRest
	ownCycle
	otherCycle
)

// branchesOf returns none, with an empty result, unless some are held.
func (j job) branchesOf(columns []column, x sheet.Axis, variable, section int) *branches {
	b := &branches{job: j, Result: plot.Held[*branch.Result](j.Job, branch.Name), columns: columns, x: x, variable: variable, section: section}
	if b.Result == nil {
		b.Result = &branch.Result{}
	}
	b.withReturns = j.Model.Jumps() || section >= 0 && j.Model.Impulses[section].Timed ||
		slices.ContainsFunc(b.Branches, func(c branch.Branch) bool { return c.Order > 1 }) ||
		slices.ContainsFunc(columns, func(c column) bool { return c.Order > 1 || c.Regime == "chaotic" || c.Regime == "quasiperiodic" })
	b.addCycles()
	b.addEquilibria()
	// What is stable goes on top.
	slices.SortStableFunc(b.strands, func(p, q strand) int { return p.layer() - q.layer() })
	return b
}

func (l look) layer() int {
	if l.stable {
		return 1
	}
	return 0
}

// stretches visits the first and last node of each run of like stability among so many nodes.
func stretches(count int, stable func(node int) bool, visit func(first, last int, stable bool)) {
	for first, last := 0, 1; last < count; last++ {
		if here := stable(last-1) || stable(last); last == count-1 || here != (stable(last) || stable(last+1)) {
			visit(first, last, here)
			first = last
		}
	}
}

// held returns the values that the upright axis should hold. A branch that runs off to infinity is
// held as far as its bulk suggests.
func (b *branches) held(others [][]float64) (values []float64) {
	var all []float64
	for _, s := range b.strands {
		if !s.firm {
			continue
		}
		for i, v := range s.values {
			if v >= b.x.Min && v <= b.x.Max {
				all = append(all, s.heights[i])
			}
		}
		values = append(values, s.bulk(b.x)...)
	}
	if b.Model.Jumps() {
		return all
	}
	for _, p := range b.Equilibria.Points {
		if p.Value >= b.x.Min && p.Value <= b.x.Max {
			values = append(values, p.State[b.variable])
		}
	}
	core := slices.Concat(values, slices.Concat(others...))
	if len(core) == 0 {
		return all
	}
	low, high := slices.Min(core), slices.Max(core)
	return append(values, slices.DeleteFunc(all, func(v float64) bool { return v < low-(high-low)/2 || v > high+(high-low)/2 })...)
}

// bulk samples a strand evenly along an axis, but for its ends, which may lie at a pole.
func (s strand) bulk(x sheet.Axis) (heights []float64) {
	const samples, margin = 20, 0.2
	from, to := max(slices.Min(s.values), x.Min), min(slices.Max(s.values), x.Max)
	for k := 0; k <= samples && from < to; k++ {
		at := from + (to-from)*(margin+(1-2*margin)*float64(k)/samples)
		for i := 1; i < len(s.values); i++ {
			if share := (at - s.values[i-1]) / (s.values[i] - s.values[i-1]); share >= 0 && share <= 1 {
				heights = append(heights, s.heights[i-1]+share*(s.heights[i]-s.heights[i-1]))
			}
		}
	}
	return heights
}

// lifted lowers the foot of an axis a little if a branch of equilibria runs along it, where it would be lost.
func (b *branches) lifted(y sheet.Axis) sheet.Axis {
	const lift = 0.04
	along := func(s strand) bool {
		return s.rank < ownCycle && slices.Max(s.heights) < y.Min+lift*(y.Max-y.Min)/4 && slices.Min(s.heights) >= y.Min
	}
	if !y.Log && slices.ContainsFunc(b.strands, along) {
		y.Min -= lift * (y.Max - y.Min)
	}
	return y
}

// uncovered returns the columns without the points that the branches draw better.
func (b *branches) uncovered(panel sheet.Panel) []column {
	columns := slices.Clone(b.columns)
	for i, c := range columns {
		if c.Rest != nil && b.covers(panel, c) || c.Rest == nil && !b.withReturns && b.spansCycle(c) {
			columns[i].values = nil
		}
	}
	return columns
}

// covers reports whether a stable strand of equilibria passes through a column at rest.
func (b *branches) covers(panel sheet.Panel, c column) bool {
	const pixels = 2
	height := panel.At(c.Value, c.values[0]).Y
	for _, s := range b.strands {
		for i := 1; i < len(s.values) && s.stable && s.rank < ownCycle; i++ {
			if between(c.Value, s.values[i-1], s.values[i], 0) && between(height, panel.At(0, s.heights[i-1]).Y, panel.At(0, s.heights[i]).Y, pixels) {
				return true
			}
		}
	}
	return false
}

func between(v, a, b, slack float64) bool { return v >= min(a, b)-slack && v <= max(a, b)+slack }

// draw draws the branches over the columns, marks their points and lists those.
func (b *branches) draw(panel sheet.Panel) {
	if len(b.Branches)+len(b.Equilibria.Branches) == 0 {
		if b.Message != "" {
			b.Notes = append(b.Notes, b.Model.Prose(b.Message))
		}
		return
	}
	var lines [][]scene.Point
	for _, s := range b.strands {
		line := make([]scene.Point, len(s.values))
		for i, v := range s.values {
			line[i] = panel.At(v, s.heights[i])
		}
		// Two dashed lines on one another would look solid.
		if s.stable || !slices.ContainsFunc(lines, func(other []scene.Point) bool { return retraces(line, other) }) {
			b.Curve(panel.Box, s.Stroke, panel.Smooth(chordLengths(line), line)...)
		}
		if !s.stable && s.rank != virtualRest {
			lines = append(lines, line)
		}
	}
	points := b.points()
	b.mark(panel, points)
	b.markLostEnds(panel)
	b.list(points)
	b.Title += ", with the branches of " + b.subjects()
	b.Outcome += b.outcome(points)
}

// retraces reports whether two lines are level at one height, and the second spans the first.
func retraces(line, other []scene.Point) bool {
	const pixels = 0.5
	ends := []float64{other[0].X, other[len(other)-1].X}
	return !slices.ContainsFunc(slices.Concat(line, other), func(p scene.Point) bool {
		return !(math.Abs(p.Y-line[0].Y) < pixels) || !between(p.X, ends[0], ends[1], pixels)
	})
}

// chordLengths stands in for time along a curve that has none.
func chordLengths(line []scene.Point) []float64 {
	lengths := make([]float64, len(line))
	for i := 1; i < len(line); i++ {
		lengths[i] = lengths[i-1] + line[i].Sub(line[i-1]).Length()
	}
	return lengths
}

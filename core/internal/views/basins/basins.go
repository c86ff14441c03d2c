package basins

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/geometry"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/behaviour"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// basin is an attractor as it is drawn. That of all the others together has no attractor.
type basin struct {
	*fate.Attractor
	tile  sheet.Tile
	words scene.Text
	share float64
}

// draw colours the starts by the attractor that they reach.
func (j job) draw() error {
	g, err := plot.Kept[kept](j.Plotter).fates.Sample(j.Job)
	if err != nil {
		return err
	}
	runs, err := j.Trajectories()
	if err != nil {
		return err
	}
	for _, axis := range []*sheet.Axis{&g.X, &g.Y} {
		axis.Unsigned = axis.Unsigned && !goesNegative(runs, axis.Name)
	}
	basins, basinOf := j.basins(g.Cells)
	g.Tile(func(node int) sheet.Tile { return basinOf(*g.Cells[node]).tile })
	j.Data, j.Outcome = func() plot.Data { return j.basinData(g, basinOf) }, basinOutcome(basins)
	legend := &sheet.Legend{}
	j.Title = "Basins of attraction in " + g.X.Title.String() + ", and " + g.Y.Title.String()
	for _, b := range basins {
		text := slices.Concat(b.words, scene.Plain(", "+notation.Percent(b.share)))
		legend.Entries, j.Title = append(legend.Entries, sheet.Entry{Tile: b.tile, Text: text}), j.Title+"; "+text.String()
	}
	panel := j.PanelWithLegend(g.X, g.Y, legend)
	j.Picture.Panels = []sheet.Panel{panel}
	j.Mosaic(panel, &g.Mosaic)
	labels, err := j.drawThresholds(panel)
	if err != nil {
		return err
	}
	j.drawOutsets(panel, runs)
	j.drawAttractors(panel, basins)
	for _, label := range labels {
		j.Label(panel.Box, label.Curves, label.Text, label.Color)
	}
	j.noteOtherStarts(runs[0])
	j.Read = func(at scene.Point) plot.Reading {
		cell, place := g.At(panel.Values(at))
		if cell == nil {
			return plot.Reading{Text: scene.Text{}}
		}
		return j.Offer(place...).Then(scene.Plain(" · "), basinOf(*cell).words, g.Caveat(panel.Values(at)))
	}
	return nil
}

// basins gives the attractors that most cells reach a look each, and lumps the rest together.
func (j job) basins(cells []*int) (list []*basin, of func(attractor int) *basin) {
	palette, attractors := j.Theme.Regions, plot.Kept[kept](j.Plotter).attractors
	others := &basin{tile: sheet.Tile{Color: palette.Unsettled}, words: scene.Plain("other attractors")}
	all := []*basin{others}
	for _, attractor := range attractors {
		all = append(all, &basin{Attractor: attractor.Attractor})
	}
	of = func(attractor int) *basin {
		if attractor < 0 {
			return others
		}
		return all[1+attractors[attractor].heir]
	}
	for _, cell := range cells {
		of(*cell).share += 1 / float64(len(cells))
	}
	list = slices.DeleteFunc(slices.Clone(all[1:]), func(b *basin) bool { return b.share == 0 })
	slices.SortStableFunc(list, func(a, b *basin) int { return cmp.Compare(b.share, a.share) })
	for ; len(list) > len(palette.Basins); list = list[:len(list)-1] {
		lumped := list[len(list)-1]
		all[slices.Index(all, lumped)], others.share = others, others.share+lumped.share
	}
	// Names and colours follow what the attractors are, not which of them a worker met first.
	slices.SortStableFunc(list, func(a, b *basin) int {
		return cmp.Or(cmp.Compare(len(a.Extinct), len(b.Extinct)), cmp.Compare(behaviour.ClassOf(a.Behaviour), behaviour.ClassOf(b.Behaviour)),
			cmp.Compare(a.Description, b.Description), slices.Compare(lowest(a.Points), lowest(b.Points)))
	})
	for i, b := range list {
		c := behaviour.ClassOf(b.Behaviour)
		usual, _ := c.Look(palette)
		b.tile = sheet.Tile{Color: palette.Basins[i], Pattern: usual.Pattern, Name: string(rune('A' + i))}
		// Where control ends, or nothing is known, the colour is that of the chart.
		taken := slices.ContainsFunc(list[:i], func(other *basin) bool { return other.tile.Color == usual.Color })
		if c >= behaviour.Silent && !taken {
			b.tile.Color = usual.Color
		}
		// An equilibrium's name shows who is absent.
		if len(b.Extinct) > 0 && c != behaviour.AtRest {
			b.tile.Pattern |= sheet.Dotted
		}
		b.words = slices.Concat(scene.Plain(b.tile.Name+": "), j.Model.Prose(kindOf(b.Attractor)))
	}
	if others.share > 0 {
		list = append(list, others)
	}
	return list, of
}

// kindOf describes an attractor, and names an equilibrium by its state.
func kindOf(a *fate.Attractor) string {
	// Rounding errors are below noise, in the attractor's scales. The first few variables must do.
	const noise, most = 1e-6, 4
	rest, resting := strings.CutPrefix(a.Description, "equilibrium")
	if !resting || len(a.Points) != 1 {
		return a.Description
	}
	var values []string
	for i, v := range a.Points[0][:min(len(a.Scales), most)] {
		if math.Abs(v) < noise*a.Scales[i] {
			v = 0
		}
		values = append(values, notation.Spoken(v))
	}
	if len(a.Scales) > most {
		values = append(values, "…")
	}
	// The zeros show who is absent.
	rest, _, _ = strings.Cut(rest, ", without ")
	return "equilibrium (" + strings.Join(values, ", ") + ")" + rest
}

func lowest(points [][]float64) []float64 {
	if len(points) == 0 {
		return nil
	}
	return slices.MinFunc(points, slices.Compare)
}

// drawThresholds draws those that the panel's axes decide, and returns their labels.
func (j job) drawThresholds(panel sheet.Panel) (labels []plot.Label, err error) {
	const count = 64
	window := geometry.Window{
		Axes:   [2]string{panel.X.Name, panel.Y.Name},
		Curves: [2][]float64{trace.Nodes(panel.X, 0, 1, count), trace.Nodes(panel.Y, 0, 1, count)},
	}
	g, err := j.Geometry(window)
	if err != nil {
		return nil, err
	}
	for i, equation := range g.Equations {
		if color := j.Theme.Threshold; !slices.Contains(g.Equations[:i], equation) {
			curves := j.DrawCurves(panel, g.Thresholds[i], sheet.Stroke{Color: color, Width: 1.6})
			labels = append(labels, plot.Label{Curves: curves, Text: j.Model.Formula(equation), Color: color})
		}
	}
	return labels, nil
}

// drawOutsets draws the starts, which can be dragged, and how their trajectories set out. Beyond
// two variables a trajectory leaves the plane at once, and is not drawn.
func (j job) drawOutsets(panel sheet.Panel, runs []*run.Result) {
	const mostJumps = 12
	project := trace.Onto(panel)
	for i, run := range runs {
		line, count, color := project(run.Path), len(run.Path.T), j.Theme.Curve(i)
		if count == 0 {
			continue
		}
		if shown := (paths.Stretch{First: 0, End: count}); len(j.Model.Flowing) == 2 {
			if len(run.Path.Jumps) > mostJumps {
				shown.End = run.Path.Jumps[mostJumps]
			}
			if run.Path.Points {
				shown.End = min(count, mostJumps)
			}
			if flows := j.DrawStretches(run.Path, line, shown, panel.Box, sheet.Stroke{Color: color, Width: 1.2}); len(flows) > 0 {
				j.Arrow(color, flows[0], 0.4, 8)
			}
		}
		j.Marks(panel.Box, scene.Rings, color, 4, line(0))
		j.AddStartHandle(panel, line(0), i)
	}
}

// drawAttractors marks the returns of each attractor: a few as beads in its colour, many as dust.
func (j job) drawAttractors(panel sheet.Panel, basins []*basin) {
	const mostBeads = 16
	// The starts stop just short of a density of zero, and many cycles pass closer to it.
	near := panel.Grow(7)
	across, up := slices.Index(j.Model.Variables, panel.X.Name), slices.Index(j.Model.Variables, panel.Y.Name)
	for _, b := range slices.Backward(basins) {
		if b.Attractor == nil || behaviour.ClassOf(b.Behaviour) == behaviour.Unsettled {
			continue
		}
		var points []scene.Point
		for _, state := range b.Points {
			points = append(points, panel.At(state[across], state[up]))
		}
		if len(points) > mostBeads {
			j.Marks(panel.Box, scene.Dots, j.Theme.Ink, 1.1, points...)
			continue
		}
		j.Marks(near, scene.Dots, j.Theme.Paper, 6.4, points...)
		j.Marks(near, scene.Dots, j.Theme.Ink, 5.2, points...)
		j.Marks(near, scene.Dots, b.tile.Color, 2.4, points...)
		for _, at := range points {
			j.Landmarks = append(j.Landmarks, plot.Landmark{At: at, Text: b.words})
		}
		if i := slices.IndexFunc(points, panel.Holds); i >= 0 {
			j.Note(panel.Box, points[i], scene.Plain(b.tile.Name), j.Theme.Ink)
		}
	}
}

// noteOtherStarts says which slice of a larger space the picture is.
func (j job) noteOtherStarts(run *run.Result) {
	var names []string
	var values []float64
	for _, name := range j.Model.Flowing {
		if !slices.Contains(j.Shown, name) && len(run.Path.T) > 0 {
			names, values = append(names, name), append(values, paths.Samples(run.Path, name)[0])
		}
	}
	if names != nil {
		j.Notes = append(j.Notes, slices.Concat(scene.Plain("Every start has "), j.Model.Equalities(names, values...),
			scene.Plain(". The attractors are projected onto this plane.")))
	}
}

// goesNegative reports whether a variable falls below zero by more than the solver's error.
func goesNegative(runs []*run.Result, name string) bool {
	const noise = 1e-6
	return slices.ContainsFunc(runs, func(run *run.Result) bool {
		values := paths.Samples(run.Path, name)
		return len(values) > 0 && slices.Min(values) < -noise*slices.Max(values)
	})
}

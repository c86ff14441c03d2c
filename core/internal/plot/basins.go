package plot

import (
	"cmp"
	"fmt"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// mostAttractors bounds the work of merging where every start stays on an orbit of its own.
const mostAttractors = 64

// met is an attractor as a part gave it. heir indexes the one that stands for it, at first itself.
type met struct {
	*study.Attractor
	heir int
}

func (p *Plotter) join(old, heir int) {
	for i := range p.attractors {
		if p.attractors[i].heir == old {
			p.attractors[i].heir = heir
		}
	}
}

// mergeAttractors returns the cells of a part as indices of the plotter's attractors, or -1.
func (p *Plotter) mergeAttractors(part *study.Basins) []int {
	indices := make([]int, len(part.Attractors))
	for i := range part.Attractors {
		found := &part.Attractors[i]
		indices[i] = -1
		for _, known := range p.attractors {
			switch {
			case known.heir == indices[i] || !known.Same(found):
			case indices[i] < 0:
				indices[i] = known.heir
			default:
				// Two samples of a large attractor may miss each other, until a third meets both.
				p.join(known.heir, indices[i])
			}
		}
		if indices[i] < 0 && len(p.attractors) < mostAttractors {
			indices[i], p.attractors = len(p.attractors), append(p.attractors, met{found, len(p.attractors)})
		}
	}
	cells := slices.Clone(part.Cells)
	for i, cell := range cells {
		if cell >= 0 {
			cells[i] = indices[cell]
		}
	}
	return cells
}

// basin is an attractor as it is drawn. That of all the others together has no attractor.
type basin struct {
	*study.Attractor
	tile  sheet.Tile
	words scene.Text
	share float64
}

// drawBasins colours the starts by the attractor that they reach.
func drawBasins(j *job) error {
	g, err := sample(j, &j.plotter.fates)
	if err != nil {
		return err
	}
	runs, err := j.plotter.trajectories(j.ctx, j.Spec)
	if err != nil {
		return err
	}
	for _, axis := range []*sheet.Axis{&g.x, &g.y} {
		axis.Unsigned = axis.Unsigned && !goesNegative(runs, axis.Name)
	}
	basins, basinOf := j.basins(g.cells)
	g.tile(func(node int) sheet.Tile { return basinOf(*g.cells[node]).tile })
	j.data, j.Outcome = func() data { return j.basinData(g, basinOf) }, basinOutcome(basins)
	legend := &sheet.Legend{}
	j.Title = "Basins of attraction in " + g.x.Title.String() + ", and " + g.y.Title.String()
	for _, b := range basins {
		text := slices.Concat(b.words, scene.Plain(", "+percent(b.share)))
		legend.Entries, j.Title = append(legend.Entries, sheet.Entry{Tile: b.tile, Text: text}), j.Title+"; "+text.String()
	}
	panel := j.PanelWithLegend(g.x, g.y, legend)
	j.Picture.Panels = []sheet.Panel{panel}
	j.Mosaic(panel, &g.Mosaic)
	labels, err := j.drawThresholds(panel)
	if err != nil {
		return err
	}
	j.drawOutsets(panel, runs)
	j.drawAttractors(panel, basins)
	for _, label := range labels {
		j.Label(panel.Box, label.curves, label.text, label.color)
	}
	j.noteOtherStarts(runs[0])
	j.read = func(at scene.Point) reading {
		cell, place := g.at(panel.Values(at))
		if cell == nil {
			return reading{text: scene.Text{}}
		}
		return j.model.offer(place...).then(scene.Plain(" · "), basinOf(*cell).words)
	}
	return nil
}

// basins gives the attractors that most cells reach a look each, and lumps the rest together.
func (j *job) basins(cells []*int) (list []*basin, of func(attractor int) *basin) {
	palette := j.Theme.Regions
	others := &basin{tile: sheet.Tile{Color: palette.Unsettled}, words: scene.Plain("other attractors")}
	all := []*basin{others}
	for _, attractor := range j.plotter.attractors {
		all = append(all, &basin{Attractor: attractor.Attractor})
	}
	of = func(attractor int) *basin {
		if attractor < 0 {
			return others
		}
		return all[1+j.plotter.attractors[attractor].heir]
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
		return cmp.Or(cmp.Compare(len(a.Extinct), len(b.Extinct)), cmp.Compare(classOf(a.Behaviour), classOf(b.Behaviour)),
			cmp.Compare(a.Description, b.Description), slices.Compare(lowest(a.Points), lowest(b.Points)))
	})
	for i, b := range list {
		c := classOf(b.Behaviour)
		usual, _ := c.look(palette)
		b.tile = sheet.Tile{Color: palette.Basins[i], Pattern: usual.Pattern, Name: string(rune('A' + i))}
		// Where control ends, or nothing is known, the colour is that of the chart.
		taken := slices.ContainsFunc(list[:i], func(other *basin) bool { return other.tile.Color == usual.Color })
		if c >= silent && !taken {
			b.tile.Color = usual.Color
		}
		if len(b.Extinct) > 0 {
			b.tile.Pattern |= sheet.Dotted
		}
		b.words = slices.Concat(scene.Plain(b.tile.Name+": "), j.model.prose(b.Description))
	}
	if others.share > 0 {
		list = append(list, others)
	}
	return list, of
}

func lowest(points [][]float64) []float64 {
	if len(points) == 0 {
		return nil
	}
	return slices.MinFunc(points, slices.Compare)
}

func percent(share float64) string {
	switch {
	case share < 0.005:
		return "<1%"
	case share >= 0.995 && share < 1-1e-9:
		return ">99%"
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

// drawThresholds draws those that the panel's axes decide, and returns their labels.
func (j *job) drawThresholds(panel sheet.Panel) (labels []label, err error) {
	const count = 64
	window := study.Window{
		Axes:   [2]string{panel.X.Name, panel.Y.Name},
		Curves: [2][]float64{nodes(panel.X, 0, 1, count), nodes(panel.Y, 0, 1, count)},
	}
	g, err := study.Plane(study.Request{Study: "run", Model: j.Request.Model, Source: j.Request.Source, Set: j.Request.Set}, window)
	if err != nil {
		return nil, err
	}
	for i, equation := range g.Equations {
		if color := j.Theme.Threshold; !slices.Contains(g.Equations[:i], equation) {
			labels = append(labels, label{j.drawCurves(panel, g.Thresholds[i], sheet.Stroke{Color: color, Width: 1.6}), j.model.formula(equation), color})
		}
	}
	return labels, nil
}

// drawOutsets draws the starts, which can be dragged, and how their trajectories set out. Beyond
// two variables a trajectory leaves the plane at once, and is not drawn.
func (j *job) drawOutsets(panel sheet.Panel, runs []*study.Run) {
	const mostJumps = 12
	project := projection(func(path *study.Path) func(int) scene.Point {
		xs, ys := samples(path, panel.X.Name), samples(path, panel.Y.Name)
		return func(i int) scene.Point { return panel.At(xs[i], ys[i]) }
	})
	for i, run := range runs {
		line, color := project.line(run.Path), j.Theme.Curve(i)
		if len(line) == 0 {
			continue
		}
		if shown := (stretch{0, len(line)}); len(j.model.flowing) == 2 {
			if len(run.Path.Jumps) > mostJumps {
				shown.end = run.Path.Jumps[mostJumps]
			}
			if flows := j.drawStretches(run.Path, line, shown, panel.Box, sheet.Stroke{Color: color, Width: 1.2}); len(flows) > 0 {
				j.Arrow(color, flows[0], 0.4, 8)
			}
		}
		j.Marks(panel.Box, scene.Rings, color, 4, line[0])
		if at := line[0]; panel.Holds(at) {
			j.Handles = append(j.Handles, Handle{Box: sheet.Box{Left: at.X, Top: at.Y, Right: at.X, Bottom: at.Y}, Start: i})
		}
	}
}

// drawAttractors marks the returns of each attractor: a few as beads in its colour, many as dust.
func (j *job) drawAttractors(panel sheet.Panel, basins []*basin) {
	const mostBeads = 16
	// The starts stop just short of a density of zero, and many cycles pass closer to it.
	near := panel.Grow(7)
	across, up := slices.Index(j.model.Variables, panel.X.Name), slices.Index(j.model.Variables, panel.Y.Name)
	for _, b := range slices.Backward(basins) {
		if b.Attractor == nil || classOf(b.Behaviour) == unsettled {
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
			j.landmarks = append(j.landmarks, landmark{at, b.words})
		}
		if i := slices.IndexFunc(points, panel.Holds); i >= 0 {
			j.Note(panel.Box, points[i], scene.Plain(b.tile.Name), j.Theme.Ink)
		}
	}
}

// noteOtherStarts says which slice of a larger space the picture is.
func (j *job) noteOtherStarts(run *study.Run) {
	var names []string
	var values []float64
	for _, name := range j.model.flowing {
		if !slices.Contains(j.Shown, name) && len(run.Path.T) > 0 {
			names, values = append(names, name), append(values, samples(run.Path, name)[0])
		}
	}
	if names != nil {
		j.Notes = append(j.Notes, slices.Concat(scene.Plain("Every start has "), j.model.equalities(names, values...),
			scene.Plain(". The attractors are projected onto this plane.")))
	}
}

// Package spread adds an ensemble to the views of trajectories: bands and sample paths against time, and a cloud
// of last states in a phase plot.
package spread

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/ensemble"
	"saltus/core/internal/views/series"
	"saltus/internal/scene"
)

// In returns a view of trajectories with the ensemble in it. The view must use the job's Backdrop.
func In(v plot.View) plot.View {
	draw := v.Draw
	v.Overlays = append(v.Overlays, plot.Overlay{Study: ensemble.Name, When: plot.WithRandom})
	v.Figures = append(v.Figures, plot.Subject{Study: ensemble.Name, Usual: v.Name == series.Name})
	v.Draw = func(j *plot.Job) error {
		if r := plot.Held[*ensemble.Result](j, ensemble.Name); r != nil {
			j.Backdrop = &backdrop{Job: j, result: r}
		}
		return draw(j)
	}
	return v
}

type backdrop struct {
	*plot.Job
	result *ensemble.Result
	keyed  bool
}

// The places of the quantiles in a result's bands.
const low, lowQuarter, median, highQuarter, high = 0, 1, 2, 3, 4

// Reach implements plot.Backdrop.
func (b *backdrop) Reach(name string) [][]float64 {
	k := slices.Index(b.result.Names, name)
	switch {
	case k < 0:
		return nil
	case b.View == series.Name || slices.Contains(b.Shown, "t"):
		return [][]float64{b.result.Bands.Quantiles[k][low][:b.trusted()], b.result.Bands.Quantiles[k][high][:b.trusted()]}
	}
	// A few far paths would squeeze the rest into a corner.
	const strays = 100
	cloud := slices.DeleteFunc(slices.Sorted(slices.Values(b.result.Cloud[k])), lab.NotFinite)
	return [][]float64{cloud[len(cloud)/strays : len(cloud)-len(cloud)/strays]}
}

// trusted counts the times before so many paths have failed that the bands of the others would mislead.
func (b *backdrop) trusted() int {
	bands := &b.result.Bands
	if i := slices.IndexFunc(bands.Counts, func(count int) bool { return 20*count < 19*bands.Paths }); i >= 0 {
		return i
	}
	return len(bands.T)
}

// Behind implements plot.Backdrop.
func (b *backdrop) Behind(panel sheet.Panel) {
	// More sample paths would hide the bands.
	const opacity, mostSamples = 0.15, 3
	r, color := b.result, b.Theme.Curve(0)
	k := slices.Index(r.Names, panel.Y.Name)
	if k < 0 || panel.X.Name != "t" {
		return
	}
	t, q := r.Bands.T[:b.trusted()], r.Bands.Quantiles[k]
	b.Band(panel, sheet.Translucent(color, opacity), t, q[low], q[high])
	b.Band(panel, sheet.Translucent(color, opacity), t, q[lowQuarter], q[highQuarter])
	place := func(t, values []float64) []scene.Point {
		points := make([]scene.Point, len(t))
		for i := range t {
			points[i] = panel.At(t[i], values[i])
		}
		return points
	}
	for _, sample := range r.Samples[:min(len(r.Samples), mostSamples)] {
		if points, faint := place(sample.T, paths.Samples(&sample, panel.Y.Name)), sheet.Translucent(color, 0.3); b.Model.Map {
			b.Marks(panel.Box, scene.Dots, faint, 1.5, points...)
		} else {
			b.Curve(panel.Box, sheet.Stroke{Color: faint, Width: 0.7}, points...)
		}
	}
	middle := sheet.Stroke{Color: b.Theme.Curve(1), Width: 1.6}
	b.Curve(panel.Box, middle, place(t, q[median])...)
	if b.keyed {
		return
	}
	if b.keyed = true; len(t) < len(r.Bands.T) {
		b.Notes = append(b.Notes, scene.Plain("The bands end where more than one path in twenty has failed."))
	}
	share := func(text string, opacity float64) sheet.Key {
		return sheet.Key{Color: b.Theme.Tint(color, opacity), Width: 9, Text: scene.Plain(text)}
	}
	middleKey, all := sheet.Key{Color: middle.Color, Width: middle.Width, Text: scene.Plain("median")}, " of "+b.counted(r.Bands.Paths)
	half, taken := share("50%", opacity*(2-opacity)), panel.Left+panel.Y.Title.Width(sheet.TitleSize)+12
	for _, keys := range [][]sheet.Key{{middleKey, half, share("90%"+all, opacity)}, {middleKey, half, share("90%", opacity)}, {share("90%", opacity)}} {
		if b.KeysOnTop(keys, taken) {
			return
		}
	}
}

// Among implements plot.Backdrop.
func (b *backdrop) Among(box sheet.Box, project func(*course.Path) func(int) scene.Point) {
	r := b.result
	if slices.Contains(b.Shown, "t") || slices.ContainsFunc(b.Shown, func(name string) bool { return !slices.Contains(r.Names, name) }) {
		return
	}
	points, color := make([]scene.Point, len(r.Cloud[0])), b.Theme.Curve(1)
	at := project(&course.Path{Names: r.Names, Values: r.Cloud})
	for i := range points {
		points[i] = at(i)
	}
	b.Marks(box, scene.Dots, sheet.Translucent(color, 0.6), 1.7, points...)

	text := slices.Concat(scene.Plain(b.counted(len(points))+" at "), notation.Italic("t"), scene.Plain(" = "), notation.Number(r.Until, 6))
	if r.Stops() {
		text = scene.Plain(b.counted(len(points)) + " at their ends")
	}
	corner := scene.Point{X: b.Sheet.Width - 14, Y: 20}
	left := corner.Shift(-text.Width(sheet.NoteSize)-8, -4)
	if panels := b.Picture.Panels; len(panels) > 0 && left.X < panels[0].Left+panels[0].Y.Title.Width(sheet.TitleSize)+12 {
		b.Notes = append(b.Notes, slices.Concat(scene.Plain("The dots are "), text, scene.Plain(".")))
		return
	}
	b.Marks(sheet.Box{Right: corner.X, Bottom: corner.Y}, scene.Dots, color, 2.5, left)
	b.Text(text, left.Shift(8, 4), scene.Start, sheet.NoteSize, b.Theme.Ink)
}

func (*backdrop) counted(count int) string {
	if count == 1 {
		return "1 path"
	}
	return lab.Grouped(float64(count)) + " paths"
}

package landscape

import (
	"math"
	"slices"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/optimize"
	"saltus/internal/scene"
)

// drawMap colours the plane of two ranges by the measure, and veils what is infeasible.
func (j *job) drawMap(room sheet.Box) {
	m := j.r.Map
	legend := &sheet.Legend{Ramp: j.Theme.Regions.Sequential, Scale: j.extent(telling(m))}
	ground := &sheet.Mosaic{Xs: m.Values, Ys: m.Values2, Ramp: legend.Ramp, Tiles: []sheet.Tile{{Graded: true}, {Color: j.gapColor()}}}
	veil := &sheet.Mosaic{Xs: m.Values, Ys: m.Values2, Tiles: []sheet.Tile{
		{Color: sheet.Translucent(j.Theme.Paper, 0)}, {Color: sheet.Translucent(j.Theme.Paper, 0.62), Pattern: sheet.Rising},
	}}
	kind := map[bool]uint8{true: 1}
	for i, v := range m.Objective {
		ground.Kinds, ground.Levels = append(ground.Kinds, kind[math.IsNaN(v)]), append(ground.Levels, legend.Level(v))
		veil.Kinds = append(veil.Kinds, kind[!math.IsNaN(v) && !m.Feasible[i]])
	}
	veiled := slices.Contains(veil.Kinds, 1)
	if veiled {
		legend.Entries = append(legend.Entries, sheet.Entry{Tile: veil.Tiles[1], Text: scene.Plain(infeasible)})
	}
	if slices.Contains(ground.Kinds, 1) {
		legend.Entries = append(legend.Entries, sheet.Entry{Tile: ground.Tiles[1], Text: scene.Plain(noValue)})
	}
	panel := j.panelWithLegend(room, legend)
	if j.Mosaic(panel, ground); veiled {
		j.Mosaic(panel, veil)
	}
	x, y := panel.X.Name, panel.Y.Name
	if here := panel.At(j.present(x), j.present(y)); panel.Holds(here) && j.inPage() {
		j.Marks(panel.Box, scene.Dots, j.Theme.Paper, 4.2, here)
		j.Marks(panel.Box, scene.Dots, j.Theme.Ink, 2.8, here)
		defer j.Note(panel.Box, here, scene.Plain(now), j.Theme.Ink)
	}
	j.markOptima(panel, func(p optimize.Policy) scene.Point { return panel.At(p.Values[x], p.Values[y]) }, true)
	j.add(panel, func(at scene.Point) plot.Reading {
		across, up := panel.Values(at)
		column, row := paths.NearestIndex(m.Values, across), paths.NearestIndex(m.Values2, up)
		values := map[string]float64{x: node(m.Values, column), y: node(m.Values2, row)}
		return j.reading(values, m.Objective[row*len(m.Values)+column], m.Feasible[row*len(m.Values)+column])
	})
}

// telling returns the values that the colours must tell apart: the feasible ones, unless those are few.
func telling(m *optimize.Map) (values []float64) {
	for i, v := range m.Objective {
		if m.Feasible[i] {
			values = append(values, v)
		}
	}
	if len(values) < len(m.Objective)/20 {
		return m.Objective
	}
	return values
}

// panelWithLegend lays them out in a room at the sheet's top left, with the measure's name over the colour bar.
func (j *job) panelWithLegend(room sheet.Box, legend *sheet.Legend) sheet.Panel {
	whole := j.Sheet.Scene
	j.Sheet.Width, j.Sheet.Height = room.Right, room.Bottom
	panel := j.PanelWithLegend(j.axis(j.r.Varied[0], true), j.axis(j.r.Varied[1], true), legend)
	j.Sheet.Width, j.Sheet.Height = whole.Width, whole.Height
	title := legend.Scale.Title
	if width := title.Width(sheet.NoteSize); panel.Y.Title.Width(sheet.TitleSize)+width+20 < room.Right-panel.Left {
		j.Text(title, scene.Point{X: min(panel.Right+18+width, room.Right-14), Y: panel.Top - 10}, scene.End, sheet.NoteSize, j.Theme.Muted)
	}
	return panel
}

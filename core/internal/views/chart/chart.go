package chart

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/behaviour"
	"saltus/core/internal/plot/measure"
	"saltus/core/internal/plot/survey"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/chart"
	"saltus/internal/scene"
)

// draw draws the long-run behaviour over two parameters.
func (j job) draw() error {
	g, err := plot.Kept[kept](j.Plotter).Sample(j.Job)
	if err != nil {
		return err
	}
	title, legend := scene.Plain("order"), &sheet.Legend{}
	key := cmp.Or(Color.In(j.Options), byOrder)
	if key != byOrder {
		title = measure.Title(j.Model, key)
	}
	j.Title = "Chart: " + title.String() + ", over " + g.X.Title.String() + ", and " + g.Y.Title.String()
	var values []float64
	if key != byOrder {
		values = j.valuesOf(g, key)
		j.grade(g, values, legend)
	}
	contours, err := j.contoursOf(g, values)
	if err != nil {
		return err
	}
	rests := j.restsOf(g)
	if key == byOrder && rests.leap != nil {
		title = rests.grade(g, legend)
	}
	j.Outcome = cellOutcome(g.Cells, rests)
	j.tileCells(g, values, rests, legend)
	panel := j.PanelWithLegend(g.X, g.Y, legend)
	j.Picture.Panels = []sheet.Panel{panel}
	over := j.overlayOn(panel)
	g.Over = func() {
		j.drawContours(panel, contours)
		over.draw()
	}
	j.Mosaic(panel, &g.Mosaic)
	over.list()
	j.Data = func() plot.Data { return over.appendTo(j.cellData(g)) }
	if width := title.Width(sheet.NoteSize); legend.Ramp != nil && g.Y.Title.Width(sheet.TitleSize)+width < j.Width-panel.Left {
		j.Text(title, scene.Point{X: min(panel.Right+18+width, j.Width-14), Y: panel.Top - 10}, scene.End, sheet.NoteSize, j.Theme.Muted)
	}
	j.Read = func(at scene.Point) plot.Reading {
		if found, ok := over.read(at); ok {
			return found
		}
		cell, place := g.At(panel.Values(at))
		if cell == nil {
			return plot.Reading{Text: scene.Text{}}
		}
		found := j.Offer(place...)
		if key != byOrder {
			found = found.Then(scene.Plain(": "), measure.Told(cell.Measures, key))
		}
		found = found.Then(scene.Plain(" · "), j.Model.Prose(j.Model.Say(behaviour.Words(cell.Behaviour, ""))))
		if cell.Rest != nil {
			found = found.Then(scene.Plain(" · "), j.Model.State(cell.Rest))
		}
		return found.Then(g.Caveat(panel.Values(at)))
	}
	return nil
}

// valuesOf returns a measure at each node, and notes its gaps.
func (j job) valuesOf(g *survey.Sampled[study.Cell], key string) (values []float64) {
	gaps, rough := measure.Gaps{}, 0
	for _, c := range g.Cells {
		value, gap := measure.In(c.Measures, key)
		values = append(values, value)
		if gaps[gap]++; measure.Rough(c.Measures, key) {
			rough++
		}
	}
	title := measure.Title(j.Model, key)
	j.Notes = slices.Concat(j.Notes, gaps.Notes(title, len(values), "cells"), measure.RoughNotes(title, rough, len(values), "cells"))
	return values
}

// grade chooses the colour bar, and places the values on it.
func (j job) grade(g *survey.Sampled[study.Cell], values []float64, legend *sheet.Legend) {
	finite := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) })
	if len(finite) > 0 {
		slices.Sort(finite)
		// A few extreme cells would take all the colours from the rest.
		tail := len(finite) / 50
		low, high := finite[tail], finite[len(finite)-1-tail]
		legend.Ramp = j.Theme.Regions.Sequential
		if Color.In(j.Options) == measure.Exponent {
			// The exponent plunges without bound at each superstable orbit.
			low, high = min(finite[3*tail], 0), max(finite[len(finite)-1-tail/4], 0)
			low, high = min(low, -high/8), max(high, -low/8)
			legend.Ramp, legend.Centred = j.Theme.Regions.Diverging, low < high
		}
		legend.Scale = sheet.Axis{}.Fit([]float64{low, high})
		g.Ramp = legend.Ramp
	}
	for _, v := range values {
		g.Levels = append(g.Levels, legend.Level(v))
	}
}

// roughPattern marks the cells that have not settled, if their colours are rough for that.
func (j job) roughPattern(g *survey.Sampled[study.Cell]) sheet.Pattern {
	key := Color.In(j.Options)
	if slices.ContainsFunc(g.Cells, func(c *study.Cell) bool { return measure.Rough(c.Measures, key) }) {
		return sheet.Level | sheet.Falling
	}
	return 0
}

// tileCells gives the cells their looks and the legend its entries. With values, only patterns
// tell the behaviours apart.
func (j job) tileCells(g *survey.Sampled[study.Cell], values []float64, rests *rests, legend *sheet.Legend) {
	palette := j.Theme.Regions
	var tiles [behaviour.Classes]sheet.Tile
	var words [behaviour.Classes]string
	var met [behaviour.Classes]bool
	for c := range behaviour.Classes {
		tiles[c], words[c] = c.Look(palette)
		if j.overlaid() && c != behaviour.AtRest && c != behaviour.Silent {
			tiles[c].Color = j.Theme.Tint(tiles[c].Color, underCurves)
		}
	}
	tiles[behaviour.Unsettled].Pattern |= j.roughPattern(g)
	if j.Model.Section < 0 {
		// Without impulses, few readers think of a plain cycle as having an order.
		tiles[0].Name, words[0] = "cycle", "cycle of order 1"
	}
	dying, valueless := map[string]bool{}, false
	g.Tile(func(node int) sheet.Tile {
		if values == nil && atRest(g.Cells[node]) {
			kind, _ := rests.look(g.Cells[node])
			return kind.tile
		}
		b := g.Cells[node].Behaviour
		c := behaviour.ClassOf(b)
		tile := tiles[c]
		met[c] = true
		switch {
		case values == nil || c == behaviour.Fault:
		case !math.IsNaN(values[node]) && legend.Ramp != nil:
			tile = sheet.Tile{Pattern: tile.Pattern, Graded: true}
		default:
			tile, valueless = sheet.Tile{Pattern: tile.Pattern, Color: palette.Unsettled}, true
		}
		for _, name := range b.Extinct {
			tile.Pattern, dying[name] = tile.Pattern|sheet.Dotted, true
		}
		return tile
	})
	for c, tile := range tiles {
		if values != nil && behaviour.Class(c) != behaviour.Fault {
			tile.Color = j.Theme.Paper
		}
		if values == nil && behaviour.Class(c) == behaviour.AtRest {
			legend.Entries = append(legend.Entries, rests.entries()...)
		}
		if met[c] && (values == nil || tile.Pattern != 0) {
			legend.Entries = append(legend.Entries, sheet.Entry{Tile: tile, Text: scene.Plain(words[c])})
		}
	}
	if len(dying) > 0 {
		text := scene.Plain("extinction")
		if names := slices.Collect(maps.Keys(dying)); len(names) == 1 {
			text = slices.Concat(j.Model.Symbol(names[0]), scene.Plain(" dies out"))
		}
		legend.Entries = append(legend.Entries, sheet.Entry{Tile: sheet.Tile{Color: j.Theme.Paper, Pattern: sheet.Dotted}, Text: text})
	}
	if valueless {
		legend.Entries = append(legend.Entries, sheet.Entry{Tile: sheet.Tile{Color: palette.Unsettled}, Text: scene.Plain("no value")})
	}
}

package plot

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// drawChart draws the long-run behaviour over two parameters.
func drawChart(j *job) error {
	g, err := sample(j, &j.plotter.cells)
	if err != nil {
		return err
	}
	title, legend := scene.Plain("order"), &sheet.Legend{}
	var read func(*study.Cell) float64
	if key := cmp.Or(j.Color, "order"); key != "order" {
		var measure func(*study.Column) float64
		if title, measure = j.model.measure(key); measure == nil {
			return refuse("a chart cannot be coloured by %q; choose order, %s", key, j.model.measureChoices())
		}
		var column study.Column
		read = func(c *study.Cell) float64 {
			column.Lyapunov, column.Statistics = c.Lyapunov, c.Statistics
			return measure(&column)
		}
	}
	j.Title = "Chart: " + title.String() + ", over " + g.x.Title.String() + ", and " + g.y.Title.String()
	var values []float64
	if read != nil {
		for _, c := range g.cells {
			values = append(values, read(c))
		}
		j.grade(g, values, legend, title)
	}
	j.data, j.Outcome = func() data { return j.cellData(g, values) }, cellOutcome(g.cells)
	j.tileCells(g, values, legend)
	panel := j.PanelWithLegend(g.x, g.y, legend)
	j.Picture.Panels = []sheet.Panel{panel}
	j.Mosaic(panel, &g.Mosaic)
	if legend.Ramp != nil && g.y.Title.Width(sheet.TitleSize)+title.Width(sheet.NoteSize) < j.Width-panel.Left {
		j.Text(title, scene.Point{X: j.Width - 14, Y: panel.Top - 10}, scene.End, sheet.NoteSize, j.Theme.Muted)
	}
	j.read = func(at scene.Point) reading {
		cell, place := g.at(panel.Values(at))
		if cell == nil {
			return reading{text: scene.Text{}}
		}
		found := j.model.offer(place...)
		if read != nil {
			found = found.then(scene.Plain(": "), number(read(cell), 4))
		}
		return found.then(scene.Plain(" · "), j.model.prose(behaviour(cell.Behaviour, "")))
	}
	return nil
}

// grade chooses the colour bar, and places the values on it.
func (j *job) grade(g *sampled[study.Cell], values []float64, legend *sheet.Legend, title scene.Text) {
	finite := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) })
	if len(finite) == 0 {
		if j.Color != "lyapunov" && slices.ContainsFunc(g.cells, func(c *study.Cell) bool { return c.Statistics != nil }) {
			j.Notes = append(j.Notes, noSuchMeasure(title))
		}
	} else {
		slices.Sort(finite)
		// A few extreme cells would take all the colours from the rest.
		tail := len(finite) / 50
		low, high := finite[tail], finite[len(finite)-1-tail]
		legend.Ramp = j.Theme.Regions.Sequential
		if j.Color == "lyapunov" {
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

// tileCells gives the cells their looks and the legend its entries. With values, only patterns
// tell the behaviours apart.
func (j *job) tileCells(g *sampled[study.Cell], values []float64, legend *sheet.Legend) {
	palette := j.Theme.Regions
	var tiles [classes]sheet.Tile
	var words [classes]string
	var met [classes]bool
	for c := range classes {
		tiles[c], words[c] = c.look(palette)
	}
	dying, valueless := map[string]bool{}, false
	g.tile(func(node int) sheet.Tile {
		b := g.cells[node].Behaviour
		c := classOf(b)
		tile := tiles[c]
		met[c] = true
		switch {
		case values == nil || c == fault:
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
		if values != nil && class(c) != fault {
			tile.Color = j.Theme.Paper
		}
		if met[c] && (values == nil || tile.Pattern != 0) {
			legend.Entries = append(legend.Entries, sheet.Entry{Tile: tile, Text: scene.Plain(words[c])})
		}
	}
	if len(dying) > 0 {
		text := scene.Plain("extinction")
		if names := slices.Collect(maps.Keys(dying)); len(names) == 1 {
			text = slices.Concat(j.model.symbol(names[0]), scene.Plain(" dies out"))
		}
		legend.Entries = append(legend.Entries, sheet.Entry{Tile: sheet.Tile{Color: j.Theme.Paper, Pattern: sheet.Dotted}, Text: text})
	}
	if valueless {
		legend.Entries = append(legend.Entries, sheet.Entry{Tile: sheet.Tile{Color: palette.Unsettled}, Text: scene.Plain("no value")})
	}
}

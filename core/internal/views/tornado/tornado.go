package tornado

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/sensitivity"
	"saltus/internal/scene"
)

type job struct {
	*plot.Job
	result *sensitivity.Result
	rows   []row
}

// The layout, in CSS pixels.
const (
	// axesRoom is what a panel's titles and ticks take in height, and ownMargin what it leaves at its left.
	axesRoom, ownMargin = 70, 42
	// A row is as high as there is room for, between these.
	lowestRow, highestRow = 17, 64
	valueRoom, trendRoom  = 50, 62
	// A row of two bars may be higher.
	highestPair = 100
	// A sheet narrower than this has no trends, and no labels beside the symbols.
	roomy = 520
)

func draw(own *plot.Job) error {
	r, err := plot.Needed[*sensitivity.Result](own)
	if err != nil {
		return err
	}
	j := job{own, r, rowsOf(r)}
	j.tell()
	height, highest := j.Sheet.Height, float64(highestRow)
	if r.Method == sensitivity.Sobol && r.Lacking == "" {
		highest = highestPair
		height -= j.Keys([]sheet.Key{
			{Color: j.colorOf(0, bar{}), Width: 9, Text: scene.Plain("in all (total)")},
			{Color: j.colorOf(1, bar{}), Width: 9, Text: scene.Plain("alone (first order)")},
		})
	}
	shown := j.rows[:min(len(j.rows), max(int((height-axesRoom)/lowestRow), 1))]
	names, panel := j.frame(shown, min(height, axesRoom+highest*float64(max(len(shown), 3))), height)
	j.Picture.Panels = []sheet.Panel{panel}
	if r.Lacking != "" {
		j.Text(scene.Plain("no answer"), scene.Point{X: panel.Left + panel.Width()/2, Y: panel.Top + panel.Height()/2}, scene.Middle, sheet.TitleSize, j.Theme.Muted)
		j.Description = r.Lacking
		return nil
	}
	pitch := panel.Height() / float64(len(shown))
	for i, row := range shown {
		middle := panel.Top + (float64(i)+0.5)*pitch
		j.Text(names[i], scene.Point{X: panel.Left - 8, Y: middle + 4.5}, scene.End, sheet.NoteSize, j.Theme.Ink)
		j.drawRow(panel, row, middle, pitch)
	}
	zero := scene.Point{X: panel.At(0, 0).X, Y: panel.Top}
	j.Rule(j.Theme.Muted, zero, zero.Shift(0, panel.Height()))
	if hidden := len(j.rows) - len(shown); hidden > 0 {
		j.Text(scene.Plain("and "+notation.Counted(hidden, "other")), scene.Point{X: 2, Y: panel.Bottom + 18}, scene.Start, sheet.TickSize, j.Theme.Muted)
	}
	j.Read = func(at scene.Point) plot.Reading {
		if i := int(math.Floor((at.Y - panel.Top) / pitch)); i >= 0 && i < len(shown) {
			return plot.Reading{Text: j.reading(shown[i])}
		}
		return plot.Reading{}
	}
	return nil
}

func (j job) hasTrends() bool { return j.result.Census != nil && j.Sheet.Width >= roomy }

// frame draws the axes in the middle of the free height, with room for the names at the left and the values at the right.
func (j job) frame(shown []row, height, free float64) (names []scene.Text, panel sheet.Panel) {
	widest, ends := 0.0, []float64{0}
	for _, row := range shown {
		name := j.name(row.Name, true)
		if j.Sheet.Width < roomy || name.Width(sheet.NoteSize) > 0.36*j.Sheet.Width {
			name = sheet.Shortened(j.name(row.Name, false), 0.3*j.Sheet.Width)
		}
		names, widest = append(names, name), max(widest, name.Width(sheet.NoteSize))
		for _, b := range row.bars {
			ends = append(ends, b.value, b.low, b.high)
		}
	}
	if len(shown) < len(j.rows) {
		widest = max(widest, 76)
	}
	top := math.Floor((free - height) / 2)
	// An SVG may be shown in a wider font than was measured.
	room := sheet.Box{Left: math.Ceil(1.1*widest) + 14 - ownMargin, Top: top, Right: j.Sheet.Width - valueRoom + 8, Bottom: top + height}
	if j.hasTrends() {
		room.Right -= trendRoom
	}
	title, unit := j.titles()
	x := sheet.Axis{Name: j.result.Method, Role: sheet.Reading, Title: unit, Min: -1, Max: 1}
	switch {
	case j.result.Method == sensitivity.Sobol:
		x.Min = 0
	case j.result.Method == sensitivity.Elasticity && j.rows[0].size() > 0:
		x = x.Fit(ends)
	}
	panel = j.PanelsIn(room, x, sheet.Axis{Name: "parameter", Role: sheet.Reading, Max: 1, Bare: true})[0]
	// A long title gives up its place over the bars.
	left := max(min(panel.Left, j.Sheet.Width-title.Width(sheet.TitleSize)-2), 2)
	title = sheet.Shortened(title, (j.Sheet.Width-4)*sheet.NoteSize/sheet.TitleSize)
	j.Text(title, scene.Point{X: left, Y: panel.Top - 8}, scene.Start, sheet.TitleSize, j.Theme.Ink)
	if j.hasTrends() && j.result.Lacking == "" && left+title.Width(sheet.TitleSize) < panel.Right+valueRoom {
		j.Text(scene.Plain("trend"), scene.Point{X: j.Sheet.Width - trendRoom/2, Y: panel.Top - 8}, scene.Middle, sheet.TickSize, j.Theme.Muted)
	}
	return names, panel
}

// name sets that of a parameter or a start, after its label if that is wanted.
func (j job) name(name string, labelled bool) scene.Text {
	if variable, start := strings.CutSuffix(name, "(0)"); start {
		return slices.Concat(j.Model.Symbol(variable), scene.Plain("(0)"))
	}
	if labelled {
		return j.Model.Named(name)
	}
	return j.Model.Symbol(name)
}

// colorOf is that of a row's first or second bar.
func (j job) colorOf(place int, b bar) scene.Color {
	switch {
	case j.result.Method == sensitivity.Sobol:
		return j.Theme.Tint(j.Theme.Curve(0), []float64{0.35, 0.75}[place])
	case b.unclear():
		return j.Theme.Field
	case b.value < 0:
		return j.Theme.Tint(j.Theme.Threshold, 0.65)
	}
	return j.Theme.Tint(j.Theme.Curve(0), 0.65)
}

func (j job) drawRow(panel sheet.Panel, r row, middle, pitch float64) {
	thickness := min(0.68*pitch, 15+15*float64(len(r.bars))) / float64(len(r.bars))
	across := func(v float64) float64 { return min(max(panel.At(v, 0).X, panel.Left), panel.Right) }
	for place, b := range r.bars {
		y := middle + (float64(place)-float64(len(r.bars)-1)/2)*thickness
		if !math.IsNaN(b.value) {
			from, to, top, bottom := across(0), across(b.value), y-thickness/2, y+thickness/2
			j.Fill(j.colorOf(place, b), scene.Point{X: from, Y: top}, scene.Point{X: to, Y: top}, scene.Point{X: to, Y: bottom}, scene.Point{X: from, Y: bottom})
		}
		if low, high := across(b.low), across(b.high); high-low >= 1 {
			stroke, serif := sheet.Stroke{Color: j.Theme.Ink, Width: 1.1}, min(0.25*thickness, 4)
			j.Line(stroke, scene.Point{X: low, Y: y}, scene.Point{X: high, Y: y})
			for _, x := range []float64{low, high} {
				j.Line(stroke, scene.Point{X: x, Y: y - serif}, scene.Point{X: x, Y: y + serif})
			}
		}
		at := scene.Point{X: panel.Right + valueRoom + 3, Y: y + 4.3}
		if thickness < sheet.TickSize {
			at.Y = middle + 4.3
		}
		if place == 0 || thickness >= sheet.TickSize {
			j.Text(j.index(b.value), at, scene.End, sheet.TickSize, j.Theme.Muted)
		}
	}
	if r.Correlation != nil && r.Turns {
		at, anchor := scene.Point{X: across(max(r.bars[0].high, 0)) + 7, Y: middle + 4.3}, scene.Start
		if r.PRCC > 0 {
			at.X, anchor = across(min(r.bars[0].low, 0))-7, scene.End
		}
		j.Text(scene.Plain("not monotone"), at, anchor, sheet.TickSize, j.Theme.Threshold)
	}
	if reach := min(0.4*pitch, 15); j.hasTrends() {
		j.drawTrend(r.Trend, sheet.Box{Left: j.Sheet.Width - trendRoom + 10, Top: middle - reach, Right: j.Sheet.Width - 8, Bottom: middle + reach})
	}
}

// drawTrend draws the measure against one parameter, on a scale that all share. One that does not matter is then flat.
func (j job) drawTrend(trend []float64, box sheet.Box) {
	small := sheet.Panel{Box: box, X: sheet.Axis{Max: float64(len(trend) - 1)}, Y: sheet.Axis{Min: math.Inf(1), Max: math.Inf(-1)}}
	for _, r := range j.rows {
		for _, v := range r.Trend {
			if !math.IsNaN(v) {
				// Trends that are all slight beside the scatter are chance, and stay slight.
				small.Y.Min = min(small.Y.Min, v, float64(j.result.Mean-j.result.Deviation))
				small.Y.Max = max(small.Y.Max, v, float64(j.result.Mean+j.result.Deviation))
			}
		}
	}
	var points []scene.Point
	for i, v := range trend {
		points = append(points, small.At(float64(i), v))
	}
	j.Curve(box.Grow(2), sheet.Stroke{Color: j.Theme.Curve(0), Width: 1.4}, points...)
}

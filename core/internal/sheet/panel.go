package sheet

import (
	"math"

	"saltus/internal/scene"
)

// Panel is a box with two axes.
type Panel struct {
	Box
	X Axis `json:"x"`
	Y Axis `json:"y"`
}

// At returns the place of a pair of values.
func (p Panel) At(x, y float64) scene.Point {
	return scene.Point{X: p.Left + p.X.Share(x)*p.Width(), Y: p.Bottom - p.Y.Share(y)*p.Height()}
}

// Placing returns At for the entries of two lists, and is quicker for many.
func (p Panel) Placing(xs, ys []float64) func(i int) scene.Point {
	x, y, width, height := p.X.scale(), p.Y.scale(), p.Width(), p.Height()
	return func(i int) scene.Point {
		return scene.Point{X: p.Left + x.share(xs[i])*width, Y: p.Bottom - y.share(ys[i])*height}
	}
}

// Values is the inverse of At.
func (p Panel) Values(at scene.Point) (x, y float64) {
	return p.X.Value((at.X - p.Left) / p.Width()), p.Y.Value((p.Bottom - at.Y) / p.Height())
}

// Panels fills the sheet with one panel for each of ys, stacked over a shared x, and draws their
// axes.
func (s *Sheet) Panels(x Axis, ys ...Axis) []Panel {
	return s.PanelsIn(Box{Right: s.Width, Bottom: s.Height}, x, ys...)
}

// The margins of a panel. The left one grows with its labels.
const above, below, leastLeft, right = 28, 42, 42, 14

// Square draws the largest square panel that the sheet holds.
func (s *Sheet) Square(x, y Axis) Panel {
	side := min(s.Width-leastLeft-right, s.Height-above-below)
	return s.PanelsIn(Box{Right: side + leastLeft + right, Bottom: side + above + below}, x, y)[0]
}

func (a Axis) weight() float64 {
	if a.Minor {
		return 0.45
	}
	return 1
}

// PanelsIn is Panels for a part of the sheet.
func (s *Sheet) PanelsIn(room Box, x Axis, ys ...Axis) []Panel {
	const tickSpacing = 36
	free, weights := room.Height()-below-above*float64(len(ys)), 0.0
	for _, y := range ys {
		weights += y.weight()
	}
	height := func(y Axis) float64 { return max(math.Floor(free*y.weight()/weights), 1) }
	left, yTicks := room.Left+leastLeft, make([][]Tick, len(ys))
	for i, y := range ys {
		yTicks[i] = y.Ticks(min(height(y)/tickSpacing, 8))
		left = max(left, room.Left+math.Ceil(widest(yTicks[i]))+12)
	}
	width := max(room.Right-left-right, 1)
	xTicks := x.Ticks(width / max(56, widest(x.Ticks(width/56))+20))

	panels, top := make([]Panel, len(ys)), room.Top+above
	for i, y := range ys {
		panels[i] = Panel{Box{left, top, left + width, top + height(y)}, x, y}
		top += height(y) + above
		s.frame(panels[i], xTicks, yTicks[i])
	}
	last := panels[len(ys)-1]
	for _, tick := range xTicks {
		centre := min(last.At(tick.Value, 0).X, room.Right-tick.Label.Width(TickSize)/2-1)
		s.Text(tick.Label, scene.Point{X: centre, Y: last.Bottom + 18}, scene.Middle, TickSize, s.Theme.Muted)
	}
	s.Text(x.Title, scene.Point{X: left + width/2, Y: last.Bottom + 37}, scene.Middle, TitleSize, s.Theme.Ink)
	return panels
}

func (s *Sheet) frame(p Panel, xTicks, yTicks []Tick) {
	const tickLength = 4
	for _, tick := range xTicks {
		foot := scene.Point{X: p.At(tick.Value, 0).X, Y: p.Bottom}
		s.Rule(s.Theme.Grid, foot, foot.Shift(0, -p.Height()))
		s.Rule(s.Theme.Muted, foot, foot.Shift(0, tickLength))
	}
	for _, tick := range yTicks {
		foot := scene.Point{X: p.Left, Y: p.At(0, tick.Value).Y}
		s.Rule(s.Theme.Grid, foot, foot.Shift(p.Width(), 0))
		s.Rule(s.Theme.Muted, foot, foot.Shift(-tickLength, 0))
		s.Text(tick.Label, foot.Shift(-8, 4), scene.End, TickSize, s.Theme.Muted)
	}
	origin := scene.Point{X: p.Left, Y: p.Bottom}
	s.Rule(s.Theme.Muted, origin, origin.Shift(p.Width(), 0))
	s.Rule(s.Theme.Muted, origin, origin.Shift(0, -p.Height()))
	s.Text(p.Y.Title, scene.Point{X: p.Left, Y: p.Top - 8}, scene.Start, TitleSize, s.Theme.Ink)
}

func widest(ticks []Tick) (width float64) {
	for _, tick := range ticks {
		width = max(width, tick.Label.Width(TickSize))
	}
	return width
}

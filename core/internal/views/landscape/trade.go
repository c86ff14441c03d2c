package landscape

import (
	"math"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// drawTrade draws the best objective for each level of the second measure.
func (j *job) drawTrade(room sheet.Box) {
	// A longer stretch without a point, as a share of the whole, is one where no policy was found.
	const longest = 0.2
	trade := j.r.TradeOff
	x := sheet.Axis{Name: "against", Role: sheet.Reading, Title: j.Model.Measure(trade.Measure), Max: 1}
	y := sheet.Axis{Name: "traded", Role: sheet.Reading, Title: j.Model.Measure(j.r.Measure), Max: 1}
	if len(trade.Points) == 0 {
		panel := j.PanelsIn(room, x, y)[0]
		j.add(panel, nil)
		j.writeIn(panel, map[bool]string{true: "searching…", false: "no trade-off"}[j.r.Findings == nil])
		return
	}
	var xs, ys []float64
	for _, p := range trade.Points {
		xs, ys = append(xs, p.Against), append(ys, float64(p.Objective))
	}
	panel := j.PanelsIn(room, x.Fit(xs), y.Fit(ys))[0]
	var offers []plot.Offer
	var line, points []scene.Point
	for i, p := range trade.Points {
		at := panel.At(xs[i], ys[i])
		if i > 0 && math.Abs(xs[i]-xs[i-1]) > longest*math.Abs(xs[len(xs)-1]-xs[0]) {
			line = append(line, scene.Point{X: math.NaN()})
		}
		line, points = append(line, at), append(points, at)
		offers = append(offers, plot.Offer{At: at, Reading: j.reading(p.Values, ys[i], true).Then(scene.Plain(", "), j.equality(trade.Measure, xs[i]))})
	}
	box := panel.Grow(1)
	j.Curve(box, sheet.Stroke{Color: j.Theme.Tint(j.Theme.Curve(0), 0.5), Width: 1.6}, line...)
	j.Marks(box, scene.Dots, j.Theme.Curve(0), 2.8, points...)
	if end := len(points) - 1; lab.Near(ys[end], float64(j.r.Objective), 1e-6) {
		j.Marks(box, scene.Dots, j.Theme.Paper, 6.4, points[end])
		j.Marks(box, scene.Dots, j.Theme.Threshold, 4.8, points[end])
	}
	j.add(panel, func(at scene.Point) plot.Reading {
		nearest := offers[0]
		for _, o := range offers {
			if o.At.Sub(at).Length() < nearest.At.Sub(at).Length() {
				nearest = o
			}
		}
		return nearest.Reading
	})
}

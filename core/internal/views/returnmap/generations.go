package returnmap

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/returnmap"
	"saltus/internal/scene"
)

// generations reports whether the returns of a graph are those of a map.
func (j job) generations(m *study.Result) bool { return j.Model.Map && m.Section == len(j.Model.Own()) }

// drawMap draws the graph of a map with its cobweb, alone: nothing flows, so there is no successor function.
func (j job) drawMap(m *study.Result) {
	symbol, counter := j.Model.Symbol(m.Variable), j.Model.Symbols["t"].Display
	now, next := slices.Concat(symbol, notation.Subscript(counter)), slices.Concat(symbol, notation.Subscript(counter+"+"+strconv.Itoa(m.Order)))
	graphs := m.Graph
	for _, s := range j.Others {
		if other := mapOf(s, m.Variable); other != nil {
			graphs = merged(graphs, other.Graph)
		}
	}
	x := j.Zoomed(spanning(sheet.Axis{Name: "before", Role: sheet.Reading, Log: j.Log, Title: now}, graphs.X))
	y := sheet.Axis{Name: "next", Role: sheet.Reading, Log: j.Log, Title: next}.Zoom(x.Min, x.Max)
	if _, zoomed := j.Zoom[x.Name]; !zoomed {
		// The top of a hump may stand above the square, but a steep end must not flatten the rest.
		for _, v := range graphs.Y {
			if share := x.Share(v); share > 1 && share < 2 {
				y.Max = max(y.Max, x.Value(share+0.02))
			}
		}
	}
	// A cobweb is easiest to read in a panel that is about square.
	const widest = 1.35
	margin := math.Round(max(j.Width-widest*j.Height, 0) / 2)
	panel := j.PanelsIn(sheet.Box{Left: margin, Right: j.Width - margin, Bottom: j.Height}, x, y)[0]
	j.Picture.Panels, j.Shown = []sheet.Panel{panel}, []string{m.Variable}
	j.Title, j.Outcome = "Cobweb: "+next.String()+" against "+now.String(), lab.InGenerations(j.Outcome)

	diagonal := j.Curve(panel.Box, sheet.Stroke{Color: j.Theme.Muted, Width: 0.9}, panel.At(x.Min, x.Min), panel.At(x.Max, x.Max))
	j.drawCobweb(panel, m.Cobweb)
	stroke := sheet.Stroke{Color: j.Theme.Ink, Width: 1.6}
	for _, s := range slices.Backward(j.Others) {
		if other := mapOf(s, m.Variable); other != nil {
			j.Badges(s.Badge, s.Color, j.drawGraph(panel, other.Graph, sheet.Stroke{Color: s.Color, Width: 1.4}))
			j.markMapPoints(panel, other, s.Color, slices.Concat(scene.Plain(" · "), s.Text))
		}
		stroke.Color = j.Theme.Curve(0)
	}
	j.drawGraph(panel, m.Graph, stroke)
	j.markMapPoints(panel, m, j.Theme.Threshold, nil)
	j.listMapPoints(m)
	j.Label(panel.Box, diagonal, slices.Concat(next, scene.Plain(" = "), now), j.Theme.Muted)

	j.Read = func(at scene.Point) plot.Reading { return readGraph(panel, m.Graph, at, now, next) }
	j.Start = func(at scene.Point) map[string]float64 {
		value, _ := panel.Values(at)
		return map[string]float64{m.Variable: notation.Rounded(value, 6)}
	}
}

func (j job) markMapPoints(panel sheet.Panel, m *study.Result, color scene.Color, whose scene.Text) {
	for _, p := range m.Fixed {
		words := lab.InGenerations(fmt.Sprintf("%s order-%d cycle, multiplier ", notation.Stability(p.Stable, p.Neutral), p.Order))
		j.MarkStability(panel.Box, panel.At(p.Before, p.Before), p.Stable, color, slices.Concat(scene.Plain(words), notation.Number(p.Multiplier, 4), whose))
	}
}

func (j job) listMapPoints(m *study.Result) {
	const digits = 6
	t := plot.Table{Title: "Fixed points", Folded: true, Head: notation.Words("Value", "Period", "Multiplier", "Nature"), Note: searchNote(m)}
	for _, p := range m.Fixed {
		t.Add(notation.Number(p.Before, digits), scene.Plain(strconv.Itoa(p.Order)), notation.Number(p.Multiplier, digits), scene.Plain(notation.Stability(p.Stable, p.Neutral)))
	}
	if t.Rows != nil {
		j.Tables = append(j.Tables, t)
	}
}

package returnmap

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/returnmap"
	"saltus/internal/scene"
)

// draw draws the return map with its cobweb and, beside or under it, the successor function.
func (j job) draw() error {
	m, err := plot.Needed[*study.Result](j.Job)
	if err != nil {
		return err
	}
	j.Data, j.Outcome = func() plot.Data { return j.mapData(m) }, j.mapOutcome(m)
	if j.generations(m) {
		j.drawMap(m)
		return nil
	}
	symbol, later := j.Model.Symbol(m.Variable), "at the next return"
	if m.Order > 1 {
		later = fmt.Sprintf("%d returns later", m.Order)
	}
	now, landed := slices.Concat(symbol, notation.Subscript("n")), slices.Concat(symbol, notation.Plus())
	next := slices.Concat(symbol, notation.Subscript("n+"+strconv.Itoa(m.Order)))
	axis := func(name string, title ...scene.Text) sheet.Axis {
		return sheet.Axis{Name: name, Role: sheet.Reading, Log: j.Log, Title: slices.Concat(title...)}
	}
	comma := scene.Plain(", ")
	var forms []plot.ClosedForm
	if m.Order == 1 && m.Variable == j.Model.Variables[len(j.Model.Variables)-1] {
		forms = j.ClosedForms
	}
	graphs, successors := m.Graph, m.Successor
	for _, s := range j.Others {
		if other := mapOf(s, m.Variable); other != nil {
			graphs, successors = merged(graphs, other.Graph), merged(successors, other.Successor)
		}
	}
	x := j.Zoomed(spanning(axis("before", now, comma, j.Model.Moment(m.Section, m.MaximaOf, false)), graphs.X))
	y := axis("next", scene.Plain(later+", "), next).Zoom(x.Min, x.Max)
	if _, zoomed := j.Zoom[x.Name]; !zoomed {
		// The graph may leave the square, but a steep end must not flatten the rest.
		y = y.Fit([]float64{x.Min, x.Max}, slices.DeleteFunc(slices.Clone(graphs.Y), func(v float64) bool { return math.Abs(x.Share(v)-0.5) > 2 }))
	}
	after := j.Zoomed(spanning(axis("after", landed, comma, j.Model.Moment(m.Section, m.MaximaOf, true)), successors.X))
	change := axis("change", scene.Plain("successor function: change of "), landed)
	change.Log = false
	change = change.Fit(successors.Y, []float64{0})

	first := sheet.Box{Right: math.Round(j.Width/2) - 14, Bottom: j.Height}
	second := sheet.Box{Left: first.Right + 28, Right: j.Width, Bottom: j.Height}
	if j.Width < 1.2*j.Height {
		first = sheet.Box{Right: j.Width, Bottom: math.Round(0.6 * j.Height)}
		second = sheet.Box{Top: first.Bottom + 6, Right: j.Width, Bottom: j.Height}
	}
	stack := j.PanelsIn(first, x, withFarForms(forms, x, y)...)
	graph, successor := stack[len(stack)-1], j.PanelsIn(second, after, change)[0]
	j.Picture.Panels = slices.Concat([]sheet.Panel{graph, successor}, stack[:len(stack)-1])
	j.Shown, j.Title = []string{m.Variable}, "Return map of "+m.Variable+" "+later+", and the successor function"

	diagonal := j.Curve(graph.Box, sheet.Stroke{Color: j.Theme.Muted, Width: 0.9}, graph.At(x.Min, x.Min), graph.At(x.Max, x.Max))
	j.Curve(successor.Box, sheet.Stroke{Color: j.Theme.Muted, Width: 0.9}, successor.At(after.Min, 0), successor.At(after.Max, 0))
	j.drawCobweb(graph, m.Cobweb)
	nameForms := j.drawClosedForms(stack, forms)
	j.drawOtherMaps(graph, successor, m.Variable)
	stroke := sheet.Stroke{Color: j.Theme.Ink, Width: 1.6}
	if len(j.Others) > 0 {
		stroke.Color = j.Theme.Curve(0)
	}
	j.drawGraph(graph, m.Graph, stroke)
	j.drawGraph(successor, m.Successor, stroke)
	j.drawFixedPoints(graph, successor, m)
	nameForms()
	if !slices.ContainsFunc(graphs.Y, func(y float64) bool { return !math.IsNaN(y) }) {
		j.ExplainEmpty(graph, "no returns", slices.Concat(scene.Plain("From no value of "), symbol,
			scene.Plain(" in this range does the motion return, so the map has no graph here. It may come to rest first, or leave for good.")))
	}
	j.Label(graph.Box, diagonal, slices.Concat(next, scene.Plain(" = "), now), j.Theme.Muted)

	j.Read = func(at scene.Point) plot.Reading {
		if successor.Holds(at) {
			return readGraph(successor, m.Successor, at, landed, scene.Plain("change"))
		}
		return readGraph(graph, m.Graph, at, now, next)
	}
	j.Start = func(at scene.Point) map[string]float64 {
		if value, _ := successor.Values(at); successor.Holds(at) {
			return j.startOnSection(m, value, true)
		}
		value, _ := graph.Values(at)
		return j.startOnSection(m, value, false)
	}
	return nil
}

// spanning returns an axis that ends where the values do.
func spanning(axis sheet.Axis, values []float64) sheet.Axis {
	if axis = axis.Fit(values); len(values) > 0 {
		axis = axis.Zoom(slices.Min(values), slices.Max(values))
	}
	return axis
}

// merged returns the points of two curves, for fitting axes.
func merged(a, b study.Curve) study.Curve {
	return study.Curve{X: slices.Concat(a.X, b.X), Y: slices.Concat(a.Y, b.Y)}
}

func (j job) drawGraph(panel sheet.Panel, curve study.Curve, stroke sheet.Stroke) [][]scene.Point {
	line := make([]scene.Point, len(curve.X))
	for i, x := range curve.X {
		line[i] = panel.At(x, curve.Y[i])
	}
	return j.Curve(panel.Box, stroke, line...)
}

// drawCobweb has the colours of the trajectory that it follows: pale at first, and full at the end.
func (j job) drawCobweb(panel sheet.Panel, values []float64) {
	const mostSteps = 120
	if values = values[:min(len(values), mostSteps)]; len(values) == 0 {
		return
	}
	web := []scene.Point{panel.At(values[0], values[0])}
	for i := 1; i < len(values); i++ {
		web = append(web, panel.At(values[i-1], values[i]), panel.At(values[i], values[i]))
	}
	color := j.Theme.Curve(0)
	// Each side is a line of its own, since a mitre would blunt the corners of a tight web.
	for i := 1; i < len(web); i++ {
		stroke := sheet.Stroke{Color: j.Theme.Tint(color, 0.45), Width: 0.9}
		if 4*i > 3*len(web) {
			stroke.Color = color
		}
		for _, side := range j.Curve(panel.Box, stroke, web[i-1], web[i]) {
			if i <= 4 {
				j.Arrow(j.Theme.Tint(color, 0.7), side, 0.5, 7)
			}
		}
	}
	j.Marks(panel.Box, scene.Dots, color, 2.8, web[0])
	if panel.Holds(web[0]) {
		j.Note(panel.Box, web[0], scene.Plain("start"), color)
	}
}

func (j job) drawFixedPoints(graph, successor sheet.Panel, m *study.Result) {
	const digits = 6
	t := plot.Table{Title: "Fixed points", Folded: true, Head: notation.Words("Before", "After", "Order", "Multiplier", "Nature")}
	for _, p := range m.Fixed {
		j.markFixedPoint(graph, successor, p, j.Theme.Threshold, nil)
		t.Add(notation.Number(p.Before, digits), notation.Number(p.After, digits), scene.Plain(strconv.Itoa(p.Order)), notation.Number(p.Multiplier, digits), scene.Plain(notation.Stability(p.Stable, p.Neutral)))
	}
	if t.Note = searchNote(m); t.Rows != nil {
		j.Tables = append(j.Tables, t)
	}
}

func searchNote(m *study.Result) scene.Text {
	if m.Complete {
		return scene.Plain("The search has left no room for others.")
	}
	return scene.Plain("The search may have missed others.")
}

func (j job) markFixedPoint(graph, successor sheet.Panel, p study.FixedPoint, color scene.Color, whose scene.Text) {
	text := slices.Concat(scene.Plain(fmt.Sprintf("%s order-%d orbit, multiplier ", notation.Stability(p.Stable, p.Neutral), p.Order)), notation.Number(p.Multiplier, 4), whose)
	j.MarkStability(graph.Box, graph.At(p.Before, p.Before), p.Stable, color, text)
	j.MarkStability(successor.Box, successor.At(p.After, 0), p.Stable, color, text)
}

func readGraph(panel sheet.Panel, curve study.Curve, at scene.Point, from, to scene.Text) plot.Reading {
	if len(curve.X) == 0 {
		return plot.Reading{Text: scene.Text{}}
	}
	value, _ := panel.Values(at)
	i := paths.NearestIndex(curve.X, value)
	text := slices.Concat(from, scene.Plain(" = "), notation.Number(curve.X[i], 5))
	if math.IsNaN(curve.Y[i]) {
		return plot.Reading{Text: slices.Concat(text, scene.Plain(" · no return"))}
	}
	text = slices.Concat(text, scene.Plain(", "), to, scene.Plain(" = "), notation.Number(curve.Y[i], 5))
	if i < len(curve.Slope) {
		text = slices.Concat(text, scene.Plain(", slope "), notation.Number(curve.Slope[i], 3))
	}
	return plot.Reading{Text: text}
}

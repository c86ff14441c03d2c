package outcomes

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/ensemble"
	"saltus/internal/scene"
)

type job struct {
	*plot.Job
	result *ensemble.Result
}

// chart is a histogram with the words for its values.
type chart struct {
	*ensemble.Histogram
	title scene.Text
	color scene.Color
}

func draw(own *plot.Job) error {
	r, err := plot.Needed[*ensemble.Result](own)
	if err != nil {
		return err
	}
	j := job{own, r}
	charts, err := j.charts()
	if err != nil {
		return err
	}
	j.Title, j.Outcome = "Outcomes of "+lab.Grouped(float64(r.Paths))+" paths", j.outcome()
	j.Data, j.Tables = func() plot.Data { return binData(charts) }, j.tables()
	for i, room := range rooms(j.Sheet.Width, j.Sheet.Height, len(charts)) {
		j.Picture.Panels = append(j.Picture.Panels, j.drawChart(charts[i], room))
	}
	j.Read = func(at scene.Point) plot.Reading {
		for i, panel := range j.Picture.Panels {
			x, _ := panel.Values(at)
			c := charts[i]
			if end, _ := slices.BinarySearch(c.Edges, x); panel.Holds(at) && end > 0 && end < len(c.Edges) {
				return plot.Reading{Text: slices.Concat(c.title, scene.Plain(" from "), notation.Number(c.Edges[end-1], 4), scene.Plain(" to "),
					notation.Number(c.Edges[end], 4), scene.Plain(": "+notation.Counted(c.Counts[end-1], "path")))}
			}
		}
		return plot.Reading{}
	}
	return nil
}

func (j job) charts() (charts []chart, err error) {
	const usual = 3
	r := j.result
	if j.Shown = Finals.In(j.Options); len(j.Shown) == 0 {
		j.Shown = j.Model.Flowing[:min(len(j.Model.Flowing), usual)]
	}
	for _, name := range j.Shown {
		k := slices.Index(r.Names, name)
		if k < 0 {
			return nil, plot.Refuse("the model has no variable or quantity %q to plot", name)
		}
		title := slices.Concat(j.Model.Symbol(name), scene.Plain(" at "), j.Model.Equalities([]string{"t"}, r.Until))
		if r.Stops() {
			title = slices.Concat(j.Model.Symbol(name), scene.Plain(" at the end"))
		}
		charts = append(charts, chart{&r.Histograms[k], title, j.Theme.Curve(0)})
	}
	if r.First != nil {
		charts = append(charts, chart{r.First, scene.Plain("time of the first impulse"), j.Theme.Threshold})
	}
	return charts, nil
}

// rooms divides a sheet into the grid whose cells are nearest to a pleasant shape.
func rooms(width, height float64, count int) (boxes []sheet.Box) {
	const shape = 1.2
	columns, best := 1, 0.0
	for across := 1; across <= count; across++ {
		if size := min(width/float64(across)/shape, height/float64((count+across-1)/across)); size > best {
			columns, best = across, size
		}
	}
	width, height = width/float64(columns), height/float64((count+columns-1)/columns)
	for i := range count {
		left, top := float64(i%columns)*width, float64(i/columns)*height
		boxes = append(boxes, sheet.Box{Left: left, Top: top, Right: left + width, Bottom: top + height})
	}
	return boxes
}

func (j job) drawChart(c chart, room sheet.Box) sheet.Panel {
	x := sheet.Axis{Name: c.Name, Role: sheet.Reading, Log: c.Log, Title: c.title, Max: 1}
	y := sheet.Axis{Name: "share", Role: sheet.Reading, Title: scene.Plain("% of paths"), Max: 100}
	if len(c.Counts) == 0 {
		panel := j.PanelsIn(room, x, y)[0]
		j.ExplainEmpty(panel, "no values", slices.Concat(scene.Plain("No path has a value for "), c.title, scene.Plain(".")))
		return panel
	}
	percent := func(count int) float64 { return 100 * float64(count) / float64(j.result.Paths) }
	if x = x.Zoom(c.Edges[0], c.Edges[len(c.Edges)-1]); len(c.Counts) == 1 {
		x = x.Fit(c.Edges[:1])
		x.Min, x.Max = min(x.Min, 2*c.Edges[0]-c.Edges[1]), max(x.Max, 2*c.Edges[1]-c.Edges[0])
	}
	panel := j.PanelsIn(room, x, y.Fit([]float64{0, percent(slices.Max(c.Counts))}))[0]
	for i, count := range c.Counts {
		if count == 0 {
			continue
		}
		// Even a single path, or a single value, shows.
		left, right, top := panel.At(c.Edges[i], 0).X, panel.At(c.Edges[i+1], 0).X, min(panel.At(1, percent(count)).Y, panel.Bottom-1)
		gap := min(0.08*(right-left), 0.6)
		left, right = left+gap, max(right-gap, left+gap+2)
		j.Fill(j.Theme.Tint(c.color, 0.6), scene.Point{X: left, Y: top}, scene.Point{X: right, Y: top},
			scene.Point{X: right, Y: panel.Bottom}, scene.Point{X: left, Y: panel.Bottom})
	}
	j.drawLevels(panel)
	if beyond := c.Below + c.Above; beyond > 0 {
		j.Text(scene.Plain(lab.Grouped(float64(beyond))+" off the axis"), scene.Point{X: panel.Right, Y: panel.Top + 13}, scene.End, sheet.TickSize, j.Theme.Muted)
	}
	return panel
}

// drawLevels marks those that the request has set.
func (j job) drawLevels(panel sheet.Panel) {
	for _, c := range j.result.Chances {
		if foot := panel.At(c.Level, 0); c.Set && c.Name == panel.X.Name && c.Event != ensemble.QuasiExtinction && panel.Holds(foot) {
			line := []scene.Point{foot, foot.Shift(0, -panel.Height())}
			j.Rule(j.Theme.Threshold, line[0], line[1])
			j.Label(panel.Box, [][]scene.Point{line}, scene.Plain(c.Event), j.Theme.Threshold)
		}
	}
}

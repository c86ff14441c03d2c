package fit

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/fit"
	"saltus/internal/scene"
)

type job struct {
	trace.Pen
	result *fit.Result
}

// strand is what a pair of panels shows. Its series is empty for a variable that is not observed.
type strand struct {
	fit.Series
	values, low, high []float64
	color             scene.Color
}

func draw(own *plot.Job) error {
	r, err := plot.Needed[*fit.Result](own)
	if err != nil {
		return err
	}
	j := job{trace.Pen{Job: own}, r}
	strands, err := j.strands()
	if err != nil {
		return err
	}
	j.Title = "Fit to " + strings.Join(j.Shown, ", ")
	j.tell()
	// Side by side, each strand has its own residuals. Stacked, they share a panel.
	const leastWidth = 300
	columns := 1
	if len(strands) > 1 && j.Sheet.Width >= leastWidth*2 && (len(strands) > 2 || j.Sheet.Width > 1.6*j.Sheet.Height) {
		columns = min(len(strands), int(j.Sheet.Width/leastWidth))
	}
	groups := slices.Collect(slices.Chunk(strands, (len(strands)+columns-1)/columns))
	width := j.Sheet.Width / float64(len(groups))
	for i, group := range groups {
		j.drawColumn(group, sheet.Box{Left: float64(i) * width, Right: float64(i+1) * width, Bottom: j.Sheet.Height})
	}
	j.drawKeys()
	return nil
}

func (j job) strands() (strands []strand, err error) {
	const usual = 6
	r := j.result
	if j.Shown = Fitted.In(j.Options); len(j.Shown) == 0 {
		for _, s := range r.Series[:min(len(r.Series), usual)] {
			j.Shown = append(j.Shown, s.Name)
		}
	}
	for i, name := range j.Shown {
		k := slices.Index(r.Curves.Names, name)
		if k < 0 {
			return nil, plot.Refuse("the fit has no curve of %q, which is no variable and is not observed", name)
		}
		s := strand{Series: fit.Series{Name: name}, values: r.Curves.Values[k], low: r.Curves.Low[k], high: r.Curves.High[k], color: j.Theme.Curve(i)}
		if at := slices.IndexFunc(r.Series, func(s fit.Series) bool { return s.Name == name }); at >= 0 {
			s.Series = r.Series[at]
		}
		strands = append(strands, s)
	}
	return strands, nil
}

func (j job) drawColumn(strands []strand, room sheet.Box) {
	// The first and the last dots need room.
	const margin = 0.015
	times := j.result.Curves.T
	t := j.Model.Axis("t", false).Fit(times)
	if end := times[len(times)-1]; end > 0 {
		t = t.Zoom(-margin*end, (1+margin)*end)
	}
	var axes []sheet.Axis
	largest := 0.0
	for _, s := range strands {
		axes = append(axes, j.axisOf(s))
		for _, residual := range s.Residuals {
			largest = max(largest, math.Abs(residual))
		}
	}
	residuals := sheet.Axis{Name: "residual", Role: sheet.Reading, Minor: true, Title: j.residualTitle()}.Fit([]float64{-largest, largest})
	panels := j.PanelsIn(room, t, append(axes, residuals)...)
	under := panels[len(strands)]
	j.Rule(j.Theme.Muted, under.At(t.Min, 0), under.At(t.Max, 0))
	for i, s := range strands {
		j.drawCurve(panels[i], s)
		j.drawData(panels[i], under, s, i)
	}
	j.Picture.Panels = append(j.Picture.Panels, panels...)
}

// axisOf holds the data and the curve, and as much of the band as does not dwarf them.
func (j job) axisOf(s strand) sheet.Axis {
	const reach = 0.3
	axis := j.Model.Axis(s.Name, j.result.Scale == fit.Log && s.T != nil)
	axis.Role = sheet.Reading
	lists := [][]float64{s.Observed, s.values}
	if axis.Log {
		// A curve may plunge through many decades between the samples.
		lists[1] = s.Fitted
	}
	core := axis.Fit(lists...)
	var near []float64
	for _, v := range slices.Concat(s.values, s.low, s.high) {
		if share := core.Share(v); share > -reach && share < 1+reach && (v >= 0 || core.Min < 0) {
			near = append(near, v)
		}
	}
	return axis.Fit(append(lists, near)...)
}

func (j job) residualTitle() scene.Text {
	title := "residual"
	if j.result.Weigh != fit.Unweighted {
		title = "weighted residual"
	}
	if j.result.Scale == fit.Log {
		title += " of the logarithm"
	}
	return scene.Plain(title)
}

const bandOpacity = 0.2

func (j job) drawCurve(panel sheet.Panel, s strand) {
	c := j.result.Curves
	j.Band(panel, sheet.Translucent(s.color, bandOpacity), c.T, s.low, s.high)
	line := make([]scene.Point, len(c.T))
	for i, t := range c.T {
		line[i] = panel.At(t, s.values[i])
	}
	if c.Points {
		j.Curve(panel.Box, sheet.Stroke{Color: s.color, Width: 1}, line...)
		j.Marks(panel.Box, scene.Dots, s.color, 1.6, line...)
		return
	}
	j.DrawStretches(&course.Path{T: c.T, Jumps: c.Jumps}, panel.Placing(c.T, s.values), paths.Stretch{End: len(line)}, panel.Box, sheet.Stroke{Color: s.color, Width: 1.7})
}

func (j job) drawData(panel, under sheet.Panel, s strand, place int) {
	// Beyond so many, stems would hide each other.
	const sparse = 120
	radius := min(max(0.4*panel.Width()/float64(len(s.T)), 1.2), 2.9)
	var dots, residuals []scene.Point
	for i, t := range s.T {
		dot, residual := panel.At(t, s.Observed[i]), under.At(t, s.Residuals[i])
		if s.Deviations != nil {
			j.Curve(panel.Box, sheet.Stroke{Color: j.Theme.Muted, Width: 1}, panel.At(t, s.Observed[i]-s.Deviations[i]), dot, panel.At(t, s.Observed[i]+s.Deviations[i]))
		}
		if len(s.T) <= sparse {
			j.Line(sheet.Stroke{Color: sheet.Translucent(s.color, 0.45), Width: 1}, under.At(t, 0), residual)
		}
		text := slices.Concat(j.Model.Equalities([]string{"t", s.Name}, t, s.Observed[i]), scene.Plain(", fitted "), notation.Number(s.Fitted[i], 4))
		j.Landmarks = append(j.Landmarks, plot.Landmark{At: dot, Text: text}, plot.Landmark{At: residual, Text: text})
		dots, residuals = append(dots, dot), append(residuals, residual)
	}
	j.Marks(panel.Grow(1), scene.Dots, j.Theme.Ink, radius, dots...)
	// Rings tell every other series from its neighbour without colour.
	j.Marks(under.Grow(1), []scene.Kind{scene.Dots, scene.Rings}[place%2], s.color, 0.85*radius, residuals...)
}

func (j job) drawKeys() {
	if j.result.Freedom <= 0 {
		return
	}
	taken, color := 0.0, scene.Color{}
	for _, panel := range j.Picture.Panels {
		if panel.Top == j.Picture.Panels[0].Top {
			taken, color = panel.Left+panel.Y.Title.Width(sheet.TitleSize)+12, j.Theme.Curve(slices.Index(j.Shown, panel.Y.Name))
		}
	}
	j.KeysOnTop([]sheet.Key{
		{Color: color, Width: 1.7, Text: scene.Plain("fit")},
		{Color: j.Theme.Tint(color, bandOpacity), Width: 9, Text: scene.Plain("95% band")},
	}, taken)
}

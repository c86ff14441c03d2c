package plot

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// column is a study.Column with the values that are plotted for it.
type column struct {
	*study.Column
	values []float64
}

// drawDiagram draws the plotter's columns: cycles and equilibria as curves, the rest as a cloud.
func drawDiagram(j *job) error {
	defaults := j.model.Defaults
	param, name := cmp.Or(j.Request.Param, defaults.Param), cmp.Or(j.Plot, defaults.Plot)
	variable := slices.Index(j.model.Variables, name)
	if variable < 0 {
		return refuse("the model has no variable %q to plot", name)
	}
	columns, lists, swept := j.columns(variable), [][]float64{}, []float64{}
	for _, c := range columns {
		swept = append(swept, c.Value)
	}
	x := j.model.axis(param, false).Fit(swept)
	if len(swept) > 0 {
		from, to := orElse(j.Request.From, swept[0]), orElse(j.Request.To, swept[len(swept)-1])
		x = x.Zoom(min(from, to), max(from, to))
	}
	for _, c := range columns {
		if c.Value >= x.Min && c.Value <= x.Max {
			lists = append(lists, c.values)
		}
	}
	lists = append(lists, j.stableReach(x, variable))
	section := orElse(j.Request.Section, j.model.Section)
	y := j.model.axis(name, j.Log).Fit(lists...)
	y.Role, y.Title = sheet.Reading, slices.Concat(y.Title, scene.Plain(", "), j.model.moment(section, j.watchedIn(columns), j.After))
	j.Shown, j.Title = []string{name}, "Orbit diagram: "+y.Title.String()+", against "+x.Title.String()
	measures, err := j.measures(columns, x)
	if err != nil {
		return err
	}
	j.data, j.Outcome = func() data { return j.columnData(param, columns, measures) }, j.columnOutcome(x, columns)
	ys := []sheet.Axis{j.zoomed(y)}
	for _, m := range measures {
		ys = append(ys, j.zoomed(m.axis))
	}
	panels := j.Sheet.Panels(x, ys...)
	j.Picture.Panels = panels

	j.drawColumns(panels[0], columns, section)
	j.drawContinuation(panels[0], variable, section)
	j.explainNoPoints(panels[0], columns, lists)
	for i, m := range measures {
		j.drawMeasure(panels[i+1], columns, m)
	}
	j.read = func(at scene.Point) reading {
		index := slices.IndexFunc(panels, func(panel sheet.Panel) bool { return panel.Holds(at) })
		if len(columns) == 0 || index < 0 {
			return reading{text: scene.Text{}}
		}
		value, height := panels[index].Values(at)
		i := nearestIndex(swept, value)
		rest := slices.Concat(scene.Plain(", "), j.model.equalities([]string{name}, height))
		if index > 0 {
			rest = slices.Concat(scene.Plain(": "), number(measures[index-1].values[i], 4))
		}
		return j.model.offer(chooseNode(param, swept[i], swept)).then(rest, scene.Plain(" · "+columns[i].behaviour()))
	}
	return nil
}

// columns returns the plotter's columns from left to right, with one variable picked out. If the
// request lists values, those of other ranges are left out.
func (j *job) columns(variable int) (columns []column) {
	wanted := slices.Sorted(slices.Values(j.Request.Values))
	for i := range j.plotter.Columns {
		c := column{Column: &j.plotter.Columns[i]}
		if _, listed := slices.BinarySearch(wanted, c.Value); !listed && len(wanted) > 0 {
			continue
		}
		states, listed := j.side(c.Before, c.After), max(c.Order, c.Listed)
		if c.Rest != nil {
			states = [][]float64{c.Rest}
		} else if c.Order > 0 {
			states = states[max(len(states)-listed, 0):]
		}
		c.values = make([]float64, len(states))
		for k, state := range states {
			c.values[k] = state[variable]
		}
		if c.Order > 0 {
			if kept := j.side(c.Before, c.After); len(kept) >= 2*listed {
				// Just before a flip the returns still swing about the cycle, and two turns cancel that.
				for k, state := range kept[len(kept)-2*listed:][:listed] {
					c.values[k] += (state[variable] - c.values[k]) / 2
				}
			}
			slices.Sort(c.values)
		}
		columns = append(columns, c)
	}
	slices.SortFunc(columns, func(a, b column) int { return cmp.Compare(a.Value, b.Value) })
	// A zoom may ask again for a column that was under way.
	return slices.CompactFunc(columns, func(a, b column) bool { return a.Value == b.Value })
}

// side chooses the side of the jump that the diagram shows.
func (j *job) side(before, after [][]float64) [][]float64 {
	if j.After {
		return after
	}
	return before
}

// watchedIn names the variables whose maxima the columns list.
func (j *job) watchedIn(columns []column) string {
	var names []string
	for _, c := range columns {
		if name := cmp.Or(c.MaximaOf, j.model.Variables[0]); c.Rest == nil && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return cmp.Or(strings.Join(names, " or "), j.model.Variables[0])
}

// explainNoPoints says why the columns leave the panel empty, if they do.
func (j *job) explainNoPoints(panel sheet.Panel, columns []column, lists [][]float64) {
	filled := func(list []float64) bool { return len(list) > 0 }
	positive := func(list []float64) bool { return filled(list) && slices.Max(list) > 0 }
	switch {
	case len(columns) == 0:
	case !slices.ContainsFunc(lists, filled):
		first := columns[0]
		j.explainEmpty(panel, "no returns", slices.Concat(scene.Plain("No column has a return left to show. At "),
			j.model.equalities([]string{panel.X.Name}, first.Value), scene.Plain(": "), j.model.prose(strings.TrimSuffix(first.behaviour(), ".")+".")))
	case panel.Y.Log && !slices.ContainsFunc(lists, positive):
		j.explainEmpty(panel, "no positive values", scene.Plain("A logarithmic axis can show only positive values."))
	}
}

func (j *job) drawColumns(panel sheet.Panel, columns []column, section int) {
	cloud := j.NewCloud(panel.Box)
	// A column's points are spread over its width, or a dense diagram would be striped.
	width := min(panel.Width()/float64(max(len(columns), 1)), 3)
	ink := j.Theme.Curve(0)
	if _, overlaid := j.Studies["branch"]; overlaid {
		ink = j.Theme.Tint(ink, 0.5)
	}
	// A lone column on a flip itself settles too slowly to have an order, and must not break the fork.
	neighbour := func(i, step int) column {
		if beyond := i + 2*step; width < 3 && columns[i+step].Order == 0 && beyond >= 0 && beyond < len(columns) {
			return columns[beyond]
		}
		return columns[i+step]
	}
	var notes []label
	for first, end := 0, 0; first < len(columns); first = end {
		c := columns[first]
		for end < len(columns) && alike(c, columns[end]) {
			end++
		}
		color, note := ink, ""
		switch {
		case c.Rest != nil:
			color, note = j.Theme.Nullclines[0], "equilibrium"
		case c.Section != section && c.Section >= 0 && len(c.values) > 0:
			color, note = j.Theme.Nullclines[1], "only "+j.model.Impulses[c.Section].Text
		}
		if first > 0 && end > first+1 {
			j.drawFork(panel, neighbour(first, -1), c, columns[first+1], color)
		}
		if end < len(columns) && end > first+1 {
			j.drawFork(panel, neighbour(end-1, 1), columns[end-1], columns[end-2], color)
		}
		if c.Order == 0 && c.Rest == nil {
			scatter(cloud, panel, columns[first:end], width)
		} else if curves := j.joinCycles(panel, columns[first:end], color); note != "" {
			notes = append(notes, label{curves, j.model.formula(note), color})
		}
	}
	j.Cloud(cloud, ink)
	for i, note := range notes {
		if !slices.ContainsFunc(notes[:i], func(other label) bool { return slices.Equal(other.text, note.text) }) {
			j.Label(panel.Box, note.curves, note.text, note.color)
		}
	}
}

func alike(a, b column) bool {
	return a.Order == b.Order && a.Section == b.Section && len(a.values) == len(b.values) && (a.Rest == nil) == (b.Rest == nil)
}

func scatter(cloud *sheet.Cloud, panel sheet.Panel, columns []column, width float64) {
	for _, c := range columns {
		// The same ink in a column however many returns it kept, within what still shows a point.
		ink := min(max(0.5*panel.Height()*width/float64(len(c.values)), 0.05), 1.7)
		for k, v := range c.values {
			_, spread := math.Modf(float64(k) * math.Phi)
			if at := panel.At(c.Value, v); panel.Holds(at) {
				cloud.Add(at.Shift((spread-0.5)*width, 0), ink)
			}
		}
	}
}

// leap is the height in pixels beyond which neighbouring points are not plainly of one branch.
const leap = 16

func branchStroke(c column, color scene.Color) sheet.Stroke {
	return sheet.Stroke{Color: color, Width: max(1.4-0.04*float64(c.Order), 0.8)}
}

// joinCycles joins the points of neighbouring cycles of one order. It leaves a gap at a sudden
// leap, where the motion may have gone over to another attractor.
func (j *job) joinCycles(panel sheet.Panel, columns []column, color scene.Color) (curves [][]scene.Point) {
	stroke := branchStroke(columns[0], color)
	for k := range columns[0].values {
		points := make([]scene.Point, len(columns))
		for i, c := range columns {
			points[i] = panel.At(c.Value, c.values[k])
		}
		rise := func(i int) float64 {
			if i < 1 || i >= len(points) {
				return 0
			}
			return points[i].Y - points[i-1].Y
		}
		first := 0
		for i := 1; i <= len(points); i++ {
			steady := func(other int) bool { return rise(other)/rise(i) > 0.5 }
			if i < len(points) && (math.Abs(rise(i)) < leap || steady(i-1) || steady(i+1)) {
				continue
			}
			if i-first == 1 {
				j.Marks(panel.Box, scene.Dots, color, 0.6*stroke.Width, points[first])
			}
			curves, first = append(curves, j.Curve(panel.Box, stroke, points[first:i]...)...), i
		}
	}
	return curves
}

// drawFork joins a cycle to its neighbour of twice the order, if the column beyond shows the prongs
// opening as they do at a flip. Otherwise the neighbour may be another attractor.
func (j *job) drawFork(panel sheet.Panel, single, double, beyond column, color scene.Color) {
	if single.Order == 0 || len(double.values) != 2*len(single.values) || single.Section != double.Section {
		return
	}
	if opening(beyond) < 1.2*opening(double) {
		return
	}
	var prongs [][]scene.Point
	for k, v := range double.values {
		from, to := panel.At(single.Value, single.values[k/2]), panel.At(double.Value, v)
		if math.Abs(to.Y-from.Y) > 3*leap {
			return
		}
		prongs = append(prongs, []scene.Point{from, to})
	}
	for _, prong := range prongs {
		j.Curve(panel.Box, branchStroke(double, color), prong...)
	}
}

func opening(c column) (sum float64) {
	for k := 1; k < len(c.values); k += 2 {
		sum += c.values[k] - c.values[k-1]
	}
	return sum
}

func (c column) behaviour() string {
	return behaviour(study.Behaviour{Status: c.Status, Regime: c.Regime, Motion: c.Motion, Order: c.Order, Extinct: c.Extinct}, c.Message)
}

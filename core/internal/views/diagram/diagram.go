package diagram

import (
	"cmp"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/behaviour"
	"saltus/core/internal/plot/measure"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/sweep"
	"saltus/internal/scene"
)

// column is one of a sweep, with the values that are plotted for it.
type column struct {
	*sweep.Column
	values []float64
}

func (c column) returns() bool { return c.Rest == nil && len(c.values) > 0 }

// draw draws the kept columns: cycles and equilibria as curves, the rest as a cloud.
func (j job) draw() error {
	defaults, given := j.Model.Defaults, j.Request.Options
	param, name := cmp.Or(sweep.Side().Param.In(given), defaults.Param), cmp.Or(Plot.In(j.Options), defaults.Plot)
	variable := slices.Index(j.Model.Variables, name)
	if variable < 0 {
		return plot.Refuse("the model has no variable %q to plot", name)
	}
	columns, lists, swept := j.columns(variable), [][]float64{}, []float64{}
	for _, c := range columns {
		swept = append(swept, c.Value)
	}
	x := j.Model.Axis(param, false).Fit(swept)
	if len(swept) > 0 {
		from, to := sweep.Side().From.Or(given, swept[0]), sweep.Side().To.Or(given, swept[len(swept)-1])
		x = x.Zoom(min(from, to), max(from, to))
	}
	for _, c := range columns {
		if c.Value >= x.Min && c.Value <= x.Max {
			lists = append(lists, c.values)
		}
	}
	section := lab.Section.Or(given, j.Model.Section)
	found := j.branchesOf(columns, x, variable, section)
	lists = append(lists, found.held(lists))
	y := found.lifted(j.Model.Axis(name, j.Log).Fit(lists...))
	y.Role, y.Title = sheet.Reading, slices.Concat(y.Title, found.moment())
	j.Shown, j.Title = []string{name}, "Orbit diagram: "+y.Title.String()+", against "+x.Title.String()
	measures := j.measures(columns, x)
	j.Data, j.Outcome = func() plot.Data { return j.columnData(param, columns, measures, found.rows()) }, j.Model.Say(j.columnOutcome(x, columns))
	ys := []sheet.Axis{j.Zoomed(y)}
	for _, m := range measures {
		ys = append(ys, j.Zoomed(m.axis))
	}
	panels := found.panels(x, ys)
	j.Picture.Panels = panels

	j.drawColumns(panels[0], found.uncovered(panels[0]), section)
	found.draw(panels[0])
	j.explainNoPoints(panels[0], columns, lists)
	for i, m := range measures {
		j.drawMeasure(panels[i+1], columns, m)
	}
	j.Read = func(at scene.Point) plot.Reading {
		index := slices.IndexFunc(panels, func(panel sheet.Panel) bool { return panel.Holds(at) })
		if len(columns) == 0 || index < 0 {
			return plot.Reading{Text: scene.Text{}}
		}
		value, height := panels[index].Values(at)
		i := paths.NearestIndex(swept, value)
		rest := slices.Concat(scene.Plain(", "), j.Model.Equalities([]string{name}, height))
		if index > 0 {
			rest = slices.Concat(scene.Plain(": "), measure.Told(columns[i].Measures, measures[index-1].axis.Name))
		}
		return j.Offer(plot.ChooseNode(param, swept[i], swept)).Then(rest, scene.Plain(" · "+j.Model.Say(columns[i].behaviour())))
	}
	return nil
}

// columns returns the kept columns from left to right, with one variable picked out. If the
// request lists values, those of other ranges are left out.
func (j job) columns(variable int) (columns []column) {
	wanted := slices.Sorted(slices.Values(sweep.Side().Values.In(j.Request.Options)))
	all := plot.Kept[kept](j.Plotter).columns
	for i := range all {
		c := column{Column: &all[i]}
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
func (j job) side(before, after [][]float64) [][]float64 {
	if After.In(j.Options) {
		return after
	}
	return before
}

// moment completes the upright axis's title with when the variable is read, unless the key tells that.
func (b *branches) moment() scene.Text {
	switch {
	case b.withReturns:
	case len(b.strands) > 0:
		return nil
	case !slices.ContainsFunc(b.columns, column.returns):
		return scene.Plain(", in the long run")
	}
	return slices.Concat(scene.Plain(", "), b.Model.Moment(b.section, b.watchedIn(b.columns), After.In(b.Options)))
}

// watchedIn names the variables whose maxima the columns list.
func (j job) watchedIn(columns []column) string {
	var names []string
	for _, c := range columns {
		if name := cmp.Or(c.MaximaOf, j.Model.Variables[0]); c.Rest == nil && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return cmp.Or(strings.Join(names, " or "), j.Model.Variables[0])
}

// explainNoPoints says why the columns leave the panel empty, if they do.
func (j job) explainNoPoints(panel sheet.Panel, columns []column, lists [][]float64) {
	filled := func(list []float64) bool { return len(list) > 0 }
	positive := func(list []float64) bool { return filled(list) && slices.Max(list) > 0 }
	switch {
	case len(columns) == 0:
	case !slices.ContainsFunc(lists, filled):
		first := columns[0]
		j.ExplainEmpty(panel, "no returns", slices.Concat(scene.Plain("No column has a return left to show. At "),
			j.Model.Equalities([]string{panel.X.Name}, first.Value), scene.Plain(": "), j.Model.Prose(strings.TrimSuffix(first.behaviour(), ".")+".")))
	case panel.Y.Log && !slices.ContainsFunc(lists, positive):
		j.ExplainEmpty(panel, "no positive values", scene.Plain("A logarithmic axis can show only positive values."))
	}
}

func (c column) behaviour() string {
	return behaviour.Words(fate.Behaviour{Status: c.Status, Regime: c.Regime, Motion: c.Motion, Order: c.Order, Extinct: c.Extinct}, c.Message)
}

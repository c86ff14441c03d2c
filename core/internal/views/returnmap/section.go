package returnmap

import (
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/geometry"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/trace"
	"saltus/core/internal/root"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/returnmap"
	"saltus/core/internal/studies/run"
)

// startOnSection returns a start whose coordinate on the section is value: just after the impulse
// if after is set, and otherwise as it meets it. It is nil where there is no such start.
func (j job) startOnSection(m *study.Result, value float64, after bool) map[string]float64 {
	value = notation.Rounded(value, 6)
	along, runs := slices.Index(j.Model.Variables, m.Variable), j.Plotter.Latest()
	switch {
	case along < 0 || m.Section < 0 || len(runs) == 0:
		return nil
	case j.Model.Impulses[m.Section].Timed && after:
		return map[string]float64{m.Variable: value}
	case j.Model.Impulses[m.Section].Timed:
		return j.startMeetingClock(m, along, value)
	case len(j.Model.Flowing) != 2:
		return nil
	}
	across := j.Model.Flowing[0]
	if across == m.Variable {
		across = j.Model.Flowing[1]
	}
	home, err := j.Fitted(runs, across)
	if err != nil {
		return nil
	}
	home.Log = false
	const cells = 200
	grid := [2][]float64{trace.Nodes(spanning(sheet.Axis{}, append(slices.Clone(m.Graph.X), value)), -0.5, 1.5, cells), trace.Nodes(home, -1, 4, cells)}
	window := geometry.Window{Axes: [2]string{m.Variable, across}, Curves: grid, Sources: grid}
	g, err := j.Geometry(window)
	if err != nil {
		return nil
	}
	curves := g.Thresholds[m.Section]
	if after {
		curves = g.Images[m.Section]
	}
	level, found := crossing(curves, value)
	if !found {
		return nil
	}
	if !after {
		// A start on the threshold itself would not fire, so it is moved a hair against the flow.
		window = geometry.Window{Axes: window.Axes, Field: [2][]float64{{value}, {level}}}
		if g, err = j.Geometry(window); err != nil || len(g.Field) == 0 {
			return nil
		}
		level -= math.Copysign(1e-5*max(math.Abs(level), (home.Max-home.Min)/10), g.Field[0][1])
	}
	return map[string]float64{m.Variable: value, across: notation.Rounded(level, 7)}
}

// startMeetingClock finds by the secant method the start that has flowed to value when the
// section first fires.
func (j job) startMeetingClock(m *study.Result, along int, value float64) map[string]float64 {
	// The start is rounded to six digits anyway.
	const mostSteps, tolerance = 30, 1e-6
	first, met := -1, run.Event{}
	for i, event := range run.Each(j.Plotter.Latest()[0]) {
		if event.Impulse == m.Section {
			first, met = i, event
			break
		}
	}
	if first < 0 {
		return nil
	}
	r := j.Request.For(run.Name, lab.Set, course.Start).With(course.Until.Is(met.T))
	miss := func(start float64) float64 {
		trial, err := lab.Solve[*run.Result](j.Context, j.Plotter.Catalog, r.With(lab.Init.Is(map[string]float64{m.Variable: start})))
		if err != nil || len(trial.Events) <= first {
			return math.NaN()
		}
		gap := trial.Events[first].Before[along] - value
		if math.Abs(gap) <= tolerance*math.Abs(value) {
			return 0
		}
		return gap
	}
	start, found := root.Secant(j.Plotter.Latest()[0].Path.Values[along][0], met.Before[along]-value, value, mostSteps, miss)
	if !found {
		return nil
	}
	return map[string]float64{m.Variable: notation.Rounded(start, 6)}
}

// crossing returns the second coordinate of the first point of the curves whose first is value.
func crossing(curves [][][2]float64, value float64) (level float64, found bool) {
	for _, curve := range curves {
		for i := 1; i < len(curve); i++ {
			if p, q := curve[i-1], curve[i]; (p[0] < value) != (q[0] < value) {
				return p[1] + (q[1]-p[1])*(value-p[0])/(q[0]-p[0]), true
			}
		}
	}
	return 0, false
}

package plot

import (
	"math"
	"slices"
	"strconv"

	"saltus/core/internal/sheet"
	"saltus/core/study"
)

// startOnSection returns a start whose coordinate on the section is value: just after the impulse
// if after is set, and otherwise as it meets it. It is nil where there is no such start.
func (j *job) startOnSection(m *study.ReturnMap, value float64, after bool) map[string]float64 {
	value = rounded(value, 6)
	along, runs := slices.Index(j.model.Variables, m.Variable), j.plotter.latest
	switch {
	case along < 0 || m.Section < 0 || len(runs) == 0:
		return nil
	case j.model.Impulses[m.Section].Timed && after:
		return map[string]float64{m.Variable: value}
	case j.model.Impulses[m.Section].Timed:
		return j.startMeetingClock(m, along, value)
	case len(j.model.flowing) != 2:
		return nil
	}
	across := j.model.flowing[0]
	if across == m.Variable {
		across = j.model.flowing[1]
	}
	home, err := j.fitted(runs, across)
	if err != nil {
		return nil
	}
	home.Log = false
	const cells = 200
	grid := [2][]float64{nodes(spanning(sheet.Axis{}, append(slices.Clone(m.Graph.X), value)), -0.5, 1.5, cells), nodes(home, -1, 4, cells)}
	window := study.Window{Axes: [2]string{m.Variable, across}, Curves: grid, Sources: grid}
	request := study.Request{Study: "run", Model: j.Request.Model, Source: j.Request.Source, Set: j.Request.Set}
	g, err := study.Plane(request, window)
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
		window = study.Window{Axes: window.Axes, Field: [2][]float64{{value}, {level}}}
		if g, err = study.Plane(request, window); err != nil || len(g.Field) == 0 {
			return nil
		}
		level -= math.Copysign(1e-5*max(math.Abs(level), (home.Max-home.Min)/10), g.Field[0][1])
	}
	return map[string]float64{m.Variable: value, across: rounded(level, 7)}
}

// startMeetingClock finds by the secant method the start that has flowed to value when the
// section first fires.
func (j *job) startMeetingClock(m *study.ReturnMap, along int, value float64) map[string]float64 {
	const mostSteps = 30
	events := j.plotter.latest[0].Events
	first := slices.IndexFunc(events, func(e study.Event) bool { return e.Impulse == m.Section })
	if first < 0 {
		return nil
	}
	r := study.Request{Study: "run", Model: j.Request.Model, Source: j.Request.Source, Set: j.Request.Set, Start: j.Request.Start, Until: &events[first].T}
	old, oldMiss, start := j.plotter.latest[0].Path.Values[along][0], events[first].Before[along]-value, value
	for range mostSteps {
		r.Init = map[string]float64{m.Variable: start}
		run, err := solve[*study.Run](j.ctx, r)
		if err != nil || len(run.Events) <= first {
			return nil
		}
		miss := run.Events[first].Before[along] - value
		if math.Abs(miss) <= 1e-6*math.Abs(value) {
			return map[string]float64{m.Variable: rounded(start, 6)}
		}
		old, oldMiss, start = start, miss, start-miss*(start-old)/(miss-oldMiss)
	}
	return nil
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

// rounded keeps a link short.
func rounded(v float64, digits int) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return short
}

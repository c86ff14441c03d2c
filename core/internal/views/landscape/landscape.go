package landscape

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/optimize"
	"saltus/internal/scene"
)

type job struct {
	*plot.Job
	r *optimize.Result
	// readers has one for each panel.
	readers []func(scene.Point) plot.Reading
}

func draw(own *plot.Job) error {
	r, err := plot.Needed[*optimize.Result](own)
	if err != nil {
		return err
	}
	j := &job{Job: own, r: r}
	j.tell()
	room := sheet.Box{Right: j.Width, Bottom: j.Height}
	beside := room
	if r.TradeOff != nil {
		if j.Width > j.Height {
			room.Right = math.Round(0.58 * j.Width)
			beside.Left = room.Right
		} else {
			room.Bottom = math.Round(0.6 * j.Height)
			beside.Top = room.Bottom
		}
	}
	if r.Map != nil {
		j.drawMap(room)
	} else {
		j.drawSlices(room)
	}
	if r.TradeOff != nil {
		j.drawTrade(beside)
	}
	j.Read = func(at scene.Point) plot.Reading {
		for i, panel := range j.Picture.Panels {
			if panel.Holds(at) && j.readers[i] != nil {
				return j.readers[i](at)
			}
		}
		return plot.Reading{Text: scene.Text{}}
	}
	return nil
}

func (j *job) add(panel sheet.Panel, read func(scene.Point) plot.Reading) {
	j.Picture.Panels, j.readers = append(j.Picture.Panels, panel), append(j.readers, read)
}

// axis spans the range of one thing that varies. It is only read, so that a click sets what Read says.
func (j *job) axis(v optimize.Varied, labelled bool) sheet.Axis {
	axis := sheet.Axis{Name: v.Name, Role: sheet.Reading, Min: v.From, Max: v.To, Log: v.Log, Title: j.Model.Formula(v.Name)}
	if _, parameter := j.Model.Values[v.Name]; parameter && labelled {
		axis.Title = j.Model.Named(v.Name)
	}
	return axis
}

// node returns one of some values, without the rounding errors that would lengthen a link.
func node(values []float64, i int) float64 { return notation.Rounded(values[i], 12) }

// inPage reports whether there are sliders, whose place is worth a mark.
func (j *job) inPage() bool { return j.Theme != &sheet.Print }

// present returns the page's own value of one thing that varies.
func (j *job) present(name string) float64 {
	variable, start := strings.CutSuffix(name, "(0)")
	if !start {
		return j.Parameter(name)
	}
	given := lab.Init.In(j.Request.Options)
	if len(j.Starts) > 0 {
		given = j.Starts[0]
	}
	if value, ok := given[variable]; ok {
		return value
	}
	return j.Model.States[slices.Index(j.Model.Variables, variable)].Start
}

// settingOf parts values into parameters and starts.
func settingOf(values map[string]float64) (set map[string]float64, visit plot.Visit) {
	set = map[string]float64{}
	for name, value := range values {
		variable, start := strings.CutSuffix(name, "(0)")
		if !start {
			set[name] = value
			continue
		}
		if visit.Start == nil {
			visit.Start = map[string]float64{}
		}
		visit.Start[variable] = value
	}
	return set, visit
}

func (j *job) equality(formula string, value float64) scene.Text {
	return slices.Concat(j.Model.Measure(formula), scene.Plain(" = "), notation.Number(value, 5))
}

// reading offers a setting with all its digits, since a rounded one may lie beyond an edge.
func (j *job) reading(values map[string]float64, objective float64, feasible bool) plot.Reading {
	var texts []scene.Text
	for _, name := range j.r.Names() {
		texts = append(texts, j.equality(name, values[name]))
	}
	found := plot.Reading{Text: notation.Joined(texts)}
	found.Values, found.Visit = settingOf(values)
	if math.IsNaN(objective) {
		return found.Then(scene.Plain(": " + noValue))
	}
	if found = found.Then(scene.Plain(": "), j.equality(j.r.Measure, objective)); !feasible {
		return found.Then(scene.Plain(" · " + infeasible))
	}
	return found
}

// The words for what is marked.
const noValue, infeasible, now = "no value", "infeasible", "now"

func (j *job) gapColor() scene.Color { return j.Theme.Tint(j.Theme.Regions.Unsettled, 0.55) }

// markOptima draws the best or closest setting, and with others the further optima.
func (j *job) markOptima(panel sheet.Panel, place func(optimize.Policy) scene.Point, others bool) {
	box := panel.Grow(1)
	mark := func(p optimize.Policy, filled bool, word string) {
		at := place(p)
		if !box.Holds(at) {
			return
		}
		j.Marks(box, scene.Dots, j.Theme.Paper, 6.4, at)
		if filled {
			j.Marks(box, scene.Dots, j.Theme.Threshold, 4.8, at)
		} else {
			j.Marks(box, scene.Rings, j.Theme.Threshold, 4, at)
		}
		reading := j.reading(p.Values, float64(p.Objective), j.r.Status == optimize.OK)
		j.Offers = append(j.Offers, plot.Offer{At: at, Reading: reading.Then(scene.Plain(" · " + word))})
	}
	for i := 0; others && i < len(j.r.Others); i++ {
		mark(j.r.Others[i].Policy, false, "local optimum")
	}
	centre, word := j.r.Centre(), "best"
	if j.r.Status != optimize.OK {
		word = "closest"
	}
	if centre != nil {
		if mark(*centre, j.r.Status == optimize.OK, word); others && box.Holds(place(*centre)) {
			j.Note(panel.Box, place(*centre), scene.Plain(word), j.Theme.Threshold)
		}
	}
}

// extent fits an axis to the finite values, but for a few far on the bad side, which would flatten the rest.
func (j *job) extent(values []float64) sheet.Axis {
	axis := sheet.Axis{Name: "objective", Role: sheet.Reading, Title: j.Model.Measure(j.r.Measure), Max: 1}
	values = slices.DeleteFunc(slices.Clone(values), lab.NotFinite)
	if len(values) == 0 {
		return axis
	}
	slices.Sort(values)
	tail := len(values) / 12
	low, high := values[tail], values[len(values)-1-tail]
	ends := []float64{values[0], values[len(values)-1]}
	if reach := high - low; reach > 0 {
		ends = []float64{max(ends[0], low-reach), min(ends[1], high+reach)}
	}
	if centre := j.r.Centre(); centre != nil {
		ends = append(ends, float64(centre.Objective))
	}
	return axis.Fit(ends)
}

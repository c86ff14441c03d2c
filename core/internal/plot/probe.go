package plot

import (
	"math"
	"slices"

	"saltus/core/internal/plot/paths"
	"saltus/core/internal/studies/run"
	"saltus/internal/scene"
)

// Probe is a line of values, and the points to mark with it in each view.
type Probe struct {
	Text  scene.Text        `json:"text"`
	Marks map[string][]Mark `json:"marks"`
	// Values are those of the cell or column that Text names, which a click sets.
	Values map[string]float64 `json:"values,omitempty"`
	Visit
}

// Mark is a point of a trajectory.
type Mark struct {
	scene.Point
	Color string `json:"color"`
}

// Reading is what a view finds under the pointer: words or, if Text is nil, a sample of one of the runs.
type Reading struct {
	Text scene.Text
	// Values are what a click sets.
	Values map[string]float64
	Visit
	run, sample int
}

// Landmark is a marked point with words of its own.
type Landmark struct {
	At   scene.Point
	Text scene.Text
}

// Offer is a marked point with values of its own, which a click sets.
type Offer struct {
	At scene.Point
	Reading
}

func (p *Picture) readAt(at scene.Point) Reading {
	// What a click goes to must be within a finger's reach.
	const markReach, offerReach = 9, 13
	found, reach := Reading{Text: scene.Text{}}, float64(offerReach)
	if p.Read != nil {
		found = p.Read(at)
	}
	for _, mark := range p.Landmarks {
		if distance := mark.At.Sub(at).Length(); distance < min(reach, markReach) {
			found.Text, reach = mark.Text, distance
		}
	}
	for _, offer := range p.Offers {
		if distance := offer.At.Sub(at).Length(); distance < reach {
			found, reach = offer.Reading, distance
		}
	}
	return found
}

// StartAt returns the start that a point of a view stands for, or nil.
func (p *Plotter) StartAt(view string, at scene.Point) map[string]float64 {
	if picture := p.pictures[view]; picture != nil && picture.Start != nil {
		return picture.Start(at)
	}
	return nil
}

// Read says what lies at a point of a view as it was last drawn.
func (p *Plotter) Read(view string, at scene.Point) Probe {
	probe := Probe{Text: scene.Text{}, Marks: map[string][]Mark{}}
	picture := p.pictures[view]
	if picture == nil {
		return probe
	}
	found := picture.readAt(at)
	if runs := WithOthers(p.latest, p.others); found.Text != nil {
		probe.Text, probe.Values, probe.Visit = found.Text, found.Values, found.Visit
	} else if found.run < len(runs) && found.sample < len(runs[found.run].Path.T) {
		const most = 5
		path := runs[found.run].Path
		names := slices.Concat([]string{"t"}, slices.DeleteFunc(slices.Clone(picture.Shown), func(name string) bool { return name == "t" }))
		other := p.settingOf(found.run)
		if other != nil {
			names = slices.DeleteFunc(names, func(name string) bool { return !other.Has(name) })
		}
		names = names[:min(len(names), most)]
		var values []float64
		for _, name := range names {
			values = append(values, paths.Samples(path, name)[found.sample])
		}
		probe.Text = p.model.Equalities(names, values...)
		if other != nil {
			probe.Text = slices.Concat(probe.Text, scene.Plain(" · "), other.Text)
		}
		p.mark(&probe, found.run, found.sample, found.sample, 0)
	}
	return probe
}

// Moment marks every trajectory in every view at a share of the run's time.
func (p *Plotter) Moment(share float64) Probe {
	probe := Probe{Text: scene.Text{}, Marks: map[string][]Mark{}}
	if len(p.latest) == 0 || len(p.latest[0].Path.T) == 0 {
		return probe
	}
	t := (1-share)*p.latest[0].Path.T[0] + share*p.latest[0].T
	if p.model.Map {
		t = math.Ceil(t)
	}
	probe.Text = p.model.Equalities([]string{"t"}, t)
	for i, run := range WithOthers(p.latest, p.others) {
		times := run.Path.T
		if next, _ := slices.BinarySearch(times, t); next > 0 && next < len(times) {
			between := (t - times[next-1]) / (times[next] - times[next-1])
			if run.Path.Points {
				between = math.Floor(between)
			}
			p.mark(&probe, i, next-1, next, between)
		}
	}
	return probe
}

// mark adds the point that is a share of the way between two samples of a run.
func (p *Plotter) mark(probe *Probe, run, from, to int, share float64) {
	path, color, other := WithOthers(p.latest, p.others)[run].Path, p.theme.Curve(run), p.settingOf(run)
	if other != nil {
		color = other.Color
	}
	for view, picture := range p.pictures {
		if picture.Places == nil || other != nil && !picture.compared {
			continue
		}
		ends := picture.Places(path, to)
		for i, start := range picture.Places(path, from) {
			at := start.Towards(ends[i], share)
			if at.Finite() && (len(picture.Panels) == 0 || picture.Panels[i].Holds(at)) {
				probe.Marks[view] = append(probe.Marks[view], Mark{at, scene.Hex(color)})
			}
		}
	}
}

// settingOf returns the compared setting that a run belongs to, or nil for one of the page's own.
func (p *Plotter) settingOf(run int) *Setting {
	run -= len(p.latest)
	for i, s := range p.others {
		if run >= 0 && run < len(s.Runs) {
			return &p.others[i]
		}
		run -= len(s.Runs)
	}
	return nil
}

// Nearest finds the sample of the runs at the least distance, if that is within reach.
func Nearest(runs []*run.Result, reach float64, distance func(run, sample int) float64) (found Reading, ok bool) {
	for i, run := range runs {
		for sample := range run.Path.T {
			if d := distance(i, sample); d <= reach {
				found, reach, ok = Reading{run: i, sample: sample}, d, true
			}
		}
	}
	return found, ok
}

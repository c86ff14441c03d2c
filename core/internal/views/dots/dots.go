// Package dots adds observations to the views of trajectories.
package dots

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/data"
	"saltus/core/internal/views/phase"
	"saltus/core/internal/views/series"
	"saltus/internal/scene"
)

// Beyond crowded dots, they are no longer joined, ringed or read by the pointer.
const crowded = 300

// In returns a view of trajectories with the data in it. The view must use the job's Backdrop.
func In(v plot.View) plot.View {
	draw := v.Draw
	v.Overlays = append(v.Overlays, plot.Overlay{Study: data.Name, When: plot.WithData})
	v.Draw = func(j *plot.Job) error {
		result := plot.Held[*data.Result](j, data.Name)
		if result == nil {
			return draw(j)
		}
		if result.Refusal != "" {
			j.Notes = append(j.Notes, scene.Plain("The data are not shown. "+result.Refusal))
			return draw(j)
		}
		d := &dots{Job: j, under: j.Backdrop, result: result, path: &course.Path{T: result.Times}}
		for _, s := range result.Series {
			d.path.Names, d.path.Values = append(d.path.Names, s.Name), append(d.path.Values, s.Values)
		}
		j.Backdrop = d
		d.chooseNames()
		if err := draw(j); err != nil {
			return err
		}
		if j.View == series.Name {
			d.drawInPanels()
		}
		d.tell()
		return nil
	}
	return v
}

type dots struct {
	*plot.Job
	// under is the backdrop that was there before, or nil.
	under  plot.Backdrop
	result *data.Result
	path   *course.Path
	// drawn counts the dots in the picture.
	drawn int
}

// chooseNames makes the view show what was observed, unless its curves or axes are chosen.
func (d *dots) chooseNames() {
	const mostCurves, mostAxes = 4, 3
	flowing, observed := d.Model.Flowing, d.path.Names
	unobserved := func(name string) bool { return !slices.Contains(observed, name) }
	switch {
	case d.View == series.Name && len(series.Curves.In(d.Options)) == 0:
		usual := flowing[:min(len(flowing), mostCurves)]
		if slices.ContainsFunc(observed, func(name string) bool { return !slices.Contains(usual, name) }) {
			names := slices.Concat(observed, slices.DeleteFunc(slices.Clone(usual), func(name string) bool { return !unobserved(name) }))
			d.Options = d.Options.With(series.Curves.Is(names[:min(len(names), mostCurves)]))
		}
	case d.View == phase.Name && len(phase.Axes.In(d.Options)) == 0:
		if len(observed) > 1 && slices.ContainsFunc(flowing[:min(len(flowing), mostAxes)], unobserved) {
			d.Options = d.Options.With(phase.Axes.Is(observed[:min(len(observed), mostAxes)]))
		}
	}
}

// Reach implements plot.Backdrop.
func (d *dots) Reach(name string) (lists [][]float64) {
	if d.under != nil {
		lists = d.under.Reach(name)
	}
	if name == "t" || d.View == phase.Name && !d.hasAll(d.Shown) {
		return lists
	}
	low, high := d.bars(name)
	first, end := 0, len(d.path.T)
	if d.View == series.Name || slices.Contains(d.Shown, "t") {
		first, end = d.within()
	}
	for _, values := range [][]float64{paths.Samples(d.path, name), low, high} {
		if values != nil {
			lists = append(lists, slices.DeleteFunc(slices.Clone(values[first:end]), lab.NotFinite))
		}
	}
	return lists
}

// within returns the range of the observations that the runs' span holds.
func (d *dots) within() (first, end int) {
	first, _ = slices.BinarySearch(d.path.T, d.Begins())
	end, _ = slices.BinarySearch(d.path.T, math.Nextafter(d.Ends(), math.Inf(1)))
	return first, max(first, end)
}

func (d *dots) hasAll(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return paths.Samples(d.path, name) == nil })
}

// bars returns the values less and plus their standard deviations, where a series has those to show.
func (d *dots) bars(name string) (low, high []float64) {
	if k := slices.Index(d.path.Names, name); k >= 0 && d.View == series.Name {
		s := d.result.Series[k]
		for i, deviation := range s.Deviations {
			low, high = append(low, s.Values[i]-deviation), append(high, s.Values[i]+deviation)
		}
	}
	return low, high
}

// Behind implements plot.Backdrop.
func (d *dots) Behind(panel sheet.Panel) {
	if d.under != nil {
		d.under.Behind(panel)
	}
	low, high := d.bars(panel.Y.Name)
	for i := range low {
		if panel.Y.Log && low[i] <= 0 {
			low[i] = panel.Y.Min
		}
		d.Curve(panel.Box, sheet.Stroke{Color: d.Theme.Muted, Width: 1}, panel.At(d.path.T[i], low[i]), panel.At(d.path.T[i], high[i]))
	}
}

// Among implements plot.Backdrop.
func (d *dots) Among(box sheet.Box, project func(*course.Path) func(int) scene.Point) {
	if d.under != nil {
		d.under.Among(box, project)
	}
	if !d.hasAll(d.Shown) {
		return
	}
	at := project(d.path)
	// A plane has no time, so a faint line gives the order.
	if times := d.path.T; len(times) <= crowded && !slices.Contains(d.Shown, "t") && len(slices.Compact(slices.Clone(times))) == len(times) {
		for i := range len(times) - 1 {
			d.Curve(box, sheet.Stroke{Color: sheet.Translucent(d.Theme.Ink, 0.25), Width: 0.8}, at(i), at(i+1))
		}
	}
	d.draw(box, d.Shown, at)
}

func (d *dots) drawInPanels() {
	for _, panel := range d.Picture.Panels {
		if values := paths.Samples(d.path, panel.Y.Name); values != nil {
			d.draw(panel.Box, []string{panel.Y.Name}, func(i int) scene.Point { return panel.At(d.path.T[i], values[i]) })
		}
	}
}

func (d *dots) draw(box sheet.Box, names []string, at func(int) scene.Point) {
	// The first and the last stand on the panel's edges.
	box = box.Grow(0.5)
	names = append([]string{"t"}, slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "t" })...)
	var points []scene.Point
	var shown []int
	for i := range d.path.T {
		if box.Holds(at(i)) {
			points, shown = append(points, at(i)), append(shown, i)
		}
	}
	if d.drawn += len(points); len(points) > crowded {
		d.Marks(box, scene.Dots, sheet.Translucent(d.Theme.Ink, 0.35), 1.2, points...)
		return
	}
	radius := min(max(0.25*box.Width()/float64(len(points)), 1.7), 2.9)
	d.Marks(box, scene.Dots, d.Theme.Paper, radius+0.9, points...)
	d.Marks(box, scene.Dots, d.Theme.Ink, radius, points...)
	for k, i := range shown {
		var values []float64
		for _, name := range names {
			values = append(values, paths.Samples(d.path, name)[i])
		}
		d.Landmarks = append(d.Landmarks, plot.Landmark{At: points[k], Text: slices.Concat(scene.Plain("Observed: "), d.Model.Equalities(names, values...))})
	}
}

// tell says what the dots are, and why any are missing.
func (d *dots) tell() {
	if d.drawn > 0 {
		d.Outcome += " The data are drawn as " + notation.Counted(d.drawn, "dot") + "."
	}
	first, end := d.within()
	switch outside := len(d.path.T) - (end - first); {
	case d.View == phase.Name && !d.hasAll(d.Shown):
		d.Notes = append(d.Notes, d.Model.Prose("No dots, since the data have only "+strings.Join(d.path.Names, ", ")+"."))
	case d.View == series.Name && outside > 0:
		d.Notes = append(d.Notes, scene.Plain("The data have "+notation.Counted(outside, "row")+" outside this span. They end at t = "+notation.Spoken(d.path.T[len(d.path.T)-1])+"."))
	}
}

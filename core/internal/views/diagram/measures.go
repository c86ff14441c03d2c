package diagram

import (
	"math"
	"slices"

	"saltus/core/internal/plot/measure"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// strip is one number for each column of the orbit diagram, NaN where there is none.
type strip struct {
	axis   sheet.Axis
	values []float64
}

func (j job) measures(columns []column, x sheet.Axis) (list []strip) {
	for _, key := range Under.In(j.Options) {
		title, gaps := measure.Title(j.Model, key), measure.Gaps{}
		m := strip{axis: sheet.Axis{Name: key, Role: sheet.Reading, Title: title, Minor: true}}
		var seen []float64
		rough := 0
		for _, c := range columns {
			v, gap := measure.In(c.Measures, key)
			if gaps[gap]++; measure.Rough(c.Measures, key) {
				rough++
			}
			if m.values = append(m.values, v); c.Value >= x.Min && c.Value <= x.Max && !math.IsNaN(v) {
				seen = append(seen, v)
			}
		}
		if key == measure.Exponent {
			// The exponent plunges without bound at each superstable orbit.
			slices.Sort(seen)
			seen = append(seen[len(seen)/25:], 0)
		}
		j.Notes = slices.Concat(j.Notes, gaps.Notes(title, len(columns), "columns"), measure.RoughNotes(title, rough, len(columns), "columns (grey dots)"))
		m.axis = m.axis.Fit(seen)
		j.Title += "; under it, " + title.String()
		list = append(list, m)
	}
	return list
}

func (j job) drawMeasure(panel sheet.Panel, columns []column, m strip) {
	line := make([]scene.Point, len(columns))
	var rough []scene.Point
	for i, c := range columns {
		line[i] = panel.At(c.Value, m.values[i])
		if measure.Rough(c.Measures, m.axis.Name) {
			rough, line[i].Y = append(rough, line[i]), math.NaN()
		}
	}
	if m.axis.Name == measure.Exponent {
		j.shadeChaos(panel, columns, line)
	}
	j.Marks(panel.Box, scene.Dots, j.Theme.Muted, 1.2, rough...)
	stroke := sheet.Stroke{Color: j.Theme.Curve(0), Width: 1.2}
	// Where the motion changes its kind, the measure may leap.
	joins := func(i int) bool {
		a, b := columns[i-1], columns[i]
		alike := a.Section == b.Section && (a.Rest == nil) == (b.Rest == nil) && (a.Order == b.Order || m.axis.Name == measure.Exponent)
		return line[i-1].Finite() && line[i].Finite() && (alike || !leaps(line, i))
	}
	for first, end := 0, 1; first < len(line); first, end = end, end+1 {
		for end < len(line) && joins(end) {
			end++
		}
		if j.Curve(panel.Box, stroke, line[first:end]...); end == first+1 {
			j.Marks(panel.Box, scene.Dots, stroke.Color, 1.2, line[first])
		}
	}
}

// leaps reports whether the step to point i is far higher than those beside it.
func leaps(line []scene.Point, i int) bool {
	const ratio, unseen = 4, 2
	step := func(k int) float64 {
		if k < 1 || k >= len(line) || !line[k-1].Finite() || !line[k].Finite() {
			return 0
		}
		return math.Abs(line[k].Y - line[k-1].Y)
	}
	return step(i) > unseen+ratio*min(step(i-1), step(i+1))
}

// shadeChaos draws the zero line, and tints what lies between it and a positive exponent.
func (j job) shadeChaos(panel sheet.Panel, columns []column, line []scene.Point) {
	zero := panel.At(0, 0).Y
	if zero < panel.Top || zero > panel.Bottom {
		return
	}
	for i := 1; i < len(columns); i++ {
		p, q := line[i-1], line[i]
		if p.Y < zero && q.Y < zero && panel.Holds(p) && panel.Holds(q) {
			// Opaque strips that overlap show no seams.
			j.Fill(j.Theme.Tint(j.Theme.Threshold, 0.2), p.Shift(-0.5, 0), q.Shift(0.5, 0), scene.Point{X: q.X + 0.5, Y: zero}, scene.Point{X: p.X - 0.5, Y: zero})
		}
	}
	j.Rule(j.Theme.Muted, scene.Point{X: panel.Left, Y: zero}, scene.Point{X: panel.Right, Y: zero})
}

package diagram

import (
	"math"
	"slices"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/measure"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// strip is one number for each column of the orbit diagram, NaN where there is none.
type strip struct {
	axis   sheet.Axis
	values []float64
}

func (j job) measures(columns []column, x sheet.Axis) (list []strip, err error) {
	for _, key := range Under.In(j.Options) {
		title, read := measure.Of(j.Model, key)
		if read == nil {
			return nil, plot.Refuse("%q cannot go under the orbit diagram; choose %s", key, measure.Choices(j.Model))
		}
		m := strip{axis: sheet.Axis{Name: key, Role: sheet.Reading, Title: title, Minor: true}}
		var seen []float64
		for _, c := range columns {
			v := read(c.Lyapunov, c.Statistics)
			if m.values = append(m.values, v); c.Value >= x.Min && c.Value <= x.Max && !math.IsNaN(v) {
				seen = append(seen, v)
			}
		}
		if key == measure.Exponent {
			// The exponent plunges without bound at each superstable orbit.
			slices.Sort(seen)
			seen = append(seen[len(seen)/25:], 0)
		}
		m.axis = m.axis.Fit(seen)
		j.Title += "; under it, " + title.String()
		list = append(list, m)
	}
	return list, nil
}

func (j job) drawMeasure(panel sheet.Panel, columns []column, m strip) {
	line, measured := make([]scene.Point, len(columns)), false
	for i, c := range columns {
		line[i], measured = panel.At(c.Value, m.values[i]), measured || !math.IsNaN(m.values[i])
	}
	if !measured && slices.ContainsFunc(columns, func(c column) bool { return c.Statistics != nil }) && m.axis.Name != measure.Exponent {
		j.Notes = append(j.Notes, measure.NoSuch(m.axis.Title))
	}
	if m.axis.Name == measure.Exponent {
		j.shadeChaos(panel, columns, line)
	}
	stroke := sheet.Stroke{Color: j.Theme.Curve(0), Width: 1.2}
	// Where another impulse takes over, or the motion comes to rest, the measure leaps.
	joins := func(i int) bool {
		a, b := columns[i-1], columns[i]
		return line[i-1].Finite() && line[i].Finite() && a.Section == b.Section && (a.Rest == nil) == (b.Rest == nil)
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

package plot

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// measure is one number for each column of the orbit diagram, NaN where there is none.
type measure struct {
	axis   sheet.Axis
	values []float64
}

// Measures returns what a sweep must measure for the panels under its diagram.
func Measures(under []string) (list []string) {
	for _, key := range under {
		if key != "lyapunov" {
			key = "statistics"
		}
		if !slices.Contains(list, key) {
			list = append(list, key)
		}
	}
	return list
}

func (j *job) measures(columns []column, x sheet.Axis) (list []measure, err error) {
	for _, key := range j.Under {
		title, read := j.model.measure(key)
		if read == nil {
			return nil, refuse("%q cannot go under the orbit diagram; choose %s", key, j.model.measureChoices())
		}
		m := measure{axis: sheet.Axis{Name: key, Role: sheet.Reading, Title: title, Minor: true}}
		var seen []float64
		for _, c := range columns {
			v := read(c.Column)
			if m.values = append(m.values, v); c.Value >= x.Min && c.Value <= x.Max && !math.IsNaN(v) {
				seen = append(seen, v)
			}
		}
		if key == "lyapunov" {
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

// measure returns the title of an entry of Spec.Under, and how it is read from a column. Both
// are nil if there is no such entry.
func (m *described) measure(key string) (scene.Text, func(*study.Column) float64) {
	statistic := func(read func(*study.Statistics) float64) func(*study.Column) float64 {
		return func(c *study.Column) float64 {
			if c.Statistics == nil {
				return math.NaN()
			}
			return read(c.Statistics)
		}
	}
	kind, name, _ := strings.Cut(key, ".")
	index := slices.Index(m.Variables, name)
	if i := slices.IndexFunc(m.Quantities, func(q study.Symbol) bool { return q.Name == name }); i >= 0 {
		index = len(m.Variables) + i
	}
	of := slices.Concat(scene.Plain(kind+" of "), m.named(name))
	switch {
	case key == "lyapunov":
		return scene.Plain("largest Lyapunov exponent, per unit time"), func(c *study.Column) float64 {
			if c.Lyapunov == nil {
				return math.NaN()
			}
			return float64(c.Lyapunov.PerTime)
		}
	case key == "rate":
		return scene.Plain("impulses per unit time"), statistic(func(s *study.Statistics) float64 { return float64(s.ImpulseRate) })
	case index >= 0 && kind == "mean":
		return of, statistic(func(s *study.Statistics) float64 { return s.Mean[index] })
	case index >= 0 && kind == "peak":
		return of, statistic(func(s *study.Statistics) float64 { return s.Peak[index] })
	case index >= 0 && kind == "gain":
		return slices.Concat(of, scene.Plain(", per unit time")), statistic(func(s *study.Statistics) float64 { return s.Gain[index] })
	}
	return nil, nil
}

func (m *described) measureChoices() string {
	return "lyapunov, rate, or the mean, peak or gain of a variable or quantity, as in mean." + m.Variables[0]
}

func noSuchMeasure(title scene.Text) scene.Text {
	return slices.Concat(scene.Plain("There is no "), title,
		scene.Plain(": only a tally, such as a running cost, has a gain, and it has no mean or peak."))
}

func (j *job) drawMeasure(panel sheet.Panel, columns []column, m measure) {
	line, measured := make([]scene.Point, len(columns)), false
	for i, c := range columns {
		line[i], measured = panel.At(c.Value, m.values[i]), measured || !math.IsNaN(m.values[i])
	}
	if !measured && slices.ContainsFunc(columns, func(c column) bool { return c.Statistics != nil }) && m.axis.Name != "lyapunov" {
		j.Notes = append(j.Notes, noSuchMeasure(m.axis.Title))
	}
	if m.axis.Name == "lyapunov" {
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
func (j *job) shadeChaos(panel sheet.Panel, columns []column, line []scene.Point) {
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

package chart

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/bifurcation"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/chart"
	"saltus/core/internal/studies/curves"
	"saltus/internal/scene"
)

// Curves is the option that adds them to a figure.
var Curves = option.Of[int]{
	Name: "curveOrder", Flag: "curves", Placeholder: "K", Usual: "none", Help: "Add the curves of bifurcations up to this order to a chart.",
}

func curvesOverlay() plot.Overlay {
	return plot.Overlay{
		Study: curves.Name, Show: "curves", Count: Curves, Limit: curves.MaxOrder,
		Without: []option.Any{study.Sides()[0].Points, study.Sides()[1].Points},
	}
}

// underCurves is the share of their colour that regions keep when they are only the ground for curves.
const underCurves = 0.6

func (j job) overlaid() bool {
	_, named := j.Studies[curves.Name]
	return named
}

// overlay is the curves that have been found so far, on a panel.
type overlay struct {
	job
	*curves.Result
	panel sheet.Panel
	lines []line
}

// line is what is drawn of the stretches that share a label.
type line struct {
	kind, criticality string
	order             int
	visible           bool
	pieces            [][]scene.Point
}

// overlayOn returns one with an empty result, unless curves are held.
func (j job) overlayOn(panel sheet.Panel) *overlay {
	return &overlay{job: j, Result: cmp.Or(plot.Held[*curves.Result](j.Job, curves.Name), &curves.Result{}), panel: panel}
}

// style tells the types apart by dashes and badges, and by colour besides.
func (o *overlay) style(l line) (stroke sheet.Stroke, badge sheet.Badge) {
	const square, diamond, triangle = 1, 2, 3
	stroke = sheet.Stroke{Color: o.Theme.Ink, Width: max(1.9-0.3*math.Log2(float64(max(l.order, 1))), 1)}
	switch l.kind {
	case "fold":
		if l.order > 0 {
			badge = diamond
		}
	case "hopf":
		stroke.Color, stroke.Dash = o.Theme.Threshold, 11
		if l.criticality == "subcritical" {
			stroke.Dash = 4
		}
	case "flip":
		stroke.Color, stroke.Dash = o.Theme.Curve(5), 6
	case "transcritical":
		stroke.Color, stroke.Dash = o.Theme.Nullclines[0], 2.5
	case "pitchfork":
		stroke.Color, stroke.Dash, badge = o.Theme.Nullclines[0], 2.5, triangle
	case "torus":
		stroke.Color, stroke.Dash, badge = o.Theme.Threshold, 9, diamond
	case "homoclinic":
		stroke.Color, badge = o.Theme.Nullclines[1], triangle
	default:
		stroke.Color, badge = o.Theme.Curve(0), square
	}
	return stroke, badge
}

func (l line) label() scene.Text {
	name := bifurcation.Name(l.kind)
	switch {
	case l.criticality == "subcritical":
		name = "subcritical " + name
	case l.order > 0:
		return slices.Concat(scene.Plain(name), notation.Subscript(strconv.Itoa(l.order)))
	}
	return scene.Plain(name)
}

// gather clips the stretches, and sorts them into lines: the most telling first.
func (o *overlay) gather() {
	for _, c := range o.Curves {
		for _, s := range c.Stretches {
			var points []scene.Point
			for _, at := range c.Line[s.First : s.Last+1] {
				points = append(points, o.panel.At(at[0], at[1]))
			}
			i := slices.IndexFunc(o.lines, func(l line) bool {
				return l.kind == c.Type && l.order == c.Order && l.visible == s.Visible && l.criticality == s.Criticality
			})
			if i < 0 {
				i, o.lines = len(o.lines), append(o.lines, line{kind: c.Type, criticality: s.Criticality, order: c.Order, visible: s.Visible})
			}
			o.lines[i].pieces = append(o.lines[i].pieces, o.panel.Clip(points)...)
		}
	}
	rank := func(l line) int {
		if l.visible {
			return l.order
		}
		return 1000 + l.order
	}
	slices.SortStableFunc(o.lines, func(a, b line) int { return rank(a) - rank(b) })
}

// draw draws the curves, and then the points and the labels.
func (o *overlay) draw() {
	const faint, casing, mostLabels = 0.5, 2.2, 10
	o.gather()
	for _, l := range slices.Backward(o.lines) {
		stroke, badge := o.style(l)
		if !l.visible {
			stroke.Color, stroke.Width = sheet.Translucent(stroke.Color, faint), 1
		}
		for _, piece := range l.pieces {
			if l.visible && cmp.Or(Color.In(o.Options), byOrder) != byOrder {
				// A pale edge keeps it clear of any colour on a measure's ramp.
				o.Line(sheet.Stroke{Color: sheet.Translucent(o.Theme.Paper, 0.75), Width: stroke.Width + casing}, piece...)
			}
			o.Curve(o.panel.Box, stroke, piece...)
		}
		if l.visible && l.order <= 1 {
			o.Badges(badge, stroke.Color, l.pieces)
		}
	}
	o.markPoints()
	var set []string
	for _, l := range o.lines {
		stroke, _ := o.style(l)
		if text := l.label(); len(set) < mostLabels && !slices.Contains(set, text.String()) && o.Tag(o.panel.Box, l.pieces, text, stroke.Color) {
			set = append(set, text.String())
		}
	}
}

func (o *overlay) markPoints() {
	const mostLabels = 8
	for _, p := range o.Points {
		at := o.panel.At(p.Value, p.Value2)
		o.Marks(o.panel.Box, scene.Dots, o.Theme.Paper, 5.6, at)
		o.Marks(o.panel.Box, scene.Dots, o.Theme.Ink, 4, at)
		if offer := o.Offer(o.choices(p.Value, p.Value2, bifurcation.Digits)...); o.panel.Holds(at) {
			offer.Text = slices.Concat(scene.Plain(bifurcation.Name(p.Type)+" at "), offer.Text)
			o.Offers = append(o.Offers, plot.Offer{At: at, Reading: offer})
		}
	}
	for _, p := range o.Points[:min(len(o.Points), mostLabels)] {
		if at := o.panel.At(p.Value, p.Value2); o.panel.Holds(at) {
			o.Note(o.panel.Box, at, line{kind: p.Type, order: p.Order}.label(), o.Theme.Ink)
		}
	}
	first := true
	for _, c := range o.Curves {
		for side, end := range c.Ends {
			if at := c.Line[side*(len(c.Line)-1)]; end == "lost" {
				bifurcation.MarkLost(o.Job, o.panel.Box, o.panel.At(at[0], at[1]), bifurcation.WhyLost(o.Warnings, at[0]), first)
				first = false
			}
		}
	}
}

func (o *overlay) choices(value, value2 float64, digits int) []plot.Choice {
	return []plot.Choice{
		{Name: o.Param, Value: bifurcation.Rounded(value, o.panel.X), Digits: digits},
		{Name: o.Param2, Value: bifurcation.Rounded(value2, o.panel.Y), Digits: digits},
	}
}

// read returns the place on a curve that lies under the pointer, if there is one.
func (o *overlay) read(at scene.Point) (found plot.Reading, ok bool) {
	// The line between two nodes is good to about so many digits.
	const digits = 5
	reach, nearest, label := 4.0, at, scene.Text{}
	for _, l := range o.lines {
		for _, piece := range l.pieces {
			for i := 1; i < len(piece); i++ {
				if foot := footOn(piece[i-1], piece[i], at); foot.Sub(at).Length() < reach {
					reach, nearest, label, ok = foot.Sub(at).Length(), foot, l.label(), true
				}
			}
		}
	}
	if !ok {
		return found, false
	}
	value, value2 := o.panel.Values(nearest)
	return o.Offer(o.choices(value, value2, digits)...).Then(scene.Plain(" · "), label), true
}

// footOn returns the point of a segment that is nearest to p.
func footOn(from, to, p scene.Point) scene.Point {
	step, off := to.Sub(from), p.Sub(from)
	return from.Towards(to, min(max((off.X*step.X+off.Y*step.Y)/(step.X*step.X+step.Y*step.Y), 0), 1))
}

package phase

import (
	"slices"
	"strings"

	"saltus/core/internal/lab/geometry"
	"saltus/core/internal/plane"
	"saltus/core/internal/plot"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// drawSliding draws the sliding segments of the switches solid and bold, and the escaping ones hollow.
// It returns what marks and names them and the tangent points, once the trajectories are drawn.
func (j job) drawSliding(panel sheet.Panel, g *geometry.Geometry) (finish func()) {
	color := j.Theme.Threshold
	names, pieces := [...]string{"sliding", "escaping", "sticking"}, [3][][]scene.Point{}
	var moving [][]scene.Point
	for _, segment := range g.Segments {
		line, kind := [][][2]float64{segment.Line}, 0
		// It is broad and light, so that a trajectory shows on it.
		shown := j.DrawCurves(panel, line, sheet.Stroke{Color: j.Theme.Tint(color, 0.55), Width: 8})
		switch {
		case segment.Escaping:
			kind = 1
			j.DrawCurves(panel, line, sheet.Stroke{Color: j.Theme.Paper, Width: 4})
		case segment.Still:
			kind = 2
		}
		if pieces[kind] = append(pieces[kind], shown...); !segment.Still {
			moving = append(moving, shown...)
		}
	}
	return func() {
		for _, piece := range moving {
			j.Arrow(color, piece, 0.5, 17)
		}
		j.tellSegments(g.Segments)
		j.drawTangents(panel, g.Tangents)
		for kind, name := range names {
			j.Label(panel.Box, pieces[kind], scene.Plain(name), color)
		}
		read := j.Read
		j.Read = func(at scene.Point) plot.Reading {
			found := read(at)
			for kind, name := range names {
				if found.Text != nil && distanceFrom(at, pieces[kind]) < pointerReach {
					found.Text = slices.Concat(found.Text, scene.Plain(" · "+name+" segment"))
				}
			}
			return found
		}
	}
}

func (j job) tellSegments(segments []plane.Segment) {
	for _, segment := range segments {
		from, to, verb := segment.Line[0], segment.Line[len(segment.Line)-1], "slides along"
		switch {
		case segment.Escaping:
			verb = "leaves both sides of"
		case segment.Still:
			verb = "sticks on"
		}
		j.Outcome += " The flow " + verb + " a switch from " + stateText(from[:]).String() + " to " + stateText(to[:]).String() + "."
	}
}

// drawTangents marks each with a diamond, which is open if it is invisible.
func (j job) drawTangents(panel sheet.Panel, tangents []plane.Tangent) {
	var named []string
	diamond := func(color scene.Color, at scene.Point, radius float64) {
		j.Fill(color, at.Shift(radius, 0), at.Shift(0, radius), at.Shift(-radius, 0), at.Shift(0, -radius))
	}
	for i, tangent := range tangents {
		at, name := panel.At(tangent.At[0], tangent.At[1]), string(tangent.Contact)
		// The flows of both sides may touch at one point.
		twin := func(other plane.Tangent) bool { return panel.At(other.At[0], other.At[1]).Sub(at).Length() < 0.01 }
		if !panel.Holds(at) || slices.ContainsFunc(tangents[:i], twin) {
			continue
		}
		if slices.ContainsFunc(tangents[i+1:], twin) {
			name = "double tangent point"
		}
		diamond(j.Theme.Paper, at, 8.5)
		diamond(j.Theme.Threshold, at, 7)
		if tangent.Contact == plane.Invisible {
			diamond(j.Theme.Paper, at, 4.6)
		}
		reading := slices.Concat(scene.Plain(name+": "), j.Model.Equalities(j.Shown, tangent.At[:]...))
		j.Landmarks = append(j.Landmarks, plot.Landmark{At: at, Text: reading})
		j.Outcome += " " + strings.ToUpper(name[:1]) + reading.String()[1:] + "."
		if !slices.Contains(named, name) {
			named = append(named, name)
			j.Note(panel.Box, at, scene.Plain(name), j.Theme.Threshold)
		}
	}
}

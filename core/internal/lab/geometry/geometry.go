// Package geometry finds the curves of a model in a plane: nullclines, thresholds and their images.
package geometry

import (
	"fmt"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/plane"
)

// Window is a part of the plane of two variables. Each of its grids lists increasing values for
// the two axes.
type Window struct {
	// Axes name two variables, one of which may be "t".
	Axes [2]string
	// Curves is where nullclines and thresholds are sought, and Field where rates are wanted.
	Curves, Field [2][]float64
	// Sources is where thresholds are sought for their images, which may come from out of sight.
	Sources [2][]float64
}

// Geometry is what lies in a Window, whatever the start. It leaves out all that depends on a
// variable which is not on an axis. A curve is a list of points.
type Geometry struct {
	// Field holds the two rates at each node, row by row.
	Field [][2]float64
	// Nullclines holds the curves of each axis.
	Nullclines [2][][][2]float64
	// Thresholds and Images hold the curves of each impulse, and Equations say where each fires,
	// such as "x = h".
	Thresholds, Images [][][][2]float64
	Equations          []string
	// Switches holds the curves across which a rate jumps.
	Switches [][][2]float64
	// Segments are their sliding and escaping parts, which end at Tangents.
	Segments []plane.Segment
	Tangents []plane.Tangent
}

// In finds the geometry of the request's model, at its parameters, in a window.
func In(c *lab.Catalog, r lab.Request, w Window) (*Geometry, error) {
	s, err := c.Prepare(lab.Study{FromODE: lab.InOwnTime, Takes: model.AllKinds}, r.For(r.Study, lab.ModelOptions()...))
	if err != nil {
		return nil, err
	}
	p := plane.Plane{Model: s.Model, Params: s.Params}
	for i, name := range w.Axes {
		p.Axes[i] = slices.IndexFunc(s.Model.Variables, func(v model.Variable) bool { return v.Name == name })
		if name == "t" {
			p.Axes[i] = plane.Time
		} else if p.Axes[i] < 0 {
			return nil, &lab.InputError{Message: fmt.Sprintf("the model has no variable %q", name)}
		}
	}
	g := &Geometry{Field: p.Field(w.Field), Switches: p.Switches(w.Curves)}
	g.Segments, g.Tangents = p.Sliding(w.Curves)
	for i := range g.Nullclines {
		g.Nullclines[i] = p.Nullcline(i, w.Curves)
	}
	for _, impulse := range s.Model.Impulses {
		equation := ""
		if t := impulse.Threshold; t != nil {
			equation = t.LeftText + " = " + t.RightText
		}
		g.Equations = append(g.Equations, equation)
		g.Thresholds = append(g.Thresholds, p.Threshold(impulse, w.Curves))
		g.Images = append(g.Images, p.Image(impulse, w.Sources))
	}
	return g, nil
}

package locus

import (
	"math"
	"slices"

	"saltus/core/internal/continuation"
	"saltus/core/internal/linear"
	"saltus/core/internal/steady"
)

// seed is a bifurcation through which a curve may run.
type seed struct {
	kind  steady.Type
	field *steady.Field
	// columns has the index in the place of each of the box's parameters.
	columns   [2]int
	place     []float64
	frequency float64
}

func (s seed) at() [2]float64 { return [2]float64{s.place[s.columns[0]], s.place[s.columns[1]]} }

// seedsOf lists the points of a diagram through one of the box's parameters.
func seedsOf(d *steady.Diagram, along int) (seeds []seed) {
	for _, p := range d.Points {
		n := p.Field.Size()
		seeds = append(seeds, seed{p.Type, p.Field, [2]int{n + along, n + 1 - along}, p.Place, p.Frequency})
	}
	return seeds
}

// A seed that its correction moves by more than seedSlip units was not on that curve.
const seedSlip = 1e-3

// start returns a trace that is ready to follow, and the solution at the seed, or nil.
func (s seed) start(box Box, scales scales, nonnegative uint64) (*trace, *node) {
	ranges := []continuation.Range{continuation.Within(box[0][0], box[0][1]), continuation.Within(box[1][0], box[1][1])}
	t := &trace{box: box, system: &system{kind: s.kind, field: s.field, columns: s.columns, ranges: ranges, scales: scales}}
	t.tracer = &continuation.Tracer[*node]{
		Curve: t.system, Ranges: ranges, Refuses: t.refuses, Smooth: t.straight,
		Closes: func(_, _, _ *node) bool { return false },
	}
	t.findStages(s.place, nonnegative)
	at := s.at()
	guess := &node{Place: continuation.Place{Values: at[:]}, place: slices.Clone(s.place)}
	guess.product = s.frequency * s.frequency
	// The seed's own diagram crosses the curve.
	guess.across[slices.Index(s.columns[:], s.field.Size())] = 1
	if t.findFace(guess); s.kind != steady.Boundary {
		t.findBlock(guess)
	}
	guess.right, guess.left = irregular(len(t.block)), irregular(len(t.block))
	// The first evaluation finds the null vectors, with which the second is well conditioned.
	for range 2 {
		if t.block == nil && s.kind != steady.Boundary || t.evaluate(guess) != nil {
			return t, nil
		}
	}
	start, err := t.tracer.Correct(guess, t.steepestAxis(guess))
	if err != nil || guess.Length(t.Offset(guess, start)) > seedSlip {
		return t, nil
	}
	return t, start
}

// steepestAxis uses that the tangent's entries are in proportion to the Jacobian's minors.
func (s *system) steepestAxis(p *node) []float64 {
	_, matrix := s.Linearize(p)
	axis, steepest, largest := matrix.RawRowView(s.size()-1), 0, math.Inf(-1)
	for k := range axis {
		axis[k] = 1
		if log, _ := linear.LogDet(matrix); log > largest {
			steepest, largest = k, log
		}
		axis[k] = 0
	}
	axis[steepest] = 1
	return axis
}

// regularBeside returns an ordinary solution near a point of codimension two, or nil. At the point
// itself a test has no sign, and half of a Hopf curve may be one of neutral saddles.
func (t *trace) regularBeside(point *node) *node {
	// Offshoots matter where a curve is too short to meet any of the lines.
	const nudge = 2e-3
	for _, from := range []*node{point, reversed(point)} {
		p, err := t.tracer.Advance(from, from.Tangent, nudge)
		if err == nil && t.box.inset(p.at()) > 0 && t.admits(p) && (t.kind != steady.Hopf || p.product > 0) {
			return p
		}
	}
	return nil
}

// admits reports whether a solution is an equilibrium of the model.
func (t *trace) admits(p *node) bool { return !t.isNegative(p.place) && p.Tests[marginTest] >= 0 }

// isNegative reports whether a density is.
func (s *system) isNegative(place []float64) bool {
	return slices.ContainsFunc(s.free, func(i int) bool { return s.scales.densities>>i&1 == 1 && place[i] < -negligible*s.scales.units[i] })
}

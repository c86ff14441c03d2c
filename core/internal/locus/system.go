package locus

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/continuation"
	"saltus/core/internal/steady"
)

// system is the equations of one curve, as a continuation.Curve.
//
// A place is the field's: its unknowns, then the two parameters. A vector has the free unknowns, then
// the unfolding if there is one, then the parameters in the box's order.
type system struct {
	kind  steady.Type
	field *steady.Field
	// columns has the index in a place of each of the box's parameters.
	columns [2]int
	ranges  []continuation.Range
	scales  scales
	// free lists the unknowns that are solved for. The others are zero, and the flow keeps them so.
	free []int
	// block lists the unknowns whose part of the Jacobian has the critical eigenvalues.
	block []int
	// unfolded is set where branches cross among the free unknowns, which needs Moore's system.
	unfolded bool
}

// node is a place with the system's value there.
type node struct {
	continuation.Place
	place []float64
	// units has one for each entry of the place.
	units     []float64
	unfolding float64
	jacobian  *mat.Dense
	// critical is carried from each node to the next, which keeps it the same one, and signs continuous.
	critical
	// across is a direction of the parameters, in units, in which the curve does not run.
	across [2]float64

	residual []float64
	slopes   [][]float64
	watched
}

// condition is a scalar equation, with its gradient by the place.
type condition struct {
	value    float64
	gradient []float64
}

// tolerance is the equations' error in units: rounding, with a condition number of some thousands.
const tolerance = 1e-12

func (s *system) Tolerance() float64 { return tolerance }

// size is the length of a vector.
func (s *system) size() int {
	if s.unfolded {
		return len(s.free) + 3
	}
	return len(s.free) + 2
}

func (s *system) Move(from *node, move continuation.Move) (*node, error) {
	p := &node{place: slices.Clone(from.place), critical: from.critical, across: from.across}
	p.Values = move.Values
	for k, i := range s.free {
		p.place[i] += move.Distance * move.Direction[k] * from.units[i]
	}
	for k, column := range s.columns {
		p.place[column] = move.Values[k]
	}
	if s.unfolded {
		p.unfolding = from.unfolding + move.Distance*move.Direction[len(s.free)]
		if from.Tangent != nil {
			heading := from.heading()
			p.across = [2]float64{-heading[1], heading[0]}
		}
	}
	return p, s.evaluate(p)
}

func (s *system) Offset(from, to *node) []float64 {
	offset := make([]float64, 0, s.size())
	for _, i := range s.free {
		offset = append(offset, (to.place[i]-from.place[i])/from.units[i])
	}
	if s.unfolded {
		offset = append(offset, to.unfolding-from.unfolding)
	}
	for k, r := range s.ranges {
		offset = append(offset, (to.Values[k]-from.Values[k])/r.Unit)
	}
	return offset
}

func (s *system) Linearize(p *node) ([]float64, *mat.Dense) {
	matrix := mat.NewDense(s.size(), s.size(), nil)
	for i, row := range p.slopes {
		matrix.SetRow(i, row)
	}
	return p.residual, matrix
}

// evaluate fills in the equations at a node's place.
func (s *system) evaluate(p *node) error {
	p.units = append(s.scales.at(p.place[:s.field.Size()]), 0, 0)
	for k, column := range s.columns {
		p.units[column] = s.ranges[k].Unit
	}
	var rates []float64
	rates, p.jacobian = s.field.At(p.place)
	conditions, err := s.conditions(p)
	if err != nil {
		return err
	}
	p.residual, p.slopes = nil, nil
	// The unfolding adds a rate across the Jacobian's range, as large as a unit's change would cause.
	pace := 0.0
	if s.unfolded {
		pace = floats.Norm(s.rowOf(p, conditions[0].gradient, 0), math.Inf(1))
	}
	for k, i := range s.free {
		push := 0.0
		if s.unfolded {
			push = pace * p.left[k] * s.scales.units[i]
		}
		p.addEquation(rates[i]+push*p.unfolding, s.rowOf(p, p.jacobian.RawRowView(i), push))
	}
	for _, c := range conditions {
		p.addEquation(c.value, s.rowOf(p, c.gradient, 0))
	}
	if !(math.Abs(floats.Sum(p.residual)) < math.Inf(1)) {
		return continuation.ErrNotFinite
	}
	return nil
}

// rowOf turns a gradient by the place into one by a vector.
func (s *system) rowOf(p *node, gradient []float64, byUnfolding float64) []float64 {
	row := make([]float64, 0, s.size())
	for _, i := range s.free {
		row = append(row, gradient[i]*p.units[i])
	}
	if s.unfolded {
		row = append(row, byUnfolding)
	}
	for _, column := range s.columns {
		row = append(row, gradient[column]*p.units[column])
	}
	return row
}

// addEquation scales it, so that its residual is a distance in units.
func (p *node) addEquation(value float64, row []float64) {
	if size := floats.Norm(row, math.Inf(1)); size != 0 {
		floats.Scale(1/size, row)
		value /= size
	}
	p.residual, p.slopes = append(p.residual, value), append(p.slopes, row)
}

func (p *node) at() [2]float64 { return [2]float64(p.Values) }

// heading is the parameters' part of the tangent.
func (p *node) heading() [2]float64 { return [2]float64(p.Tangent[len(p.Tangent)-2:]) }

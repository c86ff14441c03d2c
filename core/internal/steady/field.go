package steady

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/linear"
)

// Field is a smooth flow with its exact derivatives. It is not for concurrent use.
//
// A place lists its unknowns, then the survey's Param, then those in Also. A direction has the same
// entries, of which it may leave out the last if they are zero.
type Field struct {
	// Variables has the model's index of each unknown, and Units a typical size.
	Variables []int
	Units     []float64
	// Densities is the set of unknowns that cannot be negative, and stay zero once they are.
	Densities uint64

	// width is the length of a place. Entry k of it, and of the directions after it, is leaf(k).
	width int
	// rates are the unknowns', and state has each variable of the model.
	rates, state []*expr.Node
	// margin is not negative where the field's equilibria are the model's. squeeze is negative where
	// both sides push away from sliding motion.
	margin, squeeze *expr.Node
	// pull, for sliding motion, is the made-up rate at which the distance from the switch decays.
	pull float64
	// past is set if there are delays. Its unknowns are these, now and then as they were each delay ago. Its rates
	// are these, and then 0 and the delays themselves.
	past *Field

	compiled [parts]*kernel.Function
}

// part is a list of expressions that is compiled when it is first needed.
type part int

const (
	linearPart part = iota
	bendPart
	thirdPart
	statePart
	marginPart
	marginSlopePart
	roundingPart
	parts
)

// Size is the number of unknowns.
func (f *Field) Size() int { return len(f.Variables) }

// Copy returns the same field for another goroutine.
func (f *Field) Copy() *Field {
	c := *f
	c.compiled = [parts]*kernel.Function{}
	if f.past != nil {
		c.past = f.past.Copy()
	}
	return &c
}

func (f *Field) leaf(g *expr.Graph, k int) *expr.Node {
	if k < f.Size() {
		return g.Leaf(expr.Var, k)
	}
	return g.Leaf(expr.Param, k)
}

// slopes returns the Jacobian of expressions by a place, row by row.
func (f *Field) slopes(g *expr.Graph, nodes []*expr.Node) []*expr.Node {
	slopes := make([]*expr.Node, len(nodes)*f.width)
	for k := range f.width {
		for i, slope := range each(nodes, g.Partial(f.leaf(g, k))) {
			slopes[i*f.width+k] = slope
		}
	}
	return slopes
}

// along differentiates along the direction of the given number, from 1.
func (f *Field) along(g *expr.Graph, direction int, nodes []*expr.Node) []*expr.Node {
	motion := map[*expr.Node]*expr.Node{}
	for k := range f.width {
		motion[f.leaf(g, k)] = f.leaf(g, direction*f.width+k)
	}
	return each(nodes, g.Along(motion))
}

func (f *Field) expressions(p part) []*expr.Node {
	g := &expr.Graph{}
	adopt := g.Rewrite(nil)
	rates := each(f.rates, adopt)
	switch p {
	case linearPart:
		return slices.Concat(rates, f.slopes(g, rates))
	case bendPart:
		return f.slopes(g, f.along(g, 1, rates))
	case thirdPart:
		return f.along(g, 3, f.along(g, 2, f.along(g, 1, rates)))
	case statePart:
		return slices.Concat(f.state, f.along(g, 1, each(f.state, adopt)))
	case marginPart:
		return append([]*expr.Node{f.margin, f.squeeze}, equilibrium.Rounding(g, []*expr.Node{adopt(f.margin)})...)
	case marginSlopePart:
		return f.slopes(g, []*expr.Node{adopt(f.margin)})
	}
	return equilibrium.Rounding(g, rates)
}

func (f *Field) evaluate(p part, place []float64, directions ...[]float64) []float64 {
	if f.compiled[p] == nil {
		f.compiled[p] = kernel.NewFunction(f.expressions(p))
	}
	inputs := make([]float64, (1+len(directions))*f.width)
	copy(inputs, place)
	for k, direction := range directions {
		copy(inputs[(k+1)*f.width:], direction)
	}
	return slices.Clone(f.compiled[p].At(0, inputs, inputs))
}

// At returns the rates, and their Jacobian with a column for each entry of the place.
func (f *Field) At(place []float64) (rates []float64, jacobian *mat.Dense) {
	n, values := len(f.rates), f.evaluate(linearPart, place)
	return values[:n:n], mat.NewDense(n, f.width, values[n:])
}

// Bend returns the derivative of that Jacobian along a direction.
func (f *Field) Bend(place, direction []float64) *mat.Dense {
	return mat.NewDense(len(f.rates), f.width, f.evaluate(bendPart, place, direction))
}

// Second returns the rates' second derivative along two directions.
func (f *Field) Second(place, a, b []float64) []float64 { return times(f.Bend(place, a), b) }

// Third returns the rates' third derivative along three directions.
func (f *Field) Third(place, a, b, c []float64) []float64 {
	return f.evaluate(thirdPart, place, a, b, c)
}

// State returns all variables of the model at a place.
func (f *Field) State(place []float64) []float64 {
	return slices.Clip(f.evaluate(statePart, place, nil)[:len(f.state)])
}

// lifted returns the change of State along a direction.
func (f *Field) lifted(place, direction []float64) []float64 {
	return f.evaluate(statePart, place, direction)[len(f.state):]
}

// Eigenvalues are the Jacobian's, by falling real part. For sliding motion, they are those within the switch.
func (f *Field) Eigenvalues(place []float64) []complex128 {
	_, jacobian := f.At(place)
	values := linear.Eigenvalues(square(jacobian))
	if f.pull != 0 {
		across := nearest(values, complex(-f.pull, 0))
		values = slices.Delete(values, across, across+1)
	}
	for k := range values {
		values[k] += 0 // This turns -0 into 0.
	}
	slices.SortStableFunc(values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a)))
	})
	return values
}

// Admits reports whether an equilibrium of the field is one of the model: it has no negative density,
// and is on the field's side of the switches.
func (f *Field) Admits(place []float64) bool {
	for k := range f.Size() {
		if f.isDensity(k) && place[k] < 0 {
			return false
		}
	}
	margin, noise := f.marginAt(place)
	return margin >= -noise
}

func (f *Field) marginAt(place []float64) (margin, noise float64) {
	// The place is off by many times its last digit.
	const roundings = 1e3
	values := f.evaluate(marginPart, place)
	return values[0], roundings * epsilon * values[2]
}

// holdsSliding is false only for sliding motion that both sides push away from.
func (f *Field) holdsSliding(place []float64) bool { return f.evaluate(marginPart, place)[1] > 0 }

func (f *Field) isDensity(k int) bool { return f.Densities>>k&1 == 1 }

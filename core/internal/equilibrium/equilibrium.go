// Package equilibrium finds the points at which a model's flow stands still.
package equilibrium

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/linear"
	"saltus/core/internal/model"
)

// Point is an equilibrium.
type Point struct {
	State []float64
	// Eigenvalues are those of the Jacobian, by falling real part.
	Eigenvalues []complex128
}

// Field is a model's flow without its impulses. It is not for concurrent use.
type Field struct {
	// unknowns are the variables solved for; the others keep their values.
	unknowns []int
	// function gives their rates, then the Jacobian row by row.
	function *kernel.Function
}

// NewField returns the flow of those among the given variables that have a rate.
func NewField(m *model.Model, variables []int) *Field {
	var g expr.Graph
	adopt := g.Rewrite(nil)
	f := &Field{}
	var nodes []*expr.Node
	var partials []func(*expr.Node) *expr.Node
	for _, i := range variables {
		if rate := m.Variables[i].Rate; rate != nil {
			f.unknowns, nodes = append(f.unknowns, i), append(nodes, adopt(rate))
			partials = append(partials, g.Partial(g.Leaf(expr.Var, i)))
		}
	}
	for row := range f.unknowns {
		for _, partial := range partials {
			nodes = append(nodes, partial(nodes[row]))
		}
	}
	f.function = kernel.NewFunction(nodes)
	return f
}

func (f *Field) at(state, params []float64) (rates []float64, jacobian *mat.Dense) {
	n := len(f.unknowns)
	values := slices.Clone(f.function.At(0, state, params))
	return values[:n], mat.NewDense(n, n, values[n:])
}

// Near finds an equilibrium by Newton's method from a guess, whose sizes also set the scales.
// The iteration goes on until it stands still, since a double root converges only linearly.
func (f *Field) Near(guess, params []float64) (Point, bool) {
	if len(f.unknowns) == 0 {
		return Point{}, false
	}
	state, scales := slices.Clone(guess), make([]float64, len(guess))
	stride := math.Inf(1)
	for range 120 {
		rates, jacobian := f.at(state, params)
		if floats.Norm(rates, 1) == 0 {
			stride = 0
			break
		}
		step := linear.Solve(jacobian, rates)
		if step == nil {
			break
		}
		stride = 0
		for k, i := range f.unknowns {
			scales[i] = max(math.Abs(state[i]), math.Abs(guess[i]), 1e-300)
			state[i] -= step[k]
			stride = max(stride, math.Abs(step[k])/scales[i])
		}
		if !(stride > 1e-15) {
			break
		}
	}
	if !(stride < 1e-7) {
		return Point{}, false
	}
	f.snapToZero(state, scales, params)
	_, jacobian := f.at(state, params)
	values := linear.Eigenvalues(jacobian)
	slices.SortStableFunc(values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a)))
	})
	return Point{state, values}, !cmplx.IsNaN(values[0])
}

// snapToZero clears the components that are zero but for rounding, where that is exact.
func (f *Field) snapToZero(state, scales, params []float64) {
	for k, i := range f.unknowns {
		value := state[i]
		if value == 0 || math.Abs(value) > 1e-7*scales[i] {
			continue
		}
		state[i] = 0
		if rates, _ := f.at(state, params); math.Abs(value) > 1e-14*scales[i] && rates[k] != 0 {
			state[i] = value
		}
	}
}

// signs counts the eigenvalues with positive and with negative real part, beyond rounding.
func (p Point) signs() (growing, decaying int) {
	size := 0.0
	for _, value := range p.Eigenvalues {
		size = max(size, cmplx.Abs(value))
	}
	for _, value := range p.Eigenvalues {
		if real(value) > 1e-7*size {
			growing++
		} else if real(value) < -1e-7*size {
			decaying++
		}
	}
	return growing, decaying
}

// Stable reports whether all eigenvalues have negative real part.
func (p Point) Stable() bool {
	_, decaying := p.signs()
	return decaying == len(p.Eigenvalues)
}

// Type names the kind of equilibrium, such as "stable focus" or "saddle".
func (p Point) Type() string {
	growing, decaying := p.signs()
	turns := func(value complex128) bool { return math.Abs(imag(value)) > 1e-7*cmplx.Abs(value) }
	shape := "node"
	if slices.ContainsFunc(p.Eigenvalues, turns) {
		shape = "focus"
	}
	switch n := len(p.Eigenvalues); {
	case decaying == n:
		return "stable " + shape
	case growing == n:
		return "unstable " + shape
	case growing+decaying == n && shape == "focus":
		return "saddle-focus"
	case growing+decaying == n:
		return "saddle"
	case n == 2 && shape == "focus":
		return "centre"
	}
	return "degenerate"
}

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
	// still marks those whose rate is written as 0.
	still []bool
	// function gives their rates, then the Jacobian row by row.
	function *kernel.Function
	jacobian *mat.Dense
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
			f.still = append(f.still, rate.Is(0))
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

// at returns the rates and the Jacobian, which the next call overwrites.
func (f *Field) at(state, params []float64) (rates []float64, jacobian *mat.Dense) {
	n := len(f.unknowns)
	values := f.function.At(0, state, params)
	if f.jacobian == nil {
		f.jacobian = mat.NewDense(n, n, values[n:])
	}
	return values[:n], f.jacobian
}

// Near finds an equilibrium by Newton's method from a guess, whose sizes also set the scales.
func (f *Field) Near(guess, params []float64) (Point, bool) {
	state := slices.Clone(guess)
	if len(f.unknowns) == 0 || !f.converge(state, guess, params) {
		return Point{}, false
	}
	return f.finish(state, guess, params)
}

// finish describes the equilibrium that a guess has converged to.
func (f *Field) finish(state, guess, params []float64) (Point, bool) {
	// What is zero but for rounding is made zero, and the rest found again on that face. This also
	// restores the digits that a double root loses.
	snapped := slices.Clone(state)
	for _, i := range f.unknowns {
		if math.Abs(state[i]) < 1e-7*math.Abs(guess[i]) {
			snapped[i] = 0
		}
	}
	if f.converge(snapped, guess, params) && floats.Distance(snapped, state, 1) <= 1e-6*(floats.Norm(state, 1)+floats.Norm(guess, 1)) {
		state = snapped
	}
	if f.flat(state, params) {
		return Point{}, false
	}
	_, jacobian := f.at(state, params)
	values := linear.Eigenvalues(jacobian)
	slices.SortStableFunc(values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a)))
	})
	return Point{state, values}, !cmplx.IsNaN(values[0])
}

// flat reports whether some rate is zero all around a point away from the origin, as one is that
// has merely underflowed.
func (f *Field) flat(state, params []float64) bool {
	beside := slices.Clone(state)
	floats.Scale(1.01, beside)
	rates, jacobian := f.at(beside, params)
	for k, i := range f.unknowns {
		if state[i] != 0 && rates[k] == 0 && floats.Norm(jacobian.RawRowView(k), 1) == 0 && !f.still[k] {
			return true
		}
	}
	return false
}

// converge iterates until the state stands still, since a double root converges only linearly.
func (f *Field) converge(state, guess, params []float64) bool {
	stride := math.Inf(1)
	for range 80 {
		rates, jacobian := f.at(state, params)
		if floats.Norm(rates, 1) == 0 {
			return true
		}
		for k, i := range f.unknowns {
			// A density at zero stays there, whatever its own eigenvalue.
			if row := jacobian.RawRowView(k); state[i] == 0 && rates[k] == 0 && floats.Norm(row, 1) == math.Abs(row[k]) {
				row[k] = 1
				for other := range f.unknowns {
					if other != k {
						jacobian.Set(other, k, 0)
					}
				}
			}
		}
		step := linear.Solve(jacobian, rates)
		if step == nil {
			break
		}
		stride = 0
		for k, i := range f.unknowns {
			stride = max(stride, math.Abs(step[k])/max(math.Abs(state[i]), math.Abs(guess[i]), 1e-300))
			state[i] -= step[k]
		}
		if stride < 1e-15 {
			break
		}
	}
	return stride < 1e-7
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

// Growth returns the first entry of the Jacobian. For the field of one density that is zero, it is
// the rate at which that would grow if it were rare.
func (f *Field) Growth(state, params []float64) float64 {
	_, jacobian := f.at(state, params)
	return jacobian.At(0, 0)
}

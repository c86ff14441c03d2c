// Package loop finds the value of a parameter at which a saddle's unstable manifold, carried through
// any jumps, lies on a stable manifold: the homoclinic and heteroclinic loops at which cycles end.
package loop

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/linear"
	"saltus/core/internal/model"
)

// Flow is a model that time does not drive, with one parameter set free. It is not for concurrent use.
type Flow struct {
	// Params has the values of all but Param, which stays between Low and High.
	Params    []float64
	Param     int
	Low, High float64

	model *model.Model
	// variables are those that move, and measured those of them that are no mere filters.
	variables, measured []int
	field               *equilibrium.Field
	// linearized gives the variables' rates, and then their Jacobian.
	linearized *kernel.Function
	run        func() *hybrid.Run
	// reversed is the flow with time running backward, or nil if there are jumps.
	reversed func() *Flow
}

// NewFlow returns the flow of the given variables, each of which must have a rate.
func NewFlow(m *model.Model, system func() *hybrid.System, variables []int) *Flow {
	f := &Flow{model: m, variables: variables, field: equilibrium.NewField(m, variables)}
	f.run = sync.OnceValue(func() *hybrid.Run { return system().NewSolver().Runs[0] })
	f.reversed = sync.OnceValue(f.reverse)
	filters := f.field.Filters()
	f.measured = slices.DeleteFunc(slices.Clone(variables), func(v int) bool { return filters>>v&1 == 1 })
	if len(f.measured) == 0 {
		f.measured = variables
	}
	var g expr.Graph
	adopt := g.Rewrite(nil)
	var rates, slopes []*expr.Node
	for _, v := range variables {
		rate := adopt(m.Variables[v].Rate)
		rates = append(rates, rate)
		for _, by := range variables {
			slopes = append(slopes, g.Partial(g.Leaf(expr.Var, by))(rate))
		}
	}
	f.linearized = kernel.NewFunction(append(rates, slopes...))
	return f
}

func (f *Flow) reverse() *Flow {
	if slices.ContainsFunc(f.model.Impulses, func(i model.Impulse) bool { return i.Acts() }) {
		return nil
	}
	var g expr.Graph
	adopt, m := g.Rewrite(nil), *f.model
	m.Variables = slices.Clone(m.Variables)
	for _, v := range f.variables {
		m.Variables[v].Rate = adopt(m.Variables[v].Rate).Times(-1)
	}
	return NewFlow(&m, func() *hybrid.System { return hybrid.Compile(&m, hybrid.Options{}) }, f.variables)
}

func (f *Flow) paramsAt(value float64) []float64 {
	params := slices.Clone(f.Params)
	params[f.Param] = value
	return params
}

// distance is the largest difference between two states, in the given units.
func (f *Flow) distance(a, b, units []float64) (most float64) {
	for _, v := range f.measured {
		most = max(most, math.Abs(a[v]-b[v])/units[v])
	}
	return most
}

// speed is the largest rate, in the given units.
func (f *Flow) speed(state, params, units []float64) (most float64) {
	for k, rate := range f.linearized.At(0, state, params)[:len(f.variables)] {
		most = max(most, math.Abs(rate)/units[f.variables[k]])
	}
	return most
}

// Rest is an equilibrium.
type Rest struct {
	State []float64
	// Unstable counts the eigenvalues with a positive real part.
	Unstable int

	// escape is the largest real part, and slowest the least size of any.
	escape, slowest float64
	// spirals is set if the eigenvalue with that least real part is complex.
	spirals bool
	// With one unstable direction, out is that in the units, and coordinate measures along it.
	out, coordinate []float64
}

// restNear reports false if Newton's method fails, or leads to an equilibrium that is not hyperbolic.
func (f *Flow) restNear(guess, params, units []float64) (Rest, bool) {
	f.field.Typical = units
	p, found := f.field.Near(guess, params)
	if !found || p.Continuum > 0 || p.Zeros() > 0 || len(p.Eigenvalues) != len(f.variables) {
		return Rest{}, false
	}
	r := Rest{State: p.State, escape: real(p.Eigenvalues[0]), slowest: math.Inf(1)}
	for _, lambda := range p.Eigenvalues {
		if rate := math.Abs(real(lambda)); rate < r.slowest {
			r.slowest, r.spirals = rate, imag(lambda) != 0
		}
		if real(lambda) > 0 {
			r.Unstable++
		}
	}
	if r.Unstable != 1 {
		return r, true
	}
	n := len(f.variables)
	jacobian := mat.NewDense(n, n, slices.Clone(f.linearized.At(0, p.State, params)[n:]))
	jacobian.Apply(func(i, j int, slope float64) float64 {
		return slope * units[f.variables[j]] / units[f.variables[i]] / r.escape
	}, jacobian)
	r.out, r.coordinate = unitEigenvector(jacobian), unitEigenvector(mat.DenseCopyOf(jacobian.T()))
	return r, r.out != nil && r.coordinate != nil
}

// unitEigenvector returns that of the eigenvalue 1, by inverse iteration, with a largest entry of size 1.
func unitEigenvector(a *mat.Dense) []float64 {
	// The shift keeps the matrix regular. An entry below noise is a zero, which keeps a manifold in its face.
	const shift, iterations, noise = 1e-9, 3, 1e-13
	n, _ := a.Dims()
	shifted, vector := mat.DenseCopyOf(a), make([]float64, n)
	for k := range vector {
		shifted.Set(k, k, a.At(k, k)-1-shift)
		// Any start not orthogonal to the answer will do.
		vector[k] = math.Sin(float64(k*k + 1))
	}
	for range iterations {
		vector = linear.Solve(shifted, vector)
		if vector == nil {
			return nil
		}
		size := max(slices.Max(vector), -slices.Min(vector))
		for k := range vector {
			vector[k] /= size
			if math.Abs(vector[k]) < noise {
				vector[k] = 0
			}
		}
	}
	return vector
}

// along returns how far a state lies along a saddle's unstable direction.
func (f *Flow) along(r Rest, state, units []float64) float64 {
	offset, whole := 0.0, 0.0
	for k, v := range f.variables {
		offset += r.coordinate[k] * (state[v] - r.State[v]) / units[v]
		whole += r.coordinate[k] * r.out[k]
	}
	return offset / whole
}

package equilibrium

import (
	"cmp"
	"math/cmplx"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/model"
)

// Stepping returns a flow whose rates are the changes in one generation of a map, without any impulses. Its
// equilibria are the map's fixed points.
func Stepping(m *model.Model) *model.Model {
	flow, g := *m, new(expr.Graph)
	flow.Variables, flow.Impulses, flow.Section = slices.Clone(m.Variables), nil, -1
	adopt := g.Rewrite(nil)
	for _, jump := range m.Impulses[len(m.Impulses)-1].Jumps {
		flow.Variables[jump.Variable].Rate = change(adopt(jump.Value), g.Leaf(expr.Var, jump.Variable))
	}
	return &flow
}

// change returns next - x. It cancels x where that is a term, so that a running total does not depend on itself.
func change(next, x *expr.Node) *expr.Node {
	var holds func(n *expr.Node) bool
	holds = func(n *expr.Node) bool {
		return n == x || (n.Op == expr.Add || n.Op == expr.Sub) && holds(n.Args[0]) || n.Op == expr.Add && holds(n.Args[1])
	}
	switch {
	case next == x:
		return x.Const(0)
	case !holds(next):
		return next.Sub(x)
	case next.Op == expr.Sub:
		return change(next.Args[0], x).Sub(next.Args[1])
	case holds(next.Args[0]):
		return change(next.Args[0], x).Add(next.Args[1])
	}
	return next.Args[0].Add(change(next.Args[1], x))
}

// Drowned reports whether rounding alone could change a state by a visible share in one generation, as where huge
// terms cancel. That it seems fixed then means nothing.
func (f *Field) Drowned(state []float64) bool {
	const visible = 1e-3
	s := f.at(state)
	for k, unit := range f.unitsAt(state, f.Typical) {
		if s.noise(k) > visible*unit {
			return true
		}
	}
	return false
}

// Fixed takes an equilibrium of a Stepping flow as a fixed point of the map. It returns the multipliers by falling
// modulus, and a point whose type and stability go by them: each real part is how far one is outside the unit circle.
func (p Point) Fixed() (fixed Point, multipliers []complex128) {
	order := make([]int, len(p.Eigenvalues))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(cmplx.Abs(1+p.Eigenvalues[b]), cmplx.Abs(1+p.Eigenvalues[a])) })
	fixed = Point{State: p.State, Continuum: p.Continuum, slow: p.slow}
	for _, k := range order {
		multiplier := 1 + p.Eigenvalues[k]
		if cmplx.Abs(multiplier) <= roundingMargin*epsilon {
			multiplier = 0
		}
		multipliers = append(multipliers, multiplier)
		fixed.Eigenvalues = append(fixed.Eigenvalues, complex(cmplx.Abs(multiplier)-1, imag(multiplier)))
		fixed.errors = append(fixed.errors, p.errors[k]+roundingMargin*epsilon)
	}
	// On a corner of a map of one variable, it is enough that both sides contract, or both expand.
	for _, side := range p.Sides {
		beside, _ := side.Fixed()
		fixed.Undecided = fixed.Undecided || len(order) > 1 || side.Push != 0 || beside.Contracts() != fixed.Contracts() || beside.Repels() != fixed.Repels()
	}
	return fixed, multipliers
}

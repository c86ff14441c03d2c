package equilibria

import (
	"context"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid/structure"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/manifold"
	"saltus/core/internal/model"
)

// findFixed lists the fixed points of a map without its impulses.
func findFixed(ctx context.Context, s *lab.Setting, mostSaddles int) (*Result, error) {
	stepping := *s
	stepping.Model = equilibrium.Stepping(s.Model)
	unknowns := structure.Of(stepping.Model, nil).Essential
	for _, i := range unknowns {
		if v := stepping.Model.Variables[i]; v.Rate != nil && v.Rate.Uses&expr.UsesTime != 0 {
			return nil, lab.BadInput("The step of %s depends on the generation's number, so the map has no fixed points.", v.Name)
		}
	}
	region := regionOfMap(&stepping)
	field := equilibrium.NewField(stepping.Model, unknowns)
	found := field.All(region)
	found.Points = slices.DeleteFunc(found.Points, func(p equilibrium.Point) bool { return field.Drowned(p.State) || onSeam(s, p.State) })
	result := &Result{Equilibria: []Equilibrium{}, Complete: found.Complete, Spectrum: Multipliers}
	for _, p := range found.Points {
		e := fixedPointOf(p)
		e.Note = joined(e.Note, driftWords(&stepping, unknowns, p.State, s.Params, "in each generation"))
		e.State = e.State[:s.Model.Declared()]
		result.Equilibria = append(result.Equilibria, e)
	}
	for _, total := range field.Totals(s.Start, s.Params) {
		result.Totals = append(result.Totals, Total{total.Weights[:s.Model.Declared()], sumWords(s, total.Weights), total.At(s.Start)})
	}
	warnOfSearch(s, found)
	result.Message = equilibriaMessage(result, "map", "fixed points")
	if slices.ContainsFunc(s.Model.Impulses, func(i model.Impulse) bool { return i.Acts() && !i.Generation }) {
		result.Message += " They are those of the map without its impulses."
	}
	s.Variables = s.Variables[:s.Model.Declared()]
	switch {
	case mostSaddles == 0:
	case s.Model.Declared() < len(s.Start):
		result.Manifolds, result.ManifoldNotes = []Manifold{}, []string{"Manifolds need each earlier generation as a variable of its own, as in y(n+1) = x(n)."}
	default:
		return result, result.addManifoldsOfMap(ctx, manifold.Problem{Model: stepping.Model, Region: region}, found.Points, mostSaddles)
	}
	return result, nil
}

// onSeam reports whether a variable is at its modulus, which a remainder only tends to.
func onSeam(s *lab.Setting, state []float64) bool {
	const rounding = 1e-12
	return slices.ContainsFunc(s.Model.Impulses[s.Model.Generation()].Jumps, func(jump model.Jump) bool {
		modulus, _ := jump.Value.Modulus()
		return modulus != nil && math.Abs(state[jump.Variable]/kernel.Evaluate([]*expr.Node{modulus}, 0, nil, s.Params)[0]-1) < rounding
	})
}

func (r *Result) addManifoldsOfMap(ctx context.Context, saddles manifold.Problem, points []equilibrium.Point, most int) error {
	var multipliers [][]complex128
	for _, p := range points {
		fixed, own := p.Fixed()
		saddles.Points, multipliers = append(saddles.Points, fixed), append(multipliers, own)
	}
	err := r.addManifolds(ctx, saddles, most, func(ctx context.Context, p manifold.Problem) ([]manifold.Arm, []manifold.Omission, error) {
		return manifold.FindOfMap(ctx, p, multipliers)
	})
	for k, m := range r.Manifolds {
		r.Manifolds[k].Message = strings.Replace(m.Message, "the equilibrium", "the fixed point", 1)
	}
	if slices.ContainsFunc(r.Manifolds, func(m Manifold) bool { return m.Kind == string(manifold.Stable) }) {
		r.ManifoldNotes = append(r.ManifoldNotes, "If a state has several preimages, the stable manifolds have further pieces.")
	}
	return err
}

// regionOfMap goes by the first generations. A density is a variable that stays zero once it is, and is not seen below it.
func regionOfMap(s *lab.Setting) equilibrium.Region {
	// An orbit that grows beyond runaway times its start says nothing of the sizes.
	const generations, runaway = 256, 1e12
	region := equilibrium.Region{Start: s.Start, Params: s.Params, Sizes: make([]float64, len(s.Start))}
	var changes []*expr.Node
	ordinary := make([]float64, len(s.Start))
	for i, v := range s.Model.Variables {
		if changes = append(changes, v.Rate); v.Rate == nil {
			changes[i] = new(expr.Graph).Const(0)
		}
		if ordinary[i] = math.Abs(s.Start[i]) * math.Sqrt(1+1/float64(2+i)); ordinary[i] == 0 {
			ordinary[i] = 1
		}
	}
	step, state := kernel.NewFunction(changes), slices.Clone(s.Start)
	for i := range state {
		without := slices.Clone(ordinary)
		if without[i] = 0; step.At(0, without, s.Params)[i] == 0 {
			region.Positive |= 1 << i
		}
	}
	for n := range generations {
		if n&(n-1) == 0 {
			region.Seen = slices.Insert(region.Seen, 0, slices.Clone(state))
		}
		for i, change := range step.At(float64(n+1), state, s.Params) {
			if state[i] < 0 {
				region.Positive &^= 1 << i
			}
			region.Sizes[i] = max(region.Sizes[i], math.Abs(state[i]))
			state[i] += change
		}
	}
	for i, size := range region.Sizes {
		if !(size > 0 && size < runaway*ordinary[i]) {
			region.Sizes[i] = ordinary[i]
		}
	}
	region.Positive &^= s.Mirrored(region.Positive)
	return region
}

func fixedPointOf(rest equilibrium.Point) Equilibrium {
	p, multipliers := rest.Fixed()
	e := Equilibrium{State: p.State, Type: p.Type(), Stable: p.Stable(), Dimension: p.Continuum}
	e.Eigenvalues, e.Multipliers = lab.Complexes(multipliers), lab.Complexes(multipliers)
	switch {
	case p.Continuum > 0:
		e.Note = "It is one of a continuum of fixed points, along which the stability may change."
	case len(multipliers) == 0:
		e.Note = "The map moves nothing, so every state is a fixed point."
	case p.Undecided:
		e.Note = "It lies on a switch. The multipliers are those of one side, and do not decide whether it attracts."
	case len(rest.Sides) > 0:
		e.Note = "It lies on a switch, and the multiplier is that of one side."
	case p.SemiStable():
		e.Note = semiStable
	case p.Stable() && !p.Contracts():
		e.Note = "A multiplier is 1, but the higher terms make it attract."
	case !p.Contracts() && !p.Repels():
		e.Note = "A multiplier is on the unit circle, so the linear terms do not decide whether it attracts."
	}
	return e
}

package equilibria

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/plane"
)

// mostZones bounds the combinations of sides whose rates are searched.
const mostZones = 16

// addVirtual lists the equilibria that the rates of one zone between the switches have in another.
func (r *Result) addVirtual(ctx context.Context, s *lab.Setting, essential []int, region equilibrium.Region) error {
	var flowing uint64
	for _, i := range essential {
		if s.Model.Variables[i].Rate != nil {
			flowing |= 1 << i
		}
	}
	switches := slices.DeleteFunc(s.Model.Switches(essential), func(sides [2]*expr.Node) bool { return expr.Variables(sides[:]...)&flowing == 0 })
	if len(switches) == 0 {
		return nil
	}
	var sides []*expr.Node
	for _, pair := range switches {
		sides = append(sides, pair[:]...)
	}
	z := zones{Region: region, flowing: flowing, sides: kernel.NewFunction(sides)}
	z.explore()
	if len(z.found) > mostZones {
		s.Warn("limit: The switches make too many zones for all their virtual equilibria to be listed.")
	}
	for _, zone := range z.found[:min(len(z.found), mostZones)] {
		if err := ctx.Err(); err != nil {
			return err
		}
		held := *s.Model
		held.Variables = slices.Clone(held.Variables)
		onSides := plane.OnSides(new(expr.Graph), switches, zone)
		for i, v := range held.Variables {
			if v.Rate != nil {
				held.Variables[i].Rate = onSides(v.Rate)
			}
		}
		for _, p := range equilibrium.NewField(&held, essential).All(region).Points {
			same := func(e Equilibrium) bool { return sameState(e.State, p.State, region.Sizes) }
			if p.Continuum == 0 && z.outside(p.State, zone) && !slices.ContainsFunc(slices.Concat(r.Equilibria, r.Virtual), same) {
				r.Virtual = append(r.Virtual, Equilibrium{State: p.State, Eigenvalues: lab.Complexes(p.Eigenvalues), Type: p.Type(), Stable: p.Stable()})
			}
		}
	}
	slices.SortFunc(r.Virtual, func(a, b Equilibrium) int { return slices.Compare(a.State, b.State) })
	return nil
}

// zones finds the combinations of sides that some state has. Others, such as x < 1 with x > 2, have no
// rates of their own. In a zone, bit k is set where the first side of switch k is the greater.
type zones struct {
	equilibrium.Region
	flowing uint64
	sides   *kernel.Function
	found   []uint64
}

func (z *zones) at(state []float64) (zone uint64) {
	values := z.sides.At(0, state, z.Params)
	for k := range len(values) / 2 {
		if values[2*k] > values[2*k+1] {
			zone |= 1 << k
		}
	}
	if !slices.Contains(z.found, zone) {
		z.found = append(z.found, zone)
	}
	return zone
}

// outside reports whether a state is clearly on another side of some switch than a zone is.
func (z *zones) outside(state []float64, zone uint64) bool {
	// An equilibrium is known to about this share of each size.
	const blur = 1e-9
	wrong := z.at(state) ^ zone
	for i, size := range z.Sizes {
		for _, step := range [...]float64{-blur, blur} {
			moved := slices.Clone(state)
			moved[i] += step * size * float64(z.flowing>>i&1)
			wrong &= z.at(moved) ^ zone
		}
	}
	return wrong != 0
}

// explore looks at scattered states, and between them for narrow zones.
func (z *zones) explore() {
	const states, reach, halvings = 64, 1000, 30
	random, last := rand.New(rand.NewPCG(1, 1)), []float64(nil) //nolint:gosec // The states must be the same every time.
	for range states {
		state := slices.Clone(z.Start)
		for i := range state {
			if z.flowing>>i&1 == 1 {
				state[i] = z.Sizes[i] * math.Pow(reach, 2*random.Float64()-1)
			}
			if (z.flowing&^z.Positive)>>i&1 == 1 && random.IntN(2) == 0 {
				state[i] = -state[i]
			}
		}
		if last != nil {
			z.between(last, state, halvings)
		}
		last = state
	}
}

func (z *zones) between(a, b []float64, halvings int) {
	if z.at(a) == z.at(b) || halvings == 0 {
		return
	}
	middle := make([]float64, len(a))
	for i := range middle {
		middle[i] = (a[i] + b[i]) / 2
	}
	z.between(a, middle, halvings-1)
	z.between(middle, b, halvings-1)
}

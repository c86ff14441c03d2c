package steady

import (
	"slices"

	"saltus/core/internal/expr"
)

// probes is at how many places an identity is tried.
const probes = 3

// probe returns a place of the usual size, with nothing special about it.
func (f *Field) probe(s *Survey, k int) []float64 {
	place, params := make([]float64, f.Size(), f.width), s.paramsAt(k)
	for i := range place {
		place[i] = f.Units[i] * irregular(k*f.width+i)
	}
	place = append(place, params[s.Param])
	for _, other := range s.Also {
		place = append(place, params[other])
	}
	return place
}

// findDensities keeps those of the survey's whose rates vanish with them at any value of the parameter.
func (f *Field) findDensities(s *Survey) {
	for i, variable := range f.Variables {
		vanishes := s.Positive>>variable&1 == 1
		for k := 0; k < probes && vanishes; k++ {
			place := f.probe(s, k)
			place[i] = 0
			rates, _ := f.At(place)
			vanishes = rates[i] == 0
		}
		if vanishes {
			f.Densities |= 1 << i
		}
	}
}

// stagesOf returns the set of variables that stay zero once all of them are, as the exposed and the infectious
// do. It is empty if they have a mirror image, as the activities of two neurons may.
func (f *Field) stagesOf(s *Survey) (set uint64) {
	var zeros []int
	for k, variable := range f.Variables {
		if (s.Nonnegative&^s.Positive)>>variable&1 == 1 {
			zeros = append(zeros, k)
		}
	}
	zeros = f.StayingZero(f.probe(s, 0), zeros)
	if f.mirrors(s, zeros...) {
		return 0
	}
	for _, k := range zeros {
		set |= 1 << f.Variables[k]
	}
	return set
}

// StayingZero returns the most of some unknowns whose rates vanish if they all do. It tries that at a
// place, which must be in no way special.
func (f *Field) StayingZero(ordinary []float64, zeros []int) []int {
	for before := 0; before != len(zeros); {
		before = len(zeros)
		place := slices.Clone(ordinary)
		for _, k := range zeros {
			place[k] = 0
		}
		rates, _ := f.At(place)
		zeros = slices.DeleteFunc(zeros, func(k int) bool { return rates[k] != 0 })
	}
	return zeros
}

// mirrors reports whether the flow looks the same with the signs of some unknowns reversed.
func (f *Field) mirrors(s *Survey, unknowns ...int) bool {
	for k := range probes {
		place := f.probe(s, k)
		rates, _ := f.At(place)
		for _, i := range unknowns {
			place[i], rates[i] = -place[i], -rates[i]
		}
		if mirrored, _ := f.At(place); !slices.Equal(rates, mirrored) {
			return false
		}
	}
	return true
}

// perCapita returns the field with each density's rate divided by it. A curve of that is regular where
// a density passes zero, and cannot stray onto the equilibria without it.
func (f *Field) perCapita(g *expr.Graph) *Field {
	if f.Densities == 0 {
		return f
	}
	divided := f.Copy()
	divided.rates = slices.Clone(f.rates)
	for k, rate := range f.rates {
		if f.isDensity(k) {
			divided.rates[k] = dividedBy(g, f.leaf(g, k))(rate)
		}
	}
	return divided
}

// dividedBy returns a function that divides expressions which vanish with x by it. It cancels x where
// that is a factor, since a quotient's derivative loses its digits near zero.
func dividedBy(g *expr.Graph, x *expr.Node) func(*expr.Node) *expr.Node {
	atZero := g.Rewrite(func(n *expr.Node, atZero func(*expr.Node) *expr.Node) *expr.Node {
		if n == x || n.Op == expr.Div && atZero(n.Args[0]).Is(0) {
			return g.Const(0)
		}
		return nil
	})
	vanishes := func(n *expr.Node) bool { return atZero(n).Is(0) }
	return g.Rewrite(func(n *expr.Node, divide func(*expr.Node) *expr.Node) *expr.Node {
		switch {
		case n == x:
			return g.Const(1)
		case n.Is(0):
			return n
		case n.Op == expr.Neg, (n.Op == expr.Add || n.Op == expr.Sub) && (vanishes(n.Args[0]) || vanishes(n.Args[1])):
			return g.Rebuild(n, divide)
		case (n.Op == expr.Mul || n.Op == expr.Div) && vanishes(n.Args[0]):
			return g.Apply(n.Op, divide(n.Args[0]), n.Args[1])
		case n.Op == expr.Mul && vanishes(n.Args[1]):
			return n.Args[0].Mul(divide(n.Args[1]))
		}
		return x.IsZero().Select(g.Partial(x)(n), n.Div(x))
	})
}

package characteristic

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// InRates reports whether the rate of any of some variables has a delay.
func InRates(m *model.Model, variables []int) bool {
	return slices.ContainsFunc(variables, func(i int) bool {
		rate := m.Variables[i].Rate
		return rate != nil && rate.Uses&expr.UsesPast != 0
	})
}

// AtRest copies expressions into a graph, with the present in place of the past.
func AtRest(g *expr.Graph) func(*expr.Node) *expr.Node {
	return g.Rewrite(func(n *expr.Node, _ func(*expr.Node) *expr.Node) *expr.Node {
		if n.Op != expr.Past {
			return nil
		}
		variable, _ := n.Delayed()
		return g.Leaf(expr.Var, variable)
	})
}

// Resting returns a model whose rates have no delays. It has the same equilibria, but not their stability.
func Resting(m *model.Model) *model.Model {
	if len(m.Delays) == 0 {
		return m
	}
	resting, rest := *m, AtRest(new(expr.Graph))
	resting.Variables = slices.Clone(m.Variables)
	for i, v := range m.Variables {
		if v.Rate != nil {
			resting.Variables[i].Rate = rest(v.Rate)
		}
	}
	return &resting
}

// Linearizer gives a model's Equation at its equilibria. It is not for concurrent use.
type Linearizer struct {
	size int
	// function gives each term's delay, and then its slopes.
	function *kernel.Function
}

// NewLinearizer perturbs those among the given variables that have a rate.
func NewLinearizer(m *model.Model, variables []int) *Linearizer {
	variables = slices.DeleteFunc(slices.Clone(variables), func(i int) bool { return m.Variables[i].Rate == nil })
	g := new(expr.Graph)
	adopt, rest := g.Rewrite(nil), AtRest(g)
	var nodes []*expr.Node
	addTerm := func(delay *expr.Node, leaf func(variable int) *expr.Node) {
		nodes = append(nodes, delay)
		for _, row := range variables {
			for _, column := range variables {
				nodes = append(nodes, rest(g.Partial(leaf(column))(adopt(m.Variables[row].Rate))))
			}
		}
	}
	addTerm(g.Const(0), func(i int) *expr.Node { return g.Leaf(expr.Var, i) })
	for k, delay := range m.Delays {
		addTerm(adopt(delay.Value), func(i int) *expr.Node { return g.Past(i, k) })
	}
	return &Linearizer{len(variables), kernel.NewFunction(nodes)}
}

// At returns the equation of small disturbances of a state that has always been at rest.
func (l *Linearizer) At(state, params []float64) Equation {
	e := Equation{Size: l.size}
	for term := range slices.Chunk(slices.Clone(l.function.At(0, state, params)), 1+l.size*l.size) {
		e.Terms = append(e.Terms, Term{term[0], term[1:]})
	}
	return e
}

// Conserves reports whether a weighted sum of the variables is constant whatever their past is. A sum that only
// the Resting model conserves lacks what is on its way through a delay.
func (e Equation) Conserves(weights []float64) bool {
	const cancelled = 1e-9
	all := make([]int, e.Size)
	for i := range all {
		all[i] = i
	}
	for _, t := range e.Among(all).Terms[1:] {
		for column := range e.Size {
			var sum, terms float64
			for row, weight := range weights {
				term := weight * t.Slopes[row*e.Size+column]
				sum, terms = sum+term, terms+math.Abs(term)
			}
			if math.Abs(sum) > cancelled*terms {
				return false
			}
		}
	}
	return true
}

package steady

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/characteristic"
	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// reduction writes a model in as few unknowns as its conserved totals allow.
type reduction struct {
	*Survey
	graph *expr.Graph
	// moving lists the essential variables that have a rate.
	moving []int
	// rates and starts have an entry for each variable, in the model's own leaves.
	rates, starts []*expr.Node
}

// total is a conserved sum, which determines the variable own. Its weight is 1 here, and 0 in all others.
type total struct {
	own     int
	weights []float64
}

// reduce returns the flow with its switches still in it, and reports whether it conserves anything.
func reduce(s *Survey, g *expr.Graph) (f *Field, conserves bool) {
	r := newReduction(s, g)
	totals, again := r.totalsAt(r.paramsAt(0)), r.totalsAt(r.paramsAt(1))
	f = &Field{}
	for _, i := range r.moving {
		if !slices.ContainsFunc(totals, func(t total) bool { return t.own == i }) {
			f.Variables, f.Units = append(f.Variables, i), append(f.Units, s.Sizes[i])
		}
	}
	f.width = f.Size() + 1 + len(s.Also)
	state := slices.Clone(r.starts)
	for _, i := range f.Variables {
		state[i] = g.Leaf(expr.Var, i)
	}
	for k, t := range totals {
		// A weight such as a yield may be the very parameter.
		const sameWeight = 1e-10
		weights := each(t.weights, g.Const)
		if k >= len(again) || !slices.EqualFunc(t.weights, again[k].weights, func(a, b float64) bool { return math.Abs(a-b) <= sameWeight*math.Abs(a) }) {
			weights = r.weightsByParams(t)
		}
		for _, i := range f.Variables {
			state[t.own] = state[t.own].Add(weights[i].Mul(r.starts[i].Sub(state[i])))
		}
	}
	placed := r.placing(f, f, state, 0)
	f.state = each(state, placed)
	f.rates = each(f.Variables, func(i int) *expr.Node { return placed(r.rates[i]) })
	if characteristic.InRates(s.Model, f.Variables) {
		f.past = r.pastOf(f, state)
	}
	return f, len(totals) > 0
}

// placing writes the model's expressions in the leaves of a field, whose unknowns from first on are those of f.
func (r *reduction) placing(f, in *Field, state []*expr.Node, first int) func(*expr.Node) *expr.Node {
	g, varied := r.graph, append([]int{r.Param}, r.Also...)
	return g.Rewrite(func(n *expr.Node, place func(*expr.Node) *expr.Node) *expr.Node {
		switch {
		case n.Op == expr.Param && slices.Contains(varied, n.Index):
			return in.leaf(g, in.Size()+slices.Index(varied, n.Index))
		case n.Op == expr.Param:
			return g.Const(r.Params[n.Index])
		case n.Op == expr.Var && slices.Contains(f.Variables, n.Index):
			return in.leaf(g, first+slices.Index(f.Variables, n.Index))
		case n.Op == expr.Var:
			return place(state[n.Index])
		case n.Op == expr.Past:
			variable, delay := n.Delayed()
			return r.placing(f, in, state, (1+delay)*f.Size())(g.Leaf(expr.Var, variable))
		}
		return nil
	})
}

func (r *reduction) pastOf(f *Field, state []*expr.Node) *Field {
	past := &Field{Variables: slices.Repeat(f.Variables, 1+len(r.Model.Delays))}
	past.width = past.Size() + f.width - f.Size()
	placed := r.placing(f, past, state, 0)
	past.rates = append(each(f.Variables, func(i int) *expr.Node { return placed(r.Model.Variables[i].Rate) }), r.graph.Const(0))
	for _, delay := range r.Model.Delays {
		past.rates = append(past.rates, placed(delay.Value))
	}
	return past
}

func newReduction(s *Survey, g *expr.Graph) *reduction {
	r := &reduction{Survey: s, graph: g, rates: make([]*expr.Node, len(s.Start))}
	adopt := g.Rewrite(nil)
	for i, v := range characteristic.Resting(s.Model).Variables {
		r.starts = append(r.starts, adopt(v.Start))
		if v.Rate != nil && slices.Contains(s.Variables, i) {
			r.moving, r.rates[i] = append(r.moving, i), adopt(v.Rate)
		}
	}
	// A start follows the parameters, unless it was set to another value.
	for i, own := range kernel.Evaluate(r.starts, 0, nil, s.Params) {
		if own != s.Start[i] {
			r.starts[i] = g.Const(s.Start[i])
		}
	}
	return r
}

// inTransit reports whether a total is conserved only if what is on its way through a delay counts too.
func (s *Survey) inTransit() bool {
	if !characteristic.InRates(s.Model, s.Variables) {
		return false
	}
	r := newReduction(s, &expr.Graph{})
	return equilibrium.NewField(s.Model, r.moving).Transit(r.probe(0), s.paramsAt(0)) > 0
}

// paramsAt returns values at which nothing holds by chance, as conservation does at a death rate of 0.
func (s *Survey) paramsAt(k int) []float64 {
	const aside = 0.01
	params := slices.Clone(s.Params)
	for _, other := range s.Also {
		params[other] += aside * irregular(k+other) * math.Abs(params[other])
		if params[other] == 0 {
			params[other] = aside * irregular(k)
		}
	}
	params[s.Param] = s.Low + irregular(k)*(s.High-s.Low)
	return params
}

// probe returns a state of the usual size, with nothing special about it.
func (r *reduction) probe(k int) []float64 {
	state := slices.Clone(r.Start)
	for _, i := range r.moving {
		share := irregular(k*len(state) + i)
		state[i] = r.Sizes[i] * (1 + share*share) / 2
	}
	return state
}

// totalsAt eliminates densities last, since those that stay unknowns can be exactly zero.
func (r *reduction) totalsAt(params []float64) (totals []total) {
	for _, t := range equilibrium.NewField(r.Model, r.moving).Totals(r.probe(0), params) {
		totals = append(totals, total{weights: slices.Clone(t.Weights)})
	}
	for k := range totals {
		t := &totals[k]
		t.own = -1
		for _, i := range r.moving {
			if t.weights[i] != 0 && (t.own < 0 || r.Positive>>t.own&1 == 1) {
				t.own = i
			}
		}
		floats.Scale(1/t.weights[t.own], t.weights)
		for other, u := range totals {
			if other != k {
				cancel(u.weights, t.weights, u.weights[t.own])
			}
		}
	}
	return totals
}

// cancel subtracts a multiple of a row, and makes zero what is so but for rounding.
func cancel(target, row []float64, factor float64) {
	for i, entry := range row {
		target[i] -= factor * entry
		if math.Abs(target[i]) < cancelledShare*math.Abs(factor*entry) {
			target[i] = 0
		}
	}
}

// weightsByParams gives a total's weights as expressions. They annul the rates at any states, so they
// solve a linear system whose entries depend on the parameters alone.
func (r *reduction) weightsByParams(t total) []*expr.Node {
	g := r.graph
	columns := slices.DeleteFunc(slices.Clone(r.moving), func(i int) bool { return i == t.own || t.weights[i] == 0 })
	rows := make([][]*expr.Node, len(columns))
	for k := range rows {
		values := map[*expr.Node]*expr.Node{}
		for i, value := range r.probe(k) {
			values[g.Leaf(expr.Var, i)] = g.Const(value)
		}
		at := g.Substitute(values)
		rows[k] = each(append(slices.Clip(columns), t.own), func(i int) *expr.Node { return at(r.rates[i]) })
	}
	for c := range columns {
		sizes := kernel.Evaluate(each(rows[c:], func(row []*expr.Node) *expr.Node { return row[c].Abs() }), 0, nil, r.paramsAt(0))
		pivot := c + floats.MaxIdx(sizes)
		rows[c], rows[pivot] = rows[pivot], rows[c]
		lead := rows[c][c]
		rows[c] = each(rows[c], func(entry *expr.Node) *expr.Node { return entry.Div(lead) })
		for k, row := range rows {
			for j := c + 1; k != c && j < len(row); j++ {
				row[j] = row[j].Sub(row[c].Mul(rows[c][j]))
			}
		}
	}
	weights := each(t.weights, g.Const)
	for c, i := range columns {
		weights[i] = rows[c][len(columns)].Neg()
	}
	return weights
}

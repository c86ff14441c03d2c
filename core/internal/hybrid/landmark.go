package hybrid

import (
	"saltus/core/internal/expr"
)

// A smooth pulse in time, such as a Gaussian, can hide between the stages of a step. A landmark is a
// switch that switches nothing, placed where such a pulse would peak or rise. A step that passes one
// is taken again so as to end there, and its error control then sees the pulse.

// addLandmarks looks for them in smooth expressions.
func (c *compiler) addLandmarks(roots []node) {
	// A variable with a constant rate is as good as time.
	timely, motion := c.discrete, map[node]node{c.graph.Leaf(expr.Time, 0): c.graph.Const(1)}
	for i, rate := range c.rates {
		if !rate.Moves() && rate.Uses&expr.UsesCell == 0 {
			timely, motion[c.leaves[i]] = timely|1<<i, rate
		}
	}
	along := c.graph.Along(motion)
	marked := map[node]bool{}
	mark := func(u node) { c.markZeros(u, along, marked) }
	// What depends on the state has no landmark. What is sharp has those of its parts.
	stateful, sharp := map[node]bool{}, map[node]bool{}
	expr.Walk(func(n node) {
		stateful[n] = n.Op == expr.Var && timely>>n.Index&1 == 0 || n.Op == expr.Bound
		for _, arg := range n.Args {
			stateful[n], sharp[n] = stateful[n] || stateful[arg], sharp[n] || sharp[arg]
		}
		var u node
		steep := false
		switch n.Op {
		case expr.Exp, expr.Expm1, expr.Tanh, expr.Atan, expr.Cosh, expr.Sinh:
			u, steep, sharp[n] = n.Args[0], true, true
		case expr.Pow:
			u = n.Args[0]
		case expr.Div:
			u = n.Args[1]
		default:
			return
		}
		if steep && !stateful[u] {
			mark(u)
		}
		if !stateful[u] && !sharp[u] {
			mark(along(u))
		}
	}, roots...)
}

// markZeros gives each factor of u a landmark, since a multiple zero could not be located.
func (c *compiler) markZeros(u node, along func(node) node, marked map[node]bool) {
	if marked[u] || along(u).Is(0) {
		return
	}
	switch marked[u] = true; u.Op {
	case expr.Mul:
		c.markZeros(u.Args[1], along, marked)
		fallthrough
	case expr.Neg, expr.Div, expr.Pow:
		c.markZeros(u.Args[0], along, marked)
	default:
		if mayHavePole(u) {
			return
		}
		side := c.side(expr.Opposed(u, c.graph.Const(0)))
		for i := range c.guards {
			c.guards[i].landmark = c.guards[i].landmark || c.guards[i].side == side
		}
	}
}

// mayHavePole reports whether steps might never get past u, though what uses it is bounded.
func mayHavePole(u node) (pole bool) {
	expr.Walk(func(n node) {
		pole = pole || n.Moves() && (n.Op == expr.Tan || n.Op == expr.Div && n.Args[1].Moves() ||
			n.Op == expr.Pow && n.Args[0].Moves() && !(n.Args[1].Value > 0))
	}, u)
	return pole
}

// retryLandmark takes back a step that has passed a landmark.
func (r *Run) retryLandmark() bool {
	c, d := r.cells, r.stepper
	first, margin := 1.0, 4*r.instantWidth()/c[d.H]
	for i := range r.switches {
		if g := &r.guards[i]; g.landmark && c[g.doubt] != 0 {
			var found track
			if r.search(g, &found); found.heading != 0 && found.root > margin {
				first = min(first, found.root)
			}
		}
	}
	if first >= 1-margin || first*c[d.H] <= r.shortestStep() {
		return false
	}
	c[d.Accepted], c[d.Next] = 0, first*c[d.H]
	return true
}

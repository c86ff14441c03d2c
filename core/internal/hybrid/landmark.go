package hybrid

import (
	"math"

	"saltus/core/internal/expr"
)

// A smooth pulse in time, such as a Gaussian, can hide between the stages of a step. So a step that
// passes a landmark, where such a pulse would peak, is taken again so as to end there. And no step
// may carry the argument of an exponential far, wherever that is neither flat nor vast.

// Beyond activeArgument in size, an argument is in the tail. Within, a step changes it by mostSwing.
const activeArgument, mostSwing = 40, 10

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
		if steep && !stateful[u] && !along(u).Is(0) && !mayHavePole(u) {
			mark(u)
			c.landmarkAt(u).steep = true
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
		if !mayHavePole(u) {
			c.landmarkAt(u)
		}
	}
}

func (c *compiler) landmarkAt(u node) *guard {
	for i, value := range c.guardValues {
		if value == u && c.guards[i].kind == landmark {
			return &c.guards[i]
		}
	}
	c.addGuard(guard{kind: landmark}, u)
	return &c.guards[len(c.guards)-1]
}

// gentle is the truth that the trial resolves a steep landmark. It is the opposite of Run.swings.
func (c *compiler) gentle(g *guard) node {
	p := c.program
	start, end := p.Read(g.start), p.Read(g.end)
	active := start.Min(end).Below(activeArgument).And(start.Max(end).Above(-activeArgument))
	long := c.shortestStep().Times(100).Less(p.Read(c.stepper.H))
	return active.And(end.Sub(start).Abs().Above(mostSwing)).And(long).Not()
}

func (r *Run) swings(g *guard) bool {
	start, end := r.cells[g.start], r.cells[g.end]
	return g.steep && min(start, end) < activeArgument && max(start, end) > -activeArgument &&
		math.Abs(end-start) > mostSwing && r.cells[r.stepper.H] > 100*r.shortestStep()
}

// mayHavePole reports whether steps might never get past u, though what uses it is bounded.
func mayHavePole(u node) (pole bool) {
	expr.Walk(func(n node) {
		pole = pole || n.Moves() && (n.Op == expr.Tan || n.Op == expr.Div && n.Args[1].Moves() ||
			n.Op == expr.Pow && n.Args[0].Moves() && !(n.Args[1].Value > 0))
	}, u)
	return pole
}

// retryLandmark takes back a step that has passed a landmark. It leaves none of them in doubt.
func (r *Run) retryLandmark() bool {
	c, d := r.cells, r.stepper
	first, margin := 1.0, max(4*r.instantWidth(), r.shortestStep())/c[d.H]
	for i := range r.switches {
		g := &r.guards[i]
		// One at the very start has been reached already.
		for attempt := 0; g.kind == landmark && c[g.doubt] != 0 && attempt < 2; attempt++ {
			var found track
			if r.search(g, &found); found.heading == 0 {
				break
			} else if found.root > margin {
				first = min(first, found.root)
				break
			}
			c[g.side] = found.heading
		}
		if g.kind == landmark {
			c[g.doubt] = 0
		}
	}
	if first >= 1-margin {
		return false
	}
	c[d.Accepted], c[d.Next] = 0, first*c[d.H]
	return true
}

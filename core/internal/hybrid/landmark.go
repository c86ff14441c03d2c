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
	s := &surveyor{c, c.graph.Along(motion), map[node]bool{}, map[node]bool{}, map[node]bool{}, map[node]bool{}}
	expr.Walk(func(n node) {
		s.stateful[n] = n.Op == expr.Var && timely>>n.Index&1 == 0 || n.Op == expr.Bound
		for _, arg := range n.Args {
			s.stateful[n], s.sharp[n] = s.stateful[n] || s.stateful[arg], s.sharp[n] || s.sharp[arg]
		}
		switch n.Op {
		case expr.Exp, expr.Expm1, expr.Tanh, expr.Atan, expr.Cosh, expr.Sinh:
			s.sharp[n] = true
			s.markArgument(n.Args[0])
		case expr.Pow:
			if s.markExtrema(n.Args[0]); n.Args[1].Moves() {
				s.sharp[n] = true
				s.markArgument(n.Args[1])
			}
		case expr.Div:
			s.markExtrema(n.Args[1])
		}
	}, roots...)
}

// surveyor places landmarks.
type surveyor struct {
	*compiler
	// along is the derivative by time.
	along func(node) node
	// What depends on the state has no landmark, and what is sharp has those of its parts.
	stateful, sharp map[node]bool
	// These have been seen by markArgument and by markZeros.
	arguments, marked map[node]bool
}

// markArgument deals with that of an exponential or the like, or with its parts that are free of the state.
func (s *surveyor) markArgument(u node) {
	if s.arguments[u] || s.along(u).Is(0) {
		return
	}
	switch s.arguments[u] = true; {
	case !s.stateful[u]:
		if s.markExtrema(u); !mayHavePole(u) {
			s.markZeros(u)
			s.landmarkAt(u).steep = true
		}
	case u.Op == expr.Add, u.Op == expr.Sub, u.Op == expr.Mul:
		s.markArgument(u.Args[1])
		fallthrough
	case u.Op == expr.Neg, u.Op == expr.Div, u.Op == expr.Pow:
		s.markArgument(u.Args[0])
	}
}

func (s *surveyor) markExtrema(u node) {
	if !s.stateful[u] && !s.sharp[u] {
		s.markZeros(s.along(u))
	}
}

// markZeros gives each factor of u a landmark, since a multiple zero could not be located.
func (s *surveyor) markZeros(u node) {
	if s.marked[u] || s.along(u).Is(0) {
		return
	}
	switch s.marked[u] = true; u.Op {
	case expr.Mul:
		s.markZeros(u.Args[1])
		fallthrough
	case expr.Neg, expr.Div, expr.Pow:
		s.markZeros(u.Args[0])
	default:
		if !mayHavePole(u) {
			s.landmarkAt(u)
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

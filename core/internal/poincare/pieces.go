package poincare

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// A flow meets a switch at an instant, which has a speed. A map hops over it. So its pieces are told apart
// by the borders between them: comparisons, kinks, floors and thresholds.

// Border is a place where a map changes its formula.
type Border struct {
	// Node is the comparison, abs, min, max or floor, or nil for the threshold of Impulse.
	Node    *expr.Node
	Impulse int
}

// Distance returns an expression in g that is zero on the border.
func (b Border) Distance(m *model.Model, g *expr.Graph) *expr.Node {
	adopt := g.Rewrite(nil)
	if b.Node == nil {
		threshold := m.Impulses[b.Impulse].Threshold
		return adopt(threshold.Left).Sub(adopt(threshold.Right))
	}
	first := adopt(b.Node.Args[0])
	switch b.Node.Op {
	case expr.Abs:
		return first
	case expr.Floor:
		return first.Sub(first.Plus(0.5).Call(expr.Floor))
	}
	return first.Sub(adopt(b.Node.Args[1]))
}

// pieces knows the borders and the angles of a map.
type pieces struct {
	borders []Border
	// gauges has, for each border, its distance and then that distance's slope by each variable.
	gauges []*kernel.Function
	// wraps has the variables whose next value is a remainder. step gives all the next values, and moduli theirs.
	wraps        []wrap
	step, moduli *kernel.Function
	// turns has the modulus of each variable that is an angle under the present parameters, or 0.
	turns []float64
}

type wrap struct {
	variable int
	floor    *expr.Node
}

// newPieces returns nil unless the model is a map with a border.
func newPieces(m *model.Model) *pieces {
	if m.Generation() < 0 {
		return nil
	}
	p := &pieces{turns: make([]float64, len(m.Variables))}
	for i, impulse := range m.Impulses {
		roots := []*expr.Node{impulse.Condition}
		for _, jump := range impulse.Jumps {
			roots = append(roots, jump.Value)
		}
		expr.Walk(func(n *expr.Node) {
			kinked := n.Op == expr.Abs || n.Op == expr.Min || n.Op == expr.Max || n.Op == expr.Floor
			if (kinked || n.Compares()) && n.Uses&expr.UsesVar != 0 && n.Uses&expr.UsesBound == 0 {
				p.borders = append(p.borders, Border{n, i})
			}
		}, roots...)
		if impulse.Threshold != nil && impulse.Acts() {
			p.borders = append(p.borders, Border{nil, i})
		}
	}
	if p.borders == nil {
		return nil
	}
	g := new(expr.Graph)
	for _, b := range p.borders {
		gauge := []*expr.Node{b.Distance(m, g)}
		for v := range m.Variables {
			gauge = append(gauge, g.Partial(g.Leaf(expr.Var, v))(gauge[0]))
		}
		p.gauges = append(p.gauges, kernel.NewFunction(gauge))
	}
	p.findWraps(m)
	return p
}

func (p *pieces) findWraps(m *model.Model) {
	g := new(expr.Graph)
	var moduli []*expr.Node
	next := make([]*expr.Node, len(m.Variables))
	for v := range next {
		next[v] = g.Leaf(expr.Var, v)
	}
	for _, jump := range m.Impulses[m.Generation()].Jumps {
		next[jump.Variable] = jump.Value
		if modulus, floor := jump.Value.Modulus(); floor != nil && len(m.Impulses) == 1 {
			p.wraps, moduli = append(p.wraps, wrap{jump.Variable, floor}), append(moduli, modulus)
		}
	}
	p.step, p.moduli = kernel.NewFunction(next), kernel.NewFunction(moduli)
}

// findAngles sets the turns. A remainder is an angle if a whole turn of it changes nothing, as in
// a circle map but not in mod(1.5 x, 1).
func (p *pieces) findAngles(params, sizes []float64) {
	const (
		probes = 3
		// More than rounding, in units of a variable's size.
		same = 1e-9
	)
	clear(p.turns)
	for k, modulus := range p.moduli.At(0, nil, params) {
		p.turns[p.wraps[k].variable] = max(modulus, 0)
	}
	state := make([]float64, len(sizes))
	for _, w := range p.wraps {
		for probe := range probes {
			for v := range state {
				_, share := math.Modf(hybrid.StandIn * math.Phi * float64((probe+1)*(v+2)))
				state[v] = share * max(p.turns[v], sizes[v])
			}
			own := slices.Clone(p.step.At(0, state, params))
			state[w.variable] += p.turns[w.variable]
			for v, next := range p.step.At(0, state, params) {
				if !(math.Abs(next-own[v]) <= same*max(p.turns[v], sizes[v], math.Abs(next))) {
					p.turns[w.variable] = 0
				}
			}
		}
	}
}

// Turn returns the modulus of a variable that is an angle of a map, or 0.
func (m *Map) Turn(variable int) float64 {
	if m.pieces == nil {
		return 0
	}
	return m.pieces.turns[variable]
}

// Encounter is a point of a return beside a border of a map.
type Encounter struct {
	Border
	// Event is the one whose state it is. after is set for the state after it.
	Event int
	after bool
	// Distance is the border's, divided by Size: what that changes by when the variables change by their sizes.
	Distance, Size float64
}

// State picks the encounter's side of an event.
func (e *Encounter) State(event Event) []float64 {
	if e.after {
		return event.After
	}
	return event.Before
}

// Encounters lists all of a return's. The seam of an angle is no border.
func (m *Map) Encounters(ret *Return) (all []Encounter) {
	p := m.pieces
	if p == nil {
		return nil
	}
	for k, b := range p.borders {
		if slices.ContainsFunc(p.wraps, func(w wrap) bool { return w.floor == b.Node && p.turns[w.variable] > 0 }) {
			continue
		}
		for i, event := range ret.Events {
			// What decides whether an impulse fires is met whether it does or not.
			decides := b.Node == nil || m.Run.Impulses[b.Impulse].Condition != nil && m.Run.Impulses[event.Impulse].Generation
			if !decides && event.Impulse != b.Impulse {
				continue
			}
			e := Encounter{Border: b, Event: i, after: decides}
			state := e.State(event)
			gauge := p.gauges[k].At(ret.began+event.T, state, ret.Problem.Params)
			for v, slope := range gauge[1:] {
				e.Size += math.Abs(slope) * max(math.Abs(state[v]), m.Scales[v])
			}
			if e.Distance = gauge[0] / e.Size; e.Size > 0 {
				all = append(all, e)
			}
		}
	}
	return all
}

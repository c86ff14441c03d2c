package lang

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

const (
	maxVariables = 64
	maxImpulses  = 64
	maxDelays    = 16
	maxNoises    = 64
	maxDraws     = 256
	maxNodes     = 200_000
	// maxHeight limits the operations that wait on one another. Everything that works on the
	// graph recurses that deep, and a browser's stack is small.
	maxHeight = 2000
	// maxIntegralDepth is low because each level multiplies the cost by that of a quadrature.
	maxIntegralDepth = 2
	maxIntegrals     = expr.MaxBound
)

// budget counts what lowering has used of the limits.
type budget struct {
	nodes, depth, integrals, draws int
	shapes                         map[*expr.Node]shape
}

// shape sums up the graph under a node.
type shape struct {
	height, integralDepth int
	movingIntegral        bool
}

// shape recurses only a few levels, since spend has measured all but the newest nodes.
func (b *budget) shape(n *expr.Node) shape {
	s, known := b.shapes[n]
	if known || n.Args == nil {
		return s
	}
	for i, arg := range n.Args {
		below := b.shape(arg)
		if n.Op == expr.Integral && i == 0 {
			below.integralDepth++
		}
		s.height = max(s.height, below.height+1)
		s.integralDepth = max(s.integralDepth, below.integralDepth)
		s.movingIntegral = s.movingIntegral || below.movingIntegral || n.Op == expr.Integral && n.Moves()
	}
	b.shapes[n] = s
	return s
}

// spend counts the node n, written at span, against the limits and returns it. Nodes that
// simplify away count too, which bounds the time that expanding functions can take.
func (r *resolver) spend(n *expr.Node, span syntax.Span) *expr.Node {
	r.nodes++
	switch s := r.shape(n); {
	case r.nodes > maxNodes || r.graph.Size() > maxNodes:
		panic(r.Errorf(errcode.ModelTooLarge, span, "with its functions expanded, the model has more than the limit of 200,000 expression nodes; "+
			"give a repeated part a name"))
	case s.height > maxHeight:
		panic(r.Errorf(errcode.ModelTooLarge, span, "this needs more than the limit of %d operations one after another; "+
			"group a long sum or product in parentheses", maxHeight))
	case s.integralDepth > maxIntegralDepth:
		panic(r.Errorf(errcode.ModelTooLarge, span, "integrals are nested deeper than the limit of %d; write an inner one in closed form", maxIntegralDepth))
	}
	return n
}

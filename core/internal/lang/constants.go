package lang

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// constants gathers the numbers that a model states, to compute them all in one go.
type constants struct {
	// written maps each parameter's leaf to its right side.
	written map[*expr.Node]*expr.Node
	pending []pendingNumber
}

type pendingNumber struct {
	span   syntax.Span
	node   *expr.Node
	result *float64
	// ifNegative, unless empty, is the message for a value below 0. It is given what is written.
	ifNegative string
}

// evaluateLater has evaluate store the value of n, which is written as e, in result.
func (r *resolver) evaluateLater(e syntax.Expr, n *expr.Node, result *float64) {
	r.pending = append(r.pending, pendingNumber{span: e.Where(), node: n, result: result})
}

// requireNotNegative has evaluate refuse n if it is below 0 with the model's own parameters.
func (r *resolver) requireNotNegative(span syntax.Span, n *expr.Node, message string) {
	r.pending = append(r.pending, pendingNumber{span, n, new(float64), message})
}

// evaluate uses the kernel's functions, which unlike Go's give the same bits on every platform.
func (r *resolver) evaluate() {
	// Parameters are pending in the order of their dependence, so this never recurses from one
	// right side into the next.
	withoutParameters := r.graph.Rewrite(func(n *expr.Node, rewrite func(*expr.Node) *expr.Node) *expr.Node {
		if n.Op == expr.Param {
			return rewrite(r.written[n])
		}
		return nil
	})
	var nodes []*expr.Node
	var results []*float64
	for _, p := range r.pending {
		if n := r.spend(withoutParameters(p.node), p.span); n.Op == expr.Const {
			*p.result = n.Value
		} else {
			nodes, results = append(nodes, n), append(results, p.result)
		}
	}
	if nodes != nil {
		for i, value := range kernel.Evaluate(nodes, 0, nil, nil) {
			*results[i] = value
		}
	}
	for _, p := range r.pending {
		if !isFinite(*p.result) {
			panic(r.Errorf(errcode.NotFiniteNumber, p.span, "%s is not a finite number; look for a division by zero, or a root or logarithm out of its range", r.Excerpt(p.span)))
		}
		if p.ifNegative != "" && *p.result < 0 {
			panic(r.Errorf(errcode.NegativeTimeOrRate, p.span, p.ifNegative, r.Excerpt(p.span)))
		}
	}
}

package lang

import (
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// refuseMixture stops at a model with both a map and a differential equation.
func (r *resolver) refuseMixture() {
	i := slices.IndexFunc(r.declared, func(s *symbol) bool { return s.kind == stepped })
	j := slices.IndexFunc(r.declared, func(s *symbol) bool { return s.kind == variable })
	if i < 0 || j < 0 {
		return
	}
	step, flow := r.declared[i], r.declared[j]
	panic(r.Errorf(errcode.MapAndFlow, r.declared[max(i, j)].Span, "%s steps in generations (line %d) but %s flows (line %d), and a model is either a map or a flow; "+
		"to step within a flow, write every 1: %[1]s -> …", syntax.Shorten(step.Name), step.Line, syntax.Shorten(flow.Name), flow.Line))
}

func (r *resolver) generationsAgo(e *syntax.Shifted, delay *expr.Node) int {
	switch written, ago := r.Excerpt(e.Span), delay.Value; {
	case delay.Op != expr.Const || ago != math.Trunc(ago):
		panic(r.Errorf(errcode.UnknownGeneration, e.Span, "%s must look back by a whole number of generations, written as a number, as in %s(%s-2)",
			written, r.Excerpt(e.Of.Span), syntax.Shorten(r.counter)))
	case ago < 0:
		panic(r.Errorf(errcode.UnknownGeneration, e.Span, "%s lies in the future; only a variable of the map may be used one generation ahead", written))
	}
	return int(min(delay.Value, maxVariables))
}

// recalled returns n as it was some generations ago.
func (r *resolver) recalled(n *expr.Node, ago int, span syntax.Span) *expr.Node {
	return r.rewriteLeaves(n, span, func(leaf *expr.Node) *expr.Node {
		if leaf.Op == expr.Time {
			return leaf.Sub(leaf.Const(float64(ago)))
		}
		if earlier := r.model.Variables[leaf.Index].Recalls; earlier != nil {
			return r.recall(model.Recall{Variable: earlier.Variable, Ago: earlier.Ago + ago}, span)
		}
		return r.recall(model.Recall{Variable: leaf.Index, Ago: ago}, span)
	})
}

// recall returns the variable that holds an earlier generation, and adds those that lead to it.
func (r *resolver) recall(wanted model.Recall, span syntax.Span) *expr.Node {
	if wanted.Ago == 0 {
		return r.graph.Leaf(expr.Var, wanted.Variable)
	}
	i := slices.IndexFunc(r.model.Variables, func(v model.Variable) bool { return v.Recalls != nil && *v.Recalls == wanted })
	if i < 0 {
		r.recall(model.Recall{Variable: wanted.Variable, Ago: wanted.Ago - 1}, span)
		if i = len(r.model.Variables); i == maxVariables {
			panic(r.Errorf(errcode.ModelTooLarge, span, "each earlier generation that is kept counts as a variable, and this passes the limit of %d; look back less far", maxVariables))
		}
		name := fmt.Sprintf("%s(%s-%d)", r.model.Variables[wanted.Variable].Name, r.counter, wanted.Ago)
		r.model.Variables = append(r.model.Variables, model.Variable{Name: name, Recalls: &wanted})
	}
	return r.graph.Leaf(expr.Var, i)
}

// addGeneration gives a map the impulse that steps it.
func (r *resolver) addGeneration() {
	if r.counter == "" {
		return
	}
	generation := model.Impulse{Text: "each generation", Generation: true, Clock: &model.Clock{Every: r.graph.Const(1)}}
	for _, s := range r.declared {
		if s.kind != stepped {
			continue
		}
		r.requireRoomForImpulse(s.Span)
		// The jump is made at the tick n + 1.
		next := r.rewriteLeaves(s.next, s.body.Where(), func(leaf *expr.Node) *expr.Node {
			if leaf.Op == expr.Time {
				return leaf.Sub(leaf.Const(1))
			}
			return leaf
		})
		generation.Jumps = append(generation.Jumps, model.Jump{Variable: s.index, Value: next})
	}
	for i, v := range r.model.Variables {
		if v.Recalls == nil {
			continue
		}
		recalled := r.model.Variables[v.Recalls.Variable]
		r.model.Variables[i].Start = recalled.Start
		if recalled.History != nil {
			r.model.Variables[i].Start, r.model.Variables[i].Continues = r.historyAt(recalled, -float64(v.Recalls.Ago)), true
		}
		later := r.recall(model.Recall{Variable: v.Recalls.Variable, Ago: v.Recalls.Ago - 1}, syntax.Span{})
		generation.Jumps = append(generation.Jumps, model.Jump{Variable: i, Value: later})
	}
	r.model.Impulses = append(r.model.Impulses, generation)
}

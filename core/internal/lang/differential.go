package lang

import (
	"slices"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// differential splits the right side of dx = a*dt + b*dW into the drift and the factors of the noises.
func (r *resolver) differential(s *symbol) {
	names, local := r.increments(s.body)
	whole := r.lower(s.body, local)
	r.requireFlowing(whole, s.body, "a differential")
	split := splitter{r, len(names), map[*expr.Node]*terms{}}
	parts := split.of(whole)
	if parts == nil || parts.loose {
		panic(r.notLinear(s.body, local, split))
	}
	v := &r.model.Variables[s.index]
	if v.Rate = parts.factors[0]; v.Rate == nil {
		v.Rate = r.graph.Const(0)
	}
	for i, factor := range parts.factors {
		if i == 0 || factor == nil {
			continue
		}
		if !slices.Contains(r.model.Noises, names[i]) {
			r.model.Noises = append(r.model.Noises, names[i])
		}
		r.requireFewNoises(len(r.model.Noises), s.Span)
		v.Diffusion = padded(v.Diffusion, len(r.model.Noises))
		v.Diffusion[slices.Index(r.model.Noises, names[i])] = factor
	}
	for i, other := range r.model.Variables {
		if other.Diffusion != nil {
			r.model.Variables[i].Diffusion = padded(other.Diffusion, len(r.model.Noises))
		}
	}
}

func padded(factors []*expr.Node, length int) []*expr.Node {
	return append(factors, make([]*expr.Node, length-len(factors))...)
}

func (r *resolver) requireFewNoises(count int, span syntax.Span) {
	if count > maxNoises {
		panic(r.Errorf(errcode.ModelTooLarge, span, "the model has more than the limit of %d noises; leave some out", maxNoises))
	}
}

// increments lists dt and the Wiener increments in e, and binds each to the Cell leaf of its index.
func (r *resolver) increments(e syntax.Expr) (names []string, local scope) {
	names, local = []string{syntax.TimeStep}, scope{syntax.TimeStep: r.graph.Leaf(expr.Cell, 0)}
	freeNames(e, map[string]int{}, func(name syntax.Ident, _ bool) {
		switch own := r.symbols[name.Name]; {
		case name.Name == syntax.TimeStep && own != nil:
			panic(r.Errorf(errcode.ValueForDT, own.Span, "dt is the increment of time on line %d, so it takes no value; delete this, since the steps are chosen for you", name.Line))
		case own == nil && local[name.Name] == nil && r.isWiener(name.Name):
			r.requireFewNoises(len(names), name.Span)
			local[name.Name] = r.graph.Leaf(expr.Cell, len(names))
			names = append(names, name.Name)
		}
	})
	return names, local
}

func (r *resolver) isWiener(name string) bool {
	return syntax.IsWiener(name, func(name string) bool { return r.symbols[name] != nil })
}

// terms is an expression that is linear in the increments.
type terms struct {
	// factors has that of each increment, or nil.
	factors []*expr.Node
	// loose says that some term has no increment.
	loose bool
}

type splitter struct {
	*resolver
	count int
	done  map[*expr.Node]*terms
}

// of returns nil if n is not linear in the increments.
func (s splitter) of(n *expr.Node) *terms {
	result, known := s.done[n]
	if !known {
		result = s.split(n)
		s.done[n] = result
	}
	return result
}

func (s splitter) split(n *expr.Node) *terms {
	isFree := func(n *expr.Node) bool { return n.Uses&expr.UsesCell == 0 }
	if n.Op == expr.Cell || isFree(n) {
		leaf := &terms{factors: make([]*expr.Node, s.count), loose: isFree(n) && !n.Is(0)}
		if n.Op == expr.Cell {
			leaf.factors[n.Index] = n.Const(1)
		}
		return leaf
	}
	switch {
	case n.Op == expr.Add, n.Op == expr.Sub:
		return s.across(n, 0, 1)
	case n.Op == expr.Neg, (n.Op == expr.Mul || n.Op == expr.Div) && isFree(n.Args[1]):
		return s.across(n, 0)
	case n.Op == expr.Mul && isFree(n.Args[0]):
		return s.across(n, 1)
	case n.Op == expr.Select && isFree(n.Args[0]):
		return s.across(n, 1, 2)
	}
	return nil
}

// across splits n, which is linear in the arguments at the given places.
func (s splitter) across(n *expr.Node, places ...int) *terms {
	result := &terms{factors: make([]*expr.Node, s.count)}
	for i := range result.factors {
		args, occurs := slices.Clone(n.Args), false
		for _, place := range places {
			part := s.of(n.Args[place])
			if part == nil {
				return nil
			}
			result.loose = result.loose || part.loose
			if args[place] = part.factors[i]; args[place] != nil {
				occurs = true
			} else {
				args[place] = n.Const(0)
			}
		}
		if occurs {
			result.factors[i] = s.graph.Apply(n.Op, args...)
		}
	}
	return result
}

// notLinear is the fault of the first term of e that is not a factor times one increment.
func (r *resolver) notLinear(e syntax.Expr, local scope, split splitter) *Error {
	e = syntax.Ungroup(e)
	if sum, ok := e.(*syntax.Chain); ok && sum.Level() == syntax.SumLevel {
		for _, term := range syntax.Parts(sum) {
			if parts := split.of(r.lower(term, local)); parts == nil || parts.loose {
				return r.notLinear(term, local, split)
			}
		}
	}
	written := r.Excerpt(e.Where())
	switch {
	case split.of(r.lower(e, local)) != nil:
		return r.Errorf(errcode.TermWithoutDT, e.Where(), "%s has a term with neither dt nor a noise; multiply every term by one, as in dx = (a - b*x)*dt + s*dW", written)
	case strings.Contains(r.Text(e.Where()), "sqrt(dt)"):
		return r.Errorf(errcode.RootOfDT, e.Where(), "%s scales by sqrt(dt), which dW does already; write the noise as s*dW", written)
	}
	return r.Errorf(errcode.NonlinearNoise, e.Where(), "%s is not linear in dt and the noises; give each term just one of them as a factor, as in dx = a*dt + s*dW", written)
}

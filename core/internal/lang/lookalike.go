package lang

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

// warnOfLookalikes points out what has a meaning in the language, but had another on the page
// that it was copied from.
func (r *resolver) warnOfLookalikes(statements []syntax.Statement) {
	for _, statement := range statements {
		switch s := statement.(type) {
		case *syntax.Rate:
			r.warnOfEquationNumber(s.Value)
			if chain, ok := s.Value.(*syntax.Chain); ok && chain.Level() == syntax.ComparisonLevel {
				r.warn(errcode.Pasted, "The rate of %s on line %d is a comparison, which is 1 or 0. If that is a side condition, delete it.",
					syntax.Shorten(s.Variable.Name), s.Line)
			}
		case *syntax.Step:
			r.warnOfEquationNumber(s.Value)
		case *syntax.Differential:
			r.warnOfEquationNumber(s.Value)
		case *syntax.History:
			r.warnOfIdleHistory(s)
		case *syntax.Start:
			r.warnOfEquationNumber(s.Value)
			r.warnOfFlatPower(s.Value)
		case *syntax.Definition:
			r.warnOfUnmarkedRate(s.Name)
			r.warnOfPlainValue(s.Name)
			r.warnOfEquationNumber(s.Value)
			r.warnOfFlatPower(s.Value)
		case *syntax.Impulse:
			if n := len(s.Jumps); n > 0 {
				r.warnOfEquationNumber(s.Jumps[n-1].Value)
			}
		}
	}
}

// warnOfPlainValue looks for a definition that seems meant to give the history or the seed.
func (r *resolver) warnOfPlainValue(name syntax.Ident) {
	switch {
	case name.Name == "history" && r.model.Delays != nil:
		r.warn(errcode.History, "The history on line %d is a plain value. For the past of a variable x, write history x = ….", name.Line)
	case name.Name == "seed" && r.model.Kinds()&model.Random != 0 && strings.Count(string(r.Source), "seed") == 1:
		r.warn(errcode.Seed, "The seed on line %d is a plain value, and does not fix the draws. That seed is an option of the run.", name.Line)
	}
}

// warnOfIdleHistory looks for a history in a model that never looks back.
func (r *resolver) warnOfIdleHistory(s *syntax.History) {
	if r.model.Delays == nil && r.model.Variables[len(r.model.Variables)-1].Recalls == nil {
		r.warn(errcode.History, "The history of %s on line %d is not used, since nothing looks back as %[1]s(t - 1) would.", syntax.Shorten(s.Variable.Name), s.Line)
	}
}

// warnOfUnmarkedRate looks for dx = … or xdot = … where x has a start value and nothing moves it.
func (r *resolver) warnOfUnmarkedRate(name syntax.Ident) {
	for _, x := range []string{strings.TrimSuffix(strings.TrimPrefix(name.Name, "d"), "dt"), strings.TrimSuffix(strings.TrimSuffix(name.Name, "dot"), "_")} {
		s := r.symbols[x]
		if s == nil || s.kind != discrete || slices.ContainsFunc(r.model.Impulses, func(impulse model.Impulse) bool {
			return slices.ContainsFunc(impulse.Jumps, func(jump model.Jump) bool { return jump.Variable == s.index })
		}) {
			continue
		}
		r.warn(errcode.Pasted, "%s on line %d is not the rate of %s, which never changes. For its rate, write %[3]s' = ….",
			syntax.Shorten(name.Name), name.Line, syntax.Shorten(x))
	}
}

// warnOfEquationNumber looks for a (2) that stands apart at the end of e.
func (r *resolver) warnOfEquationNumber(e syntax.Expr) {
	if unary, ok := e.(*syntax.Unary); ok {
		e = unary.Operand
	}
	chain, ok := e.(*syntax.Chain)
	if !ok {
		return
	}
	parts := syntax.Parts(chain)
	last := parts[len(parts)-1]
	group, ok := last.(*syntax.Group)
	if !ok {
		r.warnOfEquationNumber(last)
		return
	}
	gap := string(r.Source[parts[len(parts)-2].Where().End:group.Start])
	if _, isNumber := group.Inner.(*syntax.Number); isNumber && gap != "" && strings.TrimSpace(gap) == "" {
		r.warn(errcode.Pasted, "The %s at the end of line %d is read as a factor. If it numbers the equation, delete it.", r.Excerpt(group.Span), group.Line)
	}
}

// warnOfFlatPower looks for 2×10−3, which is how a PDF gives 2×10⁻³.
func (r *resolver) warnOfFlatPower(e syntax.Expr) {
	chain, ok := e.(*syntax.Chain)
	if !ok || len(chain.Links) != 1 || chain.Links[0].Op != syntax.Minus {
		return
	}
	exponent, isNumber := chain.Links[0].Operand.(*syntax.Number)
	base := chain.First
	if product, ok := base.(*syntax.Chain); ok {
		base = product.Links[len(product.Links)-1].Operand
	}
	if ten, ok := base.(*syntax.Number); ok && isNumber && ten.Digits == "10" && !strings.Contains(string(r.Source[ten.End:exponent.Start]), " ") {
		r.warn(errcode.Pasted, "%s on line %d is read as a difference. For a power of ten, write 10^-%s.",
			r.Excerpt(chain.Span), chain.Line, syntax.Shorten(exponent.Digits))
	}
}

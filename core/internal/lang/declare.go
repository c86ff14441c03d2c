package lang

import (
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

type kind int

const (
	variable kind = iota
	stepped       // by a map
	discrete
	parameter
	quantity // or derived value, depending on what it turns out to use
	function
)

// symbol is a name that the model declares.
type symbol struct {
	syntax.Ident
	kind kind
	// index points into the model's Variables or Parameters.
	index int
	// body is the right side: for a variable, its rate.
	body       syntax.Expr
	definition *syntax.Definition
	// value is what the name stands for. A function has none.
	value *expr.Node
	// next is the value of a map's variable one generation on.
	next *expr.Node
	// isDifferential marks a body that is dx and not the rate.
	called, isDifferential bool
}

func (s *symbol) isState() bool { return s.kind == variable || s.kind == stepped || s.kind == discrete }

// isOfTime reports whether s, once defined, has a value at each time.
func (s *symbol) isOfTime() bool { return s.isState() || s.definition.OfTime || s.value.Moves() }

// declare enters every name, and numbers the variables and the parameters.
func (r *resolver) declare(statements []syntax.Statement) {
	for _, statement := range statements {
		switch s := statement.(type) {
		case *syntax.Rate:
			r.addVariable(&symbol{Ident: s.Variable, kind: variable, body: s.Value}, s.Label)
		case *syntax.Differential:
			r.addVariable(&symbol{Ident: s.Variable, kind: variable, body: s.Value, isDifferential: true}, s.Label)
		case *syntax.Step:
			r.addVariable(&symbol{Ident: s.Variable, kind: stepped, body: s.Value}, s.Label)
		case *syntax.Impulse:
			for _, jump := range s.Jumps {
				r.jumping[jump.Variable.Name] = r.jumping[jump.Variable.Name] || s.Hazard != nil
			}
		case *syntax.Definition:
			r.add(&symbol{Ident: s.Name, kind: quantity, body: s.Value, definition: s})
		}
	}
	r.refuseMixture()
	for _, statement := range statements {
		if s, ok := statement.(*syntax.Start); ok {
			r.declareStart(s)
		}
	}
	for _, s := range r.declared {
		r.refuseStrayChange(s)
		switch d := s.definition; {
		case d == nil:
		case d.Formals != nil:
			s.kind = function
		case d.Min != nil || !d.OfTime && r.isLiteral(d.Value):
			s.kind, s.index = parameter, len(r.model.Parameters)
			s.value = r.graph.Leaf(expr.Param, s.index)
			r.model.Parameters = append(r.model.Parameters, model.Parameter{Name: s.Name, Label: d.Label})
		}
	}
}

func (r *resolver) add(s *symbol) {
	if first := r.symbols[s.Name]; first != nil {
		if first.Start > s.Start {
			first, s = s, first
		}
		wayOut := "rename or delete one"
		if first.isState() != s.isState() {
			wayOut = "a variable gets its start value from " + syntax.Shorten(s.Name) + "(0) = … and its jumps after an impulse's colon"
		}
		fault := r.Errorf(errcode.DefinedTwice, s.Span, "%s is defined twice, first on line %d; %s", syntax.Shorten(s.Name), first.Line, wayOut)
		if d := s.definition; first.isState() && first.body != nil && d != nil && d.Formals == nil && !d.OfTime && d.Min == nil && r.isLiteral(d.Value) {
			fault.Fix = r.Text(s.Span) + "(0)"
		}
		panic(fault)
	}
	r.symbols[s.Name] = s
	r.declared = append(r.declared, s)
}

func (r *resolver) addVariable(s *symbol, label string) {
	r.add(s)
	if s.index = len(r.model.Variables); s.index == maxVariables {
		panic(r.Errorf(errcode.ModelTooLarge, s.Span, "the model has more than the limit of %d variables; leave some out", maxVariables))
	}
	s.value = r.graph.Leaf(expr.Var, s.index)
	r.model.Variables = append(r.model.Variables, model.Variable{Name: s.Name, Label: label})
}

func (r *resolver) declareStart(start *syntax.Start) {
	r.once(syntax.Shorten(start.Variable.Name)+"(0)", start.Span)
	s := r.symbols[start.Variable.Name]
	if s == nil || !s.isState() {
		r.addVariable(&symbol{Ident: start.Variable, kind: discrete}, start.Label)
	} else if v := &r.model.Variables[s.index]; v.Label == "" {
		v.Label = start.Label
	}
}

// refuseStrayChange stops at Δx = … on a line of its own, as papers set it, which would define a
// quantity and leave x without its jump.
func (r *resolver) refuseStrayChange(s *symbol) {
	name, isChange := strings.CutPrefix(s.Name, "Delta")
	if isChange && s.definition != nil && r.isVariable(name) {
		panic(r.Errorf(errcode.JumpOutsideImpulse, s.Span, "%s reads like a jump; put it on the impulse's line after the colon, "+
			"with commas between jumps, or choose another name", r.Excerpt(s.Span)))
	}
}

// isLiteral reports whether e mentions neither time, a draw nor any of the model's names.
func (r *resolver) isLiteral(e syntax.Expr) bool {
	literal := true
	freeNames(e, map[string]int{}, func(name syntax.Ident, _ bool) {
		if name.Name == syntax.Time || name.Name == r.counter || isLaw(name.Name) || r.symbols[name.Name] != nil {
			literal = false
		}
	})
	return literal
}

// freeNames visits each value and function that e mentions, except those counted in local.
// In a map, x(n+1) counts as the rate of x.
func freeNames(e syntax.Expr, local map[string]int, visit func(name syntax.Ident, rate bool)) {
	parts := syntax.Parts(e)
	switch e := e.(type) {
	case *syntax.Name:
		if local[e.Ident.Name] == 0 {
			visit(e.Ident, e.Rate)
		}
	case *syntax.Shifted:
		if e.Next {
			visit(e.Of.Ident, true)
			return
		}
	case *syntax.Call:
		visit(e.Function, false)
	case *syntax.Integral:
		local[e.Variable.Name]++
		freeNames(e.Body, local, visit)
		local[e.Variable.Name]--
		parts = []syntax.Expr{e.From, e.To}
	}
	for _, part := range parts {
		freeNames(part, local, visit)
	}
}

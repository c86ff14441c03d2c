package lang

import (
	"fmt"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/model"
)

type resolver struct {
	syntax.Source
	graph *expr.Graph
	model *model.Model

	symbols map[string]*symbol
	// declared lists the symbols in the order of the text.
	declared []*symbol
	// onlyOnce holds the line of each statement that may not be repeated.
	onlyOnce map[string]int
	// jumping holds the names that a random impulse changes, which may lack any other declaration.
	jumping map[string]bool
	// counter is the n in x(n+1), if the model is a map.
	counter string
	// onTrial is set while unused functions are checked, with Cell leaves for their arguments.
	onTrial bool

	budget
	constants
}

func newResolver(source syntax.Source) *resolver {
	return &resolver{
		Source:    source,
		graph:     new(expr.Graph),
		model:     &model.Model{Section: -1, Origins: map[*expr.Node]model.Origin{}},
		symbols:   map[string]*symbol{},
		jumping:   map[string]bool{},
		onlyOnce:  map[string]int{},
		budget:    budget{shapes: map[*expr.Node]shape{}},
		constants: constants{written: map[*expr.Node]*expr.Node{}},
	}
}

func (r *resolver) resolve(file *syntax.File) *model.Model {
	statements := file.Statements
	r.counter = file.Counter
	r.declare(statements)
	order := r.dependenceOrder()
	for _, s := range order {
		r.define(s)
	}
	for _, statement := range statements {
		r.statement(statement)
	}
	r.checkUncalled(order)
	r.requireVariables()
	r.addGeneration()
	r.listQuantities()
	if r.model.Section < 0 {
		r.model.Section = r.model.LastReturning()
	}
	r.evaluate()
	r.settleRanges()
	r.checkDefaults(statements)
	r.warnOfLookalikes(statements)
	r.warnOfSequences(statements)
	return r.model
}

// define lowers the right side of s, after all that it depends on.
func (r *resolver) define(s *symbol) {
	switch s.kind {
	case variable:
		if s.isDifferential {
			r.differential(s)
		} else {
			r.model.Variables[s.index].Rate = r.flowing(s.body, "a rate")
		}
	case stepped:
		s.next = r.lower(s.body, nil)
	case parameter:
		value := r.constant(s.body, "a parameter")
		if value.Uses&expr.UsesParam != 0 {
			r.warn(errcode.Parameter, "%s has a range, so it is a parameter and does not follow the names in its definition (line %d).",
				s.Name, s.Line)
		}
		r.written[s.value] = value
		r.evaluateLater(s.body, value, &r.model.Parameters[s.index].Value)
	case quantity:
		s.value = r.lower(s.body, nil)
	case discrete, function:
	}
}

func (r *resolver) statement(statement syntax.Statement) {
	switch s := statement.(type) {
	case *syntax.Start:
		start := r.still(s.Value, "a start value")
		r.model.Variables[r.symbols[s.Variable.Name].index].Start = start
	case *syntax.History:
		r.history(s)
	case *syntax.Definition:
		if s.Min != nil {
			p := &r.model.Parameters[r.symbols[s.Name.Name].index]
			r.evaluateLater(s.Min, r.constant(s.Min, "a range"), &p.Min)
			r.evaluateLater(s.Max, r.constant(s.Max, "a range"), &p.Max)
		}
	case *syntax.Impulse:
		r.impulse(s)
	case *syntax.Period:
		r.once("period", s.Span)
		r.model.Period = r.constant(s.Value, "the period")
	case *syntax.Caption:
		r.once(s.Key, s.Span)
		fields := map[string]*string{"title": &r.model.Title, "cite": &r.model.Citation, "about": &r.model.About}
		*fields[s.Key] = s.Text
	case *syntax.Default:
		r.once("default "+s.Key, s.Span)
		r.choice(s)
	}
}

func (r *resolver) once(what string, span syntax.Span) {
	if line, given := r.onlyOnce[what]; given {
		panic(r.Errorf(errcode.GivenTwice, span, "%s is given twice, first on line %d; delete one", what, line))
	}
	r.onlyOnce[what] = span.Line
}

// checkUncalled finds the faults in the functions that nothing uses yet. They add nothing to the model.
func (r *resolver) checkUncalled(order []*symbol) {
	variables, delays := r.model.Variables, r.model.Delays
	r.onTrial = true
	for _, s := range slices.Backward(order) {
		r.checkIfUncalled(s)
	}
	r.model.Variables, r.model.Delays, r.onTrial = variables, delays, false
}

func (r *resolver) checkIfUncalled(s *symbol) {
	if s.kind != function || s.called {
		return
	}
	args := make([]*expr.Node, len(s.definition.Formals))
	for i := range args {
		args[i] = r.graph.Leaf(expr.Cell, i)
	}
	r.expand(s, args)
}

func (r *resolver) requireVariables() {
	random := slices.ContainsFunc(r.model.Impulses, func(impulse model.Impulse) bool { return impulse.Hazard != nil })
	if len(r.model.Variables) == 0 || r.model.Variables[0].Rate == nil && r.counter == "" && !random {
		panic(r.Errorf(errcode.NoEquation, syntax.Span{Line: 1, Column: 1}, "the model has no differential equation; add one, such as x' = -x, or a map, such as x(n+1) = x(n)/2"))
	}
	for _, s := range r.declared {
		if !s.isState() {
			continue
		}
		if v := &r.model.Variables[s.index]; v.Start == nil && v.History != nil {
			v.Start, v.Continues = r.historyAt(*v, 0), true
		} else if v.Start == nil {
			fault := r.Errorf(errcode.NoStartValue, s.Span, "%s has no start value; add a line such as %[1]s(0) = 1", syntax.Shorten(s.Name))
			fault.Missing = s.Name + "(0) = 1"
			if start := r.symbols[s.Name+"0"]; start != nil && start.kind == parameter {
				fault.Missing = s.Name + "(0) = " + start.Name
				fault.Message = syntax.Shorten(s.Name) + " has no start value; add the line " + syntax.Shorten(fault.Missing)
			}
			panic(fault)
		}
	}
}

func (r *resolver) listQuantities() {
	for _, s := range r.declared {
		if s.kind != quantity || s.value.Uses&expr.UsesDraw != 0 {
			continue
		}
		list := &r.model.Derived
		if s.value.Moves() {
			list = &r.model.Quantities
		}
		*list = append(*list, model.Quantity{Name: s.Name, Label: s.definition.Label, Value: s.value})
	}
}

func (r *resolver) warn(kind errcode.Warning, format string, args ...any) {
	r.model.Warnings = append(r.model.Warnings, string(kind)+": "+fmt.Sprintf(format, args...))
}

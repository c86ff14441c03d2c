// Package describe lists what a model contains, typeset.
package describe

import (
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/lang/typeset"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// Name is the verb.
const Name = "describe"

var asText = option.Of[bool]{Name: "text", Flag: "source", Help: "Print the model's text instead, to save and edit."}

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.AllKinds,
		Help:    "List a model's variables, parameters, impulses and defaults.",
		Options: []option.Any{asText},
		FromODE: lab.InOwnTime,
	}
}

func solve(_ context.Context, s *lab.Setting) (*Result, error) {
	m := s.Model
	file, err := lang.Tree(s.Source)
	if err != nil {
		return nil, fmt.Errorf("typesetting the model: %w", err)
	}
	d := &Result{
		Title: m.Title, Citation: m.Citation, About: m.About, Source: s.Source, Kinds: m.Kinds().Names(),
		States:     make([]StateInfo, len(m.Variables)),
		Parameters: make([]ParameterInfo, len(m.Parameters)),
		Quantities: make([]Symbol, len(m.Quantities)),
		Impulses:   make([]ImpulseInfo, len(m.Impulses)),
		Section:    s.Section, Equations: equationsOf(file, m), Defaults: lab.DefaultsOf(m),
	}
	if s.ODE != nil {
		d.Source = s.ODE.File
	}
	nonnegative := s.Nonnegative()
	for i, v := range m.Variables {
		d.States[i] = StateInfo{Symbol: symbolOf(v.Name, v.Label), Start: s.Start[i], Discrete: v.Rate == nil, Nonnegative: nonnegative>>i&1 == 1}
		d.States[i].Forced = v.Rate != nil && v.Rate.Uses&expr.UsesTime != 0
		d.States[i].Drawn = v.Start.Uses&expr.UsesDraw != 0
		if v.Recalls != nil {
			d.States[i].Recalls = true
			d.States[i].Symbol = recalledSymbol(m.Variables[v.Recalls.Variable].Name, v.Name, file.Counter, v.Recalls.Ago)
		}
	}
	for i, p := range m.Parameters {
		d.Parameters[i] = ParameterInfo{Symbol: symbolOf(p.Name, p.Label), Value: s.Params[i], Min: p.Min, Max: p.Max}
	}
	for i, q := range m.Quantities {
		d.Quantities[i] = symbolOf(q.Name, q.Label)
	}
	for i, impulse := range m.Impulses {
		d.Impulses[i] = impulseInfoOf(impulse, m)
	}
	return d, nil
}

func symbolOf(name, label string) Symbol {
	return Symbol{Name: name, Label: label, Display: typeset.Display(name), MathML: typeset.Name(name)}
}

func recalledSymbol(variable, name, counter string, ago int) Symbol {
	return Symbol{Name: name, Display: fmt.Sprintf("%s(%s−%d)", typeset.Display(variable), counter, ago), MathML: typeset.Recalled(variable, counter, ago)}
}

func impulseInfoOf(impulse model.Impulse, m *model.Model) ImpulseInfo {
	info := ImpulseInfo{Text: impulse.Text, Label: impulse.Label, Timed: impulse.Clock != nil, Jumpless: !impulse.Acts()}
	info.Generation, info.Random, info.Lagged, info.Stops = impulse.Generation, impulse.Hazard != nil, impulse.Lag != nil, impulse.Stops
	if impulse.Threshold == nil {
		return info
	}
	moving, fixed := impulse.Threshold.Left, impulse.Threshold.Right
	if moving.Op == expr.Param {
		moving, fixed = fixed, moving
	}
	if moving.Op == expr.Var && fixed.Op == expr.Param {
		info.Variable, info.Parameter = m.Variables[moving.Index].Name, m.Parameters[fixed.Index].Name
	}
	return info
}

// equationsOf typesets the rates or steps, the impulses, the definitions other than parameters, and
// then the histories and the start values that are drawn.
func equationsOf(file *syntax.File, m *model.Model) []Equation {
	isParameter := map[string]bool{}
	for _, p := range m.Parameters {
		isParameter[p.Name] = true
	}
	var rates, impulses, definitions, starts []Equation
	for _, statement := range file.Statements {
		add := func(list *[]Equation, kind, label string) {
			f := typeset.Statement(file, statement)
			*list = append(*list, Equation{Kind: kind, Label: label, MathML: f.MathML, LaTeX: f.LaTeX})
		}
		switch s := statement.(type) {
		case *syntax.Rate, *syntax.Differential:
			add(&rates, "rate", m.Variables[len(rates)].Label)
		case *syntax.Step:
			add(&rates, "step", m.Variables[len(rates)].Label)
		case *syntax.Impulse:
			add(&impulses, "impulse", s.Label)
		case *syntax.Definition:
			if !isParameter[s.Name.Name] {
				add(&definitions, "definition", s.Label)
			}
			if slices.ContainsFunc(m.Derived, func(q model.Quantity) bool { return q.Name == s.Name.Name }) {
				definitions[len(definitions)-1].Derived = s.Name.Name
			}
		case *syntax.History:
			add(&starts, "history", s.Label)
		case *syntax.Start:
			if slices.ContainsFunc(m.Variables, func(v model.Variable) bool { return v.Name == s.Variable.Name && v.Start.Uses&expr.UsesDraw != 0 }) {
				add(&starts, "start", "")
			}
		}
	}
	return slices.Concat(rates, impulses, definitions, starts)
}

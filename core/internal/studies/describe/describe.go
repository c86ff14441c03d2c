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
		Name: Name, Method: lab.MethodOf(solve, report),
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

func impulseInfoOf(impulse model.Impulse, m *model.Model) ImpulseInfo {
	info := ImpulseInfo{Text: impulse.Text, Label: impulse.Label, Timed: impulse.Clock != nil, Jumpless: len(impulse.Jumps) == 0}
	if info.Timed {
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

// equationsOf typesets the rates, then the impulses, then the definitions other than parameters.
func equationsOf(file *syntax.File, m *model.Model) []Equation {
	isParameter := map[string]bool{}
	for _, p := range m.Parameters {
		isParameter[p.Name] = true
	}
	equation := func(kind, label string, f typeset.Formula) Equation {
		return Equation{Kind: kind, Label: label, MathML: f.MathML, LaTeX: f.LaTeX}
	}
	var rates, impulses, definitions []Equation
	for _, statement := range file.Statements {
		switch s := statement.(type) {
		case *syntax.Rate:
			rates = append(rates, equation("rate", m.Variables[len(rates)].Label, typeset.Rate(s)))
		case *syntax.Impulse:
			impulses = append(impulses, equation("impulse", s.Label, typeset.Impulse(s)))
		case *syntax.Definition:
			if !isParameter[s.Name.Name] {
				definitions = append(definitions, equation("definition", s.Label, typeset.Definition(s)))
			}
		}
	}
	return slices.Concat(rates, impulses, definitions)
}

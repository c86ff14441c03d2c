package paper

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lang"
	"saltus/core/internal/lang/syntax"
	"saltus/core/internal/lang/typeset"
	"saltus/core/internal/model"
	"saltus/models"
)

// Readings are JSON values by name: the parameters, and what probes have read.
type Readings map[string]any

// Sheet computes formulas over a model, its theory's definitions and some readings.
type Sheet struct {
	model *model.Model
	// column places each formula among the function's results.
	column      map[string]int
	definitions map[string]*syntax.Definition
	readings    []string

	lock     sync.Mutex
	function *kernel.Function
}

func formulaName(column int) string { return fmt.Sprint("formula", column) }

// NewSheet compiles formulas, which may use the given names of readings. One that the language
// reserves, such as "at", takes a trailing underscore.
func NewSheet(modelName string, definitions, readings, formulas []string) (*Sheet, error) {
	source, _ := models.Source(modelName)
	lines := slices.Concat(strings.Split(source, "\n"), definitions)
	for _, name := range slices.Compact(slices.Sorted(slices.Values(readings))) {
		if syntax.Reserved(name) {
			name += "_"
		}
		lines = append(lines, name+" = 0")
	}
	s := &Sheet{column: map[string]int{}, definitions: map[string]*syntax.Definition{}, readings: readings}
	for _, formula := range formulas {
		if _, known := s.column[formula]; !known && formula != "" {
			// The (t) keeps a bare number from becoming a parameter.
			lines = append(lines, formulaName(len(s.column))+"(t) = "+formula)
			s.column[formula] = len(s.column)
		}
	}
	source = strings.Join(lines, "\n")
	var err error
	if s.model, err = lang.Parse(source); err != nil {
		if fault, ok := errors.AsType[*lang.Error](err); ok {
			err = fmt.Errorf("in %q: %s", lines[fault.Line-1], fault.Message)
		}
		return nil, fmt.Errorf("models/%s: %w", modelName, err)
	}
	file, _ := lang.Tree(source) // It has just been parsed.
	for _, statement := range file.Statements {
		if d, ok := statement.(*syntax.Definition); ok {
			s.definitions[d.Name.Name] = d
		}
	}
	values := map[string]*expr.Node{}
	for _, q := range slices.Concat(s.model.Derived, s.model.Quantities) {
		values[q.Name] = q.Value
	}
	nodes := make([]*expr.Node, len(s.column))
	for i := range nodes {
		nodes[i] = values[formulaName(i)]
	}
	s.function = kernel.NewFunction(nodes)
	return s, nil
}

// Parameters returns the model's parameters as readings, with those in set changed. The readings
// that probes have yet to make are undefined.
func (s *Sheet) Parameters(set map[string]float64, pending []string) Readings {
	readings := Readings{}
	for _, p := range s.model.Parameters {
		readings[p.Name] = p.Value
	}
	for name, value := range set {
		readings[lang.Canonical(name)] = value
	}
	maps.DeleteFunc(readings, func(name string, _ any) bool { return slices.Contains(pending, name) })
	return readings
}

// Values are a sheet's formulas, computed.
type Values struct {
	sheet   *Sheet
	numbers []float64
}

// At computes every formula, with the model's last variable at the given value.
func (s *Sheet) At(readings Readings, last float64) Values {
	params := make([]float64, len(s.model.Parameters))
	for i, p := range s.model.Parameters {
		params[i] = numberOf(readings[strings.TrimSuffix(p.Name, "_")])
	}
	state := make([]float64, len(s.model.Variables))
	state[len(state)-1] = last
	s.lock.Lock()
	defer s.lock.Unlock()
	return Values{s, slices.Clone(s.function.At(0, state, params))}
}

func numberOf(reading any) float64 {
	switch reading := reading.(type) {
	case float64:
		return reading
	case bool:
		if reading {
			return 1
		}
		return 0
	}
	return math.NaN()
}

// Of returns a formula's value. That of no formula is NaN.
func (v Values) Of(formula string) float64 {
	if formula == "" {
		return math.NaN()
	}
	return v.numbers[v.sheet.column[formula]]
}

// True reports whether a condition is met. No condition always is.
func (v Values) True(condition string) bool { return condition == "" || math.Abs(v.Of(condition)) > 0 }

// Typeset returns a formula as MathML. The bare name of a definition gives the whole definition.
func (s *Sheet) Typeset(formula string) string {
	if formula == "" {
		return ""
	}
	if d := s.definitions[formula]; d != nil {
		return typeset.Definition(d).MathML[0]
	}
	return typeset.Expression(s.definitions[formulaName(s.column[formula])].Value)
}

package plot

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/describe"
	"saltus/internal/scene"
)

// derivedValues typesets by name what follows from a job's parameters alone.
func (j *Job) derivedValues() (map[string]scene.Text, error) {
	const digits = 4
	if !slices.ContainsFunc(j.Model.Equations, func(e describe.Equation) bool { return e.Derived != "" }) {
		return nil, nil
	}
	s, err := j.Plotter.Catalog.Prepare(describe.Study(), j.Request.For(describe.Name, lab.Set))
	if err != nil {
		return nil, err
	}
	var formulas []*expr.Node
	for _, derived := range s.Model.Derived {
		formulas = append(formulas, derived.Value)
	}
	values := map[string]scene.Text{}
	for i, value := range kernel.Evaluate(formulas, 0, nil, s.Params) {
		values[s.Model.Derived[i].Name] = sheet.Number(value, digits)
	}
	return values, nil
}

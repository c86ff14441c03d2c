// Package evaluate computes measures at one setting, and says whether conditions on them hold.
package evaluate

import (
	"cmp"
	"context"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/measure"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
	"saltus/core/internal/tabular"
)

// Name is the verb.
const Name = "evaluate"

// Conditions are the comparisons to judge.
var Conditions = option.Of[[]string]{
	Name: "conditions", Placeholder: "'M <= c'", Help: "Comparisons of measures to judge, such as peak.x <= 4.",
}

// Result has the measures and the conditions in the order asked.
type Result struct {
	lab.Header
	Measures   []measure.Value `json:"measures"`
	Conditions []Condition     `json:"conditions"`
}

// Condition is a comparison with the values of its two sides.
type Condition struct {
	Condition string        `json:"condition"`
	Left      measure.Value `json:"left"`
	Relation  string        `json:"relation"`
	Right     measure.Value `json:"right"`
	// Holds is false if either side is a gap.
	Holds bool `json:"holds"`
}

// Study declares it.
func Study() lab.Study {
	listed := measure.Listed
	listed.Help = "The measures to compute, such as R0, period, least.x or final.x."
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.AllKinds, FromODE: measure.FromODE,
		Help:    "Compute measures at one setting, and judge conditions on them.",
		Options: slices.Concat([]option.Any{listed, Conditions}, measure.Options()),
	}
}

// read returns the measures asked for, followed by the two sides of each constraint.
func read(s *lab.Setting) (measures []*measure.Measure, constraints []*measure.Constraint, err error) {
	listed, conditions := measure.Listed.In(s.Options), Conditions.In(s.Options)
	if len(listed)+len(conditions) == 0 {
		return nil, nil, lab.BadInput("Name some measures or conditions, such as final.%s.", s.Variables[0])
	}
	if err := lab.Within(float64(len(listed)+len(conditions)), measure.MaxListed, "measures and conditions", "Ask for fewer."); err != nil {
		return nil, nil, err
	}
	for _, text := range listed {
		m, err := measure.Parse(s, text)
		if err != nil {
			return nil, nil, err
		}
		measures = append(measures, m)
	}
	for _, text := range conditions {
		c, err := measure.ParseConstraint(s, text)
		if err != nil {
			return nil, nil, err
		}
		measures, constraints = append(measures, c.Left, c.Right), append(constraints, c)
	}
	return measures, constraints, nil
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	measures, constraints, err := read(s)
	if err != nil {
		return nil, err
	}
	outcomes, err := measure.Evaluate(ctx, s, measures, []measure.Case{vary.Own(s)})
	if err != nil {
		return nil, err
	}
	outcome := outcomes[0]
	for _, warning := range outcome.Warnings {
		s.Warn(warning)
	}
	values := make([]measure.Value, len(measures))
	for i, m := range measures {
		values[i] = measure.Value{Measure: m.Text, Value: lab.Number(outcome.Values[i]), Gap: outcome.Gap(i)}
	}
	listed := len(measures) - 2*len(constraints)
	result := &Result{Measures: values[:listed], Conditions: []Condition{}}
	for i, c := range constraints {
		left, right := values[listed+2*i], values[listed+2*i+1]
		holds := c.Holds(float64(left.Value), float64(right.Value))
		result.Conditions = append(result.Conditions, Condition{c.Text, left, c.Relation, right, holds})
	}
	return result, nil
}

func report(result *Result, _ lab.Request) lab.Report {
	var rows []tabular.Row
	for _, v := range result.Measures {
		rows = append(rows, tabular.Row{v.Measure, float64(v.Value), "", v.Gap})
	}
	for _, c := range result.Conditions {
		rows = append(rows, tabular.Row{c.Condition, float64(c.Left.Value), c.Holds, cmp.Or(c.Left.Gap, c.Right.Gap)})
	}
	return lab.Report{Data: tabular.TableOf([]string{"measure", "value", "holds", "gap"}, rows...)}
}

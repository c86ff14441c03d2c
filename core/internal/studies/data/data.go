// Package data shows how a table of observations is read for a model.
package data

import (
	"context"

	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/observed"
	"saltus/core/internal/option"
	"saltus/core/internal/tabular"
)

// Name is the verb.
const Name = "data"

// Lenient lets the page offer the columns of a table that it cannot read yet.
var Lenient = option.Of[bool]{Name: "lenient", Help: "If the table is refused, still list its columns, with the reason."}

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report),
		Help:    "Show how a table of observations is read and matched to the model.",
		Options: append(observed.Options(), Lenient),
		Takes:   model.AllKinds,
	}
}

// Result is the result of "data": a table of observations in the model's terms.
type Result struct {
	lab.Header
	// Times ascend, and may repeat.
	Times  []float64 `json:"times"`
	Series []Series  `json:"series"`
	// Zero is the table's moment that is t = 0, and Unit the unit of t. Both are "" if times are taken as they stand.
	Zero    string            `json:"zero"`
	Unit    string            `json:"unit"`
	Columns []observed.Column `json:"columns"`
	// Notes say what was assumed or left out. Doubts names the options that would change how some cell is read.
	Notes  []string `json:"notes"`
	Doubts []string `json:"doubts"`
	// Refusal says why there are no times, with the option lenient.
	Refusal string `json:"refusal,omitempty"`
}

// Series holds the observations of one variable or named quantity, with an entry for each time. A gap is NaN.
type Series struct {
	Name   string      `json:"name"`
	Values lab.Numbers `json:"values"`
	// Weights are the factors of squared residuals: 1/sd² if there are Deviations.
	Weights    lab.Numbers `json:"weights,omitempty"`
	Deviations lab.Numbers `json:"deviations,omitempty"`
}

func solve(_ context.Context, s *lab.Setting) (*Result, error) {
	table, err := observed.Read(s)
	result := &Result{
		Times: append([]float64{}, table.Times...), Series: []Series{}, Zero: table.Zero, Unit: table.Unit,
		Columns: append([]observed.Column{}, table.Columns...), Notes: append([]string{}, table.Notes...), Doubts: append([]string{}, table.Doubts...),
	}
	if err != nil && Lenient.In(s.Options) {
		result.Refusal, err = err.Error(), nil
	}
	for _, series := range table.Series {
		result.Series = append(result.Series, Series{series.Name, series.Values, series.Weights, series.Deviations})
	}
	return result, err
}

// report gives the clean table, which reads as the same numbers.
func report(result *Result, _ lab.Request) lab.Report {
	var uses, rows []tabular.Row
	for i, column := range result.Columns {
		uses = append(uses, tabular.Row{i + 1, column.Header, column.Use()})
	}
	header, lists := []string{"t"}, [][]float64{result.Times}
	for _, series := range result.Series {
		header, lists = append(header, series.Name), append(lists, series.Values)
		if series.Deviations != nil {
			header, lists = append(header, "sd("+series.Name+")"), append(lists, series.Deviations)
		} else if series.Weights != nil {
			header, lists = append(header, "weight("+series.Name+")"), append(lists, series.Weights)
		}
	}
	for i := range result.Times {
		var row tabular.Row
		for _, list := range lists {
			row = append(row, list[i])
		}
		rows = append(rows, row)
	}
	clean, notes := tabular.TableOf(header, rows...), result.Notes
	if result.Refusal != "" {
		notes = []string{result.Refusal}
	}
	return lab.Report{Data: clean, Summary: []tabular.Table{tabular.TableOf([]string{"column", "header", "holds"}, uses...), clean}, Notes: notes}
}

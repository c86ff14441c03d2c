package equilibria

import (
	"cmp"
	"fmt"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var rows []tabular.Row
	notes := []string{result.Message}
	for _, e := range result.Equilibria {
		rows = append(rows, tabular.Row{e.State, e.Type, e.Eigenvalues})
		if e.Note != "" {
			notes = append(notes, fmt.Sprintf("At %.6g: %s", e.State, e.Note))
		}
	}
	for _, e := range result.Virtual {
		notes = append(notes, fmt.Sprintf("There is a virtual %s at %.6g.", e.Type, e.State))
	}
	points := tabular.TableOf(slices.Concat(result.Variables, []string{"type", cmp.Or(result.Spectrum, "eigenvalues")}), rows...)
	if result.Manifolds == nil {
		return lab.Report{Data: points, Notes: notes}
	}
	var arms, states []tabular.Row
	for k, m := range result.Manifolds {
		arms = append(arms, tabular.Row{k + 1, m.Kind, fmt.Sprintf("%.6g", m.Saddle), len(m.Line), len(m.Jumps), m.Message})
		for i, state := range m.Line {
			states = append(states, tabular.Row{k + 1, m.Kind, m.Time(i), state})
		}
	}
	summary := []tabular.Table{points}
	if arms != nil {
		summary = append(summary, tabular.TableOf([]string{"manifold", "kind", "saddle", "points", "jumps", "end"}, arms...))
	}
	return lab.Report{
		Data:    tabular.TableOf(slices.Concat([]string{"manifold", "kind", "t"}, result.Variables), states...),
		Summary: summary, Notes: append(notes, result.ManifoldNotes...),
	}
}

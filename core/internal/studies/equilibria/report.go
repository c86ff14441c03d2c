package equilibria

import (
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
	return lab.Report{Data: tabular.TableOf(slices.Concat(result.Variables, []string{"type", "eigenvalues"}), rows...), Notes: notes}
}

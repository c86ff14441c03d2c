package lyapunov

import (
	"cmp"
	"slices"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	study "saltus/core/internal/studies/lyapunov"
	"saltus/core/internal/tabular"
)

func exponentData(found *study.Result) plot.Data {
	var rows []tabular.Row
	for i, perTime := range found.PerTime {
		rows = append(rows, tabular.Row{perTime, found.PerTimeError[i], found.PerReturn[i], found.PerReturnError[i]})
		if isBound(found, i) {
			rows[i][1], rows[i][3] = "upper bound", "upper bound"
		}
	}
	header := []string{"per time", "standard error", "per return", "standard error per return"}
	return plot.Data{Header: header, Rows: slices.Values(rows), Note: "Each row is an exponent, the largest first."}
}

func exponentOutcome(found *study.Result) string {
	if len(found.PerTime) == 0 {
		return cmp.Or(found.Message, "The return map has no exponent.")
	}
	var parts []string
	for i, v := range found.PerTime {
		if parts = append(parts, notation.Spoken(v)); isBound(found, i) {
			parts[i] = "at most " + parts[i]
		}
	}
	meaning := "The largest cannot be told from zero."
	if margin := 2*spread(found, 0) + 1e-9; found.PerTime[0] > margin {
		meaning = "The largest is positive, so neighbouring motions part."
	} else if found.PerTime[0] < -margin {
		meaning = "The largest is negative, so neighbouring motions close in."
	}
	return "Exponents per unit time: " + strings.Join(parts, ", ") + ". " + meaning
}

package orbits

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	study "saltus/core/internal/studies/orbits"
	"saltus/core/internal/tabular"
)

func orbitData(found *study.Result) plot.Data {
	var rows []tabular.Row
	for i, o := range found.Orbits {
		var stable any = o.Stable
		if o.Neutral {
			stable = "neutral"
		}
		for k, impulse := range o.Impulses {
			rows = append(rows, tabular.Row{i + 1, impulse, o.FlightTimes[k], o.Before[k], o.After[k], o.Period, stable, o.Multipliers})
		}
	}
	header := slices.Concat([]string{"orbit number", "impulse", "flight"}, plot.BothSides(found.Variables), []string{"period", "stable", "multipliers"})
	return plot.Data{Header: header, Rows: slices.Values(rows), Note: "Each row is an impulse of an orbit, with the flight that leads to it."}
}

// mostTold bounds the orbits that are told one by one. The tables have them all.
const mostTold = 6

func orbitOutcome(found *study.Result) string {
	var parts []string
	for i, o := range found.Orbits[:min(len(found.Orbits), mostTold)] {
		text := fmt.Sprintf("Orbit %d is %s, of order %d and period %s", i+1, notation.Stability(o.Stable, o.Neutral), o.Order, notation.Spoken(o.Period))
		if len(o.Multipliers) > 0 {
			text += "; its largest multiplier has modulus " + notation.Spoken(notation.Modulus(o.Multipliers[0]))
		}
		parts = append(parts, text+".")
	}
	return cmp.Or(strings.Join(parts, " "), found.Message)
}

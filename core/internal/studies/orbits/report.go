package orbits

import (
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var orbits, impulses, brief, criteria []tabular.Row
	for i, o := range result.Orbits {
		orbits = append(orbits, tabular.Row{i, o.Order, o.Period, cycle.StableCell(o.Stable, o.Neutral), o.Multipliers, strings.Join(o.Absent, " ")})
		for k, impulse := range o.Impulses {
			cells := tabular.Row{i, impulse, o.FlightTimes[k], o.Before[k], o.After[k]}
			brief, impulses = append(brief, cells), append(impulses, slices.Concat(cells, tabular.Row{o.Period, cycle.StableCell(o.Stable, o.Neutral), o.Multipliers}))
		}
		if c := o.Criterion; c != nil {
			criteria = append(criteria, tabular.Row{i, c.Multiplier, c.Difference, c.Divergence, c.JumpFactors})
		}
	}
	header := slices.Concat([]string{"orbit", "impulse", "flight"}, tabular.Suffixed(result.Variables, " before"), tabular.Suffixed(result.Variables, " after"))
	rep := lab.Report{
		Data:    tabular.TableOf(slices.Concat(header, []string{"period", "stable", "multipliers"}), impulses...),
		Summary: []tabular.Table{tabular.TableOf([]string{"orbit", "order", "period", "stable", "multipliers", "absent"}, orbits...), tabular.TableOf(header, brief...)},
		Notes:   []string{result.Message},
	}
	if criteria != nil {
		rep.Summary = append(rep.Summary, tabular.TableOf([]string{"orbit", "criterion", "difference", "divergence", "jump factors"}, criteria...))
	}
	return rep
}

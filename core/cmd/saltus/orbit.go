package main

import (
	"context"
	"slices"
	"strings"

	"saltus/core/study"
)

type orbitVerb struct {
	modelOptions
	Order *int        `placeholder:"K" help:"How many returns the cycle has (default: as many as the attractor's, else 1)."`
	Near  assignments `placeholder:"x=1,y=2" help:"A guess of the state just before the section (default: none)."`
	plotOptions
}

func (v *orbitVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("orbit", c)
	if err != nil {
		return err
	}
	r.Order, r.Near = v.Order, v.Near
	return answerOrDraw(ctx, c, r, v.plotOptions, orbitReport)
}

// stableCell is true or false, except that a neutral cycle must not pass for an unstable one.
func stableCell(stable, neutral bool) any {
	if neutral {
		return "neutral"
	}
	return stable
}

func orbitReport(result *study.Orbits) report {
	var orbits, impulses, brief, criteria []row
	for i, o := range result.Orbits {
		orbits = append(orbits, row{i, o.Order, o.Period, stableCell(o.Stable, o.Neutral), o.Multipliers, strings.Join(o.Absent, " ")})
		for k, impulse := range o.Impulses {
			cells := row{i, impulse, o.FlightTimes[k], o.Before[k], o.After[k]}
			brief, impulses = append(brief, cells), append(impulses, slices.Concat(cells, row{o.Period, stableCell(o.Stable, o.Neutral), o.Multipliers}))
		}
		if c := o.Criterion; c != nil {
			criteria = append(criteria, row{i, c.Multiplier, c.Difference, c.Divergence, c.JumpFactors})
		}
	}
	header := slices.Concat([]string{"orbit", "impulse", "flight"}, suffixed(result.Variables, " before"), suffixed(result.Variables, " after"))
	rep := report{
		data:    tableOf(slices.Concat(header, []string{"period", "stable", "multipliers"}), impulses...),
		summary: []table{tableOf([]string{"orbit", "order", "period", "stable", "multipliers", "absent"}, orbits...), tableOf(header, brief...)},
		notes:   []string{result.Message},
	}
	if criteria != nil {
		rep.summary = append(rep.summary, tableOf([]string{"orbit", "criterion", "difference", "divergence", "jump factors"}, criteria...))
	}
	return rep
}

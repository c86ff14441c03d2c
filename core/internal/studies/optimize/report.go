package optimize

import (
	"slices"
	"strconv"

	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(r *Result, _ lab.Request) lab.Report {
	rep := lab.Report{Data: r.Table(), Notes: r.Findings}
	var values, constraints, optima, trades []tabular.Row
	table := func(rows []tabular.Row, header ...string) {
		if rows != nil {
			rep.Summary = append(rep.Summary, tabular.TableOf(header, rows...))
		}
	}
	centre, heading := r.Centre(), "best"
	if centre == nil {
		table([]tabular.Row{{r.Samples, r.Missing}}, "settings", "without a value")
		return rep
	}
	if r.Status != OK {
		heading = "closest"
	}
	for _, v := range r.Varied {
		// On an edge, a rounded value may lie on the wrong side.
		values = append(values, tabular.Row{v.Name, strconv.FormatFloat(centre.Values[v.Name], 'g', 12, 64), v.From, v.To, v.Held()})
	}
	table(values, "varied", heading, "from", "to", "held by")
	for _, c := range r.Constraints {
		constraints = append(constraints, tabular.Row{c.Text, c.Left, c.Right, c.State()})
	}
	table(constraints, "constraint", "left", "right", "state")
	optima = []tabular.Row{{heading, centre.Objective, r.InOrder(centre.Values)}}
	for _, o := range r.Others {
		optima = append(optima, tabular.Row{o.Rank(), o.Objective, r.InOrder(o.Values)})
	}
	table(optima, slices.Concat([]string{"optimum", r.Measure}, r.Names())...)
	if t := r.TradeOff; t != nil {
		for _, p := range t.Points {
			trades = append(trades, tabular.Row{p.Against, p.Objective, r.InOrder(p.Values)})
		}
		table(trades, slices.Concat([]string{t.Measure, r.Measure}, r.Names())...)
	}
	return rep
}

// Held says in a word or two what keeps it at its best value, if not the measure itself.
func (v Varied) Held() string {
	switch {
	case v.Bound != "":
		return v.Bound + " bound"
	case v.Plateau != nil:
		return "plateau"
	}
	return v.Edge
}

// State is "fails", "binds" or "slack".
func (c Constraint) State() string {
	switch {
	case !c.Holds:
		return "fails"
	case c.Binds:
		return "binds"
	}
	return "slack"
}

// Rank is "as good" or "local".
func (o Optimum) Rank() string {
	if o.Tied {
		return "as good"
	}
	return "local"
}

// Table has a row for each optimum, each point of the trade-off and each of the landscape. Its first column says which.
func (r *Result) Table() tabular.Table {
	header := slices.Concat([]string{"kind"}, r.Names(), []string{"objective", "feasible"})
	if r.TradeOff != nil {
		header = append(header, "against")
	}
	var rows []tabular.Row
	add := func(kind string, values []float64, objective float64, feasible bool) {
		if rows = append(rows, tabular.Row{kind, values, objective, feasible}); r.TradeOff != nil {
			rows[len(rows)-1] = append(rows[len(rows)-1], "")
		}
	}
	through := make([]float64, len(r.Varied))
	if centre := r.Centre(); centre != nil {
		through = r.InOrder(centre.Values)
		add(map[bool]string{true: "best", false: "closest"}[r.Status == OK], through, float64(centre.Objective), r.Status == OK)
	}
	for _, o := range r.Others {
		add("local", r.InOrder(o.Values), float64(o.Objective), true)
	}
	if r.TradeOff != nil {
		for _, p := range r.TradeOff.Points {
			rows = append(rows, tabular.Row{"trade-off", r.InOrder(p.Values), p.Objective, true, p.Against})
		}
	}
	for axis, cut := range r.Slices {
		for i, v := range cut.Values {
			add("slice", lab.Override(through, map[int]float64{axis: v}), cut.Objective[i], cut.Feasible[i])
		}
	}
	if m := r.Map; m != nil {
		for i, objective := range m.Objective {
			add("map", []float64{m.Values[i%len(m.Values)], m.Values2[i/len(m.Values)]}, objective, m.Feasible[i])
		}
	}
	return tabular.TableOf(header, rows...)
}

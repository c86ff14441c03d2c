package diagram

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab/fate"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/behaviour"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/core/internal/tabular"
)

func (j job) columnData(param string, columns []column, measures []strip, overlaid []tabular.Row) plot.Data {
	// Programs read these columns, so they stay the same where nothing jumps.
	states := plot.BothSides(j.Model.Variables)
	header := slices.Concat([]string{param, "status", "regime", "order"}, states, Under.In(j.Options))
	note := "Each row is a return. A cycle has its last turn, and an equilibrium has one row with its state."
	if !j.Model.Jumps() {
		note += " Nothing jumps, so the two sides of a return are the same."
	}
	if overlaid != nil {
		note += " The branches and their bifurcations follow the columns."
	}
	blank := [][]float64{slices.Repeat([]float64{math.NaN()}, len(j.Model.Variables))}
	rows := func(yield func(tabular.Row) bool) {
		for i, c := range columns {
			before, after := c.Before, c.After
			switch first := len(before) - max(c.Order, c.Listed); {
			case c.Rest != nil:
				before, after = [][]float64{c.Rest}, [][]float64{c.Rest}
			case len(before) == 0:
				before, after = blank, blank
			case c.Order > 0 && first > 0:
				before, after = before[first:], after[first:]
			}
			for k := range before {
				cells := tabular.Row{c.Value, c.Status, c.Regime, c.Order, before[k], after[k]}
				for _, m := range measures {
					cells = append(cells, m.values[i])
				}
				if !yield(cells) {
					return
				}
			}
		}
		for _, cells := range overlaid {
			if !yield(append(cells, slices.Repeat([]float64{math.NaN()}, len(measures)))) {
				return
			}
		}
	}
	return plot.Data{Header: header, Rows: rows, Note: note}
}

// columnOutcome tells the widest stretches of like behaviour, from left to right.
func (j job) columnOutcome(x sheet.Axis, columns []column) string {
	const most = 10
	type stretch struct {
		words    string
		from, to float64
	}
	var all []stretch
	for i, c := range columns {
		if before := columns[max(i-1, 0)]; i > 0 && c.Regime == before.Regime && c.Order == before.Order && slices.Equal(c.Extinct, before.Extinct) {
			all[len(all)-1].to = c.Value
		} else {
			all = append(all, stretch{behaviour.Words(fate.Behaviour{Status: c.Status, Regime: c.Regime, Order: c.Order, Extinct: c.Extinct}, "no returns"), c.Value, c.Value})
		}
	}
	if all == nil {
		return ""
	}
	slices.SortStableFunc(all, func(a, b stretch) int { return cmp.Compare(b.to-b.from, a.to-a.from) })
	widest := all[:min(len(all), most)]
	slices.SortFunc(widest, func(a, b stretch) int { return cmp.Compare(a.from, b.from) })
	var parts []string
	for _, s := range widest {
		if s.from == s.to {
			parts = append(parts, s.words+" at "+notation.Spoken(s.from))
		} else {
			parts = append(parts, s.words+" from "+notation.Spoken(s.from)+" to "+notation.Spoken(s.to))
		}
	}
	text := "As " + j.Model.Symbol(x.Name).String() + " rises: " + strings.Join(parts, "; ") + "."
	if len(all) > most {
		text += " This leaves out " + notation.Counted(len(all)-most, "narrower window") + "."
	}
	return text
}

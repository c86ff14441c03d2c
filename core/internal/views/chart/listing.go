package chart

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/bifurcation"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/studies/curves"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

func subject(order int) string {
	if order == 0 {
		return "equilibria"
	}
	return "order-" + strconv.Itoa(order) + " cycles"
}

func endsOf(c curves.Curve) (from, to string) {
	place := func(at [2]float64) string { return "(" + notation.Spoken(at[0]) + ", " + notation.Spoken(at[1]) + ")" }
	return place(c.Line[0]), place(c.Line[len(c.Line)-1])
}

// list adds the tables of the points and the curves, and tells them for those who cannot see them.
func (o *overlay) list() {
	if len(o.Curves) == 0 {
		if o.Message != "" {
			o.Notes = append(o.Notes, o.Model.Prose(o.Message))
		}
		return
	}
	o.Title += ", with the curves of bifurcations"
	if slices.ContainsFunc(o.lines, func(l line) bool { return !l.visible && l.pieces != nil }) {
		o.Notes = append(o.Notes, scene.Plain("On a faint curve only unstable states change, so the colours cannot show it."))
	}
	o.listCurves()
	o.listPoints()
}

// mostTold curves, and as many points, are described in words.
const mostTold = 12

func (o *overlay) listCurves() {
	table := plot.Table{Title: "Curves", Folded: true, Head: notation.Words("Type", "Of", "From", "To", "Changes an attractor")}
	var told []string
	for _, c := range o.Curves {
		from, to := endsOf(c)
		name, changes := bifurcation.Name(c.Type), "no"
		if c.Visible {
			changes = "yes"
		}
		table.Add(notation.Words(name, subject(c.Order), from, to, changes)...)
		told = append(told, fmt.Sprintf("%s of %s from %s to %s", name, subject(c.Order), from, to))
	}
	o.Tables = append(o.Tables, table)
	if len(told) > mostTold {
		told = append(told[:mostTold], "and "+notation.Counted(len(told)-mostTold, "other"))
	}
	o.Outcome += " Curves: " + strings.Join(told, "; ") + "."
}

func (o *overlay) listPoints() {
	table := plot.Table{
		Title: "Points", Head: append(notation.Words("Type", "Of"), o.Model.Symbol(o.Param), o.Model.Symbol(o.Param2)),
		Note: scene.Plain("Click a point or its row to go there."),
	}
	for i, p := range o.Points {
		place := o.choices(p.Value, p.Value2, bifurcation.Digits)
		row := table.Add(scene.Plain(bifurcation.Name(p.Type)), scene.Plain(subject(p.Order)), notation.Number(place[0].Value, 7), notation.Number(place[1].Value, 7))
		row.Set, row.Says = o.Offer(place...).Values, o.Model.Prose(p.Sentence)
		if i < mostTold {
			o.Outcome += " " + p.Sentence
		}
	}
	if table.Rows != nil {
		o.Tables = slices.Insert(o.Tables, 0, table)
	}
}

// appendTo adds a row for each node of a curve and for each point, in the first columns of the cells.
func (o *overlay) appendTo(d plot.Data) plot.Data {
	if len(o.Curves) == 0 {
		return d
	}
	var rows []tabular.Row
	add := func(cells ...any) { rows = append(rows, append(cells, tabular.Blanks(len(d.Header)-len(cells))...)) }
	for i, c := range o.Curves {
		for _, at := range c.Line {
			add(at[0], at[1], "curve "+strconv.Itoa(i+1), c.Type, c.Order, strings.Join(c.Absent, " "))
		}
	}
	for _, p := range o.Points {
		add(p.Value, p.Value2, "point", p.Type, p.Order)
	}
	cells := d.Rows
	d.Note += " The curves and their points follow the cells."
	d.Rows = func(yield func(tabular.Row) bool) {
		for row := range cells {
			if !yield(row) {
				return
			}
		}
		slices.Values(rows)(yield)
	}
	return d
}

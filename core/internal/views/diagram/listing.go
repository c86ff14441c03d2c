package diagram

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/bifurcation"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

// list adds the tables of the points and of the cascades.
func (b *branches) list(points []point) {
	if len(points) == 0 {
		// A result that is still arriving has no message.
		if b.Message != "" {
			b.Notes = append(b.Notes, scene.Plain("The branches have no bifurcation in this range."))
		}
		return
	}
	param := b.Model.Symbol(b.Param)
	table := plot.Table{Title: "Bifurcations", Head: append([]scene.Text{param}, notation.Words("Type", "Of", "With")...)}
	for _, p := range points {
		row := table.Add(notation.Number(p.value, bifurcation.Digits), scene.Plain(p.kind), scene.Plain(p.subject), p.detail)
		row.Set, row.Visit, row.Says = map[string]float64{b.Param: p.value}, p.visit, b.Model.Prose(p.sentence)
	}
	note := "Click a point or its row to go there."
	if b.withReturns && len(b.Points) > 0 {
		note += " In the diagram a label’s subscript is the order."
	}
	table.Note = scene.Plain(note)
	b.Tables = append(b.Tables, table)
	cascades := plot.Table{
		Title: "Cascades of flips", Head: []scene.Text{scene.Plain("Orders"), slices.Concat(scene.Plain("Flips at "), param), scene.Plain("Ratios of gaps")},
		Note: scene.Plain("The ratios tend to Feigenbaum’s constant, 4.669."),
	}
	for _, c := range b.Cascades {
		cascades.Add(scene.Plain(fmt.Sprintf("%d to %d", c.Order, c.Order<<(len(c.Values)-1))), notation.Numbers(c.Values, 6), notation.Numbers(c.Ratios, 4))
	}
	if cascades.Rows != nil {
		b.Tables = append(b.Tables, cascades)
	}
}

// outcome tells the branches of equilibria and the first points, for those who cannot see them.
func (b *branches) outcome(points []point) string {
	const most = 12
	var rests []string
	for _, s := range b.strands {
		if last := len(s.values) - 1; s.rank < ownCycle && len(rests) < most {
			kind := [...]string{realRest: notation.Stability(s.stable, false), pseudoRest: notation.Stability(s.stable, false) + " pseudo", virtualRest: "virtual"}[s.rank]
			rests = append(rests, fmt.Sprintf("%s from (%s, %s) to (%s, %s)", kind,
				notation.Spoken(s.values[0]), notation.Spoken(s.heights[0]), notation.Spoken(s.values[last]), notation.Spoken(s.heights[last])))
		}
	}
	text := ""
	if rests != nil {
		text = " Equilibria: " + strings.Join(rests, "; ") + "."
	}
	for _, p := range points[:min(len(points), most)] {
		text += " " + p.sentence
	}
	if len(points) > most {
		text += " The table has " + notation.Counted(len(points)-most, "further point") + "."
	}
	for _, end := range b.lostEnds() {
		text += " A branch is lost at " + notation.Spoken(end.value) + "."
	}
	return text
}

// rows lists the branches and their points as the diagram's columns are listed, without measures.
func (b *branches) rows() (rows []tabular.Row) {
	add := func(value float64, name, kind string, order int, before, after []float64) {
		rows = append(rows, tabular.Row{value, name, kind, order, before, after})
	}
	for i, c := range b.Branches {
		name := "branch " + strconv.Itoa(i+1)
		for _, node := range c.Nodes {
			stability := notation.Stability(node.Stable, node.Neutral)
			for k, before := range node.Before {
				add(node.Value, name, stability, c.Order, before, node.After[k])
			}
			if b.hasExtremes(&c) && len(node.Least) > 0 {
				add(node.Value, name+" least", stability, c.Order, node.Least, node.Least)
				add(node.Value, name+" greatest", stability, c.Order, node.Greatest, node.Greatest)
			}
		}
	}
	for i, e := range b.Equilibria.Branches {
		for _, node := range e.Nodes {
			add(node.Value, fmt.Sprintf("branch %d of %s equilibria", i+1, e.Kind), notation.Stability(node.Stable, false), 0, node.State, node.State)
		}
	}
	for _, p := range b.Equilibria.Points {
		add(p.Value, "bifurcation", strings.TrimSpace(p.Criticality+" "+p.Type), 0, p.State, p.State)
	}
	for _, p := range b.Points {
		for k, before := range p.Before {
			add(p.Value, "bifurcation", p.Type, p.Order, before, p.After[k])
		}
	}
	return rows
}

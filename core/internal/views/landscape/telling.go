package landscape

import (
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lab/vary"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/studies/optimize"
	"saltus/internal/scene"
)

// tell fills in all of the picture that is not drawn.
func (j *job) tell() {
	r := j.r
	j.Title = "Best policy: " + j.inWords(r.Measure) + " over " + strings.Join(r.Names(), ", ")
	j.Outcome, j.Unaffected, j.Settings = j.inWords(strings.Join(r.Findings, " ")), r.Names(), j.settings()
	for _, finding := range r.Findings {
		j.Notes = append(j.Notes, j.Model.Prose(j.inWords(finding)))
	}
	j.Data = func() plot.Data {
		table := r.Table()
		return plot.Data{Header: table.Header, Rows: table.Rows, Note: "Each row is a setting. The first column says what part it plays."}
	}
	centre := r.Centre()
	if centre == nil {
		return
	}
	action := plot.Action{Label: "Set the best"}
	if r.Status != optimize.OK {
		action.Label = "Set the closest"
	}
	action.Set, action.Visit = settingOf(centre.Values)
	j.Actions = []plot.Action{action}
	j.Tables = slices.DeleteFunc([]plot.Table{j.optima(), j.constraints(), j.rivals()}, func(t plot.Table) bool { return t.Rows == nil })
}

var relations = strings.NewReplacer("<=", " ≤ ", ">=", " ≥ ", "==", " = ", "<", " < ", ">", " > ")

// inWords calls the question's measures what the menus call them.
func (j *job) inWords(sentence string) string {
	measures := []string{j.r.Measure}
	if j.r.TradeOff != nil {
		measures = append(measures, j.r.TradeOff.Measure)
	}
	for _, c := range j.r.Constraints {
		for _, side := range strings.FieldsFunc(c.Text, func(r rune) bool { return strings.ContainsRune("<>=≤≥", r) }) {
			measures = append(measures, strings.TrimSpace(side))
		}
	}
	spaced := strings.ReplaceAll(relations.Replace(sentence), "  ", " ")
	return j.Model.InWords(spaced, measures...)
}

func (j *job) settings() map[string]any {
	exact := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	var ranges []string
	for _, v := range j.r.Varied {
		ranges = append(ranges, v.Name+":"+exact(v.From)+".."+exact(v.To))
	}
	return map[string]any{j.r.Goal: j.r.Measure, vary.Option.Name: ranges, optimize.Samples.Name: j.r.Samples}
}

func (j *job) optima() plot.Table {
	r := j.r
	table := plot.Table{Title: "Local optima", Folded: true, Head: []scene.Text{scene.Plain("Optimum"), j.Model.Measure(r.Measure)}}
	for _, name := range r.Names() {
		table.Head = append(table.Head, j.Model.Formula(name))
	}
	add := func(rank string, p optimize.Policy) {
		row := table.Add(scene.Plain(rank), notation.Number(p.Objective, 6))
		for _, v := range r.InOrder(p.Values) {
			row.Cells = append(row.Cells, notation.Number(v, 6))
		}
		row.Set, row.Visit = settingOf(p.Values)
	}
	for i, o := range r.Others {
		if i == 0 {
			add("best", *r.Centre())
		}
		add(o.Rank(), o.Policy)
	}
	return table
}

func (j *job) constraints() plot.Table {
	table := plot.Table{Title: "Constraints", Folded: true, Head: notation.Words("Constraint", "Left", "Right", "State")}
	for _, c := range j.r.Constraints {
		table.Add(j.Model.Formula(j.inWords(c.Text)), notation.Number(c.Left, 6), notation.Number(c.Right, 6), scene.Plain(c.State()))
	}
	return table
}

func (j *job) rivals() plot.Table {
	table := plot.Table{
		Title: "Other attractors at the best setting", Folded: true, Note: scene.Plain("Press a row to start there."),
		Head: []scene.Text{scene.Plain("Attractor"), j.Model.Measure(j.r.Measure), scene.Plain("Starts")},
	}
	if long := j.r.LongRun; long != nil {
		for _, rival := range long.Rivals {
			row := table.Add(j.Model.Prose(rival.Attractor), notation.Number(rival.Objective, 5), scene.Plain(strconv.Itoa(rival.Count)+" of "+strconv.Itoa(long.Starts)))
			row.Set, _ = settingOf(j.r.Best)
			row.Start = rival.Start
		}
	}
	return table
}

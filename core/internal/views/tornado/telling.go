package tornado

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/studies/sensitivity"
	"saltus/internal/scene"
)

// tell fills in all of the picture but its drawing.
func (j job) tell() {
	r := j.result
	j.Title = "Sensitivity of " + j.Model.InWords(r.Of, r.Of)
	// A word without a dot, such as count, may stand in a warning in its everyday sense.
	if strings.Contains(r.Of, ".") {
		j.Measures = []string{r.Of}
	}
	j.Data = func() plot.Data {
		table := r.Table()
		return plot.Data{Header: table.Header, Rows: table.Rows, Note: "Each row is a parameter or a start."}
	}
	var varied []string
	for _, p := range r.Parameters {
		entry := p.Name
		if p.Range != nil {
			entry += ":" + strconv.FormatFloat(p.From, 'g', -1, 64) + ".." + strconv.FormatFloat(p.To, 'g', -1, 64)
		}
		if varied = append(varied, entry); p.Range != nil && !p.Around {
			j.Unaffected = append(j.Unaffected, p.Name)
		}
	}
	j.Settings = map[string]any{sensitivity.Of.Name: r.Of, vary.Option.Name: varied}
	if r.Lacking != "" {
		j.Outcome = j.Model.InWords(r.Lacking, r.Of)
		return
	}
	j.Outcome, j.Tables = j.outcome(), []plot.Table{j.table()}
	j.Notes = append(j.Notes, j.Model.Prose(j.Model.InWords(r.Summary(), r.Of)))
}

// titles returns what stands above the bars, and what under them.
func (j job) titles() (title, unit scene.Text) {
	r, of := j.result, j.Model.Measure(j.result.Of)
	switch {
	case r.Method == sensitivity.Sobol:
		return slices.Concat(scene.Plain("Sobol indices: "), of), scene.Plain("share of the variance")
	case r.Method == sensitivity.PRCC:
		return slices.Concat(scene.Plain("PRCC: "), of), scene.Plain("partial rank correlation")
	case absolute(r):
		return slices.Concat(scene.Plain("Response: "), of), scene.Plain("change for 1% more")
	}
	return slices.Concat(scene.Plain("Elasticity: "), of), scene.Plain("% change for 1% more")
}

// index sets one with two decimals, so that a column of them lines up, unless it is far from 1.
func (j job) index(v float64) scene.Text {
	if math.IsNaN(v) || math.Abs(v) >= 100 || j.rows[0].size() < 0.1 && j.result.Census == nil {
		return notation.Number(v, 2)
	}
	return scene.Plain(decimals(v, 2))
}

func decimals(v float64, places int) string {
	text := strconv.FormatFloat(math.Abs(v), 'f', places, 64)
	if v < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

func estimate(b bar) scene.Text {
	return scene.Plain(fmt.Sprintf("%s (%s\u00a0to\u00a0%s)", decimals(b.value, 3), decimals(b.low, 3), decimals(b.high, 3)))
}

// cells returns what is known of a row, with a heading for each.
func (j job) cells(r row) (heads []string, cells []scene.Text) {
	if r.Local != nil {
		elasticity := notation.Number(r.Elasticity, 4)
		if r.Error > 1e-4*lab.Number(r.size()) {
			elasticity = slices.Concat(elasticity, scene.Plain("\u00a0±\u00a0"), notation.Number(r.Error, 2))
		}
		return []string{"Value", "Elasticity", "Derivative"}, []scene.Text{notation.Number(r.Value, 4), elasticity, notation.Number(r.Derivative, 4)}
	}
	span := slices.Concat(notation.Number(r.From, 4), scene.Plain("\u00a0to\u00a0"), notation.Number(r.To, 4))
	if r.Shares != nil {
		return []string{"Range", "Total", "First order"}, []scene.Text{span, estimate(r.bars[0]), estimate(r.bars[1])}
	}
	return []string{"Range", "PRCC"}, []scene.Text{span, estimate(r.bars[0])}
}

func (j job) reading(r row) scene.Text {
	heads, cells := j.cells(r)
	for i, head := range heads {
		if head != "PRCC" {
			head = strings.ToLower(head)
		}
		cells[i] = slices.Concat(scene.Plain(head+" "), cells[i])
	}
	return slices.Concat(j.name(r.Name, false), scene.Plain(": "), notation.Joined(cells))
}

func (j job) table() plot.Table {
	table := plot.Table{Title: "The numbers", Folded: true}
	for _, r := range j.rows {
		heads, cells := j.cells(r)
		table.Head = notation.Words(append([]string{"Parameter"}, heads...)...)
		table.Add(append([]scene.Text{j.name(r.Name, true)}, cells...)...)
	}
	if j.result.Census != nil {
		table.Note = scene.Plain("In brackets are 95% confidence intervals. Each parameter is sampled evenly over its range.")
	}
	return table
}

func (j job) outcome() string {
	const most = 3
	var leaders []string
	for _, r := range j.rows[:min(len(j.rows), most)] {
		if b := r.bars[0]; r.size() > 0 && !b.unclear() {
			leaders = append(leaders, fmt.Sprintf("%s (%s)", j.name(r.Name, false), j.index(b.value)))
		}
	}
	if leaders == nil {
		return "No bar is clearly other than 0."
	}
	return "The longest bars are those of " + strings.Join(leaders, ", ") + "."
}

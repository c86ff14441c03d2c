package fit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/studies/fit"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

// tell gives the picture its words, tables and button.
func (j job) tell() {
	r := j.result
	j.Outcome, j.Data = j.outcome(), j.data
	j.Settings = map[string]any{vary.Option.Name: r.Vary, fit.Scale.Name: r.Scale, fit.Weigh.Name: r.Weigh}
	j.Unaffected = r.Names
	set, visit := setting(r.Estimates)
	j.Actions = []plot.Action{{Label: "Set the estimates", Set: set, Visit: visit}}
	j.Tables = slices.DeleteFunc([]plot.Table{j.estimates(), j.correlations(), j.others()}, func(t plot.Table) bool { return t.Rows == nil })
	for _, note := range r.Notes {
		j.Notes = append(j.Notes, scene.Plain(note))
	}
}

func (j job) outcome() string {
	r := j.result
	var parts []string
	for _, name := range r.Names {
		parts = append(parts, name+" = "+notation.Spoken(r.Estimates[name]))
	}
	if !r.Converged {
		return "The search did not converge. It ended at " + strings.Join(parts, ", ") + "."
	}
	outcome := "The best fit has " + strings.Join(parts, ", ") + "."
	if r.Explained > 0 {
		outcome += " It explains " + notation.Percent(float64(r.Explained)) + " of the data's variation."
	}
	return outcome
}

// setting returns what a click sets. Its digits keep an impulse on its side of a sample.
func setting(estimates map[string]lab.Number) (set map[string]float64, visit plot.Visit) {
	const digits = 10
	set, visit.Start = map[string]float64{}, map[string]float64{}
	for name, value := range estimates {
		if variable, isStart := strings.CutSuffix(name, "(0)"); isStart {
			visit.Start[variable] = notation.Rounded(float64(value), digits)
		} else {
			set[name] = notation.Rounded(float64(value), digits)
		}
	}
	return set, visit
}

func (j job) symbol(name string) scene.Text {
	if variable, isStart := strings.CutSuffix(name, "(0)"); isStart {
		return slices.Concat(j.Model.Symbol(variable), scene.Plain("(0)"))
	}
	return j.Model.Symbol(name)
}

// digitsFor shows a value as far as the second digit of its error.
func digitsFor(value, err lab.Number) int {
	const usual, fewest, most = 4, 2, 8
	if !(err > 0) || value == 0 {
		return usual
	}
	return int(min(max(math.Floor(math.Log10(math.Abs(float64(value))))-math.Floor(math.Log10(float64(err)))+2, fewest), most))
}

func (j job) estimates() plot.Table {
	r := j.result
	t := plot.Table{Title: "Estimates", Head: notation.Words("Name", "Estimate", "Error", "95% interval")}
	for _, name := range r.Names {
		digits, ends := digitsFor(r.Estimates[name], r.Errors[name]), r.Intervals[name]
		interval := slices.Concat(notation.Number(ends[0], digits), scene.Plain(" to "), notation.Number(ends[1], digits))
		if side, on := r.OnBound[name]; on {
			interval = scene.Plain("on its " + side + " bound")
		} else if math.IsNaN(float64(r.Errors[name])) {
			interval = scene.Plain("not determined")
		}
		t.Add(j.symbol(name), notation.Number(r.Estimates[name], digits), notation.Number(r.Errors[name], 2), interval)
	}
	t.Note = slices.Concat(scene.Plain("The squared residuals of "+notation.Counted(r.Count, "value")+" add up to "), notation.Number(r.RSS, 5), scene.Plain("."))
	if r.Tries > 1 {
		t.Note = slices.Concat(t.Note, scene.Plain(fmt.Sprintf(" %d of %d searches ended here.", r.Found, r.Tries)))
	}
	return t
}

func (j job) correlations() plot.Table {
	r := j.result
	t := plot.Table{Title: "Correlations", Folded: true, Head: notation.Words("Name")}
	for k := 1; k < len(r.Names); k++ {
		t.Head = append(t.Head, j.symbol(r.Names[k-1]))
		cells := []scene.Text{j.symbol(r.Names[k])}
		for i, correlation := range r.Correlations[k][:len(r.Names)-1] {
			if cells = append(cells, scene.Text{}); i < k {
				cells[i+1] = notation.Number(math.Round(1000*correlation)/1000, 3)
			}
		}
		t.Add(cells...)
	}
	return t
}

func (j job) others() plot.Table {
	r := j.result
	t := plot.Table{Title: "Other local minima", Folded: true, Head: notation.Words("Sum of squares")}
	for _, name := range r.Names {
		t.Head = append(t.Head, j.symbol(name))
	}
	for _, m := range r.Others {
		cells := []scene.Text{notation.Number(m.RSS, 5)}
		for _, name := range r.Names {
			cells = append(cells, notation.Number(m.Estimates[name], 4))
		}
		row := t.Add(cells...)
		row.Set, row.Visit = setting(m.Estimates)
	}
	return t
}

func (j job) data() plot.Data {
	r := j.result
	var rows []tabular.Row
	for _, s := range r.Series {
		for i, t := range s.T {
			rows = append(rows, tabular.Row{s.Name, t, s.Fitted[i], "", "", s.Observed[i], s.Residuals[i]})
		}
	}
	for k, name := range r.Curves.Names {
		for i := 0; i < len(r.Curves.T) && slices.Contains(j.Shown, name); i++ {
			rows = append(rows, tabular.Row{name, r.Curves.T[i], r.Curves.Values[k][i], r.Curves.Low[k][i], r.Curves.High[k][i], "", ""})
		}
	}
	return plot.Data{
		Header: []string{"name", "t", "fitted", "low", "high", "observed", "residual"}, Rows: slices.Values(rows),
		Note: "The observations come first, and then the curves with their bands.",
	}
}

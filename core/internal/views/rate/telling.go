package rate

import (
	"math"
	"slices"
	"strings"

	"saltus/core/internal/model"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

// tell gives the picture its words and numbers.
func (j job) tell(panel sheet.Panel, l line, points [][2]float64, rests []rest) {
	rests = slices.DeleteFunc(rests, func(r rest) bool { return !r.equilibrium })
	j.Title = "Phase line: the rate, against " + panel.X.Title.String()
	j.Read = func(at scene.Point) plot.Reading {
		x, _ := panel.Values(at)
		return plot.Reading{Text: j.reading(l, x)}
	}
	j.Data = func() plot.Data { return data(j.Shown[0], l, points, rests) }
	var found []string
	for _, r := range rests {
		found = append(found, r.kind()+" at "+notation.Spoken(r.at))
	}
	for _, still := range stillStretches(points) {
		found = append(found, "all states from "+notation.Spoken(still[0])+" to "+notation.Spoken(still[1]))
	}
	j.Outcome = "No equilibrium lies in this range."
	if found != nil {
		j.Outcome = "The equilibria are: " + strings.Join(found, "; ") + "."
	}
	if slices.ContainsFunc(l.Model.Impulses, func(i model.Impulse) bool { return i.Clock != nil && len(i.Jumps) > 0 }) {
		j.Notes = append(j.Notes, scene.Plain("This is the flow between the timed impulses."))
	}
	if len(l.Variables) > 1 {
		j.Notes = append(j.Notes, scene.Plain("The discrete variables keep their start values."))
	}
}

func (j job) reading(l line, x float64) scene.Text {
	const digits = 4
	return slices.Concat(j.Model.Equalities(j.Shown, x), scene.Plain(", "), j.Model.Formula(j.Shown[0]+"' = "), notation.Number(l.rate(x), digits))
}

func data(name string, l line, points [][2]float64, rests []rest) plot.Data {
	var rows []tabular.Row
	for _, p := range points {
		for ; len(rests) > 0 && rests[0].at <= p[0]; rests = rests[1:] {
			rows = append(rows, tabular.Row{rests[0].at, l.rate(rests[0].at), rests[0].kind()})
		}
		if !math.IsNaN(p[1]) {
			rows = append(rows, tabular.Row{p[0], p[1], ""})
		}
	}
	return plot.Data{
		Header: []string{name, name + "'", "equilibrium"}, Rows: slices.Values(rows),
		Note: "Each row is a state with its rate. The row of an equilibrium gives its stability.",
	}
}

package lyapunov

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/lyapunov"
	"saltus/internal/scene"
)

// draw draws each exponent of the return map as a bar with its standard error, and lists them.
func (j job) draw() error {
	found, err := plot.Needed[*study.Result](j.Job)
	if err != nil {
		return err
	}
	j.Data, j.Outcome = func() plot.Data { return exponentData(found) }, j.Model.Say(exponentOutcome(found))
	if len(found.PerTime) == 0 {
		j.drawWithoutReturns(found)
		return nil
	}
	j.Title = j.Model.Say("Lyapunov exponents of the return map")
	j.drawExponents(found)
	if found.Status != "ok" {
		j.Notes = append(j.Notes, j.Model.Prose(found.Message))
	}
	t := plot.Table{Title: "Lyapunov spectrum", Head: notation.Words("Exponent", "Per unit time", "Per return")}
	for i, v := range found.PerTime {
		if isBound(found, i) {
			t.Add(exponentName(i), atMost(v), atMost(found.PerReturn[i]))
		} else {
			t.Add(exponentName(i), estimate(v, found.PerTimeError[i]), estimate(found.PerReturn[i], found.PerReturnError[i]))
		}
	}
	if j.Model.Map && found.MeanFlight == 1 {
		t.Head = notation.Words("Exponent", "Per generation")
		for i := range t.Rows {
			t.Rows[i].Cells = t.Rows[i].Cells[:2]
		}
	} else if len(found.Flow) > 0 {
		t.Note = slices.Concat(scene.Plain("Those of the flow are "), flowExponents(found), scene.Plain(" per unit time. "))
	}
	if !found.OnCycle && slices.ContainsFunc(found.PerTimeError, func(err float64) bool { return err > 0 }) {
		t.Note = slices.Concat(t.Note, scene.Plain(fmt.Sprintf("The standard errors are those of an average over %d returns.", found.Returns)))
	}
	j.Tables = append(j.Tables, t)
	return nil
}

// drawWithoutReturns draws the flow's exponents where the return map has none, as at an equilibrium.
func (j job) drawWithoutReturns(found *study.Result) {
	j.Title = "Lyapunov exponents of the flow"
	panel := j.drawExponents(&study.Result{PerTime: found.Flow, PerTimeError: make([]float64, len(found.Flow)), Bounds: found.FlowBounds})
	if len(found.Flow) == 0 {
		reason := cmp.Or(found.Message, "The motion has no returns to average over.")
		j.ExplainEmpty(panel, "no exponents", j.Model.Prose("There are no exponents to measure. "+reason))
		return
	}
	j.Notes = append(j.Notes, slices.Concat(j.Model.Prose(strings.TrimSpace(found.Message+" The return map has no exponents. Those of the flow are")),
		scene.Plain(" "), flowExponents(found), scene.Plain(" per unit time.")))
}

func (j job) drawExponents(found *study.Result) sheet.Panel {
	reach := 0.0
	for i, v := range found.PerTime {
		if size := math.Abs(v) + spread(found, i); size < math.Inf(1) {
			reach = max(reach, size)
		}
	}
	x := sheet.Axis{Name: "exponent", Role: sheet.Reading, Title: scene.Plain(j.Model.Say("exponent, per unit time"))}.Fit([]float64{-reach, reach})
	y := sheet.Axis{Name: "rank", Role: sheet.Reading, Min: -float64(len(found.PerTime)) - 0.7, Max: -0.3, Bare: true, Title: scene.Text{}}
	x.Bare = len(found.PerTime) == 0
	j.Picture.Panels = j.Sheet.Panels(x, y)
	panel := j.Picture.Panels[0]
	if x.Bare {
		return panel
	}
	zero := scene.Point{X: panel.At(0, 0).X, Y: panel.Top}
	j.Text(scene.Plain("neighbours close in"), zero.Shift(-8, -8), scene.End, sheet.NoteSize, j.Theme.Curve(0))
	j.Text(scene.Plain("neighbours part"), zero.Shift(8, -8), scene.Start, sheet.NoteSize, j.Theme.Threshold)
	for i := range found.PerTime {
		j.drawExponent(panel, found, i, exponentName(i))
	}
	j.Rule(j.Theme.Muted, zero, zero.Shift(0, panel.Height()))
	return panel
}

func exponentName(i int) scene.Text {
	return slices.Concat(notation.Italic("λ"), notation.Subscript(strconv.Itoa(i+1)))
}

func isBound(found *study.Result, i int) bool { return found.Bounds != nil && found.Bounds[i] }

// spread is the standard error of an exponent, or 0 if it has none.
func spread(found *study.Result, i int) float64 {
	if math.IsNaN(found.PerTimeError[i]) {
		return 0
	}
	return found.PerTimeError[i]
}

func atMost(value float64) scene.Text {
	return slices.Concat(scene.Plain("at most "), notation.Number(value, 3))
}

func flowExponents(found *study.Result) scene.Text {
	if found.FlowBounds == nil {
		return notation.Numbers(found.Flow, 3)
	}
	var texts []scene.Text
	for i, v := range found.Flow {
		if texts = append(texts, notation.Number(v, 3)); found.FlowBounds[i] {
			texts[i] = atMost(v)
		}
	}
	return notation.Joined(texts)
}

// drawExponent draws exponent i. An arrowhead says that it lies further out.
func (j job) drawExponent(panel sheet.Panel, found *study.Result, i int, name scene.Text) {
	row, value, err := -float64(i+1), found.PerTime[i], found.PerTimeError[i]
	color, foot := j.Theme.Curve(0), panel.At(0, row)
	if value > 0 && (!found.OnCycle || err == 0) {
		color = j.Theme.Threshold
	}
	j.Text(name, scene.Point{X: panel.Left - 8, Y: foot.Y + 4}, scene.End, sheet.TitleSize, j.Theme.Ink)
	tip := panel.At(max(value, panel.X.Min), row)
	j.Curve(panel.Box, sheet.Stroke{Color: j.Theme.Tint(color, 0.4), Width: min(panel.Height()/(panel.Y.Max-panel.Y.Min)/2, 14)}, foot, tip)
	if math.IsInf(value, -1) || isBound(found, i) {
		j.Arrowhead(color, tip.Shift(6, 0), scene.Point{X: -1}, 11)
		return
	}
	j.Curve(panel.Box, sheet.Stroke{Color: color, Width: 1.4}, panel.At(value-err, row), panel.At(value+err, row))
	j.Marks(panel.Box, scene.Dots, color, 3.2, tip)
	j.Landmarks = append(j.Landmarks, plot.Landmark{At: tip, Text: slices.Concat(name, scene.Plain(" = "), estimate(value, err))})
}

// estimate sets a value with its standard error, to the digits that the error leaves it.
func estimate(value, err float64) scene.Text {
	const most = 6
	digits := math.Floor(math.Log10(math.Abs(value))) - math.Floor(math.Log10(err)) + 2
	if !(digits <= most+1) {
		return notation.Number(value, most)
	}
	if decimals := 1 - int(math.Floor(math.Log10(err))); decimals >= 0 && decimals <= 7 {
		return scene.Plain(strings.Replace(fmt.Sprintf("%.[1]*[2]f ± %.[1]*[3]f", decimals, value, err), "-", "−", 1))
	}
	return slices.Concat(notation.Number(value, int(max(digits, 1))), scene.Plain(" ± "), notation.Number(err, 2))
}

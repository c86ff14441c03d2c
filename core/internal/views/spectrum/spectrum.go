package spectrum

import (
	"slices"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/spectrum"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

// draw draws the power against frequency, and marks the main peaks.
func (j job) draw() error {
	// Power more than depth below the strongest is rounding noise.
	const depth, mostPeaks = 1e-12, 6
	s, err := plot.Needed[*study.Result](j.Job)
	if err != nil {
		return err
	}
	j.Shown, j.Title = []string{s.Variable}, "Power spectrum of "+j.Model.Named(s.Variable).String()
	j.Data, j.Outcome = func() plot.Data { return powerData(s) }, powerOutcome(s)
	j.Settings = map[string]any{"variable": s.Variable, "window": s.Window, "length": s.Length, "spacing": s.Spacing, "skip": s.Skip}
	x := sheet.Axis{Name: "frequency", Role: sheet.Reading, Max: 0.5 / s.Spacing, Title: scene.Plain("frequency, in cycles per unit time")}
	y := sheet.Axis{Name: "power", Role: sheet.Reading, Log: true, Title: slices.Concat(scene.Plain("power of "), j.Model.Named(s.Variable))}
	strongest := slices.Max(append([]float64{0}, s.Power...))
	y = y.Fit(slices.DeleteFunc(slices.Clone(s.Power), func(power float64) bool { return power < depth*strongest }), []float64{20 * strongest})
	j.Picture.Panels = j.Sheet.Panels(j.Zoomed(x), y)
	panel := j.Picture.Panels[0]
	switch {
	case strongest > 0 && s.Status != "ok":
		j.Notes = append(j.Notes, j.Model.Prose(s.Message))
	case s.Status != "ok":
		j.ExplainEmpty(panel, "no spectrum", j.Model.Prose(s.Message))
	case strongest == 0:
		j.ExplainEmpty(panel, "no spectrum", slices.Concat(j.Model.Symbol(s.Variable), scene.Plain(" does not vary, so it has no spectrum.")))
	}
	line := make([]scene.Point, len(s.Power))
	for i, power := range s.Power {
		line[i] = panel.At(s.Frequency[i], power)
	}
	j.Curve(panel.Box, sheet.Stroke{Color: j.Theme.Curve(0), Width: 1}, line...)

	describe := func(i int) scene.Text {
		return slices.Concat(scene.Plain("frequency "), notation.Number(s.Frequency[i], 4), scene.Plain(", period "), notation.Number(1/s.Frequency[i], 4), scene.Plain(", power "), notation.Number(s.Power[i], 3))
	}
	peaks := plot.Table{Title: "Main peaks", Folded: true, Head: notation.Words("Frequency", "Period", "Power")}
	var names []sheet.Peak
	for _, i := range s.Peaks[:min(len(s.Peaks), mostPeaks)] {
		peaks.Add(notation.Number(s.Frequency[i], 4), notation.Number(1/s.Frequency[i], 4), notation.Number(s.Power[i], 3))
		if panel.Holds(line[i]) {
			j.Marks(panel.Box, scene.Dots, j.Theme.Threshold, 2.8, line[i])
			names = append(names, sheet.Peak{Point: line[i], Text: notation.Number(s.Frequency[i], 3)})
			j.Landmarks = append(j.Landmarks, plot.Landmark{At: line[i], Text: describe(i)})
		}
	}
	j.NamePeaks(panel.Box, line, names, j.Theme.Threshold)
	if peaks.Rows != nil {
		j.Tables = append(j.Tables, peaks)
	}
	if len(line) > 0 {
		j.Read = func(at scene.Point) plot.Reading {
			frequency, _ := panel.Values(at)
			return plot.Reading{Text: describe(paths.NearestIndex(s.Frequency, frequency))}
		}
	}
	return nil
}

func powerData(s *study.Result) plot.Data {
	var rows []tabular.Row
	for i, power := range s.Power {
		rows = append(rows, tabular.Row{s.Frequency[i], power})
	}
	return plot.Data{Header: []string{"frequency", "power"}, Rows: slices.Values(rows), Note: "Each row is a frequency, in cycles per unit time."}
}

func powerOutcome(s *study.Result) string {
	const most = 3
	var parts []string
	for _, i := range s.Peaks[:min(len(s.Peaks), most)] {
		parts = append(parts, "frequency "+notation.Spoken(s.Frequency[i])+", period "+notation.Spoken(1/s.Frequency[i]))
	}
	if parts == nil {
		return "There is no peak."
	}
	return "Main peaks, the strongest first: " + strings.Join(parts, "; ") + "."
}

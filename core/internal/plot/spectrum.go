package plot

import (
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
	"saltus/internal/scene"
)

// drawSpectrum draws the power against frequency, and marks the main peaks.
func drawSpectrum(j *job) error {
	// Power more than depth below the strongest is rounding noise.
	const depth, mostPeaks = 1e-12, 6
	s, err := needed[study.Spectrum](j, "spectrum")
	if err != nil {
		return err
	}
	j.Shown, j.Title = []string{s.Variable}, "Power spectrum of "+j.model.named(s.Variable).String()
	j.data, j.Outcome = func() data { return powerData(s) }, powerOutcome(s)
	j.Settings = map[string]any{"variable": s.Variable, "window": s.Window, "length": s.Length, "spacing": s.Spacing, "skip": s.Skip}
	x := sheet.Axis{Name: "frequency", Role: sheet.Reading, Max: 0.5 / s.Spacing, Title: scene.Plain("frequency, in cycles per unit time")}
	y := sheet.Axis{Name: "power", Role: sheet.Reading, Log: true, Title: slices.Concat(scene.Plain("power of "), j.model.named(s.Variable))}
	strongest := slices.Max(append([]float64{0}, s.Power...))
	y = y.Fit(slices.DeleteFunc(slices.Clone(s.Power), func(power float64) bool { return power < depth*strongest }), []float64{20 * strongest})
	j.Picture.Panels = j.Sheet.Panels(j.zoomed(x), y)
	panel := j.Picture.Panels[0]
	switch {
	case strongest > 0 && s.Status != "ok":
		j.Notes = append(j.Notes, j.model.prose(s.Message))
	case s.Status != "ok":
		j.explainEmpty(panel, "no spectrum", j.model.prose(s.Message))
	case strongest == 0:
		j.explainEmpty(panel, "no spectrum", slices.Concat(j.model.symbol(s.Variable), scene.Plain(" does not vary, so it has no spectrum.")))
	}
	line := make([]scene.Point, len(s.Power))
	for i, power := range s.Power {
		line[i] = panel.At(s.Frequency[i], power)
	}
	j.Curve(panel.Box, sheet.Stroke{Color: j.Theme.Curve(0), Width: 1}, line...)

	describe := func(i int) scene.Text {
		return slices.Concat(scene.Plain("frequency "), number(s.Frequency[i], 4), scene.Plain(", period "), number(1/s.Frequency[i], 4), scene.Plain(", power "), number(s.Power[i], 3))
	}
	peaks := Table{Title: "Main peaks", Folded: true, Head: words("Frequency", "Period", "Power")}
	var names []sheet.Peak
	for _, i := range s.Peaks[:min(len(s.Peaks), mostPeaks)] {
		peaks.add(number(s.Frequency[i], 4), number(1/s.Frequency[i], 4), number(s.Power[i], 3))
		if panel.Holds(line[i]) {
			j.Marks(panel.Box, scene.Dots, j.Theme.Threshold, 2.8, line[i])
			names = append(names, sheet.Peak{Point: line[i], Text: number(s.Frequency[i], 3)})
			j.landmarks = append(j.landmarks, landmark{line[i], describe(i)})
		}
	}
	j.NamePeaks(panel.Box, line, names, j.Theme.Threshold)
	if peaks.Rows != nil {
		j.Tables = append(j.Tables, peaks)
	}
	if len(line) > 0 {
		j.read = func(at scene.Point) reading {
			frequency, _ := panel.Values(at)
			return reading{text: describe(nearestIndex(s.Frequency, frequency))}
		}
	}
	return nil
}

package chart

import (
	"cmp"
	"slices"

	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/measure"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/survey"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/chart"
	"saltus/internal/scene"
)

// Contour is the option that adds lines on which a measure has a given value.
var Contour = option.Of[[]string]{
	Name: "contour", Link: "contour", Placeholder: "1,R0=1",
	Help: "Draw on a chart where its colour has each of these values, or where another measure has, as in R0=1.",
}

const mostContours = 12

// measuresIn lists those of the colour and of the contours.
func measuresIn(options option.Values) (keys []string) {
	if key := cmp.Or(Color.In(options), byOrder); key != byOrder {
		keys = append(keys, key)
	}
	for _, text := range Contour.In(options) {
		if key, _, _ := measure.Level(text); key != "" && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return keys
}

type contour struct {
	label scene.Text
	lines [][][2]float64
	// other marks that of another measure than the colour.
	other bool
}

func (j job) contoursOf(g *survey.Sampled[study.Cell], colored []float64) (list []contour, err error) {
	texts, color := Contour.In(j.Options), cmp.Or(Color.In(j.Options), byOrder)
	if len(texts) > mostContours {
		return nil, plot.Refuse("a chart takes at most %d contours", mostContours)
	}
	fields := map[string][]float64{color: colored}
	for _, text := range texts {
		key, level, err := measure.Level(text)
		switch {
		case err != nil:
			return nil, err
		case key == "" && color == byOrder:
			return nil, plot.Refuse("the contour %s needs a measure; colour the chart by one, or name one, as in R0=%[1]s", text)
		}
		if key = cmp.Or(key, color); fields[key] == nil {
			fields[key] = j.valuesOf(g, key)
		}
		whole := slices.Concat(j.Model.Formula(key), scene.Plain(" = "), notation.Number(level, 6))
		c := contour{whole, survey.Contour(g.Xs, g.Ys, fields[key], level), key != color}
		if c.lines == nil && g.Cells != nil {
			j.Notes = append(j.Notes, slices.Concat(scene.Plain("No contour "), whole, scene.Plain(" crosses the chart.")))
		} else {
			j.Title += ", with the contour " + whole.String()
		}
		if !c.other && len(texts) > 2 {
			c.label = notation.Number(level, 6)
		}
		list = append(list, c)
	}
	return list, nil
}

func (j job) drawContours(panel sheet.Panel, contours []contour) {
	const width, casing, dash = 1.5, 2.2, 7
	drawn := make([][][]scene.Point, len(contours))
	for i, c := range contours {
		for _, line := range c.lines {
			points := make([]scene.Point, len(line))
			for k, at := range line {
				points[k] = panel.At(at[0], at[1])
			}
			drawn[i] = append(drawn[i], panel.Clip(points)...)
		}
		stroke := sheet.Stroke{Color: j.Theme.Ink, Width: width}
		if c.other && cmp.Or(Color.In(j.Options), byOrder) != byOrder {
			stroke.Dash = dash
		}
		for _, piece := range drawn[i] {
			// A pale edge keeps it clear of any colour.
			j.Line(sheet.Stroke{Color: sheet.Translucent(j.Theme.Paper, 0.75), Width: width + casing}, piece...)
			j.Curve(panel.Box, stroke, piece...)
		}
	}
	for i, c := range contours {
		j.Tag(panel.Box, drawn[i], c.label, j.Theme.Ink)
	}
}

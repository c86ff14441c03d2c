package returnmap

import (
	"slices"

	"saltus/core/internal/plot"
	"saltus/core/internal/sheet"
	study "saltus/core/internal/studies/returnmap"
	"saltus/internal/scene"
)

// mapOf returns the setting's, if it has one of the given variable.
func mapOf(s plot.Setting, variable string) *study.Result {
	if m := plot.Held[*study.Result](s.Job, study.Name); m != nil && m.Variable == variable {
		return m
	}
	return nil
}

// drawOtherMaps draws the compared settings' return maps, successor functions and fixed points.
func (j job) drawOtherMaps(graph, successor sheet.Panel, variable string) {
	for _, s := range slices.Backward(j.Others) {
		m := mapOf(s, variable)
		if m == nil {
			continue
		}
		stroke := sheet.Stroke{Color: s.Color, Width: 1.4}
		j.Badges(s.Badge, s.Color, j.drawGraph(graph, m.Graph, stroke))
		j.Badges(s.Badge, s.Color, j.drawGraph(successor, m.Successor, stroke))
		for _, p := range m.Fixed {
			j.markFixedPoint(graph, successor, p, s.Color, slices.Concat(scene.Plain(" · "), s.Text))
		}
	}
}

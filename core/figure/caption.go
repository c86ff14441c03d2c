package figure

import (
	"strings"

	"saltus/internal/chart"
	"saltus/internal/scene"
)

// caption lengthens a scene by the sentences that the page would set under it.
func caption(s *scene.Scene, notes []string) {
	const margin, leading = 14, 18
	set := func(line string) {
		s.Height += leading
		s.Shapes = append(s.Shapes, scene.Shape{
			Kind: scene.Label, Color: chart.Light.Ink, Size: chart.NoteSize,
			Points: []scene.Point{{X: margin, Y: s.Height - 5}}, Text: scene.Plain(line),
		})
	}
	for _, note := range notes {
		line := ""
		for word := range strings.SplitAfterSeq(note, " ") {
			if line != "" && scene.Plain(line+word).Width(chart.NoteSize) > s.Width-2*margin {
				set(line)
				line = ""
			}
			line += word
		}
		set(line)
	}
}

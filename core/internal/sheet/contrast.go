package sheet

import (
	"math"

	"saltus/internal/scene"
)

// leastContrast is what WCAG 2.2 asks of text at level AA.
const leastContrast = 4.5

// legible mixes ink into a curve's colour until a label in it can be read on the paper.
func (t *Theme) legible(c scene.Color) scene.Color { return legibleOn(t.Paper, c, t.Ink) }

func legibleOn(ground, c, ink scene.Color) scene.Color {
	const steps = 20
	for step := range steps {
		if mixed := mix(c, ink, float64(step)/steps); contrast(mixed, ground) >= leastContrast {
			return mixed
		}
	}
	return ink
}

// contrast is the ratio of WCAG 2.2, from 1 to 21.
func contrast(a, b scene.Color) float64 {
	first, second := luminance(a)+0.05, luminance(b)+0.05
	return max(first/second, second/first)
}

func luminance(c scene.Color) float64 {
	linear := func(level uint8) float64 {
		v := float64(level) / math.MaxUint8
		if v <= 0.04045 {
			return v / 12.92
		}
		return math.Pow((v+0.055)/1.055, 2.4)
	}
	return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
}

package sheet

import "saltus/internal/scene"

// Theme is the colours of a plot. They follow Okabe and Ito's set, which colour-blind readers can
// tell apart, darkened or lightened until labels in them can be read.
type Theme struct {
	// Paper is also the page's, in web/style/page.css.
	Paper, Ink, Muted, Grid, Field, Threshold scene.Color
	Nullclines                                [2]scene.Color
	// Unstable is that of a saddle's unstable manifold.
	Unstable scene.Color
	Regions  *Palette
	curves   [6]scene.Color
}

// Light and Dark are the two themes.
var (
	Light = Theme{
		Paper: rgb(0xfdfcf9), Ink: rgb(0x22252b), Muted: rgb(0x62666e), Grid: rgb(0xefece5), Field: rgb(0xc9c6be),
		Threshold: rgb(0xbf4a12), Nullclines: [2]scene.Color{rgb(0x17805f), rgb(0x9c4f86)},
		curves:  [6]scene.Color{rgb(0x14548f), rgb(0xc98400), rgb(0x2b2b2b), rgb(0x2f9bd0), rgb(0x6e7d12), rgb(0x6b4bb8)},
		Regions: &lightPalette, Unstable: rgb(0xc21f4a),
	}
	Dark = Theme{
		Paper: rgb(0x15181d), Ink: rgb(0xe6e3dc), Muted: rgb(0x9da2ab), Grid: rgb(0x21252c), Field: rgb(0x424852),
		Threshold: rgb(0xf59560), Nullclines: [2]scene.Color{rgb(0x58c4a0), rgb(0xd997c3)},
		curves:  [6]scene.Color{rgb(0x7cbcf5), rgb(0xf0c24f), rgb(0xe6e3dc), rgb(0x4fd6dc), rgb(0xb5c95a), rgb(0xab94f0)},
		Regions: &darkPalette, Unstable: rgb(0xff7a8f),
	}
)

// Print is the light theme on white, for figures that leave the page.
var Print = func() Theme {
	theme := Light
	theme.Paper, theme.Grid = rgb(0xffffff), rgb(0xeeeeee)
	return theme
}()

// Curve returns the colour of the i-th trajectory.
func (t *Theme) Curve(i int) scene.Color { return t.curves[i%len(t.curves)] }

// Tint mixes a share of c into the paper. Unlike a translucent colour, it does not darken where
// a curve passes many times.
func (t *Theme) Tint(c scene.Color, share float64) scene.Color {
	return mix(t.Paper, c, share)
}

// Translucent returns c with the given opacity.
func Translucent(c scene.Color, opacity float64) scene.Color {
	c.A = uint8(255*opacity + 0.5)
	return c
}

func rgb(hex uint32) scene.Color {
	return scene.Color{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

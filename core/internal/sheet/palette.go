package sheet

import "saltus/internal/scene"

// Palette is the colours of regions. Neighbours in it differ in lightness, or as blue does from
// yellow, which colour-blind readers see too.
type Palette struct {
	// Orders has those of 1 to 8, and then all higher ones. A doubling keeps its hue.
	Orders                               [9]scene.Color
	Chaos, Torus, Rest, Unsettled, Fault scene.Color
	// Absences are for equilibria that lack some species.
	Absences [6]scene.Color
	// Basins are pale enough to draw on.
	Basins [7]scene.Color
	// Sequential is for amounts, and Diverging for what has a sign, with 0 in its middle.
	Sequential, Diverging Ramp
	// AtRest is for the state at an equilibrium. It starts from Rest, and can be drawn on.
	AtRest Ramp
}

var (
	lightPalette = Palette{
		Orders: [9]scene.Color(colors(0xd6e6f2, 0x9cc3e2, 0x8fd0b0, 0x5b97c9, 0xc9a3cf, 0x2f8f6f, 0x8a5a9e, 0x2a64a0, 0x1b3358)),
		Chaos:  rgb(0xeda55d), Torus: rgb(0xf1e08a), Rest: rgb(0xf1ede3), Unsettled: rgb(0xb9b5ac), Fault: rgb(0x8b8780),
		Absences:   [6]scene.Color(colors(0xecc9c4, 0xcfe0b4, 0xd4d1cc, 0xd8cfec, 0xf3dfa6, 0xb7dbd8)),
		AtRest:     colors(0xf6f3ea, 0xe6d6ae, 0xd2b67e, 0xb8955c),
		Basins:     [7]scene.Color(colors(0xa9cbe8, 0xf4cf8c, 0x74b99f, 0xe3b5d2, 0x7d93c9, 0xd98f66, 0xe9eeb4)),
		Sequential: colors(0xfbf7d5, 0xd3eab4, 0x8bcdb7, 0x46aebf, 0x2b80b3, 0x2a519b, 0x1b2a63),
		Diverging:  colors(0x1d4f8c, 0x4f8fc4, 0xa6cbe4, 0xf8f5ec, 0xf5c583, 0xdd8235, 0x9c3f0c),
	}
	darkPalette = Palette{
		Orders: [9]scene.Color(colors(0x1f3448, 0x2d587f, 0x2c7560, 0x4a88bd, 0x74508a, 0x69c2a0, 0xbb95cf, 0x8bbde8, 0xd9eafa)),
		Chaos:  rgb(0xcf8844), Torus: rgb(0xb8a850), Rest: rgb(0x22252a), Unsettled: rgb(0x5a5e66), Fault: rgb(0x80848c),
		Absences:   [6]scene.Color(colors(0x54363a, 0x38482c, 0x3a3d43, 0x433b5e, 0x574a22, 0x23494a)),
		AtRest:     colors(0x22252a, 0x453d2e, 0x625235, 0x80693d),
		Basins:     [7]scene.Color(colors(0x27496b, 0x7a4e29, 0x2f7560, 0x5d3a57, 0x5868a3, 0x8a7a34, 0x39401f)),
		Sequential: colors(0x1c2347, 0x28467f, 0x2b70a0, 0x3a9eae, 0x76c3aa, 0xc2e2a5, 0xf8f3c4),
		Diverging:  colors(0xa9d3f5, 0x5596cc, 0x2b547c, 0x1f232a, 0x7d4f22, 0xcf8238, 0xfbcf8f),
	}
)

// Ramp is evenly spaced colours, with all that lie between them.
type Ramp []scene.Color

// At returns the colour at a share of the ramp.
func (r Ramp) At(share float64) scene.Color {
	place := min(max(share, 0), 1) * float64(len(r)-1)
	stop := min(int(place), len(r)-2)
	return mix(r[stop], r[stop+1], place-float64(stop))
}

func mix(a, b scene.Color, share float64) scene.Color {
	channel := func(a, b uint8) uint8 { return uint8(float64(a)*(1-share) + float64(b)*share + 0.5) }
	return scene.Color{R: channel(a.R, b.R), G: channel(a.G, b.G), B: channel(a.B, b.B), A: 255}
}

func colors(hexes ...uint32) (list []scene.Color) {
	for _, hex := range hexes {
		list = append(list, rgb(hex))
	}
	return list
}

package diagram

import (
	"slices"

	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// keys names the kinds of strand that are drawn.
func (b *branches) keys() (keys []sheet.Key) {
	names := [...]string{"equilibrium", "pseudo-equilibrium", "virtual", "cycle", "other cycle"}
	for rank, name := range names {
		named := false
		for _, stable := range [...]bool{true, false} {
			var found *strand
			for i, s := range b.strands {
				if s.rank == rank && s.stable == stable && (found == nil || s.Width > found.Width) {
					found = &b.strands[i]
				}
			}
			if found == nil {
				continue
			}
			words := "unstable"
			switch {
			case rank == virtualRest, rank == otherCycle:
				words = name
			case stable:
				words = "stable " + name
			case !named:
				words += " " + name
			}
			if rank == ownCycle && !named && !b.withReturns {
				words += " (max, min)"
			}
			named, keys = true, append(keys, sheet.Key{Color: found.Color, Width: found.Width, Dash: found.Dash, Text: scene.Plain(words)})
		}
	}
	return keys
}

// panels draws the axes, with the key beside the first title if there is room, and otherwise under them.
func (b *branches) panels(x sheet.Axis, ys []sheet.Axis) []sheet.Panel {
	// The title starts after the widest ticks, and keeps its distance.
	const besideTitle = 100
	keys, room := b.keys(), sheet.Box{Right: b.Width, Bottom: b.Height}
	if len(keys) > 0 && !b.KeysOnTop(keys, ys[0].Title.Width(sheet.TitleSize)+besideTitle) {
		room.Bottom -= b.Keys(keys)
	}
	return b.PanelsIn(room, x, ys...)
}

// subjects says what the drawn branches are of.
func (b *branches) subjects() string {
	switch {
	case !slices.Contains(b.drawn, true):
		return "periodic orbits"
	case len(b.Branches) == 0:
		return "equilibria"
	}
	return "equilibria and periodic orbits"
}

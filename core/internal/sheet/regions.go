package sheet

import (
	"cmp"
	"slices"

	"saltus/internal/scene"
)

// depths returns for each node how many rings of nodes around it are all of its kind.
func (m *Mosaic) depths() []int {
	width, height := len(m.Xs), len(m.Ys)
	depths := make([]int, len(m.Kinds))
	for i := range depths {
		depths[i] = width + height
	}
	Propagate(width, height, func(node, neighbour int) {
		if m.Kinds[node] != m.Kinds[neighbour] {
			depths[node], depths[neighbour] = 0, 0
		} else {
			depths[node] = min(depths[node], depths[neighbour]+1)
		}
	})
	return depths
}

// Propagate passes over a grid forwards and then backwards, and visits each node with the
// neighbours that came before it. That carries a distance to every node.
func Propagate(width, height int, visit func(node, neighbour int)) {
	last := width*height - 1
	for _, backwards := range [...]bool{false, true} {
		for node := range last + 1 {
			column := node % width
			for _, step := range [...][2]int{{-1, 0}, {-1, -1}, {0, -1}, {1, -1}} {
				switch neighbour := node + step[0] + step[1]*width; {
				case neighbour < 0 || column+step[0] < 0 || column+step[0] >= width:
				case backwards:
					visit(last-node, last-neighbour)
				default:
					visit(node, neighbour)
				}
			}
		}
	}
}

// nameRegions sets each tile's name where there is most room for it, so that no region is known by
// its colour alone.
func (s *Sheet) nameRegions(panel Panel, m *Mosaic, depths []int) {
	type place struct {
		at   scene.Point
		room float64
		tile *Tile
	}
	width := len(m.Xs)
	spacing := min(panel.Width()/float64(width), panel.Height()/float64(len(m.Ys)))
	best := map[string]place{}
	for node, depth := range depths {
		if tile := &m.Tiles[m.Kinds[node]]; tile.Name != "" && depth > 0 {
			at := panel.At(m.Xs[node%width], m.Ys[node/width])
			room := min((float64(depth)+0.5)*spacing, at.X-panel.Left, panel.Right-at.X, at.Y-panel.Top, panel.Bottom-at.Y)
			// Of equal places, the one nearest the middle.
			room -= at.Sub(scene.Point{X: panel.Left + panel.Width()/2, Y: panel.Top + panel.Height()/2}).Length() / 1000
			if room > best[tile.Name].room && s.clear(at, scene.Plain(tile.Name).Width(TitleSize)) {
				best[tile.Name] = place{at, room, tile}
			}
		}
	}
	var places []place
	for _, p := range best {
		places = append(places, p)
	}
	slices.SortFunc(places, func(a, b place) int { return cmp.Compare(a.tile.Name, b.tile.Name) })
	for _, p := range places {
		if text := scene.Plain(p.tile.Name); p.room > max(0.4*text.Width(TitleSize), 4) {
			_, ground := s.ground(p.at)
			s.Inscribe(text, p.at, ground)
		}
	}
}

// clear reports whether a name of some width would hide nothing at p.
func (s *Sheet) clear(p scene.Point, width float64) bool {
	free := true
	Box{p.X - width/2, p.Y - cell, p.X + width/2, p.Y + cell}.Grow(cell).eachCell(func(p scene.Point) { free = free && s.crowdAt(p) == 0 })
	return free
}

// Inscribe centres text on a point of a coloured ground.
func (s *Sheet) Inscribe(text scene.Text, p scene.Point, ground scene.Color) {
	s.Text(text, p.Shift(0, 0.32*TitleSize), scene.Middle, TitleSize, inkOn(ground))
	s.Shapes[len(s.Shapes)-1].Halo = ground
	half := text.Width(TitleSize) / 2
	Box{p.X - half, p.Y - cell, p.X + half, p.Y + cell}.eachCell(func(p scene.Point) { s.occupy(p, labelWeight) })
}

// Outline draws a hairline round a box.
func (s *Sheet) Outline(b Box) {
	corners := b.corners()
	for i, corner := range corners {
		s.Rule(s.Theme.Muted, corner, corners[(i+1)%len(corners)])
	}
}

func (b Box) corners() []scene.Point {
	return []scene.Point{{X: b.Left, Y: b.Top}, {X: b.Right, Y: b.Top}, {X: b.Right, Y: b.Bottom}, {X: b.Left, Y: b.Bottom}}
}

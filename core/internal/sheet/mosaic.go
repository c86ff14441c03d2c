package sheet

import (
	"math"
	"slices"

	"saltus/internal/scene"
)

// Tile is the look of one kind of region.
type Tile struct {
	Color   scene.Color
	Pattern Pattern
	// Graded takes the colour from the mosaic's ramp instead.
	Graded bool
	// Name is set in the larger regions of this kind.
	Name string
}

// Mosaic is a grid of samples, to be drawn as regions. The node at Xs[i] and Ys[j] has the index
// j × len(Xs) + i. Both lists rise.
type Mosaic struct {
	Xs, Ys []float64
	// Kinds index Tiles, of which there are at most MostTiles.
	Kinds []uint8
	Tiles []Tile
	// Levels place the nodes of graded tiles on Ramp, from 0 to 1.
	Levels []float64
	Ramp   Ramp
	// Over, if set, draws what lies on the regions, and what their names then keep off.
	Over func()
}

// MostTiles leaves room in a raster's palette for a ramp and for seams.
const MostTiles = 64

// The palette is: nothing, the tiles, the ramp, and seams as they are met.
const (
	firstTile  = 1
	firstLevel = firstTile + MostTiles
	levels     = 112
)

// tap is the three nodes nearest to a pixel along one axis, with the weights of a quadratic
// B-spline. These round off the grid's steps, and yet a lone node keeps a spot of its own.
type tap struct {
	nodes   [3]int
	weights [3]float64
	inside  bool
}

func taps(axis Axis, values []float64, pixels int, reversed bool) []tap {
	list, last := make([]tap, pixels), len(values)-1
	for pixel := range list {
		share := (float64(pixel) + 0.5) / float64(pixels)
		if reversed {
			share = 1 - share
		}
		v, place := axis.Value(share), 0.0
		if last > 0 {
			next, _ := slices.BinarySearch(values, v)
			next = min(max(next, 1), last)
			place = float64(next-1) + (v-values[next-1])/(values[next]-values[next-1])
		}
		if !(place >= -0.5 && place < float64(last)+0.5) {
			continue
		}
		node := int(place + 0.5)
		d := place - float64(node)
		list[pixel] = tap{
			[3]int{max(node-1, 0), node, min(node+1, last)},
			[3]float64{(0.5 - d) * (0.5 - d) / 2, 0.75 - d*d, (0.5 + d) * (0.5 + d) / 2}, true,
		}
	}
	return list
}

// mosaicRaster is a mosaic being painted.
type mosaicRaster struct {
	*Mosaic
	scene.Image
	box   Box
	ratio float64
	// tiles has for each pixel 1 + the index of its tile, or 0.
	tiles []uint8
	// plain says of each node whether all its neighbours are of its kind.
	plain []bool
	seams map[[2]uint8]uint8
	// tie is the lead in weight below which a pixel lies on a seam.
	tie float64
}

// Mosaic fills a panel with the regions of m, their patterns and their names.
func (s *Sheet) Mosaic(panel Panel, m *Mosaic) {
	r := &mosaicRaster{Mosaic: m, box: panel.Box, ratio: min(s.Ratio, 2), seams: map[[2]uint8]uint8{}}
	width, height := int(math.Round(panel.Width()*r.ratio)), int(math.Round(panel.Height()*r.ratio))
	if len(m.Kinds) == 0 || width < 1 || height < 1 {
		return
	}
	r.Image = scene.Image{Width: width, Pixels: make([]byte, width*height), Palette: make([]scene.Color, firstLevel+levels)}
	r.tiles = make([]uint8, width*height)
	r.tie = min(0.8*max(float64(len(m.Xs))/float64(width), float64(len(m.Ys))/float64(height)), 0.2)
	var patterns Pattern
	for i, tile := range m.Tiles {
		r.Palette[firstTile+i], patterns = tile.Color, patterns|tile.Pattern
	}
	for level := 0; level < levels && m.Ramp != nil; level++ {
		r.Palette[firstLevel+level] = m.Ramp.At(float64(level) / (levels - 1))
	}
	depths := m.depths()
	for _, depth := range depths {
		r.plain = append(r.plain, depth > 0)
	}
	across := taps(panel.X, m.Xs, width, false)
	for row, up := range taps(panel.Y, m.Ys, height, true) {
		if up.inside {
			r.paintRow(row*width, across, &up)
		}
	}
	corners := []scene.Point{{X: panel.Left, Y: panel.Top}, {X: panel.Right, Y: panel.Bottom}}
	s.Shapes = append(s.Shapes, scene.Shape{Kind: scene.Raster, Points: corners, Image: r.Image})
	s.ground = r.lookAt
	s.texture(panel.Box, patterns, r.lookAt)
	if m.Over != nil {
		m.Over()
	}
	s.nameRegions(panel, m, depths)
	s.Outline(panel.Box)
}

func (r *mosaicRaster) paintRow(first int, across []tap, up *tap) {
	stride := len(r.Xs)
	var blended []float64
	for i := 0; i < stride && r.Levels != nil; i++ {
		blended = append(blended, up.weights[0]*r.Levels[up.nodes[0]*stride+i]+
			up.weights[1]*r.Levels[up.nodes[1]*stride+i]+up.weights[2]*r.Levels[up.nodes[2]*stride+i])
	}
	kinds, plain := r.Kinds[up.nodes[1]*stride:], r.plain[up.nodes[1]*stride:]
	pixels, tiles := r.Pixels[first:], r.tiles[first:]
	for i := range across {
		t := &across[i]
		switch kind := kinds[t.nodes[1]]; {
		case !t.inside:
		case !plain[t.nodes[1]]:
			tiles[i], pixels[i] = r.contest(t, up)
		case r.Tiles[kind].Graded:
			level := t.weights[0]*blended[t.nodes[0]] + t.weights[1]*blended[t.nodes[1]] + t.weights[2]*blended[t.nodes[2]]
			tiles[i], pixels[i] = firstTile+kind, graded(level)
		default:
			tiles[i], pixels[i] = firstTile+kind, firstTile+kind
		}
	}
}

func graded(level float64) uint8 { return uint8(firstLevel + int(level*(levels-1)+0.5)) }

// contest gives a pixel to the kind of most weight around it.
func (r *mosaicRaster) contest(across, up *tap) (tile, color uint8) {
	var kinds [9]uint8
	var weights, sums [9]float64
	count := 0
	for j, row := range up.nodes {
		for i, column := range across.nodes {
			node, weight, k := row*len(r.Xs)+column, up.weights[j]*across.weights[i], 0
			for k < count && kinds[k] != r.Kinds[node] {
				k++
			}
			if k == count {
				kinds[k], count = r.Kinds[node], count+1
			}
			if weights[k] += weight; r.Levels != nil {
				sums[k] += weight * r.Levels[node]
			}
		}
	}
	// The last entry has no weight unless all nine differ.
	best, second := 0, len(kinds)-1
	for k := 1; k < count; k++ {
		if weights[k] > weights[best] {
			best, second = k, best
		} else if weights[k] > weights[second] {
			second = k
		}
	}
	tile = firstTile + kinds[best]
	switch {
	case r.Tiles[kinds[best]].Graded:
		return tile, graded(sums[best] / weights[best])
	case weights[best]-weights[second] < r.tie && !r.Tiles[kinds[second]].Graded:
		return tile, r.seam(tile, firstTile+kinds[second])
	}
	return tile, tile
}

// seam returns the entry of the palette halfway between two others, which smooths their border.
func (r *mosaicRaster) seam(a, b uint8) uint8 {
	pair := [2]uint8{min(a, b), max(a, b)}
	entry, known := r.seams[pair]
	if !known {
		if len(r.Palette) > math.MaxUint8 {
			return a
		}
		entry = uint8(len(r.Palette))
		r.seams[pair], r.Palette = entry, append(r.Palette, mix(r.Palette[a], r.Palette[b], 0.5))
	}
	return entry
}

func (r *mosaicRaster) lookAt(p scene.Point) (Pattern, scene.Color) {
	column, row := int((p.X-r.box.Left)*r.ratio), int((p.Y-r.box.Top)*r.ratio)
	i := row*r.Width + column
	if column < 0 || row < 0 || column >= r.Width || i >= len(r.tiles) || r.tiles[i] == 0 {
		return 0, scene.Color{}
	}
	return r.Tiles[r.tiles[i]-firstTile].Pattern, r.Palette[r.Pixels[i]]
}

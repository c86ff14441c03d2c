// Package survey keeps what is found over a plane of values, as the parts arrive, and lays it on a grid to draw.
package survey

import (
	"iter"
	"maps"
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

// Nodes is what has been found at the nodes of any number of grids in one plane.
type Nodes[T any] struct {
	names [2]string
	found map[[2]float64]finding[T]
	// last is the newest grid.
	last grid.Grid
}

type finding[T any] struct {
	cell     *T
	inferred bool
}

// Add takes in the cells of a grid, after forgetting all others if fresh is set.
func (s *Nodes[T]) Add(g grid.Grid, cells []T, fresh bool) {
	if fresh || s.found == nil {
		s.found = map[[2]float64]finding[T]{}
	}
	if g.Inferred != nil {
		// Those of an earlier zoom would pile up, and are inferred again when needed.
		maps.DeleteFunc(s.found, func(_ [2]float64, old finding[T]) bool { return old.inferred })
	}
	s.names, s.last = [2]string{g.Param, g.Param2}, g
	for i := range cells {
		x, y := grid.At(g, i)
		s.found[[2]float64{x, y}] = finding[T]{&cells[i], grid.IsInferred(g, i)}
	}
}

// Sampled is a survey on the grid that is to be drawn.
type Sampled[T any] struct {
	sheet.Mosaic
	X, Y sheet.Axis
	// Cells has for each node what was found at its source: itself, or else the nearest that is solved.
	Cells    []*T
	sources  []int
	inferred []bool
}

// Sample lays a survey on the request's values, or on its own last grid.
func (s *Nodes[T]) Sample(j *plot.Job) (*Sampled[T], error) {
	sides, err := j.Sides()
	if err != nil {
		return nil, err
	}
	given := j.Request.Options
	xs, ys := sides[0].Values.In(given), sides[1].Values.In(given)
	if len(xs) == 0 || len(ys) == 0 {
		xs, ys = s.last.Values, s.last.Values2
	}
	g := &Sampled[T]{}
	g.Xs, g.Ys = slices.Compact(slices.Sorted(slices.Values(xs))), slices.Compact(slices.Sorted(slices.Values(ys)))
	if len(s.found) == 0 || len(g.Xs) == 0 || len(g.Ys) == 0 {
		return nil, j.Lacking()
	}
	axis := func(name string, values []float64, side lab.Side) sheet.Axis {
		low, high := side.From.Or(given, values[0]), side.To.Or(given, values[len(values)-1])
		return j.Zoomed(j.Model.Axis(name, false).Fit(values).Zoom(min(low, high), max(low, high)))
	}
	g.X, g.Y = axis(s.names[0], g.Xs, sides[0]), axis(s.names[1], g.Ys, sides[1])
	j.Shown = []string{s.names[0], s.names[1]}

	if g.Xs, g.Ys = s.solvedLines(g.Xs, g.Ys); len(g.Xs) == 0 {
		return g, nil
	}
	width := len(g.Xs)
	cells, sources, distances := make([]*T, width*len(g.Ys)), make([]int, width*len(g.Ys)), make([]int, width*len(g.Ys))
	g.inferred = make([]bool, len(cells))
	for node := range cells {
		found := s.found[[2]float64{g.Xs[node%width], g.Ys[node/width]}]
		if cells[node], g.inferred[node], sources[node] = found.cell, found.inferred, node; cells[node] == nil {
			distances[node] = math.MaxInt
		}
	}
	sheet.Propagate(width, len(g.Ys), func(node, neighbour int) {
		if source := sources[neighbour]; distances[node] > 0 && cells[neighbour] != nil {
			across, up := node%width-source%width, node/width-source/width
			if distance := across*across + up*up; distance < distances[node] {
				cells[node], sources[node], distances[node] = cells[neighbour], source, distance
			}
		}
	})
	g.Cells, g.sources = cells, sources
	return g, nil
}

// solvedLines leaves out the lines of a grid that have no solved node, so that a coarse picture is
// as smooth as a fine one.
func (s *Nodes[T]) solvedLines(xs, ys []float64) (across, up []float64) {
	for node := range s.found {
		_, onX := slices.BinarySearch(xs, node[0])
		if _, onY := slices.BinarySearch(ys, node[1]); onX && onY {
			across, up = inserted(across, node[0]), inserted(up, node[1])
		}
	}
	return across, up
}

func inserted(sorted []float64, v float64) []float64 {
	if i, found := slices.BinarySearch(sorted, v); !found {
		return slices.Insert(sorted, i, v)
	}
	return sorted
}

// Tile gives every node its kind. The tiles are made as they are met.
func (g *Sampled[T]) Tile(of func(node int) sheet.Tile) {
	g.Kinds = make([]uint8, len(g.Cells))
	for node := range g.Cells {
		tile := of(node)
		if node > 0 && tile == g.Tiles[g.Kinds[node-1]] {
			g.Kinds[node] = g.Kinds[node-1]
			continue
		}
		kind := slices.Index(g.Tiles, tile)
		if kind < 0 && len(g.Tiles) < sheet.MostTiles {
			kind, g.Tiles = len(g.Tiles), append(g.Tiles, tile)
		}
		g.Kinds[node] = uint8(max(kind, 0))
	}
}

// At returns the solved node that is drawn at a pair of values, with its own values.
func (g *Sampled[T]) At(x, y float64) (cell *T, values []plot.Choice) {
	if g.Cells == nil {
		return nil, nil
	}
	width := len(g.Xs)
	source := g.sourceAt(x, y)
	return g.Cells[source], []plot.Choice{plot.ChooseNode(g.X.Name, g.Xs[source%width], g.Xs), plot.ChooseNode(g.Y.Name, g.Ys[source/width], g.Ys)}
}

func (g *Sampled[T]) sourceAt(x, y float64) int {
	return g.sources[paths.NearestIndex(g.Ys, y)*len(g.Xs)+paths.NearestIndex(g.Xs, x)]
}

// Caveat ends the reading of a cell that At has found, if that was not computed.
func (g *Sampled[T]) Caveat(x, y float64) scene.Text {
	if g.inferred[g.sourceAt(x, y)] {
		return scene.Plain(" · inferred")
	}
	return nil
}

// Rows has one for each solved node: its two values, what describe gives, and whether it is inferred.
func (g *Sampled[T]) Rows(describe func(node int) tabular.Row) iter.Seq[tabular.Row] {
	return func(yield func(tabular.Row) bool) {
		for node, source := range g.sources {
			if source == node && !yield(slices.Concat(tabular.Row{g.Xs[node%len(g.Xs)], g.Ys[node/len(g.Xs)]}, describe(node), tabular.Row{g.inferred[node]})) {
				return
			}
		}
	}
}

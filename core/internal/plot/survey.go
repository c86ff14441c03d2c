package plot

import (
	"math"
	"slices"

	"saltus/core/internal/sheet"
	"saltus/core/study"
)

// Keep adds a part of a sweep, a chart or basins to those kept, or to none if fresh is set. The
// caller solves the parts, since they take long enough to be shared out.
func (p *Plotter) Keep(part study.Result, fresh bool) {
	p.keepWarnings(part.Head(), fresh)
	switch part := part.(type) {
	case *study.Sweep:
		if fresh {
			p.Columns = nil
		}
		p.Columns = append(p.Columns, part.Columns...)
	case *study.Chart:
		p.cells.add(part.Grid, part.Cells, fresh)
	case *study.Basins:
		if fresh {
			p.attractors = nil
		}
		p.fates.add(part.Grid, p.mergeAttractors(part), fresh)
	}
}

// survey is what has been found at the nodes of any number of grids in one plane.
type survey[T any] struct {
	names [2]string
	found map[[2]float64]*T
	// last is the newest grid.
	last study.Grid
}

func (s *survey[T]) add(grid study.Grid, cells []T, fresh bool) {
	if fresh || s.found == nil {
		s.found = map[[2]float64]*T{}
	}
	s.names, s.last = [2]string{grid.Param, grid.Param2}, grid
	for i := range cells {
		s.found[[2]float64{grid.Values[i%len(grid.Values)], grid.Values2[i/len(grid.Values)]}] = &cells[i]
	}
}

// sampled is a survey on the grid that is to be drawn.
type sampled[T any] struct {
	sheet.Mosaic
	x, y sheet.Axis
	// cells has for each node what was found at its source: itself, or else the nearest that is solved.
	cells   []*T
	sources []int
}

// sample lays a survey on the request's values, or on its own last grid.
func sample[T any](j *job, s *survey[T]) (*sampled[T], error) {
	r := j.Request
	if len(r.Values) == 0 || len(r.Values2) == 0 {
		r.Values, r.Values2 = s.last.Values, s.last.Values2
	}
	g := &sampled[T]{}
	g.Xs, g.Ys = slices.Compact(slices.Sorted(slices.Values(r.Values))), slices.Compact(slices.Sorted(slices.Values(r.Values2)))
	if len(s.found) == 0 || len(g.Xs) == 0 || len(g.Ys) == 0 {
		return nil, refuse("the view %q needs the study %q", j.View, j.View)
	}
	axis := func(name string, values []float64, from, to *float64) sheet.Axis {
		low, high := orElse(from, values[0]), orElse(to, values[len(values)-1])
		return j.zoomed(j.model.axis(name, false).Fit(values).Zoom(min(low, high), max(low, high)))
	}
	g.x, g.y = axis(s.names[0], g.Xs, r.From, r.To), axis(s.names[1], g.Ys, r.From2, r.To2)
	j.Shown = []string{s.names[0], s.names[1]}

	if g.Xs, g.Ys = s.solvedLines(g.Xs, g.Ys); len(g.Xs) == 0 {
		return g, nil
	}
	width := len(g.Xs)
	cells, sources, distances := make([]*T, width*len(g.Ys)), make([]int, width*len(g.Ys)), make([]int, width*len(g.Ys))
	for node := range cells {
		if cells[node], sources[node] = s.found[[2]float64{g.Xs[node%width], g.Ys[node/width]}], node; cells[node] == nil {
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
	g.cells, g.sources = cells, sources
	return g, nil
}

// solvedLines leaves out the lines of a grid that have no solved node, so that a coarse picture is
// as smooth as a fine one.
func (s *survey[T]) solvedLines(xs, ys []float64) (across, up []float64) {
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

// tile gives every node its kind. The tiles are made as they are met.
func (g *sampled[T]) tile(of func(node int) sheet.Tile) {
	g.Kinds = make([]uint8, len(g.cells))
	for node := range g.cells {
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

// at returns the solved node that is drawn at a pair of values, with its own values.
func (g *sampled[T]) at(x, y float64) (cell *T, values []choice) {
	if g.cells == nil {
		return nil, nil
	}
	width := len(g.Xs)
	source := g.sources[nearestIndex(g.Ys, y)*width+nearestIndex(g.Xs, x)]
	return g.cells[source], []choice{chooseNode(g.x.Name, g.Xs[source%width], g.Xs), chooseNode(g.y.Name, g.Ys[source/width], g.Ys)}
}

// Package plane finds the geometry of a model in the plane of two of its variables.
package plane

import (
	"math"

	"saltus/core/internal/root"
)

// Point is a pair of values.
type Point = [2]float64

// Grid lists, for each axis, the increasing values at which a function is sampled.
type Grid = [2][]float64

// edge joins node (i, j) to the next one along an axis.
type edge struct{ i, j, axis int }

// Contour returns the curves on which f is zero, by marching squares with each crossing refined
// by bisection. A change of sign at a pole is no zero. It costs one call of f for each node and a
// dozen for each crossing, and misses what is finer than the grid.
func Contour(f func(Point) float64, grid Grid) [][]Point {
	xs, ys := grid[0], grid[1]
	var found crossings
	// rows has the values below and above the present row of cells.
	rows := [2][]float64{make([]float64, len(xs)), make([]float64, len(xs))}
	for j, y := range ys {
		rows[0], rows[1] = rows[1], rows[0]
		for i, x := range xs {
			rows[1][i] = f(Point{x, y})
		}
		for i := 0; j > 0 && i < len(xs)-1; i++ {
			if corner := rows[0][i]; differ(corner, rows[0][i+1]) || differ(corner, rows[1][i]) || differ(corner, rows[1][i+1]) {
				found.inCell(f, grid, &rows, i, j-1)
			}
		}
	}
	return found.curves()
}

// inCell joins the zeros on the edges of the cell whose lowest node is (i, j).
func (c *crossings) inCell(f func(Point) float64, grid Grid, rows *[2][]float64, i, j int) {
	xs, ys := grid[0], grid[1]
	met := make([]int, 0, 4)
	for _, e := range [...]edge{{i, j, 0}, {i + 1, j, 1}, {i, j + 1, 0}, {i, j, 1}} {
		k, l := e.i+1-e.axis, e.j+e.axis
		fa, fb := rows[e.j-j][e.i], rows[l-j][k]
		if !differ(fa, fb) {
			continue
		}
		id, ok := c.on(e, func() (Point, bool) { return zeroBetween(f, Point{xs[e.i], ys[e.j]}, Point{xs[k], ys[l]}, fa, fb) })
		if ok {
			met = append(met, id)
		}
	}
	// In a saddle, the centre decides which corners are cut off.
	if len(met) == 4 && (f(Point{(xs[i] + xs[i+1]) / 2, (ys[j] + ys[j+1]) / 2}) > 0) != (rows[0][i] > 0) {
		met[1], met[3] = met[3], met[1]
	}
	for ; len(met) >= 2; met = met[2:] {
		c.join(met[0], met[1])
	}
}

func differ(a, b float64) bool { return (a > 0) != (b > 0) }

// halvings take a crossing to a thousandth of a cell, where a secant is as good as exact.
const halvings = 10

func between(a, b Point, share float64) Point {
	return Point{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
}

// zeroBetween reports false if the change of sign is a pole or a jump.
func zeroBetween(f func(Point) float64, a, b Point, fa, fb float64) (Point, bool) {
	// The search is on -f, so that zero and NaN are on the side that differ puts them on.
	found := root.Halve(root.Bracket[Point]{A: a, B: b, AtA: -fa, AtB: -fb}, halvings,
		func(a, b Point) Point { return between(a, b, 0.5) }, func(p Point) float64 { return -f(p) })
	// Only a continuous function's rise shrinks with the interval.
	return between(found.A, found.B, found.Share()), math.Abs(found.AtA-found.AtB) < math.Abs(fa-fb)/2
}

// crossings is a graph of zeros, each with at most two neighbours.
type crossings struct {
	ids        map[edge]int
	points     []Point
	neighbours [][]int
}

func (c *crossings) on(e edge, locate func() (Point, bool)) (id int, ok bool) {
	id, ok = c.ids[e]
	if ok {
		return id, true
	}
	p, ok := locate()
	if !ok {
		return 0, false
	}
	if c.ids == nil {
		c.ids = map[edge]int{}
	}
	c.ids[e] = len(c.points)
	c.points, c.neighbours = append(c.points, p), append(c.neighbours, nil)
	return c.ids[e], true
}

func (c *crossings) join(a, b int) {
	c.neighbours[a], c.neighbours[b] = append(c.neighbours[a], b), append(c.neighbours[b], a)
}

// curves walks the open curves from their ends first, which leaves the closed ones.
func (c *crossings) curves() (curves [][]Point) {
	seen := make([]bool, len(c.points))
	for _, degree := range [...]int{1, 2} {
		for first := range c.points {
			if seen[first] || len(c.neighbours[first]) != degree {
				continue
			}
			var curve []Point
			for at := first; !seen[at]; {
				seen[at], curve = true, append(curve, c.points[at])
				for _, next := range c.neighbours[at] {
					if !seen[next] {
						at = next
					}
				}
			}
			if degree == 2 {
				curve = append(curve, curve[0])
			}
			curves = append(curves, curve)
		}
	}
	return curves
}

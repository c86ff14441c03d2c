package squares

import (
	"math"
	"slices"

	"saltus/core/internal/ode"
)

// wall allows the changes whose product with normal is at most room.
type wall struct {
	normal []float64
	room   float64
	// fence is the index of the one that it stands for, and side 1 at its High and -1 at its Low. A bound has the side 0.
	fence int
	side  float64
	rows  [2]int
}

// crossed returns the wall that allows only the changes which go a little beyond w's fence.
func (w wall) crossed(f Fence) wall {
	const beyond, inside = 1.05, 0.01
	gap := f.High - f.Value
	if w.side < 0 {
		gap = f.Value - f.Low
	}
	if width := f.High - f.Low; !math.IsInf(width, 0) {
		gap += float64(inside * width)
	}
	turned := wall{normal: make([]float64, len(w.normal)), room: -beyond * (gap + f.Margin), fence: w.fence, side: -w.side}
	addScaled(turned.normal, -1, w.normal)
	return turned
}

func (w wall) excess(change []float64) float64 { return ode.Dot(w.normal, change) - w.room }

// unit scales the normal, in place, to the length 1.
func (w wall) unit() wall {
	size := max(length(w.normal), tiny)
	for k := range w.normal {
		w.normal[k] /= size
	}
	w.room /= size
	return w
}

// bounds lists the walls of the finite ones.
func (p *Problem) bounds(x, scales []float64) (walls []wall) {
	for j := range x {
		for k, bound := range [...]float64{p.Lower[j], p.Upper[j]} {
			if !math.IsInf(bound, 0) {
				normal := make([]float64, len(x))
				normal[j] = float64(2*k - 1)
				walls = append(walls, wall{normal: normal, room: math.Abs(bound-x[j]) / scales[j]})
			}
		}
	}
	return walls
}

// fences lists the walls of those that a step might reach.
func (p *Point) fences(scales []float64) (walls []wall) {
	// A step goes only part of the way, so that the next has room to follow a curve.
	const approach = 0.9
	for i, f := range p.Fences {
		reach := 0.0
		for j, slope := range f.Slopes {
			reach += math.Abs(float64(slope * scales[j]))
		}
		for k, gap := range [...]float64{f.Value - f.Low, f.High - f.Value} {
			if !(gap < widest*reach) {
				continue
			}
			w := wall{normal: make([]float64, len(scales)), room: approach * max(gap-f.Margin, 0), fence: i, side: float64(2*k - 1), rows: f.Rows[k]}
			for j, slope := range f.Slopes {
				w.normal[j] = w.side * slope * scales[j]
			}
			walls = append(walls, w)
		}
	}
	return walls
}

// nearest returns the point within walls of unit normals that is nearest to a target. It solves the dual problem,
// for how hard each wall pushes, by Lawson and Hanson's active sets.
func nearest(target []float64, walls []wall) []float64 {
	const negligible = 1e-11
	point, pushes := slices.Clone(target), make([]float64, len(walls))
	var active []int
	for range 4 * len(target) {
		worst, most := -1, negligible*length(target)
		for i, w := range walls {
			if excess := w.excess(point); excess > most && !slices.Contains(active, i) {
				worst, most = i, excess
			}
		}
		if worst < 0 {
			break
		}
		active = balance(target, walls, append(active, worst), pushes)
		copy(point, target)
		for _, i := range active {
			addScaled(point, -pushes[i], walls[i].normal)
		}
	}
	return point
}

// balance changes the pushes until they hold the target on the active walls, and drops each wall that would pull.
func balance(target []float64, walls []wall, active []int, pushes []float64) []int {
	// Walls may be parallel.
	const give = 1e-14
	var products ode.LU
	for len(active) > 0 {
		products.Reset(len(active))
		wanted := make([]float64, len(active))
		for a, i := range active {
			for b, k := range active {
				products.Rows[a][b] = ode.Dot(walls[i].normal, walls[k].normal)
			}
			products.Rows[a][a] += give
			wanted[a] = walls[i].excess(target)
		}
		products.Factor()
		products.Solve(wanted)
		share, dropped := 1.0, -1
		for a, i := range active {
			if reach := pushes[i] / (pushes[i] - wanted[a]); wanted[a] < 0 && reach < share {
				share, dropped = reach, a
			}
		}
		for a, i := range active {
			pushes[i] += float64(share * (wanted[a] - pushes[i]))
		}
		if dropped < 0 {
			break
		}
		pushes[active[dropped]] = 0
		active = slices.Delete(active, dropped, dropped+1)
	}
	return active
}

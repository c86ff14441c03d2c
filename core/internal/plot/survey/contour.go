package survey

import (
	"maps"
	"math"
	"slices"
)

// edge joins two neighbouring nodes, the lower index first.
type edge [2]int

// Contour returns the lines on which values on a grid equal a level, by marching squares. They end beside
// a node whose value is NaN. The node at xs[i] and ys[j] has the index j × len(xs) + i.
func Contour(xs, ys, values []float64, level float64) (lines [][][2]float64) {
	width := len(xs)
	// next leads from edge to edge with the higher values always on one side.
	next, entered := map[edge]edge{}, map[edge]bool{}
	for node := 0; node+width+1 < len(values); node++ {
		if node%width == width-1 {
			continue
		}
		for _, s := range segments([4]int{node, node + 1, node + width + 1, node + width}, values, level) {
			next[s[0]], entered[s[1]] = s[1], true
		}
	}
	crossing := func(e edge) [2]float64 {
		a, b := e[0], e[1]
		share := (level - values[a]) / (values[b] - values[a])
		return [2]float64{xs[a%width] + share*(xs[b%width]-xs[a%width]), ys[a/width] + share*(ys[b/width]-ys[a/width])}
	}
	starts := slices.SortedFunc(maps.Keys(next), func(a, b edge) int { return slices.Compare(a[:], b[:]) })
	// What is left after the open lines is loops.
	for _, loops := range []bool{false, true} {
		for _, at := range starts {
			if _, left := next[at]; !left || entered[at] && !loops {
				continue
			}
			line := [][2]float64{crossing(at)}
			for to, more := next[at]; more; to, more = next[at] {
				delete(next, at)
				at, line = to, append(line, crossing(to))
			}
			lines = append(lines, slices.Compact(line))
		}
	}
	return lines
}

// segments returns the pieces of a contour in the square with the given corners, in order around it.
func segments(corners [4]int, values []float64, level float64) [][2]edge {
	var crossed []edge
	sum, opensHigh := 0.0, values[corners[0]] >= level
	for i, a := range corners {
		b := corners[(i+1)%4]
		if sum += values[a]; values[a] >= level != (values[b] >= level) {
			crossed = append(crossed, edge{min(a, b), max(a, b)})
		}
	}
	if crossed == nil || math.IsNaN(sum) {
		return nil
	}
	if opensHigh {
		crossed = append(crossed[1:], crossed[0])
	}
	// The crossings now rise and fall in turn. At a saddle, the middle decides which corners are joined.
	switch {
	case len(crossed) == 2:
		return [][2]edge{{crossed[0], crossed[1]}}
	case sum/4 >= level:
		return [][2]edge{{crossed[0], crossed[3]}, {crossed[2], crossed[1]}}
	}
	return [][2]edge{{crossed[0], crossed[1]}, {crossed[2], crossed[3]}}
}

package ensemble

import (
	"context"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
)

func (c census) bands(ctx context.Context) (Bands, error) {
	n := len(c.names)
	b := Bands{
		Paths: len(c.Tracks), Levels: []float64{0.05, 0.25, 0.5, 0.75, 0.95},
		Mean: make([]lab.Numbers, n), Quantiles: make([][]lab.Numbers, n),
	}
	for k := range n {
		b.Quantiles[k] = make([]lab.Numbers, len(b.Levels))
	}
	var values []float64
	for i, m := range c.times {
		if err := ctx.Err(); err != nil {
			return b, err
		}
		for k := range n {
			values = values[:0]
			for _, track := range c.Tracks {
				if i*n < len(track) {
					values = append(values, track[i*n+k])
				}
			}
			b.Mean[k] = append(b.Mean[k], meanOf(values))
			sorted := ordered(values)
			for q, level := range b.Levels {
				b.Quantiles[k][q] = append(b.Quantiles[k][q], quantile(sorted, level))
			}
		}
		b.T, b.Counts = append(b.T, m.t), append(b.Counts, len(values))
	}
	return b, nil
}

func (c census) samples() []course.Path {
	list := []course.Path{}
	for path := 1; path < len(c.Jumps); path++ {
		list = append(list, c.sample(c.Tracks[path], c.Jumps[path], c.Ends[path][timeAt]))
	}
	return list
}

// sample merges a path's jumps into its track, up to the time at which it ends.
func (c census) sample(track, jumps []float64, last float64) course.Path {
	n := len(c.names)
	path := course.Path{Names: c.names, T: []float64{}, Values: make([]lab.Numbers, n), Jumps: []int{}}
	add := func(t float64, values []float64) {
		path.T = append(path.T, t)
		for k, v := range values[:n] {
			path.Values[k] = append(path.Values[k], v)
		}
	}
	for i, m := range c.times {
		for ; len(jumps) > 0 && jumps[0] < m.due; jumps = jumps[1+2*n:] {
			add(jumps[0], jumps[1:])
			path.Jumps = append(path.Jumps, len(path.T))
			add(jumps[0], jumps[1+n:])
		}
		if i*n >= len(track) || m.t > last {
			break
		}
		if len(path.Jumps) == 0 || m.t > path.T[len(path.T)-1] {
			add(m.t, track[i*n:])
		}
	}
	return path
}

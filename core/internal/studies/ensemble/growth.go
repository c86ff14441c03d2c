package ensemble

import (
	"math"
	"slices"

	"saltus/core/internal/lab"
)

// A fall is clear if it is so many standard errors, and steady if the last quarter of the run has this share
// of that in the quarter before.
const clearly, steady = 3, 0.8

func (c census) growth() []Growth {
	list, n := []Growth{}, len(c.Variables)
	// Paths that end early are no fair sample of the others' growth, nor are the others of theirs.
	if c.until == c.start || slices.ContainsFunc(c.Logs, func(logs []float64) bool { return len(logs) == 0 }) {
		return list
	}
	for i, name := range c.Variables {
		change := func(of func(half, late, end float64) float64) moments {
			return momentsOf(gather(c.Logs, func(logs []float64) (float64, bool) { return of(logs[i], logs[n+i], logs[2*n+i]), true }))
		}
		all := change(func(half, _, end float64) float64 { return end - half })
		last := change(func(_, late, end float64) float64 { return end - late })
		slowing := change(func(half, late, end float64) float64 { return end - late - float64(steady*(late-half)) })
		if lab.NotFinite(all.mean + last.mean) {
			continue
		}
		span := c.until - c.marks[0]
		list = append(list, Growth{
			Name: name, From: c.marks[0], Rate: all.mean / span, Error: lab.Number(all.meanError / span), Paths: len(c.Logs),
			Dying: all.mean < -math.Ln2 && last.mean < -clearly*last.meanError && slowing.mean <= clearly*slowing.meanError,
		})
	}
	return list
}

package ensemble

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/lab"
)

// mostInCloud points show a shape as well as any more would.
const mostInCloud = 2000

// census takes the statistics of the first paths of a plan.
type census struct {
	*plan
	*Part
}

// gather lists a number from each end that has one.
func gather(ends [][]float64, pick func(end []float64) (float64, bool)) []float64 {
	list := make([]float64, 0, len(ends))
	for _, end := range ends {
		if v, ok := pick(end); ok {
			list = append(list, v)
		}
	}
	return list
}

// finals lists the last values for one of the names.
func (c census) finals(name int) []float64 {
	return gather(c.Ends, func(end []float64) (float64, bool) { return c.valuesIn(end)[name], !failed(end) })
}

func (c census) result(ctx context.Context) (r *Result, err error) {
	r = &Result{Summary: c.summary(), Names: c.names, Samples: c.samples(), First: c.firstImpulses()}
	for k, name := range c.names {
		finals := c.finals(k)
		r.Cloud = append(r.Cloud, slices.Clone(finals[:min(len(finals), mostInCloud)]))
		r.Histograms = append(r.Histograms, histogramOf(name, ordered(finals), true))
	}
	r.Bands, err = c.bands(ctx)
	return r, err
}

func (c census) summary() Summary {
	s := Summary{Paths: len(c.Ends), Seed: c.Seed, Start: c.start, Until: c.until, Endings: c.endings(), Impulses: []Impulse{}}
	s.Final, s.Chances, s.Growth = c.spread(0, len(c.Variables)), c.chances(), c.growth()
	if len(c.names) > len(c.Variables) {
		s.Quantities = new(c.spread(len(c.Variables), len(c.names)))
	}
	for i, impulse := range c.Model.Impulses {
		if !impulse.Generation {
			s.Impulses = append(s.Impulses, c.impulse(i))
		}
	}
	slices.SortFunc(c.Remarks, func(a, b Remark) int { return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Kind, b.Kind)) })
	for _, r := range c.Remarks {
		if r.Warning {
			c.Warn(fmt.Sprintf("%s: %s That is in path %d, and may be in others.", r.Kind, r.Text, r.Path))
		}
	}
	return s
}

func (c census) endings() (list []Ending) {
	for code, status := range statuses {
		i := slices.IndexFunc(c.Remarks, func(r Remark) bool { return !r.Warning && r.Kind == string(status) })
		if i < 0 {
			continue
		}
		times := gather(c.Ends, func(end []float64) (float64, bool) { return end[timeAt], end[statusAt] == float64(code) })
		m, first := momentsOf(times), c.Remarks[i]
		share := float64(len(times)) / float64(len(c.Ends))
		list = append(list, Ending{
			Status: first.Kind, Count: len(times), Share: share, ShareError: shareError(share, len(c.Ends)),
			Time: lab.Number(m.mean), TimeError: lab.Number(m.meanError), Path: first.Path, Message: first.Text,
		})
		if failed(c.Ends[first.Path]) {
			c.Warn(fmt.Sprintf("%s: %s of %s paths failed before the end. The final values and the later bands describe only the others, "+
				"and may mislead. The first was path %d. %s", status, lab.Grouped(float64(len(times))), lab.Grouped(float64(len(c.Ends))), first.Path, first.Text))
		}
	}
	return list
}

func (c census) spread(from, to int) (s Spread) {
	// With enough paths, none should give most of the variance by itself.
	const enough, most = 200, 0.5
	for k := from; k < to; k++ {
		finals := c.finals(k)
		m := momentsOf(finals)
		if s.Paths = len(finals); s.Paths >= enough && m.heaviest > most {
			c.Warn(fmt.Sprintf("tail: One path gives most of the variance of %s, so the mean, the variance and their errors "+
				"may be far off. Go by the median.", c.names[k]))
		}
		s.Mean, s.MeanError = append(s.Mean, m.mean), append(s.MeanError, m.meanError)
		s.Variance, s.VarianceError = append(s.Variance, m.variance), append(s.VarianceError, m.varianceError)
		finals = ordered(finals)
		s.Low, s.Median, s.High = append(s.Low, quantile(finals, 0.05)), append(s.Median, quantile(finals, 0.5)), append(s.High, quantile(finals, 0.95))
	}
	return s
}

func (c census) impulse(i int) Impulse {
	count := momentsOf(gather(c.Ends, func(end []float64) (float64, bool) { return c.countsIn(end)[i], true }))
	firsts := gather(c.Ends, func(end []float64) (float64, bool) { return c.firstsIn(end)[i], c.countsIn(end)[i] > 0 })
	first, share, declared := momentsOf(firsts), float64(len(firsts))/float64(len(c.Ends)), c.Model.Impulses[i]
	return Impulse{
		Text: cmp.Or(declared.Label, declared.Text), Count: count.mean, CountError: lab.Number(count.meanError),
		Share: share, ShareError: shareError(share, len(c.Ends)),
		FirstTime: lab.Number(first.mean), FirstTimeError: lab.Number(first.meanError),
	}
}

// firstImpulses leaves out clocks that always fire, whose time is known.
func (c census) firstImpulses() *Histogram {
	times := gather(c.Ends, func(end []float64) (first float64, fired bool) {
		for i, t := range c.firstsIn(end) {
			impulse := &c.Model.Impulses[i]
			if c.countsIn(end)[i] > 0 && (impulse.Clock == nil || impulse.Condition != nil) && (!fired || t < first) {
				first, fired = t, true
			}
		}
		return first, fired
	})
	if len(times) == 0 {
		return nil
	}
	return new(histogramOf("t", ordered(times), false))
}

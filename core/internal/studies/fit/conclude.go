package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/ode"
	"saltus/core/internal/squares"
)

// conclusion is a result in the making.
type conclusion struct {
	*misfit
	result *Result
	best   *squares.Point
	spread *spread
}

func (p *problem) conclude(ctx context.Context, e *exploration) (*Result, error) {
	m, best := p.newMisfit(ctx, p.Rtol), e.best()
	defer m.release()
	point, err := m.at(best.x)
	if point == nil {
		return nil, cmp.Or(err, fmt.Errorf("fit: the best run could not be repeated: %s", m.failure(best.x)))
	}
	s, pattern := m.spreadAt(point), m.patternOf(point.Residuals)
	r := &Result{
		Names: p.unknowns.Names(), Estimates: p.named(best.x), RSS: point.Sum(), Scale: Scale.In(p.Options), Weigh: Weigh.In(p.Options),
		Count: len(p.data), Freedom: s.freedom, Deviation: lab.Number(s.deviation), Explained: lab.Number(pattern.explained),
		Converged: best.converged, Exact: m.latest.Exact, Tries: e.tries, Found: best.found,
		Others: []Minimum{}, Undetermined: []Group{}, Series: m.series(point), Notes: append([]string{}, p.notes...),
	}
	c := conclusion{m, r, point, s}
	c.tabulate()
	c.doubtSearch(e, pattern)
	c.doubtErrors(best, pattern)
	c.compare(e.minima[1:])
	if r.Curves, err = m.curves(best.x, s); err != nil {
		return nil, err
	}
	c.doubtSampling()
	for _, v := range s.valleys() {
		group := Group{Names: p.namesOf(v.members), Nearly: v.nearly}
		if group.Combinations, err = m.combinations(v, point, s); err != nil {
			return nil, err
		}
		r.Undetermined = append(r.Undetermined, group)
		c.doubtValley(v, group)
	}
	return r, nil
}

// tabulate fills in what there is for each unknown.
func (c conclusion) tabulate() {
	r, s := c.result, c.spread
	r.Errors, r.Intervals, r.OnBound = map[string]lab.Number{}, map[string][2]lab.Number{}, map[string]string{}
	for j, e := range c.unknowns {
		x, parts := c.best.X[j], s.ofUnknown(j)
		size := math.Sqrt(ode.Dot(parts, parts))
		reach := float64(student(s.freedom) * s.deviation * size)
		r.Errors[e.Name], r.Intervals[e.Name] = lab.Number(s.deviation*size), [2]lab.Number{lab.Number(x - reach), lab.Number(x + reach)}
		row := make(lab.Numbers, len(c.unknowns))
		for k := range row {
			other := s.ofUnknown(k)
			row[k] = min(max(ode.Dot(parts, other)/(size*math.Sqrt(ode.Dot(other, other))), -1), 1)
		}
		r.Correlations = append(r.Correlations, row)
		if r.Vary = append(r.Vary, e.Name); e.Typed {
			r.Vary[j] = fmt.Sprintf("%s:%v..%v", e.Name, e.From, e.To)
		}
		if s.held[j] {
			r.OnBound[e.Name] = map[bool]string{true: "lower", false: "upper"}[x == e.From]
		}
	}
}

// series lists the data beside the latest run.
func (m *misfit) series(point *squares.Point) []Series {
	all := make([]Series, len(m.table.Series))
	for i, d := range m.data {
		s, column := &all[d.series], m.table.Series[d.series]
		s.Name, s.T, s.Observed = column.Name, append(s.T, m.times[d.time]), append(s.Observed, column.Values[d.row])
		s.Fitted, s.Residuals = append(s.Fitted, m.valueOf(d)), append(s.Residuals, 0-point.Residuals[i])
		if column.Deviations != nil {
			s.Deviations = append(s.Deviations, column.Deviations[d.row])
		}
	}
	return slices.DeleteFunc(all, func(s Series) bool { return s.T == nil })
}

package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/seek"
)

// blank returns a result that has only the question.
func (q *question) blank() *Result {
	r := &Result{
		Status: Searching, Goal: Minimize.Name, Measure: q.measures[0].Text, Objective: lab.Number(math.NaN()),
		Constraints: []Constraint{}, Others: []Optimum{}, Gaps: []Gap{}, Slices: []Slice{},
	}
	if q.sign < 0 {
		r.Goal = Maximize.Name
	}
	for _, e := range q.varied {
		r.Varied = append(r.Varied, Varied{Name: e.Name, From: e.From, To: e.To, Log: byRatios(e)})
	}
	for _, c := range q.constraints {
		r.Constraints = append(r.Constraints, Constraint{Text: c.Text, Left: r.Objective, Right: r.Objective})
	}
	if q.otherSign != 0 {
		r.TradeOff = &TradeOff{Measure: q.measures[len(q.measures)-1].Text, Prefer: Prefer.In(q.s.Options), Points: []Trade{}}
	}
	return r
}

// survey measures settings across the ranges, and hands them to the search.
func (q *question) survey(ctx context.Context, search *seek.Search, r *Result) error {
	points := seek.Design(len(q.varied), q.samples, q.s.Seed)
	q.stage(0.35)
	outcomes, err := q.measure(ctx, q.casesAt(points...))
	if err != nil {
		return err
	}
	samples, warnings := make([]seek.Sample, len(points)), make([][]string, len(points))
	for i, o := range outcomes {
		if samples[i], warnings[i] = q.sampleOf(points[i], &o), o.Warnings; samples[i].Gap() {
			r.countGap(cmp.Or(o.Gaps...))
		}
	}
	slices.SortStableFunc(r.Gaps, func(a, b Gap) int { return b.Count - a.Count })
	fate.WarnOnce(q.s, warnings, func(i int) string { return r.inWords(q.policy(samples[i]).Values, 6) })
	search.Survey(samples)
	heights := q.heights(search, samples)
	for _, feasible := range heights.Feasible {
		if r.Samples++; feasible {
			r.Feasible++
		}
	}
	switch r.Evaluations = r.Samples; len(q.varied) {
	case 1:
		r.Slices = []Slice{q.slice(search, 0, samples)}
	case 2:
		r.Map = &Map{Heights: heights}
		for _, share := range lab.Spaced(0, 1, seek.Side(2, q.samples)) {
			r.Map.Values, r.Map.Values2 = append(r.Map.Values, q.valueAt(0, share)), append(r.Map.Values2, q.valueAt(1, share))
		}
	}
	return nil
}

// noteCut ends a part of the search.
func (r *Result) noteCut(search *seek.Search, part string) {
	if search.CutShort() && !slices.Contains(r.CutShort, part) {
		// What has been shown on the way must not change.
		r.CutShort = append(slices.Clip(r.CutShort), part)
	}
}

func (r *Result) countGap(reason string) {
	i := slices.IndexFunc(r.Gaps, func(g Gap) bool { return g.Reason == reason })
	if i < 0 {
		i, r.Gaps = len(r.Gaps), append(r.Gaps, Gap{Reason: reason})
	}
	r.Gaps[i].Count++
	r.Missing++
}

func (q *question) heights(search *seek.Search, samples []seek.Sample) (h Heights) {
	for _, a := range samples {
		if a.Gap() {
			a.F = math.NaN()
		}
		h.Objective, h.Feasible = append(h.Objective, q.sign*a.F), append(h.Feasible, search.Feasible(a))
	}
	return h
}

func (q *question) slice(search *seek.Search, axis int, samples []seek.Sample) Slice {
	samples = slices.SortedStableFunc(slices.Values(samples), func(a, b seek.Sample) int { return cmp.Compare(a.X[axis], b.X[axis]) })
	samples = slices.CompactFunc(samples, func(a, b seek.Sample) bool { return a.X[axis] == b.X[axis] })
	cut := Slice{Name: q.varied[axis].Name, Heights: q.heights(search, samples)}
	for _, a := range samples {
		cut.Values = append(cut.Values, q.valueAt(axis, a.X[axis]))
	}
	return cut
}

// describe enters the best sample, and what holds it in place.
func (q *question) describe(ctx context.Context, search *seek.Search, best seek.Sample, r *Result) error {
	outcomes, err := q.measure(ctx, q.casesAt(best.X))
	if err != nil {
		return err
	}
	// What has been shown on the way must not change.
	r.Constraints, r.Varied = slices.Clone(r.Constraints), slices.Clone(r.Varied)
	for i := range r.Constraints {
		c, values := &r.Constraints[i], outcomes[0].Values
		c.Left, c.Right, c.Holds = lab.Number(values[1+2*i]), lab.Number(values[2+2*i]), search.Breach(best, i) == 0
	}
	policy := q.policy(best)
	if !search.Feasible(best) {
		r.Status, r.Closest = Infeasible, &policy
		return nil
	}
	r.Status, r.Best, r.Objective = OK, policy.Values, policy.Objective
	around := search.Around(best)
	r.noteCut(search, CutPlateau)
	r.Erratic = around.Erratic
	for i, binds := range around.Binding {
		r.Constraints[i].Binds = binds
	}
	for axis := range r.Varied {
		switch v := &r.Varied[axis]; {
		case around.Flat(axis):
			v.Plateau = []float64{q.valueAt(axis, around.Level[axis][0]), q.valueAt(axis, around.Level[axis][1])}
		case best.X[axis] == 0:
			v.Bound = "lower"
		case best.X[axis] == 1:
			v.Bound = "upper"
		}
	}
	for _, axis := range around.Jumps {
		r.Varied[axis].Edge = "jump"
	}
	for _, axis := range around.Rims {
		r.Varied[axis].Edge = "gap"
	}
	return nil
}

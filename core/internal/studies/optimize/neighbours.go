package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/measure"
	"saltus/core/internal/poincare"
	"saltus/core/internal/seek"
	"saltus/core/internal/sweep"
)

// nearby is the share of a range within which a bifurcation is reported.
const nearby = 0.02

// checkBest looks for what would make the best setting a poor one to rely on.
func (q *question) checkBest(ctx context.Context, search *seek.Search, best seek.Sample, r *Result) error {
	own := q.casesAt(best.X)
	if q.random() {
		fresh := *q.s
		fresh.Seed ^= 1 << 30
		outcomes, err := measure.Evaluate(ctx, &fresh, q.measures, own)
		if err == nil && slices.ContainsFunc(q.measures, (*measure.Measure).OverRun) {
			r.Fresh = new(q.recheck(outcomes[0]))
		}
		return err
	}
	if !q.asksOfLongRun() {
		return nil
	}
	e, err := q.evaluator()
	if err != nil {
		return err
	}
	e.WithFate = true
	outcomes, err := e.Evaluate(ctx, own)
	if err != nil {
		return err
	}
	reached, err := q.settle(ctx, own, search.Stamina.Fresh())
	if err != nil || reached[0] == nil {
		return err
	}
	r.LongRun = &LongRun{
		Attractor: reached[0].Description, Multiplier: lab.Complexes([]complex128{outcomes[0].Fate.Multiplier})[0],
		Bifurcations: []Bifurcation{}, Rivals: []Rival{},
	}
	r.Erratic = r.Erratic || reached[0].Regime == string(attractor.Chaotic) && q.measures[0].InLongRun()
	if !decided(reached[0]) {
		return nil
	}
	for side := range 2 * len(q.varied) {
		found, err := q.bifurcation(ctx, search.Stamina, best.X, side/2, float64(side%2*2-1), reached[0])
		if err != nil {
			return err
		}
		r.LongRun.Bifurcations = append(r.LongRun.Bifurcations, found...)
		r.noteCut(search, CutBifurcation)
	}
	defer r.noteCut(search, CutRivals)
	return q.rivals(ctx, search.Stamina, own[0], reached[0], r.LongRun)
}

func (q *question) recheck(o measure.Outcome) Recheck {
	again := Recheck{Objective: lab.Number(o.Values[0]), Broken: []string{}}
	for i, c := range q.constraints {
		if left, right := o.Values[1+2*i], o.Values[2+2*i]; !c.Holds(left, right) && !lab.Near(left, right, 1e-7) {
			again.Broken = append(again.Broken, c.Text)
		}
	}
	return again
}

// settle returns what each case settles on, or nil if it has no start.
func (q *question) settle(ctx context.Context, cases []vary.Case, stamina *seek.Stamina) ([]*fate.Attractor, error) {
	var defined []int
	for i, c := range cases {
		if !slices.ContainsFunc(c.Start, lab.NotFinite) {
			defined = append(defined, i)
		}
	}
	plan, err := fate.Dropping(lab.DefaultTransient).Plan(q.s, len(defined))
	if err != nil {
		return nil, err
	}
	reached, efforts := make([]*fate.Attractor, len(cases)), make([]int, len(cases))
	plan.Keep = 0
	plan.Case = func(k int) (poincare.Problem, []float64) {
		problem := q.s.Problem(cases[defined[k]].Params)
		problem.Rtol = lab.Rtol.Or(q.s.Options, lab.ExactRtol)
		return problem, cases[defined[k]].Start
	}
	plan.Done = func(k int, r *sweep.Result) {
		r.Cycle()
		reached[defined[k]], efforts[defined[k]] = fate.AttractorOf(q.s, r), fate.EffortOf(r)
	}
	err = sweep.Run(ctx, q.s.Dynamics, plan)
	for _, effort := range efforts {
		stamina.Spend(float64(effort))
	}
	return reached, err
}

func decided(a *fate.Attractor) bool { return a != nil && a.Regime != string(attractor.Unsettled) }

// apart is how far a cycle or an equilibrium lies from another of its kind, in their scales. It is infinite if
// they are of different kinds.
func apart(a, b *fate.Attractor) float64 {
	if a.Description != b.Description {
		return math.Inf(1)
	}
	if len(a.Points) == 0 || a.Order == 0 && len(a.Points) > 1 {
		return 0
	}
	least := math.MaxFloat64
	for _, point := range b.Points {
		d := 0.0
		for i, v := range point {
			if scale := max(a.Scales[i], b.Scales[i]); scale > 0 {
				d = max(d, math.Abs(v-a.Points[0][i])/scale)
			}
		}
		least = min(least, d)
	}
	return least
}

// bifurcation walks from x along an axis, and returns the first place where the attractor changes its kind or leaps.
// It halves the longest stride: a leap stays as long, and steady motion shrinks.
func (q *question) bifurcation(ctx context.Context, stamina *seek.Stamina, x []float64, axis int, direction float64, own *fate.Attractor) ([]Bifurcation, error) {
	const strides, halvings, leap = 8, 14, 0.02
	type station struct {
		share float64
		*fate.Attractor
	}
	visit := func(shares ...float64) (stations []station, err error) {
		var points [][]float64
		for _, share := range shares {
			points = append(points, lab.Override(x, map[int]float64{axis: share}))
		}
		reached, err := q.settle(ctx, q.casesAt(points...), stamina)
		for i, a := range reached {
			if decided(a) {
				stations = append(stations, station{shares[i], a})
			}
		}
		return stations, err
	}
	far := min(max(x[axis]+direction*nearby, 0), 1)
	if far == x[axis] {
		return nil, nil
	}
	way, err := visit(lab.Spaced(x[axis], far, strides+1)[1:]...)
	way = slices.Insert(way, 0, station{x[axis], own})
	longest, from, to := 0.0, way[0], way[0]
	for i, next := range way[1:] {
		if d := apart(way[i].Attractor, next.Attractor); d > longest {
			longest, from, to = d, way[i], next
		}
	}
	beyond := to.Description
	for k := 0; k < halvings && err == nil && apart(from.Attractor, to.Attractor) > leap; k++ {
		// Between different kinds the bifurcation is sure, and only its place is at stake.
		if from.Description != to.Description && !stamina.Lasts() {
			break
		}
		var middle []station
		if middle, err = visit((from.share + to.share) / 2); len(middle) == 0 {
			break
		}
		if apart(from.Attractor, middle[0].Attractor) >= apart(middle[0].Attractor, to.Attractor) {
			to = middle[0]
		} else {
			from = middle[0]
		}
	}
	if err != nil || apart(from.Attractor, to.Attractor) <= leap {
		return nil, err
	}
	if beyond == own.Description {
		beyond = "another " + beyond
	}
	return []Bifurcation{{q.varied[axis].Name, q.valueAt(axis, (from.share+to.share)/2), beyond}}, nil
}

// rivals follows other starts at the best setting.
func (q *question) rivals(ctx context.Context, stamina *seek.Stamina, best vary.Case, own *fate.Attractor, long *LongRun) error {
	const mostRivals, rounds = 4, 8
	cases, moved := q.otherStarts(best)
	// Each round has near starts and far ones.
	reached := make([]*fate.Attractor, len(cases))
	for round := 0; round < min(rounds, len(cases)) && stamina.Lasts(); round++ {
		var some []vary.Case
		for i := round; i < len(cases); i += rounds {
			some = append(some, cases[i])
		}
		found, err := q.settle(ctx, some, stamina)
		if err != nil {
			return err
		}
		for k, a := range found {
			reached[round+k*rounds] = a
		}
		long.Starts += len(some)
	}
	known, firsts := []*fate.Attractor{own}, []vary.Case{}
	for i, a := range reached {
		// A start that stands still, or at which the model is undefined, has found no attractor.
		if !decided(a) || a.Regime == string(attractor.None) && a.Status != string(hybrid.Blowup) && !a.Silent {
			continue
		}
		switch k := slices.IndexFunc(known, a.Same); {
		case k > 0:
			long.Rivals[k-1].Count++
		case k < 0 && len(long.Rivals) == mostRivals:
			long.Many = true
		case k < 0:
			rival := Rival{Attractor: a.Description, Count: 1, Start: map[string]float64{}}
			for _, v := range moved {
				rival.Start[q.s.Variables[v]] = cases[i].Start[v]
			}
			known, firsts, long.Rivals = append(known, a), append(firsts, cases[i]), append(long.Rivals, rival)
		}
	}
	outcomes, err := q.measure(ctx, firsts)
	for i, o := range outcomes {
		long.Rivals[i].Recheck = q.recheck(o)
	}
	return err
}

// otherStarts spreads starts over twice the extent of the best case's run, the nearest first. It moves the variables
// that decide the future, but no discrete ones of a flow, which may be a mode.
func (q *question) otherStarts(best vary.Case) (cases []vary.Case, moved []int) {
	const count, reach = 64, 2
	at := *q.s
	at.Params, at.Start = best.Params, best.Start
	sizes, densities, negative := at.Pilot()
	positive := (densities | at.Nonnegative()) &^ negative
	for _, v := range at.Dynamics.Flow().Essential {
		if v < at.Model.Declared() && (at.Model.Generation() >= 0 || at.Model.Variables[v].Rate != nil) {
			moved = append(moved, v)
		}
	}
	if moved == nil {
		return nil, nil
	}
	for _, point := range seek.Scatter(len(moved), count, at.Seed) {
		start := slices.Clone(best.Start)
		for k, v := range moved {
			share := 2*point[k] - 1
			if positive>>v&1 == 1 {
				// Small densities get more than their share, since a basin of extinction is often thin.
				share = 0.001 + point[k]*point[k]
			}
			// A sentence shows so many digits.
			start[v] = rounded(reach*sizes[v]*share, 3)
		}
		cases = append(cases, vary.Case{Params: best.Params, Start: at.Recalling(start)})
	}
	remoteness := func(c vary.Case) (sum float64) {
		for _, v := range moved {
			sum += math.Abs(c.Start[v]-best.Start[v]) / sizes[v]
		}
		return sum
	}
	slices.SortStableFunc(cases, func(a, b vary.Case) int { return cmp.Compare(remoteness(a), remoteness(b)) })
	return cases, moved
}

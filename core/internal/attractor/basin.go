package attractor

import (
	"math"
	"slices"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
)

// comesToRest recognises the slow approach to an equilibrium, long before the motion stands still.
func (j *Judge) comesToRest(t *Trail) (Fate, bool) {
	if !t.quiet() || t.Run.Slides() || len(t.Run.Essential) == 0 {
		return Fate{}, false
	}
	now, _ := t.present()
	trip, field, centre := j.survey(t, surveyedReturns), t.field(t.absent(now)), now.State()
	for _, i := range t.Run.Essential {
		centre[i] = trip.mean(i)
	}
	e, found := field.Near(centre, t.Params)
	if trip.jumped || !found || e.Repels() || e.Continuum > 0 {
		return Fate{}, false
	}
	reach := make([]float64, len(centre))
	for _, i := range t.Run.Essential {
		reach[i] = max(math.Abs(trip.low[i]-e.State[i]), math.Abs(trip.high[i]-e.State[i]))
	}
	if !t.clearsThresholds(e.State, reach) || !j.drawsIn(t, field, &e, reach) {
		return Fate{}, false
	}
	way := "settles at an equilibrium"
	if e.Turns() {
		way = "spirals slowly toward an equilibrium"
	}
	fate := Fate{Regime: Equilibrium, Rest: e.State, Point: &e, Outcome: hybrid.Outcome{Status: hybrid.Equilibrium, Message: "The motion " + way + "."}}
	if t.Run.Outcome.Status != "" {
		fate.Outcome.Message = t.Silently(way)
	}
	for i := range fate.Rest {
		if !slices.Contains(t.Run.Essential, i) {
			fate.Rest[i] = now.Value(i)
		}
	}
	t.noteLossesAtRest(now, &fate)
	return fate, true
}

// drawsIn reports whether an equilibrium attracts the trail, which stays within reach of it.
func (j *Judge) drawsIn(t *Trail, field *equilibrium.Field, e *equilibrium.Point, reach []float64) bool {
	const (
		// Beats between two modes can carry the motion farther than one trip shows.
		beats = 3
		// Two searches that end within this share of the peaks have found the same equilibrium.
		same = 1e-6
	)
	if t.delayed() {
		return t.decaysAsRoots(e, reach)
	}
	now, _ := t.present()
	wide := slices.Clone(reach)
	for i := range wide {
		wide[i] *= beats
	}
	if len(e.Sides) == 0 && field.LinearWithin(*e, t.Params, wide) {
		return true
	}
	if !e.Turns() {
		return t.rests(now) && t.rest != nil && t.within(same, t.rest.State, e.State)
	}
	d := descent{judge: j, trail: t, target: &hybrid.Point{Mantissa: e.State}, stride: 1, units: make([]float64, len(reach))}
	watched, ignored := -1, field.Filters()
	for _, i := range t.Run.Essential {
		if ignored>>i&1 == 1 || reach[i] <= errorPerRtol*t.Rtol*t.Peak(i) || j.dynamics.Maxima[i] == nil {
			continue
		}
		d.units[i] = reach[i]
		if t.unusable>>i&1 == 0 && (watched < 0 || i == t.Watched()) {
			watched = i
		}
	}
	if watched < 0 {
		return false
	}
	d.problem = j.dynamics.Watching(t.Problem, watched)
	d.problem.Rtol = finestRtol
	return d.reaches(now)
}

// clearsThresholds reports whether no impulse can jump within reach of a state.
func (t *Trail) clearsThresholds(state, reach []float64) bool {
	var sides []*expr.Node
	for _, impulse := range t.Run.Model.Impulses {
		if impulse.Threshold != nil && impulse.Acts() {
			sides = append(sides, impulse.Threshold.Left, impulse.Threshold.Right)
		}
	}
	if len(sides) == 0 {
		return true
	}
	f, moved := kernel.NewFunction(sides), slices.Clone(state)
	f.Outside = constantPast(moved)
	for k := 0; k < len(sides); k += 2 {
		guard := func() float64 {
			values := f.At(0, moved, t.Params)
			return values[k] - values[k+1]
		}
		here, change := guard(), 0.0
		for i, x := range state {
			moved[i] = x + reach[i]
			up := guard()
			moved[i] = x - reach[i]
			toward := -math.Copysign(1, here)
			change += max(0, toward*(up-here), toward*(guard()-here))
			moved[i] = x
		}
		if !(change < math.Abs(here)) {
			return false
		}
	}
	return true
}

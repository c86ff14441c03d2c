package attractor

import (
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
)

// lingering is the number of its own time scales for which a motion must stay at an equilibrium
// that repels, to be on its stable manifold. The smallest float would have grown to 1 by then.
const lingering = 800

// field returns the flow of a trail's essential variables, without the given ones.
func (t *Trail) field(without uint64) *equilibrium.Field {
	if t.fields[without] == nil {
		variables := slices.DeleteFunc(slices.Clone(t.Run.Essential), func(i int) bool { return without>>i&1 == 1 })
		t.fields[without] = equilibrium.NewField(t.Run.Model, variables)
	}
	field := t.fields[without]
	field.Typical = field.Typical[:0]
	for i := range t.Run.Model.Variables {
		field.Typical = append(field.Typical, t.Peak(i))
	}
	return field
}

// Field returns the flow of a trail's essential variables.
func (j *Judge) Field(t *Trail) *equilibrium.Field { return t.field(0) }

// absent returns the set of densities that are exactly zero at p. They cannot disturb an equilibrium.
func (t *Trail) absent(p *hybrid.Point) (set uint64) {
	for _, i := range t.Run.Essential {
		if t.Run.Density(i) && p.Mantissa[i] == 0 {
			set |= 1 << i
		}
	}
	return set
}

func (t *Trail) jumpIsPending() bool {
	for i, impulse := range t.Run.Impulses {
		if impulse.Acts() && t.Run.Schedule(i).Pending {
			return true
		}
	}
	return false
}

// quiet reports whether the trail is left to a flow that time does not drive.
func (t *Trail) quiet() bool {
	return len(t.Run.Forcing) == 0 && !t.jumpIsPending() && (t.Run.Outcome.Status != "" || t.Known() == 0 || t.LastJump < t.Ago(t.Known()/2).T)
}

// rests decides whether a motion that seems to stand still at p does so for good. It may instead be
// passing a saddle or a bottleneck, or be circling too closely for the tolerance.
func (t *Trail) rests(p *hybrid.Point) bool {
	const (
		// The motion may yet swing out to overshoot times its present distance.
		overshoot = 4
		// An equilibrium farther than this share of the peaks is not the one at which it stands.
		beside = 1e-3
	)
	t.seemedToRest, t.rest, t.stillAt = true, nil, nil
	state, flat, exactly := p.State(), true, false
	if t.delayed() {
		flat, exactly = t.flat(new(t.Run.Snapshot()), beyondDoubt*t.Rtol)
	}
	switch {
	case t.jumpIsPending() || !flat:
		return false
	case t.onlyTallies:
		return t.talliesRest(p)
	case t.Run.Slides():
		return true
	case len(t.Run.Forcing) > 0:
		return t.restsAtAllTimes(p)
	case t.delayed():
		return t.restsWithPast(p, exactly)
	}
	field := t.field(t.absent(p))
	e, found := field.Near(state, t.Params)
	if found && e.Contracts() && len(e.Sides) == 0 && field.LinearWithin(e, t.Params, t.reachOf(state, e.State, overshoot)) {
		t.rest = &e
		return true
	}
	if !found || !t.within(beside, state, e.State) {
		return field.Reverses(t.withoutNegligible(p), t.Params, t.noiseAt(state))
	}
	if t.stopsAt(p, &e, field.Still(state, t.Params)) {
		t.rest = &e
	}
	return t.rest != nil
}

// creepsToRest recognises the approach to an equilibrium with a zero eigenvalue. That is so slow that
// the steps grow with the time, and the solver's error would carry the motion past it before it stood still.
func (t *Trail) creepsToRest(p *hybrid.Point) bool {
	const (
		// Within this share of the peaks, the slow flow's leading term decides.
		beside = 1e-4
		// The approach does not turn, so thresholds need only be margin times as far as the motion.
		margin = 2
	)
	state := p.State()
	if len(t.Run.Forcing) > 0 || t.jumpIsPending() || t.Run.Slides() || t.onlyTallies || t.delayed() {
		return false
	}
	e, found := t.field(t.absent(p)).Near(state, t.Params)
	if !found || e.Zeros() != 1 || !t.within(beside, state, e.State) || !e.Draws(state) || !t.clearsThresholds(e.State, t.reachOf(state, e.State, margin)) {
		return false
	}
	t.rest = &e
	return true
}

// stopsAt is rests for a point near an equilibrium whose linear terms do not show that it attracts.
func (t *Trail) stopsAt(p *hybrid.Point, e *equilibrium.Point, still bool) bool {
	state := p.State()
	switch {
	case e.Contracts() && len(e.Sides) == 0:
		return still
	case e.Draws(state):
		return true
	case e.Repels():
		if !t.within(beyondDoubt*t.Rtol, state, e.State) {
			t.lingeredFrom = math.Inf(1)
			return false
		}
		if t.field(t.absent(p)).OnStableSpace(*e, t.origin.point.State(), t.Params) {
			return true
		}
		t.lingeredFrom = min(t.lingeredFrom, p.T)
		return (p.T-t.lingeredFrom)*e.Escape() > lingering
	case still || e.Continuum > 0 && !e.Turns():
		return true
	}
	// Where several eigenvalues are zero, the evidence is the way that the motion has come.
	// This share of that way is all that may be left.
	const closeness = 1e-6
	return !e.Turns() && !e.SemiStable() && !slices.ContainsFunc(t.Run.Essential, func(i int) bool {
		return math.Abs(state[i]-e.State[i]) > max(closeness*math.Abs(t.origin.point.Value(i)-e.State[i]), t.Rtol*t.Peak(i))
	})
}

// restsInDoubt reports whether the trail has ended at an equilibrium that repels or was not found, and
// a tighter tolerance might show it leave.
func (t *Trail) restsInDoubt() bool {
	now, _ := t.present()
	if t.Run.Slides() || len(t.Run.Forcing) > 0 || t.onlyTallies || t.delayed() || t.rest != nil && !t.rest.Repels() {
		return false
	}
	if t.rest != nil && t.field(t.absent(now)).OnStableSpace(*t.rest, t.origin.point.State(), t.Params) {
		return false
	}
	return !t.field(t.absent(now)).Still(t.withoutNegligible(now), t.Params)
}

// within reports whether two states differ by at most a share of the variables' peaks.
func (t *Trail) within(share float64, a, b []float64) bool {
	return !slices.ContainsFunc(t.Run.Essential, func(i int) bool { return math.Abs(a[i]-b[i]) > share*t.Peak(i) })
}

func (t *Trail) reachOf(state, centre []float64, margin float64) []float64 {
	reach := make([]float64, len(state))
	for i, x := range state {
		reach[i] = margin * math.Abs(x-centre[i])
	}
	return reach
}

func (t *Trail) noiseAt(state []float64) []float64 {
	noise := make([]float64, len(state))
	for i, x := range state {
		noise[i] = beyondDoubt * t.Rtol * max(math.Abs(x), t.Run.Scale(i))
	}
	return noise
}

func (t *Trail) withoutNegligible(p *hybrid.Point) []float64 {
	state := p.State()
	for _, i := range t.Run.Essential {
		if t.Negligible(p, i) {
			state[i] = 0
		}
	}
	return state
}

// talliesRest is rests for a model in which nothing depends on the state.
func (t *Trail) talliesRest(p *hybrid.Point) bool {
	var rates []*expr.Node
	for _, v := range t.Run.Model.Variables {
		if v.Rate != nil {
			rates = append(rates, v.Rate)
		}
	}
	f := kernel.NewFunction(rates)
	f.Outside = constantPast(p.State())
	return !slices.ContainsFunc(f.At(p.T, p.State(), t.Params), func(rate float64) bool { return rate != 0 })
}

// restsAtAllTimes is rests for a flow that depends on time.
func (t *Trail) restsAtAllTimes(p *hybrid.Point) bool {
	// So many times cover a period, at a spacing that is in no simple ratio to it.
	const times, spacing = 16, 0.0731
	field, state := t.field(0), t.withoutNegligible(p)
	defer func() { field.Time = 0 }()
	for k := range times {
		field.Time = p.T * (1 + spacing*float64(k))
		if t.Calendar.Period > 0 {
			field.Time = t.Calendar.Period * spacing * float64(k)
		}
		if field.Still(state, t.Params) {
			continue
		}
		// The equilibrium at the first time must be one at all the others.
		e, found := field.Near(state, t.Params)
		if k > 0 || !found || !t.within(beyondDoubt*t.Rtol, state, e.State) {
			return false
		}
		state = e.State
	}
	t.stillAt = state
	return true
}

// restFate describes the equilibrium that a trail has been followed to.
func (t *Trail) restFate() Fate {
	now, _ := t.present()
	fate := Fate{Regime: Equilibrium, Outcome: t.Run.Outcome, Rest: t.withoutNegligible(now), Point: t.rest, Arrived: true}
	if t.rest != nil {
		fate.Rest = t.rest.State
	} else if t.stillAt != nil {
		fate.Rest = t.stillAt
	}
	if t.rest != nil && t.rest.Repels() && !t.delayed() && !t.field(t.absent(now)).OnStableSpace(*t.rest, t.origin.point.State(), t.Params) {
		return unsettled(fmt.Sprintf("Undecided: the motion comes closer to an unstable equilibrium, at %.4g, than rounding can show. "+
			"It may stay there, or go on as along a heteroclinic cycle. Variables that measure the distance from that point would tell.", t.rest.State))
	}
	t.noteLossesAtRest(now, &fate)
	return fate
}

// dyingAt returns the densities that are positive now, and zero with a negative growth rate at rest.
func (t *Trail) dyingAt(now *hybrid.Point, fate *Fate) (dying uint64) {
	// Newton's method can stop on a number this small, whose rate underflows. It is made zero.
	const underflow = 1e-300
	for _, i := range t.Run.Essential {
		if t.Run.Density(i) && math.Abs(fate.Rest[i]) < underflow {
			fate.Rest[i] = 0
		}
		if !t.Run.Density(i) || now.Mantissa[i] <= 0 || fate.Rest[i] != 0 {
			continue
		}
		// A rate that may be zero counts only if it has had time to act.
		growth := t.field(0).Growth(i, fate.Rest, t.Params)
		if growth*now.T < -1 || growth < 0 && fate.Point != nil && fate.Point.Zeros() == 0 || math.IsNaN(growth) || len(t.Run.Forcing) > 0 {
			dying |= 1 << i
		}
	}
	return dying
}

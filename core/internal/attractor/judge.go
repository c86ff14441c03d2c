package attractor

import (
	"math"
	"slices"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// Regime is a kind of long-run behaviour.
type Regime string

// The regimes. None means that the returns ended for another reason than an equilibrium.
const (
	Periodic      Regime = "periodic"
	Quasiperiodic Regime = "quasiperiodic"
	Chaotic       Regime = "chaotic"
	Equilibrium   Regime = "equilibrium"
	Unsettled     Regime = "unsettled"
	None          Regime = "none"
)

// Fate is what a trajectory settles on.
type Fate struct {
	Regime Regime
	// Order is 0 unless the regime is periodic.
	Order int
	// Outcome is OK unless the returns ended.
	Outcome hybrid.Outcome
	// Dying is the set of densities that tend to zero.
	Dying uint64
	// Orbit is the cycle, if Newton's method was needed to be sure of it.
	Orbit *orbit.Orbit
	// Rest is the equilibrium.
	Rest []float64
}

// Judge decides the fate of trails. It is not for concurrent use.
type Judge struct {
	dynamics *poincare.Dynamics
	// These are made when first needed.
	field     *equilibrium.Field
	returnMap *poincare.Map
	meter     *meter
	shadow    *poincare.Follower
}

// NewJudge returns a judge for trails of d's returning system.
func NewJudge(d *poincare.Dynamics) *Judge { return &Judge{dynamics: d} }

// Map returns the return map for a trail's problem. It is valid until the next call to the judge.
func (j *Judge) Map(t *Trail) (*poincare.Map, error) {
	if j.returnMap == nil {
		j.returnMap = j.dynamics.NewMap()
	}
	return j.returnMap, j.returnMap.Set(t.Follower)
}

// rounds bounds how often a trail is followed further, by Evidence returns, for want of a clear answer.
const rounds = 12

// Decide returns the fate of a trail, following it further if its returns so far leave doubt.
//
// A trail that repeats is a cycle. One that a close neighbour leaves at an exponential rate is
// chaotic. One that closes in on a stable orbit, however slowly, has that orbit's order.
func (j *Judge) Decide(t *Trail) Fate {
	ok := hybrid.Outcome{Status: hybrid.OK}
	if t.Run.Outcome.Status == "" && t.Calendar.Trouble != "" {
		return Fate{Regime: Unsettled, Outcome: hybrid.Outcome{Status: hybrid.OK, Message: t.Calendar.Trouble}}
	}
	if t.Run.Outcome.Status != "" || t.Cycle() == 0 && !t.Follow(Evidence-t.Known()) {
		return j.ended(t)
	}
	var watch divergence
	for round := range rounds {
		dying := t.vanished()
		if order := t.cycle(3*t.noise(), dying); order > 0 && !t.recovers(order, dying) {
			return j.leastCycle(t, order, dying|j.faded(t, order, dying))
		}
		if j.diverges(t, &watch, dying) {
			return Fate{Regime: Chaotic, Outcome: ok, Dying: dying}
		}
		// Searches are costly, and little changes from one round to the next.
		if (round&(round+1) == 0 || round == rounds-1) && !watch.growing() {
			if fate, found := j.approached(t, dying); found {
				return fate
			}
		}
		if !t.Follow(Evidence) {
			return j.ended(t)
		}
	}
	if watch.neutral() && t.recurs(t.vanished()) {
		return Fate{Regime: Quasiperiodic, Outcome: ok, Dying: t.vanished()}
	}
	return Fate{Regime: Unsettled, Outcome: ok}
}

func (j *Judge) ended(t *Trail) Fate {
	fate := Fate{Regime: None, Outcome: t.Run.Outcome}
	if fate.Outcome.Status == hybrid.Equilibrium {
		var now hybrid.Point
		t.Run.Now(&now)
		fate.Regime, fate.Rest = Equilibrium, now.State()
		for _, i := range t.Run.Essential {
			if t.Negligible(&now, i) && now.Mantissa[i] != 0 {
				fate.Dying, fate.Rest[i] = fate.Dying|1<<i, 0
			}
		}
		j.polishRest(t, &fate)
	}
	return fate
}

// polishRest replaces the state that the motion has crept to by the equilibrium next to it.
func (j *Judge) polishRest(t *Trail, fate *Fate) {
	exact, ok := j.Field(t).Near(fate.Rest, t.Params)
	far := func(i int) bool { return math.Abs(exact.State[i]-fate.Rest[i]) > 0.01*t.Peak(i) }
	if !ok || len(t.Run.Forcing) > 0 || slices.ContainsFunc(t.Run.Essential, far) {
		return
	}
	for _, i := range t.Run.Essential {
		if t.Run.Density(i) && exact.State[i] == 0 && fate.Rest[i] != 0 {
			fate.Dying |= 1 << i
		}
	}
	fate.Rest = exact.State
}

// Field returns the flow of a trail's essential variables.
func (j *Judge) Field(t *Trail) *equilibrium.Field {
	if j.field == nil {
		j.field = equilibrium.NewField(j.dynamics.Model, t.Run.Essential)
	}
	return j.field
}

// recurs reports whether the trail keeps moving, yet keeps coming back near where it has been.
func (t *Trail) recurs(ignored uint64) bool {
	nearest, farthest := 1.0, 0.0
	for k := 1; k < t.Known(); k++ {
		gap := t.Gap(t.Ago(0), t.Ago(k), ignored)
		if farthest = max(farthest, gap); k >= t.Known()/2 {
			nearest = min(nearest, gap)
		}
	}
	// The slow drift of a short cycle, as next to a flip, comes back near too.
	for order := 1; order <= 16; order++ {
		if t.repeats(order, farthest/300, ignored) {
			return false
		}
	}
	return nearest < farthest/4
}

package attractor

import (
	"fmt"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

// Judge decides the fate of trails. It is not for concurrent use.
type Judge struct {
	dynamics *poincare.Dynamics
	// These are made when first needed. The scout makes short trips from near a trail.
	returnMap     *poincare.Map
	meter         *meter
	shadow, scout *poincare.Follower
}

// NewJudge returns a judge for trails of d's returning system.
func NewJudge(d *poincare.Dynamics) *Judge { return &Judge{dynamics: d} }

// ShadowIn gives the judge the run for its shadows, which is one of the returning system.
func (j *Judge) ShadowIn(run *hybrid.Run) { j.shadow = poincare.NewFollower(run) }

// Map returns the return map for a trail's problem. It is valid until the next call to the judge.
func (j *Judge) Map(t *Trail) (*poincare.Map, error) {
	if j.returnMap == nil {
		j.returnMap = j.dynamics.NewMap()
	}
	return j.returnMap, j.returnMap.Set(t.Follower)
}

func (j *Judge) newFollower() *poincare.Follower {
	return poincare.NewFollower(j.dynamics.Returning().NewSolver().Runs[0])
}

const (
	// rounds bounds how often a trail is followed further, by Evidence returns, for want of a clear answer.
	rounds = 12
	// While a trend lasts, the trail is followed for up to so many returns or steps more.
	trendReturns, trendSteps = 300_000, 2_000_000
)

// Decide returns the fate of a trail, following it further if its returns so far leave doubt. It
// may leave the trail with a tighter tolerance, or with other maxima as its section.
//
// Each regime is a claim that has a test of its own: closed for a cycle, approached for the slow way
// to one, comesToRest and Trail.rests for an equilibrium, and diverges for chaos.
func (j *Judge) Decide(t *Trail) Fate {
	t.budget = budget{trendReturns, trendSteps}
	for {
		fate, again := j.weigh(t)
		if again || j.Reroute(t) || j.simplifySection(t, fate) {
			continue
		}
		// What seemed a cycle at one tolerance, and is none at another, is the solver's work in both.
		if t.tried(retrace) && fate.Regime != Periodic && fate.Motion != Heteroclinic {
			return unsettled(tooCloseToASaddle)
		}
		if fate, again = t.passThresholds(fate); !again {
			return fate
		}
	}
}

// DecideAfterMap moves a trail to where its exponents were last measured, and decides again.
func (j *Judge) DecideAfterMap(t *Trail) Fate {
	if t.Remembers() {
		t.ResumeAt(t.Problem, &j.scout.Run.Instant)
	} else {
		t.ResumeAt(t.Problem, &j.returnMap.Run.Instant)
	}
	t.forget()
	t.Horizon = 0
	return j.Decide(t)
}

// weigh returns a fate, or asks to be called again since it has changed the trail.
func (j *Judge) weigh(t *Trail) (fate Fate, again bool) {
	if t.Run.Outcome.Status == "" && t.Calendar.Trouble != "" {
		return unsettled(t.Calendar.Trouble), false
	}
	if !t.passLastChange() {
		return unsettled(fmt.Sprintf("Undecided: the impulses change at t = %.6g, and the limit on work ends the run at t = %.6g. Bring that time closer.",
			t.Calendar.Steady, t.Ago(0).T)), false
	}
	if t.Run.Outcome.Status != "" || t.Cycle() == 0 && !t.Follow(Evidence-t.Known()) {
		return j.ended(t)
	}
	// Jumps that overlapped only on the way to a cycle leave it a return map.
	if t.overlapped && t.unburdened > memory && t.Cycle() > 0 {
		t.overlapped = false
	}
	if !t.Remembers() {
		// Jumps may come to overlap only while it is being tested.
		if fate, again = j.test(t); !t.Remembers() {
			return fate, again
		}
		return Fate{}, true
	}
	return j.testHistories(t)
}

// test is weigh for a trail that has enough returns.
func (j *Judge) test(t *Trail) (fate Fate, again bool) {
	var watch divergence
	var drift drift
	for round := 0; round < rounds || watch.chaotic() && t.Returns < t.Horizon; round++ {
		// Searches are costly, and little changes from one round to the next.
		searching := round&(round+1) == 0 || round == rounds-1
		if !t.followWhile(t.hurries) {
			return j.ended(t)
		}
		if fate := unsettled(""); t.swings.growing() >= 0 && j.nameMotion(t, &fate) {
			return fate, false
		}
		dying := t.vanished()
		if fate, found := j.settles(t, dying, searching); found {
			return j.distrust(t, fate, dying)
		}
		if j.leaveDyingSection(t, dying) || j.zoom(t, dying) {
			return Fate{}, true
		}
		if j.diverges(t, &watch, dying) {
			return Fate{Regime: Chaotic, Outcome: hybrid.Outcome{Status: hybrid.OK}, Dying: dying}, false
		}
		if searching && (!watch.growing() || round > 1 && watch.evidence == 0) {
			if fate, found := j.approached(t, dying); found {
				return j.distrust(t, fate, dying)
			}
		}
		drift.note(t)
		if !t.Follow(Evidence) {
			return j.ended(t)
		}
	}
	return j.stillMoving(t, &watch, &drift)
}

// settles looks for rest, and for a cycle that the trail has reached.
func (j *Judge) settles(t *Trail, dying uint64, searching bool) (Fate, bool) {
	order := t.cycle(sameMargin*t.noise(), dying)
	if searching || order > 0 {
		if fate, found := j.comesToRest(t); found {
			return fate, true
		}
	}
	if order == 0 || t.recovers(order, dying) || !j.closed(t, order, dying, searching) {
		return Fate{}, false
	}
	return j.leastCycle(t, order, dying|j.faded(t, order, dying)), true
}

// stillMoving judges a trail that has passed none of the tests in all the rounds.
func (j *Judge) stillMoving(t *Trail, watch *divergence, drift *drift) (fate Fate, again bool) {
	dying := t.vanished()
	order := t.cycle(jitter, dying)
	if order > 0 && !t.recovers(order, dying) && j.closesTightly(t, order, dying) {
		return j.distrust(t, j.leastCycle(t, order, dying), dying)
	}
	if (order == 0 || order > shortCycle || t.tried(zoom)) && watch.neutral() && t.recurs(dying) && !drift.steady() && !j.circlesStableOrbit(t, dying) {
		if t.foldsOver() {
			return unsettled("Undecided: the points do not repeat within 64 generations, and neighbours do not part at a steady rate. " +
				"The map may have a longer cycle, or be at the edge of chaos."), false
		}
		return Fate{Regime: Quasiperiodic, Outcome: hybrid.Outcome{Status: hybrid.OK}, Dying: dying}, false
	}
	returns := t.Returns
	if !t.followWhile(t.trends) {
		return j.ended(t)
	}
	fate = unsettled("")
	if j.nameMotion(t, &fate) {
		return fate, false
	}
	if t.Returns > returns && !t.trends() {
		return Fate{}, true
	}
	return unsettled(t.whatWasSeen()), false
}

// ended judges a trail whose returns have ended.
func (j *Judge) ended(t *Trail) (fate Fate, again bool) {
	fate = Fate{Regime: None, Outcome: t.Run.Outcome}
	switch status := fate.Outcome.Status; {
	case t.Lost || t.Cancelled != nil && t.Cancelled() != nil:
	case status == hybrid.Equilibrium:
		if t.restsInDoubt() && t.tighten(0) {
			return fate, true
		}
		return t.restFate(), false
	case status == hybrid.Limit && t.cycling():
		fate = unsettled("")
		j.nameMotion(t, &fate)
	case status == hybrid.Limit:
		if rest, found := j.comesToRest(t); found {
			return rest, false
		}
		if !j.nameMotion(t, &fate) && j.zoom(t, t.vanished()) {
			return fate, true
		}
	case status == hybrid.Blowup:
		j.nameMotion(t, &fate)
	}
	return fate, false
}

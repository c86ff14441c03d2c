package attractor

import (
	"math"
	"slices"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/hybrid"
)

// With delays, rest is a history that is constant, and the rightmost roots say whether it attracts.

// restsWithPast is rests for a point whose history has already been found flat.
func (t *Trail) restsWithPast(p *hybrid.Point, exactly bool) bool {
	// An equilibrium farther than this share of the peaks is not the one at which it stands.
	const beside = 1e-4
	state, field := p.State(), t.field(t.absent(p)|t.missing())
	e, found := field.Near(state, t.Params)
	switch {
	case !found || !t.within(beside, state, e.State):
		return field.Still(t.withoutNegligible(p), t.Params)
	case e.Repels() && !exactly, !exactly && !t.clearsThresholds(e.State, t.reachOf(state, e.State, 1)):
		return false
	}
	t.rest = &e
	return true
}

// decaysAsRoots reports whether the trail closes in on an equilibrium at the rate of its rightmost
// root, which shows that the linear terms have taken over.
func (t *Trail) decaysAsRoots(e *equilibrium.Point, reach []float64) bool {
	const (
		// Within this share of the peaks no more is asked.
		tiny = 1e-6
		// The rate must be that of the root to within this share, in both halves of the returns remembered.
		alike = 0.2
	)
	now := t.Run.Snapshot()
	if !e.Contracts() || len(e.Eigenvalues) == 0 {
		return false
	}
	if flat, _ := t.flat(&now, tiny); flat && !slices.ContainsFunc(t.Run.Essential, func(i int) bool { return reach[i] > tiny*t.Peak(i) }) {
		return true
	}
	window := t.Known() / 8
	if window < 2 || t.Run.Outcome.Status != "" || t.Ago(t.Known()/2).T > now.T-t.span() {
		return false
	}
	distance := func(ago int) (log float64) {
		for k := ago; k < ago+window; k++ {
			for _, i := range t.Run.Essential {
				if t.Peak(i) > 0 {
					log = max(log, math.Abs(t.Ago(k).Value(i)-e.State[i])/t.Peak(i))
				}
			}
		}
		return math.Log(log)
	}
	matches := func(late, early int) bool {
		rate := (distance(late) - distance(early)) / (t.Ago(late).T - t.Ago(early).T)
		return math.Abs(rate/real(e.Eigenvalues[0])-1) < alike
	}
	return matches(0, 3*window) && matches(3*window, 6*window)
}

// noteLossesAtRest enters in a fate the densities that die out. With delays it adds the other species,
// and the growth rates. That of a species is the rightmost root of the equations of its stages.
func (t *Trail) noteLossesAtRest(now *hybrid.Point, fate *Fate) {
	if fate.Dying = t.dyingAt(now, fate); !t.delayed() {
		return
	}
	fate.Declines = make([]float64, len(fate.Rest))
	var zero uint64
	for _, i := range t.Run.Smooth {
		if math.Abs(fate.Rest[i]) <= lostShare*t.Peak(i) {
			zero |= 1 << i
		}
	}
	zero = t.closedAtZero(zero)
	for _, i := range t.Run.Smooth {
		fate.Declines[i] = math.NaN()
		switch {
		case len(t.Run.Forcing) > 0:
		case t.Run.Density(i):
			fate.Declines[i] = t.field(0).Growth(i, fate.Rest, t.Params)
		case zero>>i&1 == 1 && t.isSpecies(i, zero):
			e, found := t.field(^t.feeders(i, zero)).Near(fate.Rest, t.Params)
			if found && len(e.Eigenvalues) > 0 && e.Contracts() && imag(e.Eigenvalues[0]) == 0 {
				fate.Dying, fate.Declines[i], fate.Rest[i] = fate.Dying|1<<i, real(e.Eigenvalues[0]), 0
			}
		}
	}
}

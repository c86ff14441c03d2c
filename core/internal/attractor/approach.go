package attractor

import (
	"cmp"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

const (
	// A trail must repeat within reach for an orbit to be sought near it.
	reach = 0.25
	// doubling is the gap below which the halves of a cycle may be the slow approach to one of
	// lower order.
	doubling = 0.02
	// maxSearches bounds the orders that are tried at one time.
	maxSearches = 4
	lowOrder    = 4
)

func periodic(order int, dying uint64, o *orbit.Orbit) Fate {
	return Fate{Regime: Periodic, Order: order, Outcome: hybrid.Outcome{Status: hybrid.OK}, Dying: dying, Orbit: o}
}

// leastCycle returns the fate of a trail that repeats with the given order. Near a flip, the
// approach to a cycle alternates so slowly that it passes for one of twice the order.
func (j *Judge) leastCycle(t *Trail, order int, dying uint64) Fate {
	for lower := 1; lower < order; lower++ {
		if order%lower == 0 && t.repeats(lower, doubling, dying) {
			if o := j.attracting(t, lower, dying); o != nil {
				return periodic(lower, dying, o)
			}
		}
	}
	return periodic(order, dying, nil)
}

// faded returns the trail's fading variables, if the cycle really can do without them.
func (j *Judge) faded(t *Trail, order int, dying uint64) uint64 {
	fading := t.fading(order)
	if fading == 0 {
		return 0
	}
	o, err := j.Orbit(t, order, dying|fading)
	if err != nil || !o.Stable() {
		return 0
	}
	for i := range t.Run.Model.Variables {
		if slices.ContainsFunc(o.Returns, func(ret *poincare.Return) bool { return ret.To.Mantissa[i] != 0 }) {
			fading &^= 1 << i
		}
	}
	return fading
}

// approached looks for a stable orbit or equilibrium that the trail is closing in on.
func (j *Judge) approached(t *Trail, vanished uint64) (Fate, bool) {
	if fate, found := j.spiralsIn(t); found {
		return fate, true
	}
	searches := 0
	for order := 1; order <= MaxOrder && searches < maxSearches; order++ {
		if !t.repeats(order, reach, vanished|t.densities()) {
			continue
		}
		falling := t.falling(order, vanished)
		loose := vanished
		for _, i := range falling {
			loose |= 1 << i
		}
		if !t.repeats(order, reach, loose) || !t.tightens(order, loose) {
			continue
		}
		searches++
		// A falling density may yet level off, so it is given up only if it must be.
		for dying := vanished; ; dying, falling = dying|1<<falling[0], falling[1:] {
			if o := j.attracting(t, order, dying); o != nil {
				return periodic(order, dying, o), true
			}
			if len(falling) == 0 {
				break
			}
		}
	}
	return Fate{}, false
}

// tightens reports whether the trail repeats better now than it did. A low order is cheap to try,
// so for that it is enough not to get worse.
func (t *Trail) tightens(order int, ignored uint64) bool {
	span := (t.Known() - order) / 2
	var recent, earlier float64
	for k := range span {
		recent = max(recent, t.Gap(t.Ago(k), t.Ago(k+order), ignored))
		earlier = max(earlier, t.Gap(t.Ago(span+k), t.Ago(span+k+order), ignored))
	}
	if order <= lowOrder {
		earlier *= 1.2
	}
	return recent <= 0.99*earlier+t.noise()
}

// falling lists the densities that shrink from each cycle to the next, the fastest first.
func (t *Trail) falling(order int, ignored uint64) []int {
	var falling []int
	for _, i := range t.Run.Essential {
		falls := t.Run.Density(i) && ignored>>i&1 == 0
		for k := 0; falls && k < MaxOrder; k++ {
			falls = t.Ago(k).Log(i) < t.Ago(k+order).Log(i)-t.noise()
		}
		if falls {
			falling = append(falling, i)
		}
	}
	slices.SortFunc(falling, func(a, b int) int { return cmp.Compare(t.Growth(a, order), t.Growth(b, order)) })
	return falling
}

// attracting returns the stable orbit of the given order, without the dying densities, if the
// trail is getting closer to it.
func (j *Judge) attracting(t *Trail, order int, dying uint64) *orbit.Orbit {
	o, err := j.Orbit(t, order, dying)
	if err != nil || !o.Stable() {
		return nil
	}
	gap := func(ago int) float64 {
		p := j.returnMap.At(t.Ago(ago), t.cause(ago))
		without(&p.Point, dying)
		return o.Gap(&p)
	}
	if now := gap(0); now > max(gap((t.Known()-1)/order*order), 10*t.noise()) {
		return nil
	}
	return o
}

// Guess returns a trail's last returns without the dying densities, as points of its map.
func (j *Judge) Guess(t *Trail, order int, dying uint64) ([]poincare.Point, error) {
	m, err := j.Map(t)
	if err != nil {
		return nil, err
	}
	guess := t.Points(m, order)
	for i := range guess {
		without(&guess[i].Point, dying)
	}
	return guess, nil
}

// Orbit refines that guess into a periodic orbit.
func (j *Judge) Orbit(t *Trail, order int, dying uint64) (*orbit.Orbit, error) {
	guess, err := j.Guess(t, order, dying)
	if err != nil {
		return nil, err
	}
	return orbit.Polish(j.returnMap, guess)
}

func without(p *hybrid.Point, set uint64) {
	for i := range p.Mantissa {
		if set>>i&1 == 1 {
			p.Mantissa[i], p.Exponent[i] = 0, 0
		}
	}
}

// spiralsIn recognises the slow approach to an equilibrium through a section that does not jump.
func (j *Judge) spiralsIn(t *Trail) (Fate, bool) {
	run := t.Run
	if len(run.Forcing) > 0 || len(run.Impulses) > 1 || len(run.Impulses[0].Jumps) > 0 {
		return Fate{}, false
	}
	found, ok := j.Field(t).Near(t.Ago(0).State(), t.Params)
	if !ok || !found.Stable() {
		return Fate{}, false
	}
	// The gaps to it must shrink toward nothing, and not toward those of a cycle around it.
	var rest hybrid.Point
	rest.Set(&hybrid.Point{Mantissa: found.State})
	third := (t.Known() - 1) / 3
	var gaps [3]float64
	for part := range gaps {
		for k := range third {
			rest.T = t.Ago(part*third + k).T
			gaps[part] = max(gaps[part], t.Gap(t.Ago(part*third+k), &rest, 0))
		}
	}
	if !(gaps[0] < gaps[1] && gaps[1] < gaps[2] && gaps[1]/gaps[0]-1 > 0.7*(gaps[2]/gaps[1]-1)) || gaps[0] > 0.999*gaps[1] {
		return Fate{}, false
	}
	return Fate{
		Regime: Equilibrium, Rest: found.State,
		Outcome: hybrid.Outcome{Status: hybrid.Equilibrium, Message: "The motion spirals slowly toward an equilibrium."},
	}, true
}

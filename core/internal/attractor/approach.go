package attractor

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

const (
	// A trail must repeat within reach for an orbit to be sought near it.
	reach = 0.25
	// maxSearches bounds the orders that are tried at one time.
	maxSearches = 4
	// An orbit up to lowOrder is cheap to seek, and common.
	lowOrder = 4
)

// approached looks for an orbit that the trail is closing in on.
func (j *Judge) approached(t *Trail, vanished uint64) (Fate, bool) {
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
	// The largest gap of a stretch wavers, so these factors, not 1, stand for better and for no worse.
	const better, noWorse = 0.99, 1.2
	span := (t.Known() - order) / 2
	var recent, earlier float64
	for k := range span {
		recent = max(recent, t.Gap(t.Ago(k), t.Ago(k+order), ignored))
		earlier = max(earlier, t.Gap(t.Ago(span+k), t.Ago(span+k+order), ignored))
	}
	if order <= lowOrder {
		earlier *= noWorse
	}
	return recent <= better*earlier+t.noise()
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

func largestMultiplier(o *orbit.Orbit) float64 {
	if len(o.Multipliers) == 0 {
		return 0
	}
	return cmplx.Abs(o.Multipliers[0])
}

func turns(o *orbit.Orbit) bool { return len(o.Multipliers) > 0 && imag(o.Multipliers[0]) != 0 }

// repels reports whether an orbit has a multiplier outside the unit circle, beyond its error.
func repels(o *orbit.Orbit) bool { return o.Stability() == orbit.Unstable }

// gapTo returns how far the trail was from an orbit some returns ago.
func (j *Judge) gapTo(t *Trail, o *orbit.Orbit, ago int, dying uint64) float64 {
	p := j.returnMap.At(t.Ago(ago), t.cause(ago))
	without(&p.Point, dying)
	return o.Gap(&p)
}

// attracting returns the orbit of the given order, without the dying densities, if the trail tends to it.
func (j *Judge) attracting(t *Trail, order int, dying uint64) *orbit.Orbit {
	const (
		// Within arrived times the noise, the gaps show no rate any more.
		arrived = 10
		// The nonlinear terms may change the multiplier's rate by these factors.
		slowest, fastest = 0.8, 1.25
		// Toward something around the orbit, the rate would not keep the share sustained from one stretch to
		// the next. Where a stretch shrinks the gap e-fold, roughlySustained is enough.
		sustained, roughlySustained = 0.9, 0.6
		// A gap that has fallen to the share collapse leaves no room for anything around the orbit.
		collapse = 1e-3
	)
	o, err := j.Orbit(t, order, dying)
	if err != nil || repels(o) {
		return nil
	}
	now := j.gapTo(t, o, 0, dying)
	if o.Stable() && now <= arrived*t.noise() {
		return o
	}
	// The largest gaps in three stretches, the latest first. Unless the returns turn around the orbit's,
	// those are at the stretches' beginnings.
	var gaps [3]float64
	span := max(1, (t.Known()-1)/3/order) * order
	for k := range min(3*span, t.Known()) {
		if k%span >= span-2*order || turns(o) {
			gaps[k/span] = max(gaps[k/span], j.gapTo(t, o, k, dying))
		}
	}
	// They must shrink as the multiplier says they would, and not toward those of something around the orbit.
	late, early := math.Log(gaps[1]/gaps[0]), math.Log(gaps[2]/gaps[1])
	linear := -math.Log(largestMultiplier(o)) * float64(span/order)
	if o.Stable() && late > slowest*linear && (late < fastest*linear && late > sustained*early || now < collapse*gaps[1] || linear > 1 && late > roughlySustained*early) {
		return o
	}
	if now < gaps[2] && j.descends(t, o, dying) {
		return o
	}
	return nil
}

// descends reports whether the motion from the trail's latest return goes all the way to an orbit.
func (j *Judge) descends(t *Trail, o *orbit.Orbit, dying uint64) bool {
	// The tolerance must show the change in one stride to a hundredth, a hundred times closer in.
	const resolution = 1e-4
	var from hybrid.Point
	from.Set(t.Ago(0))
	without(&from, dying)
	d := descent{
		judge: j, trail: t, problem: t.Problem, target: &o.Returns[o.Order()-1].From.Point, cause: new(t.cause(0)),
		stride: 2 * o.Order(), units: make([]float64, len(from.Mantissa)),
	}
	if turns(o) {
		return j.spiralsDown(&d, &from, o)
	}
	for _, i := range t.Run.Smooth {
		if dying>>i&1 == 0 {
			d.units[i] = max(t.Run.Scale(i), math.Abs(d.target.Value(i)))
		}
	}
	d.linear = -2 * math.Log(largestMultiplier(o))
	d.problem.Rtol = min(t.Rtol, max(checkRtol, resolution*d.linear*j.gapTo(t, o, 0, dying)))
	return d.reaches(&from)
}

// spiralsDown is descends for returns that turn around the orbit's, so that their distance wavers.
// From each of a row of starts on the way, its mean over many returns must fall.
func (j *Judge) spiralsDown(d *descent, from *hybrid.Point, o *orbit.Orbit) bool {
	const (
		// So many skips, each to that share of the distance, cover more than two decades.
		rungs, skip = 24, 0.8
		// A mean needs fewestCycles to smooth out the turning.
		fewestCycles = 24
		// A fall that is stalled times slower than the multiplier's may end on a torus.
		stalled = 4
	)
	t, span := d.trail, max(fewestCycles, Evidence/o.Order())
	for range rungs {
		scout, logs := j.launch(t, t.Problem, from, d.cause), make([]float64, 0, 2*span)
		for len(logs) < 2*span && scout.Next() == poincare.Returned {
			if (scout.Returns-1)%o.Order() == 0 {
				from.Set(&scout.Run.Instant.Arrival)
				p := j.returnMap.At(from, *d.cause)
				logs = append(logs, math.Log(o.Gap(&p)))
			}
		}
		if len(logs) < 2*span {
			return false
		}
		early, late := smoothMean(span, func(k int) float64 { return logs[k] }), smoothMean(span, func(k int) float64 { return logs[span+k] })
		fall, linear := (early-late)/float64(span), -math.Log(largestMultiplier(o))
		switch {
		case late < math.Log(beyondDoubt*t.noise()):
			return true
		case !o.Stable() || fall < linear/stalled:
			return false
		}
		for _, i := range t.Run.Smooth {
			if goal := d.target.Value(i); from.Exponent[i] == 0 {
				from.Mantissa[i] = goal + float64(skip*(from.Mantissa[i]-goal))
			}
		}
	}
	return true
}

// circlesStableOrbit reports whether the trail's returns go round those of an orbit that
// attracts very weakly. Then they may be on their way to it.
func (j *Judge) circlesStableOrbit(t *Trail, dying uint64) bool {
	// With a smaller multiplier, the approach would have shown in the rounds.
	const weak = 0.999
	o, err := j.Orbit(t, 1, dying)
	return err == nil && o.Stable() && largestMultiplier(o) > weak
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

package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/chance"
	"saltus/core/internal/kernel"
)

const (
	// A noisy run has at least leastSteps, which shows its roughness where the model has no time scale.
	leastSteps = 512
	// Each factor of 10 in the tolerance below usualRtol halves the step.
	usualRtol = 1e-9
	// A rate that jumps may cause an error of jumpingError of its variable in one step.
	jumpingError = 1e-4
	// Steps are shortened to belatedShare for a threshold on a noisy past, whose error goes with their root.
	belatedShare = 1. / 32
)

// Fineness is the factor by which a tolerance multiplies the usual step of a noisy model.
func Fineness(rtol float64) float64 {
	fineness := 1.0
	// A tolerance counts as the nearest power of 10.
	for tighter := usualRtol / 3.2; rtol < tighter; tighter /= 10 {
		fineness /= 2
	}
	return fineness
}

func (l *luck) beginNoise(setting Setting, start, until float64) {
	streams := chance.NewStream(setting.Seed, setting.Path, chance.ForNoise)
	for k := range l.paths {
		l.paths[k].Reset(streams.Part(k))
	}
	for i := range l.lingered {
		l.lingered[i] = math.Inf(-1)
	}
	// Far from t = 0 a very short run must not ask for steps that are lost in rounding.
	l.longest = max((until-start)/leastSteps, 1e5*timeNoise*math.Abs(until), tiny)
	if l.remembers() {
		for _, cell := range l.delayed.lengths {
			if l.cells[cell] > 0 {
				l.longest = min(l.longest, l.cells[cell]/2)
			}
		}
	}
	fineness := Fineness(setting.Rtol)
	slack := jumpingError * fineness * fineness / setting.Rtol
	if slices.ContainsFunc(l.random.noise.belated, l.isBelated) {
		fineness *= belatedShare
	}
	l.random.noise.method.Start(l.cells, l.paths, start, l.longest, fineness, slack)
}

func (ln *lane) isBelated(b belatedGuard) bool {
	return slices.ContainsFunc(b.lengths, func(length kernel.Cell) bool { return ln.cells[length] > 0 })
}

// feedNoise prepares the kernel's next trials.
func (r *Run) feedNoise() {
	t0, t1 := r.random.noise.method.Feed(r.cells, r.luck.paths)
	if r.remembers() {
		r.memory.feed(t0, t1, r.trial.Samples, r.trial.Nodes)
	}
}

// roughen adds to a state within a step what the Brownian paths differ by from their chords there.
func (l *luck) roughen(step Step, state []float64) {
	// Each further bit of the time costs a draw, and changes the variance by ever less.
	const bitsWithinStep = 7
	n, t := l.random.noise, l.cells[l.time]
	if !step.sharp {
		_, exponent := math.Frexp(step.To - step.From)
		grid := math.Ldexp(1, exponent-bitsWithinStep)
		t = float64(math.Round(t/grid) * grid)
	}
	if t <= step.From || t >= step.To {
		return
	}
	s := (t - step.From) / (step.To - step.From)
	l.call(n.spread)
	l.slopes = l.slopes[:0]
	for k := range l.paths {
		path := &l.paths[k]
		from, here := path.At(step.From), path.At(t)
		l.slopes = append(l.slopes, here-from-float64(s*(path.At(step.To)-from)))
	}
	for _, f := range n.factors {
		value, push := state[f.variable], float64(l.cells[f.cell]*l.slopes[f.noise])
		rough := value + push
		if share := push / value; f.proportional && math.Abs(share) < 1 {
			// The next terms of the exponential keep the mean.
			rough += float64(push * share * (0.5 + share/6))
		}
		if finite(rough) && (rough >= 0 || state[f.variable] < 0 || n.Positive[f.variable] == nil) {
			state[f.variable] = rough
		}
	}
}

// A Brownian path that reaches a threshold crosses it infinitely often at once, unless a jump takes it away.

// shakes reports whether a guard has noise at the point.
func (ln *lane) shakes(guard int) bool {
	if !ln.noisy() || guard < ln.switches || ln.random.noise.Barriers[guard-ln.switches].Variance.Is(0) {
		return false
	}
	ln.call(ln.random.noise.spread)
	return ln.cells[ln.random.noise.variances[guard]] > 0
}

// lingers reports whether the point is on the threshold of an impulse, with noise across it.
func (p *passage) lingers(impulse int) bool {
	i := p.GuardOf(impulse)
	return i >= 0 && p.onSurface(&p.guards[i]) && p.shakes(i)
}

// changes reports whether the values that an impulse has just computed differ from the point.
func (p *passage) changes(impulse int) bool {
	return slices.ContainsFunc(p.impulses[impulse].jumps, func(j jump) bool {
		return p.cells[j.plain] != math.Ldexp(p.cells[p.state[j.variable]], p.exponents[j.variable])
	})
}

// repeats reports whether an occasion is only the noise crossing again, and is to be left out: while the
// jump of the first is pending, or where the jump would change nothing a second time.
func (p *passage) repeats(impulse int) bool {
	declared := &p.Impulses[impulse]
	if p.waiting != nil && len(p.waiting[impulse]) > 0 && p.lingers(impulse) {
		p.report.warn("noise", &p.guards[p.GuardOf(impulse)], "the noise crosses the threshold of “%s” again and again. "+
			"Crossings are left out while its jump is pending.")
		return true
	}
	idle := len(declared.Jumps) > 0 && declared.Lag == nil && !p.changes(impulse)
	return idle && p.luck.lingered[impulse] > math.Inf(-1) && p.lingers(impulse)
}

// departInNoise notes how far each threshold is, and deals with impulses that have left the point on theirs.
func (p *passage) departInNoise() {
	c, l := p.cells, p.luck
	for k, barrier := range p.random.noise.Barriers {
		g := &p.guards[p.switches+k]
		c[barrier.Distance] = math.Abs(c[g.value])
		if p.onSurface(g) {
			c[barrier.Distance] = math.Inf(1)
		}
	}
	for _, b := range p.random.noise.belated {
		if p.isBelated(b) {
			p.report.warn("noise", &p.guards[b.guard], "and later, “%s” sees the noisy past only at the steps, so it misses brief "+
				"crossings and fires a little late. A threshold on the present value, with a lag (after …), has no such error.")
		}
	}
	for _, firing := range p.now.Firings {
		i, declared := firing.Impulse, &p.Impulses[firing.Impulse]
		if declared.Lag != nil || !p.lingers(i) {
			continue
		}
		p.call(p.impulses[i].apply)
		if declared.Condition == nil && p.changes(i) {
			p.report.end(Zeno, "Impulses pile up at t = %.9g: “%s” leaves the state on its threshold, which the noise crosses infinitely "+
				"often at once. Let the jump move the state away, or add a condition that it makes false.", c[p.time], declared.Text)
			return
		}
		if c[p.time]-l.lingered[i] < l.longest {
			p.report.warn("noise", &p.guards[p.GuardOf(i)], "the noise crosses the threshold of “%s” again and again, "+
				"so how often that fires depends on the step.")
		}
		l.lingered[i] = c[p.time]
	}
}

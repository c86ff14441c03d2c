package hybrid

import "math"

// Rates are differenced over nudgeShare of a variable's size, and over fineShare of that.
const nudgeShare, fineShare = 1e-6, 0x1p-10

// response is how the rates answer to changes of the variables, each by its size. The entries
// after the variables' own are the guard's rate and its value.
type response struct {
	sizes  []float64
	levels []float64
	// effects[j][i] is that of variable j on entry i.
	effects [][]float64
	// Rounding may change each entry by so much, and the solver's error by what is allowed.
	rounding, allowed []float64
	// smooth is set if the guard's rate has a finite slope across the surface.
	smooth bool
}

// respondOnSurface moves the point onto a guard's surface, and differences the rates there.
func (ss *standstill) respondOnSurface(g *guard) *response {
	n := len(ss.variables)
	at, value := &response{smooth: true}, n+1
	for j, cell := range ss.state[:n] {
		at.sizes = append(at.sizes, math.Abs(ss.cells[cell])+ss.sizes.scale(j))
	}
	ss.pin(g)
	if g.pinned < 0 {
		ss.respond(g, at)
		pivot := 0
		for j, effects := range at.effects {
			if math.Abs(effects[value]) > math.Abs(at.effects[pivot][value]) {
				pivot = j
			}
		}
		// Two steps of Newton's method put the point on the surface.
		for range 2 {
			gap, effect := ss.levels(g)[value], at.effects[pivot][value]
			if math.Abs(gap) > ss.cells[g.noise] && effect != 0 {
				ss.cells[ss.state[pivot]] -= float64(gap / effect * at.sizes[pivot])
			}
		}
	}
	ss.respond(g, at)

	for j, effects := range at.effects {
		at.smooth = at.smooth && (effects[value] == 0 || ss.leadsSmoothly(g, at, j))
	}
	at.rounding = at.spread(func(int) float64 { return valueNoise })
	at.allowed = at.spread(func(j int) float64 {
		if j == g.pinned || at.sizes[j] == 0 {
			return valueNoise
		}
		c, v := ss.cells, &ss.variables[j]
		memory := min(c[ss.trial.H], at.sizes[j]/math.Abs(at.effects[j][j]))
		tolerance := float64(ss.tolerance()*math.Abs(c[v.mantissa])) + c[v.floor] + float64(at.rounding[j]*memory)
		return min(errorReach*tolerance/at.sizes[j], mostError)
	})
	return at
}

// spread returns how much each entry may change if each variable does by a share of its size.
func (at *response) spread(shareOf func(j int) float64) []float64 {
	spread := make([]float64, len(at.levels))
	for j, effects := range at.effects {
		share := shareOf(j)
		for i, effect := range effects {
			spread[i] += float64(share * math.Abs(effect))
		}
	}
	return spread
}

// levels returns the entries of a response at the point.
func (ss *standstill) levels(g *guard) []float64 {
	c, n := ss.cells, len(ss.variables)
	ss.field.evaluatePoint()
	levels := make([]float64, n, n+2)
	c.Load(levels, ss.trial.Latest[:n])
	return append(levels, float64(ss.componentFactor(g)*c[ss.trial.Latest[g.component]]), c[g.value])
}

func (ss *standstill) respond(g *guard, at *response) {
	at.levels, at.effects = ss.levels(g), nil
	for j := range at.sizes {
		at.effects = append(at.effects, ss.effects(g, at, j, nudgeShare))
	}
}

// effects differences a response's entries over the given share of variable j's size.
func (ss *standstill) effects(g *guard, at *response, j int, share float64) []float64 {
	if ss.Model.Variables[j].Rate == nil {
		return make([]float64, len(at.levels))
	}
	centre := ss.cells[ss.state[j]]
	ss.cells[ss.state[j]] += float64(share * at.sizes[j])
	effects := ss.levels(g)
	ss.cells[ss.state[j]] = centre
	for i, level := range at.levels {
		effects[i] = (effects[i] - level) / share
	}
	return effects
}

// leadsSmoothly reports whether the guard's rate has a finite slope by variable j, on both sides.
// Without one, as where a tank drains like a square root, even rest is reached in a finite time.
func (ss *standstill) leadsSmoothly(g *guard, at *response, j int) bool {
	// A square root steepens 32-fold over fineShare, and a smooth rate hardly at all.
	const mostSteepening = 1.1
	rate := len(at.sizes)
	for _, share := range []float64{nudgeShare, -nudgeShare} {
		coarse, fine := ss.effects(g, at, j, share)[rate], ss.effects(g, at, j, share*fineShare)[rate]
		if !(math.Abs(fine) <= mostSteepening*math.Abs(coarse)) {
			return false
		}
	}
	return true
}

// atRest reports whether all that moves the guard is at an equilibrium, within the solver's error.
func (at *response) atRest() bool {
	n := len(at.sizes)
	seen := make([]bool, n)
	for j, effects := range at.effects {
		if effects[n+1] != 0 && !at.rests(j, seen) {
			return false
		}
	}
	return at.rests(n, seen)
}

// rests reports whether the rate i is zero within what is allowed, and so are those of all
// variables that drive it.
func (at *response) rests(i int, seen []bool) bool {
	if !(math.Abs(at.levels[i]) <= at.allowed[i]) {
		return false
	}
	for j, effects := range at.effects {
		if !seen[j] && math.Abs(effects[i]) > at.allowed[i] {
			seen[j] = true
			if !at.rests(j, seen) {
				return false
			}
		}
	}
	return true
}

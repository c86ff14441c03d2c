package loop

import (
	"cmp"
	"slices"
)

// Cycle is a periodic orbit, as the states at the ends of the solver's steps and after jumps.
type Cycle struct {
	Value, Period float64
	States        [][]float64
	// Growth is that of the period in the last step of its branch, if known.
	Growth float64
	// Units has the width of the range that each variable covers. None is 0.
	Units []float64
}

// A motion visits an equilibrium from when it is within near of it until it is beyond away. Both are
// shares of the cycle's width, so that a cycle always gets away.
const near, away = 0.25, 0.4

// visit is a cycle's passage by an equilibrium.
type visit struct {
	Rest
	// depth is the least distance, and at the index of the state there. left is the next state that is away.
	depth    float64
	at, left int
}

// slowRests returns the equilibria that Newton's method finds from where a cycle is slowest.
func (f *Flow) slowRests(c Cycle) (rests []Rest) {
	// Equilibria closer than this are one.
	const same = 1e-6
	params, n := f.paramsAt(c.Value), len(c.States)
	speeds := make([]float64, n)
	for i, state := range c.States {
		speeds[i] = f.speed(state, params, c.Units)
	}
	for i, state := range c.States {
		if speeds[i] > speeds[(i+1)%n] || speeds[i] >= speeds[(i+n-1)%n] {
			continue
		}
		r, found := f.restNear(state, params, c.Units)
		known := func(other Rest) bool { return f.distance(r.State, other.State, c.Units) < same }
		if found && f.distance(state, r.State, c.Units) < near && !slices.ContainsFunc(rests, known) {
			rests = append(rests, r)
		}
	}
	return rests
}

// visits returns those of a cycle, in its order.
func (f *Flow) visits(c Cycle) (visits []visit) {
	n := len(c.States)
	for _, r := range f.slowRests(c) {
		distance := func(i int) float64 { return f.distance(c.States[i%n], r.State, c.Units) }
		first := slices.IndexFunc(c.States, func(state []float64) bool { return f.distance(state, r.State, c.Units) > away })
		v := visit{Rest: r, depth: near}
		for i := first; first >= 0 && i <= first+n; i++ {
			switch d := distance(i); {
			case d < v.depth:
				v.depth, v.at = d, i%n
			case d > away && v.depth < near:
				v.left = i % n
				visits, v = append(visits, v), visit{Rest: r, depth: near}
			}
		}
	}
	slices.SortFunc(visits, func(a, b visit) int { return cmp.Compare(a.at, b.at) })
	return visits
}

func deepest(visits []visit) visit {
	return slices.MinFunc(visits, func(a, b visit) int { return cmp.Compare(a.depth, b.depth) })
}

// Nearest returns the hyperbolic equilibrium that a cycle comes closest to, if it comes close to any.
func (f *Flow) Nearest(c Cycle) (Rest, bool) {
	visits := f.visits(c)
	if visits == nil {
		return Rest{}, false
	}
	return deepest(visits).Rest, true
}

// Distance is the least between a cycle and a state, in the cycle's units.
func (f *Flow) Distance(c Cycle, state []float64) float64 {
	least := f.distance(c.States[0], state, c.Units)
	for _, other := range c.States {
		least = min(least, f.distance(other, state, c.Units))
	}
	return least
}

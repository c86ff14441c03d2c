package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"saltus/core/internal/attractor"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// No trajectory leads to the saddles of a horseshoe. But where two cycles pass close to each other,
// there is mostly a third that runs through one and then the other. So orbits are built up order by
// order, from a few that random guesses find.

const (
	// A hunt may take huntSteps of the solver, or sideSteps if the trajectory has settled on the
	// orbit that was asked for. It gives up an order after barrenSteps without a find, and a
	// guess after guessSteps.
	huntSteps, sideSteps, barrenSteps = 1_200_000, 50_000, 150_000
	guessSteps                        = 50_000
	// Random guesses end after patience in a row have found nothing new.
	patience = 24
	// junctions is the number of places at which two orbits are spliced.
	junctions = 3
	// maxSplices bounds the memory of their list, and is far more than a hunt can afford to try.
	maxSplices = 10 * junctions * MaxOrbits
)

// hunt is a search for orbits that no trajectory shows.
type hunt struct {
	*Finder
	cloud *cloud
	// byOrder has the orbits found so far.
	byOrder map[int][]*orbit.Orbit
	// spent counts the solver's steps. Their cost may reach allowed, and was lastFind at the last find.
	spent             atomic.Int64
	allowed, lastFind int64
	// deadline is the cost at which the present guess is given up. A wild one may be very stiff.
	deadline int64
}

// newHunt returns a hunt, and the function that ends it.
func (f *Finder) newHunt() (h *hunt, end func()) {
	h = &hunt{Finder: f, cloud: f.newCloud(), byOrder: map[int][]*orbit.Orbit{}}
	spent, cancelled := f.Map.Spent, f.Map.Cancelled
	f.Map.Spent, f.Map.Cancelled = &h.spent, func() error {
		if h.cost() > h.deadline {
			return orbit.ErrNoConvergence
		}
		return cancelled()
	}
	return h, func() {
		f.Map.Spent, f.Map.Cancelled, h.deadline = spent, cancelled, math.MaxInt64
		if spent != nil {
			spent.Add(h.spent.Load())
		}
	}
}

// AllWithSaddles is All, followed in more than one dimension by a search for orbits away from the
// trajectory. That cannot be sure to find them all.
func (f *Finder) AllWithSaddles(ctx context.Context, order int) Findings {
	found := f.All(ctx, order)
	if f.scan != nil || f.Map.Dimension() == 0 || !f.fitsCalendar(order) {
		return found
	}
	h, end := f.newHunt()
	defer end()
	steps := int64(huntSteps)
	if f.Fate.Regime == attractor.Periodic && f.Fate.Order == order {
		steps = sideSteps
	}
	for lower := 1; lower < order; lower++ {
		// The lower orders share half of the steps.
		h.allowed = steps * int64(lower) / int64(2*(order-1))
		if f.fitsCalendar(lower) && h.cost() < h.allowed {
			var parts Findings
			h.deadline = h.allowed
			if !f.escapes {
				f.tryTrail(&parts, f.Trail, lower)
			}
			h.seek(ctx, &parts, lower)
		}
	}
	h.allowed = steps
	failure := found.Failure
	h.seek(ctx, &found, order)
	found.Failure = failure
	return found
}

// cost is that of the hunt so far, in steps of a planar model with its tangents.
func (h *hunt) cost() int64 {
	n := int64(len(h.Map.Run.Smooth))
	return h.spent.Load() * n * n / 4
}

func (h *hunt) startGuess() { h.deadline = h.cost() + guessSteps }

// goesOn reports whether there is to be another guess.
func (h *hunt) goesOn(ctx context.Context, found *Findings) bool {
	return h.cost() < min(h.allowed, h.lastFind+barrenSteps) && len(found.Orbits) < MaxOrbits && !found.continuum() && ctx.Err() == nil
}

// finds reports whether a guess leads to a new orbit.
func (h *hunt) finds(found *Findings, guess []poincare.Point) bool {
	known := len(found.Orbits)
	found.try(h.Map, guess)
	if len(found.Orbits) == known {
		return false
	}
	h.lastFind = h.cost()
	h.cloud.add(found.Orbits[known:])
	return true
}

// seek adds orbits of one order, by splicing those of lower orders and then at random.
func (h *hunt) seek(ctx context.Context, found *Findings, order int) {
	h.lastFind = h.cost()
	h.cloud.add(found.Orbits)
	for _, o := range h.simplest {
		if o.Order() == order && h.goesOn(ctx, found) {
			h.startGuess()
			h.finds(found, o.Points())
		}
	}
	for _, s := range h.splices(order) {
		if !h.goesOn(ctx, found) {
			break
		}
		h.startGuess()
		a, b := s.orbits[0].Points(), s.orbits[1].Points()
		h.finds(found, slices.Concat(a[s.at[0]:], a[:s.at[0]], b[s.at[1]:], b[:s.at[1]]))
	}
	for idle := 0; idle < patience && h.goesOn(ctx, found); idle++ {
		h.startGuess()
		guess := h.cloud.guess(order)
		fruitful := guess != nil && h.finds(found, guess)
		if fruitful {
			idle = -1
		}
	}
	h.byOrder[order] = found.Orbits
}

// splice is a guess that runs once round each of two orbits, from the points at which they are gap apart.
type splice struct {
	orbits [2]*orbit.Orbit
	at     [2]int
	gap    float64
	// rank is 0 for the closest junction of the two.
	rank int
}

// splices lists those of the given order, the most promising first.
func (h *hunt) splices(order int) (all []splice) {
	for part := 1; 2*part <= order; part++ {
		for i, a := range h.byOrder[part] {
			for j, b := range h.byOrder[order-part] {
				if (2*part < order || i < j) && len(all) < maxSplices {
					all = append(all, h.junctionsOf(a, b)...)
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b splice) int { return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.gap, b.gap)) })
	return all
}

func (h *hunt) junctionsOf(a, b *orbit.Orbit) (closest []splice) {
	if a.Absent != b.Absent {
		return nil
	}
	for i, p := range a.Returns {
		for j, q := range b.Returns {
			closest = append(closest, splice{orbits: [2]*orbit.Orbit{a, b}, at: [2]int{i, j}, gap: h.cloud.gap(&p.From, &q.From)})
		}
	}
	slices.SortStableFunc(closest, func(a, b splice) int { return cmp.Compare(a.gap, b.gap) })
	closest = closest[:min(len(closest), junctions)]
	for rank := range closest {
		closest[rank].rank = rank
	}
	return closest
}

// ticks is the number of returns in the common period, where a clock fixes that, and otherwise 1.
func ticks(m *poincare.Map) int {
	if every := m.Run.Schedule(m.Section).Every; every > 0 && m.Run.Impulses[m.Section].Condition == nil {
		return int(m.Calendar.Period/every + 0.5)
	}
	return 1
}

func (f *Finder) fitsCalendar(order int) bool { return order%ticks(f.Map) == 0 }

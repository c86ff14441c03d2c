package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// Finder looks for the periodic orbits of one problem.
type Finder struct {
	// Map is set to the problem, with the section that the trajectory from the start keeps meeting.
	Map *poincare.Map
	// Trail is that trajectory, and Fate what it settles on.
	Trail *attractor.Trail
	Fate  attractor.Fate

	judge    *attractor.Judge
	dynamics *poincare.Dynamics
	start    []float64
	scan     *Scan
	faces    []*attractor.Trail
	// escapes is set if the trajectory runs off, and so says nothing about where orbits are.
	escapes bool
	// simplest has the orbits that stand in for it then.
	simplest []*orbit.Orbit
}

const (
	// pilotReturns is how far a trajectory is followed to supply guesses.
	pilotReturns = 250
	// It is looked at every pilotBatch returns, to stop once it has settled.
	pilotBatch = 25
	// maxGuesses bounds those taken from one trajectory.
	maxGuesses = 12
	// Each costs more in more dimensions, so their number times the dimension is about guessBudget at most.
	guessBudget = 4 * maxGuesses
	// Guesses within alikeGap of each other would lead to the same orbit.
	alikeGap = 0.05
	// triedPhases spread over the period, where a guess leaves the phase open.
	triedPhases = 8
	// The last resort is scatteredGuesses, up to scatterReach scales or e-foldings from the anchor.
	scatteredGuesses, scatterReach = 3 * maxGuesses, 2
	// MaxOrbits bounds the orbits that one search lists.
	MaxOrbits = 1000
)

// NewFinder follows the trajectory from start. It fails if the problem has no return map.
func NewFinder(ctx context.Context, d *poincare.Dynamics, m *poincare.Map, problem poincare.Problem, start []float64) (*Finder, error) {
	f := &Finder{Map: m, dynamics: d, start: start}
	problem.Cancelled = ctx.Err
	f.Trail = f.pilot(problem, start)
	f.judge = attractor.NewJudge(d)
	f.Fate = f.judge.Decide(f.Trail)
	if err := m.Set(f.Trail.Follower); err != nil {
		return f, err
	}
	f.escapes = f.ranOff()
	if f.escapes && m.Dimension() > 1 && ticks(m) <= attractor.MaxOrder {
		f.rescale(ctx)
	}
	return f, nil
}

func (f *Finder) pilot(problem poincare.Problem, start []float64) *attractor.Trail {
	t := attractor.NewTrail(f.dynamics.Returning().NewSolver().Runs[0])
	t.Start(problem, &hybrid.Point{Mantissa: start})
	for t.Returns < pilotReturns && t.Cycle() == 0 && t.Calendar.Trouble == "" && t.Follow(pilotBatch) {
	}
	return t
}

// Anchor returns a typical point of the section.
func (f *Finder) Anchor() poincare.Point {
	if f.Trail.Known() > 0 && f.Trail.Section == f.Map.Section {
		return f.Trail.Points(f.Map, 1)[0]
	}
	return f.Map.Near(f.start)
}

// Findings are the orbits that a search found, and how it went.
type Findings struct {
	Orbits []*orbit.Orbit
	// Thorough is set if the whole of a one-dimensional map was searched.
	Thorough bool
	// Tries counts the guesses, and Failure is the most telling reason for which one failed.
	Tries   int
	Failure error
}

// Complete reports whether there is no room for other orbits.
func (found *Findings) Complete() bool {
	return found.Thorough && !slices.ContainsFunc(found.Orbits, (*orbit.Orbit).Neutral) || errors.Is(found.Failure, ErrOrderAgainstCalendar)
}

// continuum reports whether the latest orbit is one of a continuum, of which one is enough.
func (found *Findings) continuum() bool {
	n := len(found.Orbits)
	return n > 0 && found.Orbits[n-1].Absent == 0 && found.Orbits[n-1].Neutral()
}

// try refines a guess, and keeps the orbit if it is new.
func (found *Findings) try(m *poincare.Map, guess []poincare.Point) {
	// A guess this many times within a known orbit's resolution could lead to no other.
	const margin = 20
	if found.continuum() || slices.ContainsFunc(found.Orbits, func(o *orbit.Orbit) bool { return o.Holds(guess, o.Resolution()/margin) }) {
		return
	}
	found.Tries++
	o, err := orbit.Refine(m, guess)
	switch {
	case err == nil && !slices.ContainsFunc(found.Orbits, o.Same):
		found.Orbits = append(found.Orbits, o)
	case err != nil && (found.Failure == nil || errors.As(err, new(orbit.LowerOrderError))):
		found.Failure = err
	}
}

// ErrOrderAgainstCalendar means that no orbit of the order asked for can exist.
var ErrOrderAgainstCalendar = errors.New("the phase cannot repeat")

// Near looks for an orbit from a guess of the state before the section, at each phase it may have.
func (f *Finder) Near(state []float64, order int) Findings {
	var found Findings
	m := f.Map
	phases := 1
	if every := m.Run.Schedule(m.Section).Every; every > 0 {
		phases = min(int(m.Calendar.Period/every+0.5), attractor.MaxOrder)
	} else if m.Calendar.Period > 0 {
		phases = triedPhases
	}
	for k := 0; k < phases && found.Orbits == nil; k++ {
		p := m.Near(state)
		p.T += float64(k) / float64(phases)
		f.tryFrom(&found, p, order)
	}
	return found
}

// tryFrom takes a point and its next returns as the guess.
func (f *Finder) tryFrom(found *Findings, p poincare.Point, order int) {
	guess := []poincare.Point{p}
	for len(guess) < order {
		ret, err := f.Map.Apply(&guess[len(guess)-1])
		if err != nil {
			found.Tries, found.Failure = found.Tries+1, cmp.Or(found.Failure, err)
			return
		}
		guess = append(guess, ret.To)
	}
	found.try(f.Map, guess)
}

// All finds the orbits of one order: by a scan if the map is one-dimensional, and in any case from
// the attractor and from those of the invariant faces.
func (f *Finder) All(ctx context.Context, order int) Findings {
	var found Findings
	m := f.Map
	if !f.fitsCalendar(order) {
		found.Failure = fmt.Errorf("%w: the common period holds %[2]d returns, so every order is a multiple of %[2]d", ErrOrderAgainstCalendar, ticks(m))
		return found
	}
	if f.Fate.Order == order && f.Trail.Section == m.Section {
		guess, err := f.judge.Guess(f.Trail, order, f.Fate.Dying)
		if err == nil {
			found.try(m, guess)
		}
	}
	f.tryTrail(&found, f.Trail, order)
	for _, face := range f.faceTrails() {
		f.tryTrail(&found, face, order)
	}
	line, ok := NewLine(m, f.Anchor())
	if !ok {
		f.scatter(ctx, &found, order)
		return found
	}
	if f.scan == nil {
		f.scan = NewScan(ctx, line, line.Variable >= 0 && f.Trail.Negative(line.Variable) || line.isOddMap())
	}
	f.tryScan(ctx, &found, order)
	return found
}

func (f *Finder) tryScan(ctx context.Context, found *Findings, order int) {
	guesses, complete := f.scan.Guesses(order)
	for _, guess := range guesses {
		if ctx.Err() != nil || len(found.Orbits) >= MaxOrbits {
			return
		}
		known := len(found.Orbits)
		found.try(f.Map, guess)
		if len(found.Orbits) > known && mayBeWeakFocus(found.Orbits[known]) {
			found.Orbits, complete = found.Orbits[:known], false
		}
	}
	found.Thorough = complete
}

// mayBeWeakFocus reports whether an orbit may close only because the damping vanishes toward its
// centre faster than the solver's error. A continuum has larger members too.
func mayBeWeakFocus(o *orbit.Orbit) bool {
	// An orbit that spans this share of its variables is far from any centre.
	const leastTravel = 0.5
	return o.Returns[0].From.Cause != hybrid.NoGuard && o.Neutral() && o.Travel() < leastTravel
}

// scatter tries guesses around the anchor, as a last resort.
func (f *Finder) scatter(ctx context.Context, found *Findings, order int) {
	random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // The guesses must be the same every time.
	for k := 0; k < scatteredGuesses && found.Orbits == nil && ctx.Err() == nil; k++ {
		p := f.Anchor()
		for _, v := range f.Map.Run.Smooth {
			spread := min(float64(k), 1) * (2*random.Float64() - 1)
			if f.Map.Run.Density(v) {
				p.Mantissa[v] *= math.Exp(scatterReach * spread)
			} else {
				p.Mantissa[v] += scatterReach * spread * f.Map.Scales[v]
			}
		}
		if k > 0 && p.Cause != hybrid.NoGuard && f.Map.Calendar.Period > 0 {
			p.T = random.Float64()
		}
		f.tryFrom(found, p, order)
		if slices.ContainsFunc(found.Orbits, f.straysBelowZero) {
			found.Orbits = nil
		}
	}
}

// straysBelowZero reports whether an orbit of a map has a negative value of a density that the trajectory has kept positive.
func (f *Finder) straysBelowZero(o *orbit.Orbit) bool {
	run := f.Map.Run
	return run.Model.Generation() >= 0 && slices.ContainsFunc(o.Points(), func(p poincare.Point) bool {
		return slices.ContainsFunc(run.Smooth, func(v int) bool { return run.Density(v) && p.Mantissa[v] < 0 && !f.Trail.Negative(v) })
	})
}

// tryTrail takes as guesses the stretches of a trail that come closest to closing.
func (f *Finder) tryTrail(found *Findings, t *attractor.Trail, order int) {
	if t.Section != f.Map.Section || t.Known() <= order {
		return
	}
	all := t.Points(f.Map, t.Known())
	miss := func(i int) float64 { return t.Gap(t.Ago(t.Known()-1-i), t.Ago(t.Known()-1-i-order), 0) }
	starts := make([]int, len(all)-order)
	for i := range starts {
		starts[i] = i
	}
	slices.SortStableFunc(starts, func(a, b int) int { return cmp.Compare(miss(a), miss(b)) })
	var tried []int
	for _, i := range starts {
		alike := func(j int) bool { return t.Gap(t.Ago(t.Known()-1-i), t.Ago(t.Known()-1-j), 0) < alikeGap }
		if len(tried) < min(maxGuesses, guessBudget/max(1, f.Map.Dimension())+1) && !slices.ContainsFunc(tried, alike) {
			tried = append(tried, i)
			found.try(f.Map, all[i:i+order])
		}
	}
}

// UseSection makes another impulse the section of the searches that follow.
func (f *Finder) UseSection(section int) error {
	problem := f.Map.Problem
	problem.Section, problem.Maxima, f.faces, f.scan, f.simplest = section, nil, nil, nil, nil
	return f.Map.Vary(problem)
}

// Package attractor says what a trajectory settles on: a cycle, a torus, chaos, an equilibrium, or
// nothing yet.
package attractor

import (
	"cmp"
	"math"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
	"saltus/core/internal/poincare"
)

const (
	// MaxOrder is the highest order that is recognised.
	MaxOrder = 64
	// Evidence is the number of returns needed to recognise that order.
	Evidence = 2*MaxOrder + 2
	// memory is the number of returns that a trail keeps; a power of two.
	memory = 256
)

// DefaultHorizon is the number of returns before which no motion is called chaotic, since many a
// cycle is reached by way of a chaotic transient.
const DefaultHorizon = 800

// Trail is a trajectory with its latest returns.
type Trail struct {
	*poincare.Follower
	// Horizon is the number of returns before which it is not called chaotic.
	Horizon int
	// FormerOrder is that of its cycle by the maxima that were given up for fewer, or 0.
	FormerOrder int

	arrivals         [memory]hybrid.Point
	causes, outgrown [memory]int
	// checkpoints are those since the latest return.
	checkpoints checkpoints
	swings      swings
	origin      origin
	budget      budget
	// onlyTallies is set if nothing in the model depends on the state, as in free fall.
	onlyTallies bool
	// overlapped is set once jumps were pending at a return.
	// unburdened counts the returns since.
	overlapped bool
	unburdened int
	sources    *sources
	// gauges evaluate the two sides of thresholds.
	gauges map[*model.Threshold]*kernel.Function

	restarts

	fields map[uint64]*equilibrium.Field
	// rest is the equilibrium at which the motion was last found to stop. It has been at one that
	// repels since lingeredFrom.
	rest         *equilibrium.Point
	lingeredFrom float64
	seemedToRest bool
	// stillAt is where a flow that depends on time was found to stand still.
	stillAt []float64
}

// origin is how a trail began.
type origin struct {
	poincare.Problem
	point hybrid.Point
}

// size is a variable's size at the start, or 1 if it has none.
func (o *origin) size(i int) float64 { return cmp.Or(math.Abs(o.point.Value(i)), 1) }

type checkpoints struct {
	points [4]hybrid.Point
	count  int
}

func (c *checkpoints) ago(k int) *hybrid.Point { return &c.points[(c.count-k)&(len(c.points)-1)] }

// NewTrail returns the trail of run.
func NewTrail(run *hybrid.Run) *Trail {
	t := &Trail{
		Follower: poincare.NewFollower(run), Horizon: DefaultHorizon,
		swings: make(swings, len(run.Model.Variables)), fields: map[uint64]*equilibrium.Field{},
	}
	// One block for all the arrivals keeps them in the cache.
	n := len(run.Model.Variables)
	mantissas, exponents := make([]float64, memory*n), make([]int, memory*n)
	for k := range t.arrivals {
		t.arrivals[k] = hybrid.Point{Mantissa: mantissas[k*n:][:n:n], Exponent: exponents[k*n:][:n:n]}
	}
	t.Rests, t.onlyTallies = t.rests, len(hybrid.Analyse(run.Model).Essential) == 0
	return t
}

// Start begins a trajectory.
func (t *Trail) Start(problem poincare.Problem, from *hybrid.Point) {
	t.Follower.Start(problem, from)
	t.origin.Problem = problem
	t.origin.point.Set(from)
	t.restarts, t.FormerOrder, t.overlapped = restarts{}, 0, false
	t.forget()
	t.forgetSwings()
}

func (t *Trail) forget() {
	t.checkpoints.count, t.rest, t.seemedToRest, t.lingeredFrom = 0, nil, false, math.Inf(1)
}

func (t *Trail) forgetSwings() {
	for i := range t.swings {
		t.swings[i] = swing{rising: true, extreme: math.Inf(-1), base: math.Inf(-1), peaks: [3]float64{math.Inf(-1)}}
	}
}

// Hear interprets a pause of the run, and remembers it if it is a return.
func (t *Trail) Hear(pause hybrid.Pause) poincare.News {
	f := t.Follower
	if f.Run.Skimmed.Count > 0 {
		t.hearSkimmed()
	}
	news := f.Hear(pause)
	if news == poincare.Returned {
		now, slot := &f.Run.Instant, f.Returns&(memory-1)
		t.arrivals[slot].Set(&now.Arrival)
		t.causes[slot], t.outgrown[slot], t.checkpoints.count = now.Cause, f.Run.Outgrown, 0
		if t.unburdened++; now.Waiting.Count() > 0 {
			t.overlapped, t.unburdened = true, 0
		}
		// Returns at a threshold that jumps come at one stage of each swing, and show none.
		if f.LastJump == now.Arrival.T && now.Cause != hybrid.NoGuard {
			return news
		}
	}
	return t.watch(pause, news)
}

// hearSkimmed remembers the returns that came without a pause.
func (t *Trail) hearSkimmed() {
	s := &t.Run.Skimmed
	for k := range s.Count {
		slot := (t.Returns + 1 + k) & (memory - 1)
		time, before, _ := s.At(k)
		p := &t.arrivals[slot]
		for i, value := range before {
			p.Mantissa[i], p.Exponent[i] = value, 0
		}
		p.T, t.causes[slot], t.outgrown[slot] = time, s.Cause, s.Outgrown
		if s.Cause == hybrid.NoGuard {
			t.noteSwings(p)
		}
	}
	t.unburdened += s.Count
	t.HearSkimmed()
}

// watch looks at a pause for the motions that would never give the judge enough returns.
func (t *Trail) watch(pause hybrid.Pause, news poincare.News) poincare.News {
	// Where the time grows by this factor between checkpoints, the steps grow with it.
	const creeping = 1.5
	p := t.Ago(0)
	switch {
	case news == poincare.Returned:
	case news == poincare.Nothing && pause == hybrid.AtCheckpoint:
		t.checkpoints.count++
		p = t.checkpoints.ago(0)
		t.Run.Now(p)
		if t.checkpoints.count > 1 && p.T > creeping*t.checkpoints.ago(1).T && t.creepsToRest(p) {
			t.Run.Stop(hybrid.Outcome{Status: hybrid.Equilibrium, Message: t.Silently("settles at an equilibrium")})
			return poincare.Ended
		}
	default:
		return news
	}
	// A heteroclinic cycle takes ever longer, so it is not followed beyond the evidence for it.
	if t.noteSwings(p) {
		t.Run.Stop(hybrid.Outcome{Status: hybrid.Limit, Message: "The returns take ever longer."})
		return poincare.Ended
	}
	return news
}

// noteSwings takes in the densities at a pause, and reports whether the maxima have just shown a heteroclinic cycle.
func (t *Trail) noteSwings(p *hybrid.Point) bool {
	for _, i := range t.Run.Essential {
		if s := &t.swings[i]; t.Run.Density(i) && s.note(roughLog(p, i)) && t.Watched() >= 0 && s.heteroclinic() {
			return true
		}
	}
	return false
}

// cycling reports whether the trail approaches a heteroclinic cycle.
func (t *Trail) cycling() bool { return t.swings.heteroclinic() >= 0 }

// Follow advances by n returns of one section, and reports whether they all came.
func (t *Trail) Follow(n int) bool {
	for goal := t.Returns + n; t.Returns < goal; {
		switch t.Hear(t.Run.Advance()) {
		case poincare.Returned:
			t.Skim(goal - t.Returns - 1)
		case poincare.Rerouted:
			goal = max(n, Evidence)
		case poincare.Ended:
			return false
		case poincare.Nothing:
		}
	}
	return true
}

// Ago returns the arrival k returns before the latest, for k below Known.
func (t *Trail) Ago(k int) *hybrid.Point { return &t.arrivals[(t.Returns-k)&(memory-1)] }

func (t *Trail) cause(k int) int { return t.causes[(t.Returns-k)&(memory-1)] }

// Known is the number of returns remembered.
func (t *Trail) Known() int { return min(t.Returns, memory) }

// Points returns the latest n returns, oldest first, as points of m.
func (t *Trail) Points(m *poincare.Map, n int) []poincare.Point {
	points := make([]poincare.Point, n)
	for i := range points {
		points[i] = m.At(t.Ago(n-1-i), t.cause(n-1-i))
	}
	return points
}

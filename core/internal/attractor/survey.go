package attractor

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

const (
	// surveyedReturns, or surveyedSteps without returns, show how far a motion ranges.
	surveyedReturns, surveyedSteps = 4, 256
	// maxSamples bounds the states that a trip records.
	maxSamples = 100_000
	// A motion is coarse if it covers less than coarseShare of its variables' sizes.
	coarseShare = 1e-2
	// finestRtol is the tightest tolerance that rounding allows.
	finestRtol = 1e-14
)

// trip is a short stretch of a trail's future, seen between its returns too.
type trip struct {
	// samples has the values of each variable, and low and high their bounds.
	samples   [][]float64
	low, high []float64
	jumped    bool
}

func (j *Judge) scouting() *poincare.Follower {
	if j.scout == nil {
		j.scout = j.newFollower()
		// A trip is too short to wait for anything, and a small motion must not be taken for rest.
		j.scout.Rests = func(*hybrid.Point) bool { return false }
	}
	return j.scout
}

// launch starts the scout at a point, which is an arrival with the given cause or, if that is nil,
// any point.
func (j *Judge) launch(t *Trail, problem poincare.Problem, from *hybrid.Point, cause *int) *poincare.Follower {
	if cause != nil {
		return j.restore(t, problem, &hybrid.Snapshot{Point: *from, Entry: &hybrid.Entry{Cause: *cause}})
	}
	scout := j.scouting()
	scout.Start(problem, from)
	return scout
}

// restore starts the scout from a snapshot.
func (j *Judge) restore(t *Trail, problem poincare.Problem, from *hybrid.Snapshot) *poincare.Follower {
	scout := j.scouting()
	scout.Calendar = t.Calendar
	scout.Restore(problem, from)
	return scout
}

// survey follows a trail for some returns from its latest, or for a while from where it has ended.
func (j *Judge) survey(t *Trail, returns int) *trip {
	from, cause := t.present()
	state := from.State()
	r := &trip{samples: make([][]float64, len(state)), low: from.State(), high: from.State()}
	note := func(state []float64) {
		for i, x := range state {
			r.low[i], r.high[i] = min(r.low[i], x), max(r.high[i], x)
			if len(r.samples[i]) < maxSamples {
				r.samples[i] = append(r.samples[i], x)
			}
		}
	}
	j.scouting().Run.OnStep = func(step hybrid.Step) {
		for _, s := range [...]float64{0, 0.25, 0.5, 0.75} {
			step.At(s, state)
			note(state)
		}
	}
	var scout *poincare.Follower
	if t.Remembers() || cause == nil && t.Run.Waiting().Count() > 0 {
		scout = j.restore(t, t.Problem, new(t.History()))
	} else {
		scout = j.launch(t, t.Problem, from, cause)
	}
	defer func() { scout.Run.OnStep = nil }()
	for scout.Returns <= returns && (cause != nil || scout.Run.Steps < surveyedSteps) {
		news := scout.Hear(scout.Run.Advance())
		if news == poincare.Ended || news == poincare.Rerouted {
			break
		}
	}
	r.jumped = scout.LastJump >= from.T
	return r
}

// present returns the trail's latest return and its cause, or where it has ended and nil.
func (t *Trail) present() (*hybrid.Point, *int) {
	if t.Run.Outcome.Status == "" && t.Known() > 0 {
		return t.Ago(0), new(t.cause(0))
	}
	now := new(hybrid.Point)
	t.Run.Now(now)
	return now, nil
}

func (r *trip) width(i int) float64 { return r.high[i] - r.low[i] }

func (r *trip) mean(i int) float64 {
	if len(r.samples[i]) == 0 || r.width(i) == 0 {
		return r.low[i]
	}
	return floats.Sum(r.samples[i]) / float64(len(r.samples[i]))
}

// share is the part of its size that a variable covers.
func (r *trip) share(t *Trail, i int) float64 {
	if size := max(t.Run.Scale(i), math.Abs(r.low[i]), math.Abs(r.high[i])); size > 0 {
		return r.width(i) / size
	}
	return 0
}

// widest is the largest share among the essential variables.
func (r *trip) widest(t *Trail) (share float64) {
	for _, i := range t.Run.Essential {
		share = max(share, r.share(t, i))
	}
	return share
}

// resolves reports whether a variable moves by far more than the solver's error.
func (r *trip) resolves(t *Trail, i int) bool { return r.share(t, i) > beyondDoubt*t.noise() }

// maxima counts those of a variable, taking the trip to be closed.
func (r *trip) maxima(i int) (count int) {
	samples, first := r.samples[i], 0
	if len(samples) == 0 {
		return 0
	}
	for k, x := range samples {
		if x == r.low[i] {
			first = k
		}
	}
	// What stands out by less than this share may be the solver's error.
	const faintest = 1e-6
	prominence := faintest * r.width(i)
	extreme, rising := r.low[i], true
	for k := range len(samples) + 1 {
		switch x := samples[(first+k)%len(samples)]; {
		case rising == (x > extreme):
			extreme = x
		case math.Abs(x-extreme) > prominence:
			if rising {
				count++
			}
			extreme, rising = x, !rising
		}
	}
	return count
}

// zoom tightens the tolerance for a motion that is small beside its variables' sizes, as a small
// cycle far from the origin is. It reports whether it did.
func (j *Judge) zoom(t *Trail, dying uint64) bool {
	if !t.canZoom() {
		return false
	}
	share := t.roughTravel(dying)
	if share >= coarseShare || t.Run.Outcome.Status != "" && t.Circling == 0 && !t.seemedToRest {
		return false
	}
	share = max(share, j.survey(t, surveyedReturns).widest(t))
	if share >= coarseShare {
		return false
	}
	t.noteShare(share)
	return t.tighten(share)
}

// noteShare gives the trail's map the loosest tolerance at which a motion of that size still shows.
func (t *Trail) noteShare(share float64) {
	// The tolerance is to be so many times finer than the motion, for multipliers with a few digits.
	const detail = 3000
	if t.tried(zoom) || share < coarseShare {
		t.TangentRtol = max(finestRtol, min(t.origin.Rtol, share/detail))
	}
}

func (t *Trail) canZoom() bool { return t.applied[zoom] < maxZooms && t.Rtol > finestRtol }

// tighten makes the tolerance as fine for a motion that covers the given share of its sizes as the
// trail's first was for the whole.
func (t *Trail) tighten(share float64) bool {
	if !t.canZoom() {
		return false
	}
	problem := t.Problem
	problem.Rtol = max(finestRtol, min(problem.Rtol, t.origin.Rtol*share))
	t.restart(zoom, problem)
	return true
}

// roughTravel is the largest share of its size by which a variable is known to move, from the
// latest jump and the latest returns alone.
func (t *Trail) roughTravel(dying uint64) (share float64) {
	// Older returns are sampled ever more thinly, since only the order of magnitude counts.
	const thinning = 8
	if t.Known() == 0 || t.Run.Outcome.Status != "" {
		return 0
	}
	share = t.jumpShare()
	for k := 1; k < t.Known() && share < coarseShare; k += 1 + k/thinning {
		share = max(share, t.GapInState(t.Ago(0), t.Ago(k), dying))
	}
	return share
}

// jumpShare is the largest share of its size by which a variable jumped at the latest return.
func (t *Trail) jumpShare() (share float64) {
	before, after := t.Sides()
	for _, i := range t.Run.Essential {
		if size := max(t.Run.Scale(i), math.Abs(before[i]), math.Abs(after[i])); size > 0 && !t.Negligible(t.Ago(0), i) {
			share = max(share, math.Abs(after[i]-before[i])/size)
		}
	}
	return share
}

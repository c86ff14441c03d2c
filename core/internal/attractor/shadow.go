package attractor

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/chaos"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
)

// A shadow has left once its gap has grown by the factor departure, for which largestNudge leaves room.
const departure, largestNudge = 1e4, 1e-5

const (
	// leastNudge keeps a shadow clear of leastNoise.
	leastNudge = 1e-9
	// On a torus the gap goes up and down, but by less than the factor wobble.
	wobble = 30
)

// divergence is the record of a shadow: a second trajectory that starts close to the trail.
type divergence struct {
	// The shadow has made `returns` returns; the trail had made `offset` more, and was on `section`.
	returns, offset, section int
	nudge                    float64
	// midway is the number of returns that the gap needed for the first half of its way, in
	// logarithm. recent is its largest in the latest round, and latest in the second half of that.
	midway         int
	recent, latest float64
	// evidence adds up the latest shadows that have left at an exponential rate, and left is set if any has.
	evidence int
	left     bool
}

// A shadow that leaves gradually is enough evidence. One that leaves in a bound may have met a brief
// sensitive stretch, or the edge of a threshold, so two of those are needed.
const abruptDeparture, gradualDeparture = 1, 2

func (d *divergence) chaotic() bool { return d.evidence >= gradualDeparture }

// judge notes that the shadow has left.
func (d *divergence) judge() {
	// An exponential takes as long for the second half of its way as for the first. A power takes far longer.
	const slowing = 5
	switch {
	case d.returns > slowing*d.midway+MaxOrder:
		d.evidence = 0
	case d.returns > d.midway:
		d.evidence, d.left = d.evidence+gradualDeparture, true
	default:
		d.evidence, d.left = d.evidence+abruptDeparture, true
	}
}

// neutral reports whether the shadow has neither left the trail nor merged with it.
func (d *divergence) neutral() bool { return d.recent > d.nudge/wobble && !d.left }

// growing reports whether the shadow is on its way out, so that no stable orbit can be near.
func (d *divergence) growing() bool { return d.latest > wobble*d.nudge }

// diverges brings the shadow up to the trail's latest return, casting a new one each time that it
// has left, and reports whether the trail is chaotic. Growth in proportion to time, as on a torus,
// does not count.
func (j *Judge) diverges(t *Trail, d *divergence, ignored uint64) bool {
	// A trail that repeats so many times better than the gap at which a shadow leaves is near a cycle.
	const closingIn = 10
	if t.Returns < t.Horizon && d.chaotic() {
		return false
	}
	if behind := t.Returns - d.offset - d.returns; d.returns == 0 || behind >= t.Known() || d.section != t.Section {
		if d.chaotic() {
			d.evidence = 0
		}
		j.castShadow(t, d, min(t.Known(), Evidence)-1)
	}
	apart := departure * d.nudge
	d.recent, d.latest = 0, 0
	for d.offset+d.returns < t.Returns {
		if j.shadow.Next() != poincare.Returned {
			d.returns, d.evidence = 0, 0
			return false
		}
		d.returns++
		ago := t.Returns - d.offset - d.returns
		gap := t.Gap(&j.shadow.Run.Instant.Arrival, t.Ago(ago), ignored)
		d.recent = max(d.recent, gap)
		if ago < MaxOrder {
			d.latest = max(d.latest, gap)
		}
		if d.midway == 0 && gap > math.Sqrt(apart*d.nudge) {
			d.midway = d.returns
		}
		if gap <= apart {
			continue
		}
		// A trail that is closing in on a cycle has had its sensitive stretch behind it.
		d.judge()
		if t.spreads(ignored) || t.cycle(apart/closingIn, ignored) != 0 {
			d.evidence = 0
		}
		// A shadow also leaves in one bound where it counts a faint maximum that the trail did not.
		if d.chaotic() && (t.Watched() >= 0 && d.returns == d.midway || t.hasOffset()) && !j.stretches(t) {
			d.evidence, d.returns, d.recent, d.latest = 0, 0, 0, 0
			return false
		}
		if d.chaotic() {
			d.returns = 0
			return t.Returns >= t.Horizon
		}
		if ago == 0 {
			d.returns = 0
			return false
		}
		recent, latest := d.recent, d.latest
		j.castShadow(t, d, ago-1)
		d.recent, d.latest = recent, latest
	}
	return false
}

// hasOffset reports whether some variable moves little beside its distance from zero. A nudge that is
// small for it may then be large for the others, and the shadow leaves with no chaos.
func (t *Trail) hasOffset() bool {
	before, after := t.Sides()
	return slices.ContainsFunc(t.Run.Smooth, func(i int) bool {
		now := t.Ago(0).Value(i)
		least := coarseShare * math.Abs(now)
		moved := math.Abs(after[i] - before[i])
		for k := 1; k < t.Known() && moved < least; k++ {
			moved = max(moved, math.Abs(t.Ago(k).Value(i)-now))
		}
		return moved < least
	})
}

// stretches reports whether the largest Lyapunov exponent, from the tangents, is positive beyond its error.
func (j *Judge) stretches(t *Trail) bool {
	// Chance seldom puts an exponent of zero so many standard errors up.
	const errorBars = 2
	m, err := j.Map(t)
	if err != nil {
		return false
	}
	found, err := chaos.Lyapunov(context.Background(), m, t.Points(m, 1)[0], 2*memory)
	return err == nil && len(found.Values) > 0 && found.Values[0].PerReturn > errorBars*found.Values[0].PerReturnError
}

// castShadow starts the shadow beside the trail as it was some returns ago.
func (j *Judge) castShadow(t *Trail, d *divergence, ago int) {
	if j.shadow == nil {
		j.shadow = j.newFollower()
	}
	nudge := min(max(aboveTolerance*t.Rtol, leastNudge*t.Rtol/t.origin.Rtol), largestNudge)
	*d = divergence{offset: t.Returns - ago - 1, section: t.Section, nudge: nudge, evidence: d.evidence, left: d.left}
	var from hybrid.Point
	from.Set(t.Ago(ago))
	for k, i := range t.Run.Smooth {
		from.Mantissa[i] += float64(d.nudge * unequal(k) * (math.Abs(from.Mantissa[i]) + t.Run.Scale(i)))
	}
	if t.cause(ago) != hybrid.NoGuard {
		from.T += float64(d.nudge * t.Calendar.Period)
	}
	j.shadow.Calendar = t.Calendar
	j.shadow.Reenter(t.Problem, &from, &hybrid.Entry{Cause: t.cause(ago)})
}

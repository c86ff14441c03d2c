package attractor

import (
	"math"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/poincare"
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
}

// neutral reports whether the shadow has neither left the trail nor merged with it.
func (d *divergence) neutral() bool { return d.recent > d.nudge/30 }

// growing reports whether the shadow is on its way out, so that no stable orbit can be near.
func (d *divergence) growing() bool { return d.latest > 30*d.nudge }

// diverges brings the shadow up to the trail's latest return, and reports whether the gap between
// them has grown exponentially. Growth in proportion to time, as on a torus, does not count.
func (j *Judge) diverges(t *Trail, d *divergence, ignored uint64) bool {
	if behind := t.Returns - d.offset - d.returns; d.returns == 0 || behind > t.Known() || d.section != t.Section {
		j.castShadow(t, d)
	}
	apart := min(1e4*d.nudge, 0.1)
	d.recent, d.latest = 0, 0
	for d.offset+d.returns < t.Returns {
		if j.shadow.Next() != poincare.Returned {
			d.returns = 0
			return false
		}
		d.returns++
		gap := t.Gap(&j.shadow.Run.Instant.Arrival, t.Ago(t.Returns-d.offset-d.returns), ignored)
		if d.recent = max(d.recent, gap); t.Returns-d.offset-d.returns < MaxOrder {
			d.latest = max(d.latest, gap)
		}
		if d.midway == 0 && gap > math.Sqrt(apart*d.nudge) {
			d.midway = d.returns
		}
		if gap > apart {
			exponential := d.returns <= 5*d.midway+MaxOrder
			d.returns = 0
			// A trail that is closing in on a cycle has had its sensitive stretch behind it.
			return exponential && t.cycle(1e-4, ignored) == 0
		}
	}
	return false
}

func (j *Judge) castShadow(t *Trail, d *divergence) {
	if j.shadow == nil {
		j.shadow = poincare.NewFollower(j.dynamics.Returning().NewSolver().Runs[0])
	}
	ago := min(t.Known(), Evidence) - 1
	*d = divergence{offset: t.Returns - ago - 1, section: t.Section, nudge: max(100*t.Rtol, 1e-9)}
	var from hybrid.Point
	from.Set(t.Ago(ago))
	for k, i := range t.Run.Smooth {
		// Unequal shares keep the nudge out of any subspace of symmetry.
		from.Mantissa[i] += float64(d.nudge * (1 - 0.37*float64(k%3)) * (math.Abs(from.Mantissa[i]) + t.Run.Scale(i)))
	}
	if t.cause(ago) != hybrid.NoGuard {
		from.T += float64(d.nudge * t.Calendar.Period)
	}
	j.shadow.Calendar = t.Calendar
	j.shadow.Reenter(t.Problem, &from, &hybrid.Entry{Cause: t.cause(ago)})
}

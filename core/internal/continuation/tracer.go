package continuation

import (
	"context"
)

// Tracer follows a Curve. The functions are for curves that need more than the usual care, and each
// may be nil.
type Tracer[P Point] struct {
	Curve  Curve[P]
	Ranges []Range

	// Gait returns the one for steps from a point. Without it, all have the UsualGait.
	Gait func(P) Gait
	// Refuses returns why a step of the given length must be shorter, if it must.
	Refuses func(here, next P, step float64) error
	// Smooth reports whether a step changes little enough. One that does not is shortened, until it
	// is short enough to pass for a corner.
	Smooth func(here, next P) bool
	// Review may return the same solution in other unknowns, heading the same way. It is called
	// before the first try from each point, and once more if the tracer gets stuck there.
	Review func(here P, stuck bool) P
	// Cornered hears of each failure that leaves the step as short as for a corner.
	Cornered func(here P)
	// Gains reports whether short steps have made progress of some other kind between two points.
	Gains func(since, next P) bool
	// Closes takes the place of Passes, for curves on which one solution has several points.
	Closes func(here, next, start P) bool
	// Comparable reports whether a point has an Offset from the next ones that is exact, whatever Review does.
	// Steps from such points bend as the curve has, which saves corrections.
	Comparable func(P) bool
	// Exhausted takes the place of the limit of MaxSteps.
	Exhausted func() bool
}

// Gait governs the length of steps.
type Gait struct {
	// The cosine of the angle between one tangent and the next must be above Sharpest. Above Gentle,
	// the step grows.
	Sharpest, Gentle float64
	// A step up to Crawl is no real progress.
	Crawl float64
}

// UsualGait turns by 14° at most, and lengthens the step below 6°.
func UsualGait() Gait { return Gait{Sharpest: 0.97, Gentle: 0.995, Crawl: crawlStep} }

// Lengths along a curve, in units.
const (
	// FirstStep suits a start at a regular point.
	FirstStep = 0.02
	// A step changes an unknown with two bounds by at most longestSlide, to keep pictures smooth.
	longestStep, longestSlide = 0.5, 0.15
	// Below shortestStep, a step is lost in the noise of the corrections.
	shortestStep = 1e-10
	// A step up to cornerStep may turn by any angle, as a curve does at a switch.
	cornerStep = 1e-5
	// growth is less than the halving after a failure, so the two do not alternate for long.
	growth = 1.6
	// A chord longer than overshoot times the step, plus chordNoise, has reached another curve.
	overshoot, chordNoise = 1.3, 1e-9
	// A curve is given up after maxCrawl steps in a row that are no longer than crawlStep, which
	// would need thousands to cross a picture.
	crawlStep, maxCrawl = 2e-3, 100
	// MaxSteps ends a curve that runs off to infinity.
	MaxSteps = 1500
	// A tangent's entry below slideNoise is rounding, so the curve may run along that unknown's bound.
	slideNoise = 1e-12
)

// Follow goes from a solution along its tangent, with a first step of the given length. It hands
// each step to visit as soon as it is made, until visit reports false or the curve ends.
func (t *Tracer[P]) Follow(ctx context.Context, start P, step float64, visit func(here, next P) bool) End[P] {
	w := &walk[P]{Tracer: t.completed(), step: step, crawlStart: start}
	w.here = w.Review(start, false)
	for {
		ahead := w.boundAhead()
		switch {
		case ctx.Err() != nil:
			return End[P]{Reason: Cancelled, At: w.here, Cause: ctx.Err()}
		case w.exhausted():
			return End[P]{Reason: Exhausted, At: w.here}
		case w.crawled >= maxCrawl:
			return End[P]{Reason: Crawled, At: w.here}
		case ahead.room == 0:
			return End[P]{Reason: AtBound, At: w.here, Range: ahead.index}
		}
		next, turn, err := w.try(ahead)
		switch {
		case err != nil && w.step/2 < shortestStep:
			return End[P]{Reason: Stuck, At: w.here, Cause: err}
		case err != nil:
			w.shorten()
		case !visit(w.here, next):
			return End[P]{Reason: Stopped, At: next}
		case w.Closes(w.here, next, start):
			return End[P]{Reason: Closed, At: start}
		default:
			w.moveOn(next, turn)
		}
	}
}

// Passes reports whether a step goes through a solution, the same way as its tangent. It does not
// count the point that the step leaves.
func (t *Tracer[P]) Passes(here, next, p P) bool {
	place := here.place()
	share, near := place.Beside(t.Curve.Offset(here, next), t.Curve.Offset(here, p))
	if !near || share == 0 || place.Dot(place.Tangent, p.place().Tangent) <= 0 {
		return false
	}
	// Another turn of a spiral is near too.
	met, err := t.Between(here, next, share)
	return err == nil && place.Length(t.Curve.Offset(met, p)) < looseStride
}

// completed returns a copy with the usual function in place of each that a walk always calls.
func (t *Tracer[P]) completed() Tracer[P] {
	c := *t
	if c.Gait == nil {
		c.Gait = func(P) Gait { return UsualGait() }
	}
	if c.Review == nil {
		c.Review = func(here P, _ bool) P { return here }
	}
	if c.Closes == nil {
		c.Closes = t.Passes
	}
	return c
}

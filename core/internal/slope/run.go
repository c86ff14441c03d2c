package slope

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/hybrid/agenda"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/measure"
)

// An instant within endShare of the run's length from its end may lie on either side, for the solver's error.
const endShare = 1e-9

// runSteps bounds a run to the end time.
const runSteps = 10_000_000

// runReader reads a word over the run to the end time.
type runReader struct {
	*trip
	reading
	word measure.Word
	// highest is nil for the other words.
	highest       *extreme
	until, margin float64
}

func (q *inquiry) overRun(ctx context.Context, w measure.Word, value float64) reading {
	c, v := q.c, plain
	if w.Kind == measure.Highest {
		v = q.extremeVariant(w.Of)
	}
	r := &runReader{trip: newTrip(q.setting, q.by, v), reading: q.level(""), word: w}
	// The evaluator has checked these.
	c.From, r.until, _ = course.Span(q.setting)
	r.margin = float64(endShare*(r.until-c.From)) + agenda.Rounding(r.until)
	if w.Kind == measure.Highest {
		if r.highest = newExtreme(r.trip, w.Of, 1); !q.isMap() {
			r.OnStep = r.highest.flow
		}
	}
	r.begin(c, r.until)
	r.follow(ctx)
	r.doubtGrazing()
	for j, doubt := range r.trip.doubts {
		r.reading.doubts[j] = cmp.Or(doubt, r.reading.doubts[j])
	}
	if !q.agrees(r.value, value, math.Abs(value)+r.sizeOf(w.Of)) {
		r.doubtAll("The motion is so sensitive that two runs at one tolerance disagree.")
	}
	return r.reading
}

func (r *runReader) follow(ctx context.Context) {
	latest := math.NaN()
	for opening := true; r.Outcome.Status == "" && ctx.Err() == nil; opening = false {
		// A run that ends on an instant still shows that one at its end.
		if r.advance(runSteps) == hybrid.AtCheckpoint || r.Outcome.Status == hybrid.OK && r.Instant.Arrival.T == latest {
			continue
		}
		if latest = r.Instant.Arrival.T; r.instant(opening) {
			return
		}
	}
	if status := r.Outcome.Status; status != hybrid.OK && status != hybrid.Stopped {
		r.doubtAll("The derivatives cannot be followed. " + r.Outcome.Message)
		return
	}
	r.finish()
	r.OnStep = nil
	for r.Extend(r.until + r.margin); r.Outcome.Status == ""; {
		if r.advance(runSteps) == hybrid.AtInstant {
			r.doubtMoving("the end")
		}
	}
}

// instant reports whether the word is known.
func (r *runReader) instant(opening bool) (found bool) {
	time := r.Instant.Arrival.T
	if time >= r.until-r.margin {
		r.doubtMoving("the end")
	}
	moves, _ := r.Moves()
	if r.highest != nil {
		if opening && len(r.Instant.Firings) == 0 {
			r.highest.offerPresent()
		}
		r.highest.instant()
	}
	for _, move := range moves {
		if move.Impulse == hybrid.Switched || !r.Impulses[move.Impulse].Acts() || r.Impulses[move.Impulse].Generation {
			continue
		}
		if r.value++; r.word.Kind == measure.First {
			r.value = time
			copy(r.slopes, move.Timing)
			return true
		}
	}
	return false
}

func (r *runReader) finish() {
	stopped := r.Outcome.Status == hybrid.Stopped
	switch {
	case r.highest != nil:
		if !stopped {
			r.highest.offerPresent()
		}
		r.highest.fill(&r.reading)
	case r.word.Kind == measure.Final:
		time, columns, timing := r.load(), r.columns, r.still
		if moves, _ := r.Moves(); stopped {
			columns, timing = moves[len(moves)-1].After, moves[len(moves)-1].Timing
		}
		values, slopes := make([]float64, r.outputs()), make([]float64, r.outputs()*len(r.by))
		r.read(time, r.state, columns, timing, values, slopes)
		r.value, r.slopes = values[r.word.Of], slices.Clone(slopes[r.word.Of*len(r.by):][:len(r.by)])
	}
}

// sizeOf returns a size against which an output's error is small, even if it is passing through zero.
func (r *runReader) sizeOf(output int) (size float64) {
	n := len(r.setting.Model.Variables)
	switch {
	case output == none:
		return 0
	case output < n:
		return r.Scale(output)
	}
	all := r.quantities.At(r.load(), r.state, r.params)
	gradient := all[(output-n)*len(all)/len(r.setting.Model.Quantities)+1:]
	for i := range n {
		size += product(math.Abs(gradient[i]), max(r.Scale(i), math.Abs(r.state[i])))
	}
	return size
}

package slope

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/measure"
)

// In the long run the derivative D of a cycle's point solves D = M D + b, with M the derivative of the return map by
// the state and b by the parameter. A run's columns iterate just that, and converge as fast as the motion does. Unlike
// a linear solve, they also keep to conserved totals, pending jumps, and a continuum of cycles or equilibria.
//
// So the word is read over windows, ever later, until two agree. A window is one period from a firing to the same
// firing, or at rest the second half of the time so far.

const (
	// settledShare is how much the slopes may still change from one window to one twice as late. What is left is
	// then about the square of that.
	settledShare = 1e-8
	// closedShare is how far the state's derivatives may be from repeating, and periodShare a window from the period.
	closedShare, periodShare = 1e-6, 1e-5
	// A run has at most mostWindows and longSteps.
	mostWindows, longSteps = 20, 1_000_000
	// What dies out counts as gone at goneShare of its largest size, and a value at rest as 0 below zeroShare.
	goneShare, zeroShare = 1e-4, 1e-12
	// driftReach is the error that a slope may gain in each period, in tolerances.
	driftReach = 10
	// mostSections is the number of variables whose maxima are tried.
	mostSections = 3
)

const unsettled = "The derivatives do not settle in the long run, as at a bifurcation or where a change would break the rhythm."

func (q *inquiry) inLongRun(ctx context.Context, w measure.Word, value float64) reading {
	atRest, v := q.regime == string(attractor.Equilibrium), plain
	switch {
	case atRest && w.Kind == measure.Rate:
		return q.level("")
	case atRest:
	case lab.NotFinite(q.period):
		return q.level("The motion is " + q.regime + ", so it has no cycle whose derivatives could be taken.")
	case w.Kind == measure.Mean:
		v.integral = w.Of
	case w.Kind == measure.Peak, w.Kind == measure.Least:
		v = q.extremeVariant(w.Of)
	}
	sections := []int{none}
	if m := q.setting.Model; !atRest && q.rate == 0 && !q.isMap() {
		sections = slices.DeleteFunc(hybrid.Analyse(m).Essential, func(i int) bool { return m.Variables[i].Rate == nil })
	}
	result := q.level(unsettled)
	for _, v.maxima = range sections[:min(len(sections), mostSections)] {
		l := &longReader{trip: newTrip(q.setting, q.by, v), inquiry: q, word: w, want: value, atRest: atRest, result: &result}
		if l.follow(ctx); !slices.Contains(result.doubts, unsettled) {
			break
		}
	}
	return result
}

// mark is one end of a window.
type mark struct {
	time   float64
	timing []float64
	// state and columns are the system's, and values and slopes the outputs'.
	state, columns, values, slopes []float64
}

// longReader reads a word of the long run.
type longReader struct {
	*trip
	inquiry *inquiry
	word    measure.Word
	// want is the word's value by the evaluator.
	want   float64
	atRest bool
	// result has each slope from the window at which it settled.
	result *reading

	// extreme is nil unless the word is one.
	extreme *extreme
	inside  bool
	// low and high bound each output in the window, and largest its size in all of them.
	low, high, largest []float64
	values, slopes     []float64
	// last is the window before, changes says how far that was from its own, and most is the word's largest size.
	last    reading
	changes []float64
	most    float64
}

func (l *longReader) follow(ctx context.Context) {
	c, outputs := l.inquiry.c, l.outputs()
	l.low, l.high, l.largest = make([]float64, outputs), make([]float64, outputs), make([]float64, outputs)
	l.values, l.slopes, l.changes = make([]float64, outputs), make([]float64, outputs*len(l.by)), make([]float64, len(l.by))
	if sign := map[measure.Kind]float64{measure.Peak: 1, measure.Least: -1}[l.word.Kind]; sign != 0 && !l.atRest {
		l.extreme = newExtreme(l.trip, l.word.Of, sign)
	}
	c.From, l.OnStep = 0, l.flow
	l.begin(c, 0)
	l.advanceTo(ctx, 0)
	l.note(l.load())
	wait := l.inquiry.period
	if l.atRest {
		wait = lab.DefaultsOf(l.setting.Model).Until
	}
	for i := range l.Impulses {
		wait = max(wait, l.Schedule(i).Steady)
	}
	for k := 0; k < mostWindows && slices.Contains(l.result.doubts, unsettled); k++ {
		window := l.cycleWindow
		if l.atRest {
			window = l.restWindow
		}
		first, second := window(ctx, wait)
		if second == nil {
			return
		}
		l.judge(first, second)
		wait = max(2*wait, second.time)
	}
}

// note takes the outputs at the point that is loaded into their ranges.
func (l *longReader) note(time float64) {
	l.read(time, l.state, l.columns, l.still, l.values, l.slopes)
	for k, value := range l.values {
		l.low[k], l.high[k], l.largest[k] = min(l.low[k], value), max(l.high[k], value), max(l.largest[k], math.Abs(value))
	}
}

func (l *longReader) flow(step hybrid.Step) {
	if !l.inside {
		return
	}
	l.note(step.At(1, l.state))
	if l.extreme != nil && !l.inquiry.isMap() {
		l.extreme.flow(step)
	}
}

func (l *longReader) open() {
	l.inside = true
	fill(l.low, math.Inf(1))
	fill(l.high, math.Inf(-1))
}

func (l *longReader) markAt(time float64, state, columns, timing []float64) *mark {
	m := &mark{
		time: time, timing: slices.Clone(timing), state: slices.Clone(state), columns: slices.Clone(columns),
		values: make([]float64, len(l.values)), slopes: make([]float64, len(l.slopes)),
	}
	l.read(time, state, columns, timing, m.values, m.slopes)
	return m
}

// advanceTo returns the mark at a fixed time, or nil if the run fails.
func (l *longReader) advanceTo(ctx context.Context, time float64) *mark {
	for l.Extend(time); l.Outcome.Status == "" && ctx.Err() == nil; {
		l.advance(longSteps)
	}
	if l.Outcome.Status != hybrid.OK {
		return nil
	}
	return l.markAt(l.load(), l.state, l.columns, l.still)
}

func (l *longReader) restWindow(ctx context.Context, from float64) (first, second *mark) {
	if first = l.advanceTo(ctx, from); first == nil {
		return nil, nil
	}
	l.open()
	return first, l.advanceTo(ctx, 2*from)
}

// cycleWindow opens at the first firing of the section after a time, or of another impulse if that stays silent.
func (l *longReader) cycleWindow(ctx context.Context, from float64) (first, second *mark) {
	period, section := l.inquiry.period, l.setting.Section
	if len(l.Impulses) > len(l.Model.Impulses) {
		section = len(l.Impulses) - 1
	}
	l.Extend(hybrid.Forever)
	l.inside = false
	first, section = l.await(ctx, func(time float64, impulse int) bool {
		return time >= from && impulse == section || time > from+2*period
	})
	if first == nil {
		return nil, nil
	}
	l.open()
	end := first.time + float64(period*(1-periodShare))
	second, _ = l.await(ctx, func(time float64, impulse int) bool { return time >= end && impulse == section || time > end+period })
	return first, second
}

// await returns the mark just before the next firing that is wanted, or nil if none comes.
func (l *longReader) await(ctx context.Context, wanted func(time float64, impulse int) bool) (*mark, int) {
	for l.Outcome.Status == "" && ctx.Err() == nil {
		if l.advance(longSteps) != hybrid.AtInstant {
			continue
		}
		if l.inside && l.extreme != nil {
			l.extreme.instant()
		}
		moves, _ := l.Moves()
		time, firings := l.Instant.Arrival.T, l.Instant.Firings
		for k, firing := range firings {
			if move := moves[len(moves)-len(firings)+k]; wanted(time, firing.Impulse) {
				return l.markAt(time, firing.Before, move.Before, move.Timing), firing.Impulse
			}
		}
	}
	return nil, 0
}

// over reads the word over a window.
func (l *longReader) over(first, second *mark) reading {
	r, width, of := l.inquiry.level(""), len(l.by), l.word.Of
	span := second.time - first.time
	// gain sets the reading to the change of an entry in a unit of time.
	gain := func(from, to float64, fromSlopes, toSlopes []float64) {
		r.value = (to - from) / span
		for j := range r.slopes {
			r.slopes[j] = (toSlopes[j] - fromSlopes[j] - float64(r.value*(second.timing[j]-first.timing[j]))) / span
		}
	}
	switch kind := l.word.Kind; {
	case kind == measure.Gain:
		gain(first.values[of], second.values[of], first.slopes[of*width:], second.slopes[of*width:])
	case l.atRest:
		r.value = second.values[of]
		copy(r.slopes, second.slopes[of*width:])
	case kind == measure.Mean:
		last := len(first.state) - 1
		gain(first.state[last], second.state[last], first.columns[last*width:], second.columns[last*width:])
	case kind == measure.Rate:
		gain(0, math.Round(l.want*span), l.still, l.still)
	case kind == measure.Period:
		r.value = span
		for j := range r.slopes {
			r.slopes[j] = second.timing[j] - first.timing[j]
		}
	default:
		l.extreme.fill(&r)
	}
	return r
}

// sizeOf returns that of an output in the window.
func (l *longReader) sizeOf(output int) float64 {
	return max(-l.low[output], l.high[output], goneShare*l.largest[output])
}

// size returns what the word's error is small against. That is its own value, unless this may be a mere zero.
func (l *longReader) size() (size float64, own bool) {
	size, of := math.Abs(l.want), l.word.Of
	switch {
	case of == none:
	case l.word.Kind == measure.Gain && size <= zeroShare*l.most:
		return goneShare * l.most, false
	case l.word.Kind == measure.Gain:
	case size == 0, l.atRest && size <= zeroShare*l.largest[of], l.low[of] < 0 && l.high[of] > 0:
		return l.sizeOf(of), false
	}
	return size, true
}

// closes reports whether a column's derivatives of the state are the same at both marks.
func (l *longReader) closes(first, second *mark, j int) bool {
	for _, i := range l.Essential {
		if at := i*len(l.by) + j; i < len(l.setting.Model.Variables) {
			scale := math.Abs(second.columns[at]) + l.sizeOf(i)/l.sizes[j]
			if !(math.Abs(second.columns[at]-first.columns[at]) <= closedShare*scale) {
				return false
			}
		}
	}
	return true
}

// judge takes over the slopes that have settled, or are in doubt.
func (l *longReader) judge(first, second *mark) {
	r, q := l.over(first, second), l.inquiry
	if l.word.Kind == measure.Gain {
		l.most = max(l.most, math.Abs(r.value), math.Abs(second.values[l.word.Of])/second.time)
	}
	size, own := l.size()
	arrived := q.agrees(r.value, l.want, size) && (l.atRest || math.Abs(second.time-first.time-q.period) <= periodShare*q.period)
	share := max(settledShare, errorReach*q.c.Rtol)
	if !l.atRest {
		// A change of the period adds up, and so does the error of taking that out again.
		share = max(share, min(closedShare, driftReach*q.c.Rtol*second.time/q.period))
	}
	l.doubtGrazing()
	for j, slope := range r.slopes {
		unit, before := size/sizeOf(l.Model, q.c, l.by[j]), l.changes[j]
		if l.changes[j] = math.NaN(); l.last.slopes != nil {
			l.changes[j] = math.Abs(slope - l.last.slopes[j])
		}
		if lab.NotFinite(slope) {
			l.doubts[j] = cmp.Or(l.doubts[j], "The derivatives leave the range that a run can hold.")
		}
		allowed := share * (math.Abs(slope) + unit)
		// A small slope that is still growing is at the beginning of a slow approach.
		settled := l.changes[j] <= min(allowed, max(before, allowed/errorReach, closedShare*math.Abs(slope)))
		if l.result.doubts[j] != unsettled || l.doubts[j] == "" && !(arrived && settled && l.closes(first, second, j)) {
			continue
		}
		if !own && math.Abs(slope) <= allowed {
			slope = 0
		}
		l.result.slopes[j], l.result.doubts[j] = slope, cmp.Or(l.doubts[j], r.doubts[j])
	}
	l.last = r
}

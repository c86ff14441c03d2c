package slope

import (
	"cmp"
	"context"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/hybrid/agenda"
	"saltus/core/internal/lab"
	"saltus/core/internal/poincare"
)

// usualSteps bounds one run.
const usualSteps = 1_000_000

// Samples are the outputs at given times: the model's variables, and then its named quantities.
type Samples struct {
	// Reached counts the times that the run reached. All is NaN at later ones, and Outcome says why.
	Reached int
	Outcome hybrid.Outcome
	// Exact is unset if the slopes are central differences.
	Exact bool
	// Doubts has a sentence for each column whose slopes are one-sided or unreliable, and else "".
	Doubts []string
	// Events are the first mostEvents at which the state or its rate jumps, but for a map's generations.
	Events []Event
	// Work counts the steps of all runs, as MostSteps does.
	Work int

	outputs, width int
	values, slopes []float64
}

// Event is an impulse, or a switch in the rates. Switches are listed only with exact slopes.
type Event struct {
	T float64
	// Timing has the derivatives of T.
	Timing []float64
	Switch bool
}

const mostEvents = 10_000

// Value returns an output at time k.
func (s *Samples) Value(k, output int) float64 { return s.values[k*s.outputs+output] }

// Slopes returns its derivatives.
func (s *Samples) Slopes(k, output int) []float64 {
	return s.slopes[(k*s.outputs+output)*s.width:][:s.width]
}

// Tracer samples runs, with derivatives. It is not for concurrent use.
type Tracer struct {
	// MostSteps bounds a run, which then ends at its Limit. It is a million if 0.
	MostSteps int

	trip    *trip
	times   []float64
	samples Samples
	// differences is nil if the trip has the columns itself.
	differences *differences
}

// NewTracer returns one for the derivatives by each of by, which may be empty.
func NewTracer(s *lab.Setting, by []By) *Tracer {
	t := &Tracer{}
	if len(by) > 0 && whyInexact(s.Model) != "" {
		t.differences, by = &differences{starter: newStarter(s, by)}, nil
	}
	t.trip = newTrip(s, by, plain)
	t.trip.OnStep, t.trip.Sharp = t.flow, true
	return t
}

// At samples a case at ascending times, none of which is before its start. A sample at the time of
// an impulse is taken after it, as the end of a run is. The next call overwrites the result, and the
// error is that of ctx.
func (t *Tracer) At(ctx context.Context, c Case, times []float64) (*Samples, error) {
	if t.differences != nil {
		return t.differences.at(ctx, t, c, times)
	}
	return t.follow(ctx, c, times)
}

func sized(list []float64, size int) []float64 { return slices.Grow(list[:0], size)[:size] }

func fill(list []float64, value float64) {
	for i := range list {
		list[i] = value
	}
}

func (t *Tracer) follow(ctx context.Context, c Case, times []float64) (*Samples, error) {
	trip, s := t.trip, &t.samples
	outputs, width := trip.outputs(), len(trip.by)
	*s = Samples{
		Exact: true, Doubts: trip.doubts, Events: s.Events[:0], outputs: outputs, width: width,
		values: sized(s.values, len(times)*outputs), slopes: sized(s.slopes, len(times)*outputs*width),
	}
	t.times = times
	until := c.From
	if len(times) > 0 {
		until = max(until, times[len(times)-1])
	}
	trip.begin(c, until)
	perLook := poincare.PausesPerLook(trip.System)
	for pauses, pause := 0, hybrid.AtCheckpoint; pause != hybrid.AtEnd; pauses++ {
		if pauses%perLook == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		pause = trip.advance(cmp.Or(t.MostSteps, usualSteps))
		if status := trip.Outcome.Status; pause != hybrid.AtCheckpoint && (status == "" || status == hybrid.OK || status == hybrid.Stopped) {
			t.instant()
			t.listEvents(pause)
		}
	}
	trip.doubtGrazing()
	s.Outcome, s.Work = trip.Outcome, trip.Work
	fill(s.values[s.Reached*outputs:], math.NaN())
	fill(s.slopes[s.Reached*outputs*width:], math.NaN())
	return s, nil
}

// due reports whether the next sample is no later than time.
func (t *Tracer) due(time float64) bool {
	return t.samples.Reached < len(t.times) && t.times[t.samples.Reached] <= time
}

// flow leaves a sample at the very end of a step to what follows, which may be an instant.
func (t *Tracer) flow(step hybrid.Step) {
	for t.due(step.To - agenda.Rounding(step.To)) {
		t.take(t.trip.loadAt(step, max(0, (t.times[t.samples.Reached]-step.From)/step.Span())))
	}
}

func (t *Tracer) instant() {
	time := t.trip.Instant.Arrival.T
	for t.due(time + agenda.Rounding(time)) {
		if t.take(t.trip.load()); t.samples.width > 0 {
			t.trip.doubtMoving("a sample")
		}
	}
}

func (t *Tracer) listEvents(pause hybrid.Pause) {
	s, trip := &t.samples, t.trip
	if pause != hybrid.AtInstant || len(s.Events) >= mostEvents {
		return
	}
	acts := func(impulse int) bool { return trip.Impulses[impulse].Acts() && !trip.Impulses[impulse].Generation }
	if s.width == 0 {
		if slices.ContainsFunc(trip.Instant.Firings, func(f hybrid.Firing) bool { return acts(f.Impulse) }) {
			s.Events = append(s.Events, Event{T: trip.Instant.Arrival.T})
		}
		return
	}
	moves, _ := trip.Moves()
	for _, move := range moves {
		if switched := move.Impulse == hybrid.Switched; move.Abrupt && (switched || acts(move.Impulse)) {
			s.Events = append(s.Events, Event{T: trip.Instant.Arrival.T, Timing: slices.Clone(move.Timing), Switch: switched})
		}
	}
}

func (t *Tracer) take(time float64) {
	s, trip := &t.samples, t.trip
	at := s.Reached * s.outputs
	trip.read(time, trip.state, trip.columns, trip.still, s.values[at:], s.slopes[at*s.width:])
	s.Reached++
}

// differences stands in for the columns.
type differences struct {
	starter *starter
	samples Samples
	above   []float64
}

const (
	// A step of sampleStep, of a parameter's size, balances the error of runs at sampleRtol against curvature.
	sampleStep, sampleRtol = 1e-4, 1e-10
	// A case whose own tolerance is looser than roughRtol keeps it, with a step of roughStep.
	roughStep, roughRtol = 1e-3, 1e-7
	// The two sides' differences may disagree by bendShare of the largest.
	bendShare = 0.05
)

func (d *differences) at(ctx context.Context, t *Tracer, c Case, times []float64) (*Samples, error) {
	setting, by := d.starter.setting, d.starter.by
	share, rough := sampleStep, c.Rtol > roughRtol
	if c.Rtol = cmp.Or(c.Rtol, setting.Rtol); rough {
		share = roughStep
	} else if len(setting.Model.Noises) == 0 {
		c.Rtol = min(c.Rtol, sampleRtol)
	}
	centre, err := t.follow(ctx, c, times)
	if err != nil {
		return nil, err
	}
	s := &d.samples
	*s = Samples{
		Reached: centre.Reached, Outcome: centre.Outcome, Doubts: make([]string, len(by)), outputs: centre.outputs, width: len(by),
		Events: append(s.Events[:0], centre.Events...), Work: centre.Work,
		values: append(s.values[:0], centre.values...), slopes: sized(s.slopes, len(centre.values)*len(by)),
	}
	for i := range s.Events {
		s.Events[i].Timing = make([]float64, len(by))
	}
	for j, b := range by {
		step := share * sizeOf(setting.Model, c, b)
		side, err := t.follow(ctx, d.starter.moved(c, b, step), times)
		if err != nil {
			return nil, err
		}
		d.above = append(d.above[:0], side.values...)
		d.addSide(j, side, step)
		if side, err = t.follow(ctx, d.starter.moved(c, b, -step), times); err != nil {
			return nil, err
		}
		d.addSide(j, side, -step)
		d.fillColumn(j, side.values, step)
	}
	return s, nil
}

// addSide books the run on one side, and its half of each event's timing.
func (d *differences) addSide(j int, side *Samples, step float64) {
	s := &d.samples
	s.Work += side.Work
	for i, event := range side.Events[:min(len(side.Events), len(s.Events))] {
		s.Events[i].Timing[j] += (event.T - s.Events[i].T) / (2 * step)
	}
}

// fillColumn falls back on one side where the other has no value, as at a delay of 0, or lies across a jump.
func (d *differences) fillColumn(j int, below []float64, step float64) {
	s := &d.samples
	var largest, bend, size float64
	for i, value := range s.values {
		up, down := d.above[i]-value, value-below[i]
		switch {
		case math.IsNaN(up):
			up = down
		case math.IsNaN(down):
			down = up
		}
		if s.slopes[i*s.width+j] = (up + down) / (2 * step); len(s.Events) > 0 && bendShare*math.Abs(up-down) > min(math.Abs(up), math.Abs(down)) {
			if s.slopes[i*s.width+j] = down / step; math.Abs(up) < math.Abs(down) {
				s.slopes[i*s.width+j] = up / step
			}
		}
		if !math.IsNaN(up) {
			largest, bend, size = max(largest, math.Abs(up+down)), max(bend, math.Abs(up-down)), max(size, math.Abs(value))
		}
	}
	if bend > float64(bendShare*largest)+float64(sampleRtol/bendShare*size) {
		s.Doubts[j] = "The differences on the two sides disagree."
	}
}

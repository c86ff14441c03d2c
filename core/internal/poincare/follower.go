package poincare

import (
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/hybrid"
)

// News is what a pause of the run means to someone who waits for returns.
type News uint8

// The kinds of news.
const (
	Nothing News = iota
	// Returned means that Run.Instant is a return, and Follower.Firing its firing of the section.
	Returned
	// Rerouted means that the section has stopped firing, and another impulse took its place.
	Rerouted
	// Ended means that Run.Outcome says why no return will come.
	Ended
)

// Follower watches a run for returns, and gives up when none can be expected.
type Follower struct {
	Run *hybrid.Run
	Problem
	Calendar Calendar
	Firing   *hybrid.Firing
	// Returns counts those of the present section.
	Returns int
	// LastJump is the time of the latest jump, or minus infinity.
	LastJump float64
	// Patience is the number of steps that a return is awaited, before asking whether the motion
	// is still going anywhere new. While it is, the wait doubles, up to MaxPatience.
	Patience, MaxPatience int
	// Rests, if set, is asked before a motion that seems to stand still is taken to have come to rest.
	Rests func(*hybrid.Point) bool
	// Lost is set if the run was ended for want of usable maxima. Circling is the set of variables
	// that went to and fro in the latest long wait.
	Lost     bool
	Circling uint64

	// pauses counts those since the last look at Cancelled, and unbooked their steps. heard is the
	// run's count of steps at the last, and between the instants since the last return.
	pauses, pausesPerLook, unbooked, heard, between int

	section section
	almanac *almanac
	wait    wait
	// peaks holds each variable's largest size at any pause, and earlyPeaks in the first returns
	// after it left zero. earlyEnds says when those are over.
	peaks, earlyPeaks []float64
	earlyEnds         []age
	negative          uint64
	now               hybrid.Point
	// lastReturn is its time, and jumped says whether anything has jumped since.
	lastReturn float64
	jumped     bool
	// slaved is set if the section was blurred at the last pause.
	slaved bool
}

// NewFollower returns a follower of run.
func NewFollower(run *hybrid.Run) *Follower {
	n := len(run.Model.Variables)
	return &Follower{
		Run: run, Patience: 20_000, MaxPatience: maxWait, pausesPerLook: PausesPerLook(run.System),
		section: section{own: run, others: map[*Maxima]*hybrid.Run{}},
		almanac: newAlmanac(run.System), peaks: make([]float64, n), earlyPeaks: make([]float64, n), earlyEnds: make([]age, n),
	}
}

// Start begins a trajectory.
func (f *Follower) Start(problem Problem, from *hybrid.Point) {
	f.Run = f.section.runFor(problem, f.Run)
	f.Run.Start(problem.Setting, from, hybrid.Forever)
	f.Calendar = f.almanac.calendar(f.Run, problem, from.State())
	f.begin(problem, from)
}

// Reenter begins a trajectory that is arriving at a return, under the calendar already set.
func (f *Follower) Reenter(problem Problem, from *hybrid.Point, entry *hybrid.Entry) {
	f.Run = f.section.runFor(problem, f.Run)
	f.Run.Resume(problem.Setting, &hybrid.Snapshot{Point: *from, Entry: entry}, hybrid.Forever)
	f.begin(problem, from)
}

// Resume goes on from the present, with another tolerance or section. The solver forgets the sizes
// that the variables once had, and the returns are counted anew.
func (f *Follower) Resume(problem Problem) {
	// An impulse is passed again, since it would not be seen to have fired. A maximum need not be.
	if f.Firing != nil && f.Watched() < 0 && problem.Maxima == nil && f.Run.Outcome.Status == "" {
		f.ResumeAt(problem, &f.Run.Instant)
	} else {
		f.ResumeAt(problem, nil)
	}
}

// ResumeAt is Resume from the arrival at a return, if one is given.
func (f *Follower) ResumeAt(problem Problem, at *hybrid.Instant) {
	var from hybrid.Point
	warnings, peaks, negative := f.Run.Warnings, slices.Clone(f.peaks), f.negative
	if at != nil {
		from.Set(&at.Arrival)
		f.Reenter(problem, &from, &hybrid.Entry{Cause: at.Cause})
	} else {
		f.Run.Now(&from)
		f.Reenter(problem, &from, &hybrid.Entry{Cause: hybrid.NoGuard})
		f.Calendar = f.almanac.calendar(f.Run, problem, from.State())
	}
	f.Run.Warnings, f.negative = warnings, negative
	for i, peak := range peaks {
		if f.Run.Density(i) {
			f.peaks[i] = peak
		}
	}
}

func (f *Follower) begin(problem Problem, from *hybrid.Point) {
	f.Problem, f.Returns, f.lastReturn, f.jumped = problem, 0, from.T, true
	f.negative, f.heard, f.between, f.Lost, f.Circling, f.Firing = 0, f.Run.Steps, 0, false, 0, nil
	f.LastJump = math.Inf(-1)
	clear(f.peaks)
	f.notePeaks(from)
	f.wait.reset(f.Run.Steps, f.Patience)
}

// Next advances the run until there is news.
func (f *Follower) Next() News {
	for {
		if news := f.Hear(f.Run.Advance()); news != Nothing {
			return news
		}
	}
}

// Hear interprets a pause of the run.
func (f *Follower) Hear(pause hybrid.Pause) News {
	r := f.Run
	if f.cancelled() {
		return f.giveUp(hybrid.Limit, "The study was cancelled.")
	}
	switch {
	case pause == hybrid.AtEnd && r.Outcome.Status == hybrid.OK:
		return f.giveUp(hybrid.Limit, "No return comes, however long the run goes on.")
	case pause == hybrid.AtEnd:
		return Ended
	case pause == hybrid.AtCheckpoint:
		r.Now(&f.now)
		f.notePeaks(&f.now)
		f.Firing, f.slaved = nil, f.section.blurred(r, &f.now, f.Params)
		return f.keepWaiting(&f.now, true)
	}
	arrival := &r.Instant.Arrival
	f.Firing = nil
	for i := range r.Instant.Firings {
		firing := &r.Instant.Firings[i]
		if len(r.Impulses[firing.Impulse].Jumps) > 0 {
			f.jumped, f.LastJump = true, arrival.T
		}
		if firing.Impulse == f.Section {
			f.Firing = firing
		}
	}
	f.notePeaks(arrival)
	// An impulse that has just jumped is the common case, and needs none of the checks.
	if f.Firing == nil || !f.jumped || f.section.watched >= 0 {
		if news := f.examine(arrival); news != Returned {
			return news
		}
	}
	f.Returns++
	f.lastReturn, f.jumped, f.between = arrival.T, false, 0
	f.wait.reset(r.Steps, f.Patience)
	return Returned
}

// examine decides whether an instant is a return.
func (f *Follower) examine(arrival *hybrid.Point) News {
	r := f.Run
	if f.slaved = f.section.blurred(r, arrival, f.Params); f.Firing == nil || f.NoReturns {
		f.Firing = nil
		if excess := f.crowded(); excess != "" {
			return f.giveUp(hybrid.Limit, excess)
		}
		return f.keepWaiting(arrival, false)
	}
	// Seasons can stir what stands still, unless Rests finds that they do not.
	unstirred := len(r.Forcing) == 0 || f.Rests != nil && f.Watched() >= 0 && f.Calendar.Period > 0
	if !f.jumped && unstirred && f.standsStill(arrival) && f.rests(arrival) {
		return f.giveUp(hybrid.Equilibrium, "The motion settles at an equilibrium.")
	}
	if f.Watched() >= 0 && (r.Instant.Blurred || f.slaved) {
		return f.loseBlurredMaxima()
	}
	return Returned
}

const earlyReturns, earlySteps = 3, 200

type age struct{ returns, steps int }

func (f *Follower) notePeaks(p *hybrid.Point) {
	for i, peak := range f.peaks {
		if m := p.Mantissa[i]; m > 0 && m <= peak {
			continue
		}
		if p.Mantissa[i] < -1e-9*peak {
			f.negative |= 1 << i
		}
		if size := math.Abs(p.Mantissa[i]); size > peak && (p.Exponent == nil || p.Exponent[i] == 0) {
			f.peaks[i] = size
		}
		if peak == 0 {
			f.earlyEnds[i] = age{f.Returns + earlyReturns, f.Run.Steps + earlySteps}
		}
		if end := &f.earlyEnds[i]; f.Returns < end.returns && f.Run.Steps < end.steps {
			f.earlyPeaks[i] = f.peaks[i]
		}
	}
}

// Peak returns the largest size that variable i has had.
func (f *Follower) Peak(i int) float64 { return max(f.peaks[i], f.Run.Scale(i)) }

// Negative reports whether variable i has been below zero at any pause.
func (f *Follower) Negative(i int) bool { return f.negative>>i&1 == 1 }

// negligibleShare of its peak is a size at which a falling density no longer affects the others.
const negligibleShare = 1e-12

// Negligible reports whether variable i is a density that has all but vanished at p.
func (f *Follower) Negligible(p *hybrid.Point, i int) bool {
	return f.Run.Density(i) && math.Abs(p.Value(i)) <= negligibleShare*f.peaks[i]
}

// standsStill reports whether returns come only because a clock, or noise, keeps meeting a point
// that does not move.
func (f *Follower) standsStill(p *hybrid.Point) bool {
	r := f.Run
	for _, i := range r.Essential {
		change, value := r.Rate(i)*(p.T-f.lastReturn), p.Value(i)
		if math.Abs(change) > 1e3*f.Rtol*max(math.Abs(value), r.Scale(i)) && (change*value > 0 || !f.Negligible(p, i)) {
			return false
		}
	}
	for i, impulse := range r.Impulses {
		if len(impulse.Jumps) > 0 && r.Schedule(i).Pending {
			return false
		}
	}
	return len(r.Essential) > 0
}

func (f *Follower) rests(p *hybrid.Point) bool { return f.Rests == nil || f.Rests(p) }

func (f *Follower) giveUp(status hybrid.Status, message string) News {
	f.Run.Stop(hybrid.Outcome{Status: status, Message: message})
	return Ended
}

// Silence says in words that an impulse does not fire, such as "x never reaches h".
func Silence(s *hybrid.System, impulse int, firedBefore bool) string {
	declared, when := s.Impulses[impulse], "never"
	if firedBefore {
		when = "no longer"
	}
	if t := declared.Threshold; t != nil && declared.Condition == nil {
		verb := [...]string{"falls to", "reaches", "reaches"}[t.Direction+1]
		return fmt.Sprintf("%s %s %s %s", t.LeftText, when, verb, t.RightText)
	}
	return fmt.Sprintf("“%s” %s fires", declared.Text, when)
}

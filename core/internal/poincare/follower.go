package poincare

import (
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
	// putOff counts the looks that were skipped in a row.
	putOff int

	section section
	almanac *almanac
	wait    wait
	// peaks holds each variable's largest size at any pause, and earlyPeaks in the first returns
	// after it left zero. earlyEnds says when those are over.
	peaks, earlyPeaks []float64
	earlyEnds         []age
	rises             []rise
	negative          uint64
	now               hybrid.Point
	// lastReturn is its time, and jumped says whether anything has jumped since.
	lastReturn float64
	jumped     bool
	// landed is the latest firing of a section that waits for a lag.
	landed hybrid.Firing
}

// lonePatience is the first wait for a return, in steps: hundreds of turns of an ordinary oscillation.
const lonePatience = 20_000

// NewFollower returns a follower of run.
func NewFollower(run *hybrid.Run) *Follower {
	n := len(run.Model.Variables)
	return &Follower{
		Run: run, Patience: lonePatience, MaxPatience: maxWait, pausesPerLook: PausesPerLook(run.System),
		section: section{own: run, others: map[*Maxima]*hybrid.Run{}},
		almanac: newAlmanac(run.System), peaks: make([]float64, n), earlyPeaks: make([]float64, n), earlyEnds: make([]age, n),
		rises: make([]rise, n),
	}
}

// Start begins a trajectory.
func (f *Follower) Start(problem Problem, from *hybrid.Point) {
	f.Run = f.section.runFor(problem, f.Run)
	f.Run.Start(problem.Setting, from, hybrid.Forever)
	f.landed.Before = f.landed.Before[:0]
	f.Calendar = f.almanac.calendar(f.Run, problem, from.State())
	f.begin(problem, from)
}

// Restore begins a trajectory from a snapshot, under the calendar already set.
func (f *Follower) Restore(problem Problem, from *hybrid.Snapshot) {
	f.Run = f.section.runFor(problem, f.Run)
	f.Run.Resume(problem.Setting, from, hybrid.Forever)
	f.begin(problem, &from.Point)
}

// Reenter is Restore for a point that no run has saved, and that is arriving at a return.
func (f *Follower) Reenter(problem Problem, from *hybrid.Point, entry *hybrid.Entry) {
	f.Restore(problem, &hybrid.Snapshot{Point: *from, Entry: entry})
}

// Resume goes on from the present, with another tolerance or section. The solver forgets the sizes
// that the variables once had, and the returns are counted anew.
func (f *Follower) Resume(problem Problem) {
	if f.Firing != nil && f.section.repassed(problem) && f.Run.Outcome.Status == "" {
		f.ResumeAt(problem, &f.Run.Instant)
		return
	}
	from := f.Run.Snapshot()
	f.carryOn(problem, &from)
	f.Calendar = f.almanac.calendar(f.Run, problem, from.State())
}

// ResumeAt is Resume from the arrival at a return.
func (f *Follower) ResumeAt(problem Problem, at *hybrid.Instant) {
	from := at.Snapshot()
	f.carryOn(problem, &from)
}

// carryOn is Restore for the same trajectory, whose warnings and densities' peaks it keeps.
func (f *Follower) carryOn(problem Problem, from *hybrid.Snapshot) {
	warnings, peaks, negative := f.Run.Warnings, slices.Clone(f.peaks), f.negative
	f.Restore(problem, from)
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
		news := f.Hear(f.Run.Advance())
		if news != Nothing {
			return news
		}
	}
}

// Hear interprets a pause of the run.
func (f *Follower) Hear(pause hybrid.Pause) News {
	r := f.Run
	cancelled := f.cancelled()
	if cancelled {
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
		f.Firing = nil
		f.section.look(r, &f.now, f.Params)
		return f.keepWaiting(&f.now, true)
	}
	arrival := &r.Instant.Arrival
	f.Firing = nil
	for i := range r.Instant.Firings {
		firing := &r.Instant.Firings[i]
		if r.Impulses[firing.Impulse].Acts() {
			f.jumped, f.LastJump = true, arrival.T
		}
		if firing.Impulse == f.Section {
			f.Firing = firing
		}
	}
	if r.Instant.Waiting != nil && r.Waits(f.Section) {
		f.noteOccasion()
	}
	f.notePeaks(arrival)
	// An impulse that has just jumped is the common case, and needs none of the checks.
	if f.Firing == nil || !f.jumped || !f.section.trusted() {
		news := f.examine(arrival)
		if news != Returned {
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
	f.section.look(r, arrival, f.Params)
	if f.Firing == nil || f.NoReturns {
		f.Firing = nil
		excess := f.crowded()
		if excess != "" {
			return f.giveUp(hybrid.Limit, excess)
		}
		return f.keepWaiting(arrival, false)
	}
	// Seasons can stir what stands still, unless Rests finds that they do not.
	unstirred := len(r.Forcing) == 0 || f.Rests != nil && f.section.firesAtRest() && f.Calendar.Period > 0
	if !f.jumped && unstirred && f.standsStill(arrival) && f.rests(arrival) {
		return f.giveUp(hybrid.Equilibrium, "The motion settles at an equilibrium.")
	}
	if why := f.section.blurred(r.Instant.Blurred); why != nil {
		return f.lose(why)
	}
	return Returned
}

// A variable that moves by stillReach tolerances in a return may do so by the solver's error alone.
const stillReach = 1e3

// standsStill reports whether returns come only because a clock, or noise, keeps meeting a point
// that does not move.
func (f *Follower) standsStill(p *hybrid.Point) bool {
	r := f.Run
	for _, i := range r.Essential {
		change, value := r.Rate(i)*(p.T-f.lastReturn), p.Value(i)
		if math.Abs(change) > stillReach*f.Rtol*max(math.Abs(value), r.Scale(i)) && (change*value > 0 || !f.Negligible(p, i)) {
			return false
		}
	}
	for i, impulse := range r.Impulses {
		if impulse.Acts() && r.Schedule(i).Pending {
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

// Watched returns the variable whose maxima are the returns, or -1 if an impulse makes them.
func (f *Follower) Watched() int { return f.section.watched }

// lose ends the run because another section would serve better.
func (f *Follower) lose(why *hybrid.Outcome) News {
	f.Lost = true
	return f.giveUp(why.Status, why.Message)
}

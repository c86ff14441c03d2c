package hybrid

import (
	"fmt"
	"math"

	"saltus/core/internal/kernel"
)

// Status says why a run ended.
type Status string

// The statuses. Equilibrium is for callers who wait for returns.
const (
	OK          Status = "ok"
	Equilibrium Status = "equilibrium"
	Zeno        Status = "zeno"
	Sliding     Status = "sliding"
	Blowup      Status = "blowup"
	Undefined   Status = "undefined"
	Limit       Status = "limit"
)

// Outcome is a status with its sentence. The zero value means that the run goes on.
type Outcome struct { //nolint:errname // It is an error only to callers who needed the run to go on.
	Status  Status
	Message string
}

// Error makes an outcome usable as the reason for a failure.
func (o *Outcome) Error() string { return o.Message }

// Pause says why Advance returned.
type Pause uint8

const (
	flowing Pause = iota
	// AtInstant follows an instant at which a guard or a clock acted; Run.Instant describes it.
	AtInstant
	// AtCheckpoint follows every CheckpointSteps steps without an instant.
	AtCheckpoint
	// AtEnd means that Run.Outcome is set.
	AtEnd
)

const (
	// CheckpointSteps is the number of trial steps between checkpoints.
	CheckpointSteps = 64
	// MaxSteps bounds the Work of one run.
	MaxSteps = 100_000_000
	// Forever is the end time of a run that has none.
	Forever = 1e200
)

// Setting holds what stays fixed during a run.
type Setting struct {
	Params []float64
	Rtol   float64
}

// Run is one trajectory. It can be advanced piecemeal, and extended after it has ended.
type Run struct {
	*System
	// Outcome is set once the run has ended.
	Outcome Outcome
	// Instant is the latest one; the next overwrites it.
	Instant Instant
	// Warnings have the form "kind: sentence", at most one of each kind for each impulse.
	Warnings []string
	// Clearance is the least distance, relative to its size, at which the motion has turned near a
	// threshold.
	Clearance float64
	// Outgrown counts the times that a variable has gone far beyond its Scale.
	Outgrown int
	// Steps counts trial steps, as of the last pause.
	Steps int
	// Work is the same, with each implicit step counted at its cost in explicit ones.
	Work int
	// OnStep, if set before Start, sees each stretch of flow. It does not change the run.
	OnStep func(Step)

	machine *kernel.Machine
	lane    int
	cells   kernel.Lane

	setting      Setting
	began, until float64
	// opening is set until the instant at the start has been dealt with.
	opening, fitted bool
	// entry is set if the run starts at the arrival of an instant.
	entry *Entry

	magnitudes []magnitude
	exponents  []int
	tracks     []track
	clocks     []clock
	turns      []float64
	warned     map[warning]bool
	linear     *linearization

	// crawled counts the checkpoints in a row at which steps have crawled.
	crawled int

	sliding
	stiffness stiffness
	implicit  *implicit
	// steppedImplicitly is set while a step of the implicit method is attended to.
	steppedImplicitly bool
	// allowed is work space for the tolerances.
	allowed []float64
}

// Start begins a run at the given point, to end at the time until. Impulses due there will fire.
func (r *Run) Start(setting Setting, from *Point, until float64) {
	c := r.cells
	r.setting, r.began, r.until, r.opening, r.entry = setting, from.T, until, true, nil
	r.Outcome, r.Warnings, r.Steps, r.Work, r.Clearance = Outcome{}, nil, 0, 0, math.Inf(1)
	clear(r.warned)
	clear(r.tracks)
	r.crawled, c[r.narrow.refused] = 0, 0
	r.surfaces, r.exit, r.stiffness = r.surfaces[:0], math.NaN(), stiffness{needed: leastEvidence}
	c.Store(r.params, setting.Params)
	c[r.rtol], c[r.time], c[r.countdown], c[r.live], c[r.watch] = setting.Rtol, from.T, CheckpointSteps, 1, 0
	if r.OnStep != nil {
		c[r.watch] = 1
	}
	c[r.stepper.H], c[r.express.began] = 0, from.T
	for i := range r.guards {
		c[r.guards[i].last] = math.Inf(-1)
	}
	r.call(r.bind)
	r.resetSwitches()
	r.place(from)
	r.resetTangents()
	r.remeasure()
	r.windClocks()
}

// Watch sets OnStep at any pause.
func (r *Run) Watch(onStep func(Step)) { r.OnStep, r.cells[r.watch] = onStep, 1 }

// Extend lets a run that has reached its end time go on to a later one.
func (r *Run) Extend(until float64) {
	if r.until = until; r.Outcome.Status == OK {
		r.Outcome, r.cells[r.live] = Outcome{}, 1
		r.aim()
	}
}

// Advance runs to the next pause.
func (r *Run) Advance() Pause {
	pause := r.prepare()
	for pause == flowing {
		r.call(r.step)
		pause = r.attend()
	}
	return pause
}

// prepare deals with what needs no step of the kernel.
func (r *Run) prepare() Pause {
	switch {
	case r.Outcome.Status != "":
		return AtEnd
	case r.opening:
		r.opening = false
		return r.open()
	case r.cells[r.stepper.T] >= r.until:
		return r.end(OK, "The run reached t = %.6g.", r.until)
	case r.stiffness.on || r.Slides():
		return r.flowImplicitly()
	}
	return flowing
}

// Now writes the run's present time and state to p.
func (r *Run) Now(p *Point) {
	d := r.stepper
	if r.cells[d.Accepted] != 0 {
		r.read(p, d.T1, d.Y1)
	} else {
		r.read(p, d.T, d.Y)
	}
}

func (r *Run) read(p *Point, time kernel.Cell, state []kernel.Cell) {
	p.T, p.Mantissa, p.Exponent = r.cells[time], p.Mantissa[:0], p.Exponent[:0]
	for i, exponent := range r.exponents {
		p.Mantissa, p.Exponent = append(p.Mantissa, r.cells[state[i]]), append(p.Exponent, exponent)
	}
}

// Stop ends the run for a reason of the caller's.
func (r *Run) Stop(outcome Outcome) {
	r.Outcome, r.cells[r.live] = outcome, 0
}

func (r *Run) end(status Status, format string, args ...any) Pause {
	r.Stop(Outcome{status, fmt.Sprintf(format, args...)})
	return AtEnd
}

func (r *Run) call(routine *kernel.Routine) { r.machine.Run(routine, r.lane) }

type warning struct {
	kind    string
	impulse int
}

// warn records the first warning of its kind about a threshold.
func (r *Run) warn(kind string, impulse int, t float64, sentence string) {
	if key := (warning{kind, impulse}); !r.warned[key] {
		r.warned[key] = true
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: At t = %.6g %s", kind, t, fmt.Sprintf(sentence, r.Impulses[impulse].Text)))
	}
}

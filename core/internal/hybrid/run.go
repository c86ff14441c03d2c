package hybrid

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
	// Seed and Path choose one path of a random model.
	Seed, Path int
}

// Run is one trajectory. It can be advanced piecemeal, and extended after it has ended.
//
// It only coordinates: it has steps taken, and hands each that needs attention to its parts.
type Run struct {
	lane
	report
	// Instant is the latest one; the next overwrites it.
	Instant Instant
	// Skimmed has those before it that made no pause. Only Skim leads to any.
	Skimmed Skimmed
	// Steps counts trial steps, as of the last pause.
	Steps int
	// Work is the same, with each implicit step counted at its cost in explicit ones.
	Work int
	// OnStep, if set before Start, sees each stretch of flow. It does not change the run.
	OnStep func(Step)
	// Sharp makes a Step read the noise at the very time asked, and not at a cheaper one close by.
	Sharp bool

	// opening is set until the instant at the start has been dealt with, and entry if that is an arrival.
	opening bool
	entry   *Entry
	// plainMap is set if generations can take the short way of generation.go.
	plainMap bool
	// hastened is set if an express routine has just passed an instant, and skimming while it may do so unasked.
	hastened, skimming bool
	// await, if set, has the kernel's steps taken by a convoy.
	await func(*Run)

	sizes     magnitudes
	field     field
	stretch   stretch
	watch     watch
	pace      pace
	diagnosis diagnosis
	passage   passage
	// linear is nil without tangents, and implicit until it is needed.
	linear   *linearization
	implicit *implicit
}

// newRun connects the parts. Each knows only parts that come before it.
func newRun(ln lane) *Run {
	r := &Run{lane: ln, report: report{of: ln, warned: map[warning]bool{}}}
	r.plainMap = ln.iterates()
	report, sizes, f, st, w := &r.report, &r.sizes, &r.field, &r.stretch, &r.watch
	r.sizes = newMagnitudes(ln, report)
	r.field = field{lane: ln, sizes: sizes}
	r.stretch = stretch{lane: ln, field: f}
	still := &standstill{ln, sizes, f, st, report}
	r.watch = watch{lane: ln, sizes: sizes, stretch: st, standstill: still, report: report, tracks: make([]track, len(ln.guards))}
	r.pace = pace{lane: ln, sizes: sizes, field: f, stretch: st, watch: w, report: report, allowed: make([]float64, len(ln.state))}
	r.diagnosis = diagnosis{lane: ln, sizes: sizes, field: f, report: report}
	r.linear = newLinearization(ln, sizes, f, w)
	r.passage = passage{
		lane: ln, sizes: sizes, field: f, watch: w, modes: &modes{ln, f, w}, linear: r.linear, diagnosis: &r.diagnosis,
		report: report, now: &r.Instant, turns: make([]turn, len(ln.impulses)),
	}
	if ln.hasColumns() {
		r.passage.carrier = newCarrier(ln, f, w)
	}
	return r
}

// Start begins a run at the given point, to end at the time until. Impulses due there will fire.
func (r *Run) Start(setting Setting, from *Point, until float64) {
	r.Resume(setting, &Snapshot{Point: *from}, until)
}

// Resume begins a run from a snapshot, to end at the time until.
func (r *Run) Resume(setting Setting, from *Snapshot, until float64) {
	c := r.cells
	r.stopSkimming()
	r.hastened, r.Skimmed.Count = false, 0
	r.opening, r.entry, r.Steps, r.Work = true, from.Entry, 0, 0
	c.Store(r.params, setting.Params)
	c[r.rtol], c[r.time], c[r.began], c[r.trial.H] = setting.Rtol, from.T, from.T, 0
	c[r.countdown], c[r.live], c[r.watched] = CheckpointSteps, 1, 0
	if r.OnStep != nil {
		c[r.watched] = 1
	}
	r.call(r.bind)
	r.clearReport()
	r.field.reset()
	r.watch.reset()
	r.pace.reset()
	r.diagnosis.crawled = 0
	r.passage.modes.reset()
	start := &from.Point
	if r.lucky() {
		start = r.luck.begin(setting, start, until)
	}
	r.sizes.place(start)
	r.linear.reset()
	if r.hasColumns() {
		r.passage.carrier.reset()
	}
	if r.remembers() {
		if failure := r.memory.begin(from); failure.Status != "" {
			r.call(r.restart)
			r.Stop(failure)
			return
		}
	}
	r.field.remeasure()
	r.passage.resumeLags(from.Waiting)
	r.passage.reset(until)
	if r.lucky() && (from.Entry != nil || r.tangents != nil) {
		r.end(Undefined, "A random model is only followed from its start, and without derivatives.")
	}
}

// Watch sets OnStep at any pause.
func (r *Run) Watch(onStep func(Step)) {
	r.stopSkimming()
	r.OnStep, r.cells[r.watched] = onStep, 1
}

// Extend lets a run that has reached its end time go on to a later one.
func (r *Run) Extend(until float64) {
	r.passage.until = until
	if r.Outcome.Status == OK {
		r.Outcome, r.cells[r.live] = Outcome{}, 1
		r.passage.aim()
	}
}

// Advance runs to the next pause.
func (r *Run) Advance() Pause {
	pause := r.prepare()
	for pause == flowing {
		if r.needsFeeding() {
			r.feed()
		}
		if r.await != nil {
			r.await(r)
		} else {
			r.call(r.step)
		}
		pause = r.attend()
	}
	return pause
}

func (r *Run) needsFeeding() bool { return r.remembers() || r.noisy() }

// feed gives the next trial of the kernel its delayed variables and its noise.
func (r *Run) feed() {
	if r.noisy() {
		r.feedNoise()
		return
	}
	t0, t1 := r.memory.plan()
	r.memory.feed(t0, t1, r.trial.Samples, r.trial.Nodes)
}

// prepare deals with what needs no step of the kernel.
func (r *Run) prepare() Pause {
	switch {
	case r.Outcome.Status != "":
		return AtEnd
	case r.opening:
		r.opening = false
		return r.passage.open(r.entry)
	case r.cells[r.trial.T] >= r.passage.until:
		return r.passage.finish()
	case r.plainMap && r.iterate():
		return AtInstant
	case r.lucky() && r.random.leaps != nil && r.leap():
		return r.count(AtInstant)
	case r.needsImplicit() && r.noisy():
		return r.end(Sliding, "At t = %.6g the flow pushes into a switch from both sides, which is not followed together with noise.", r.cells[r.trial.T])
	case r.needsImplicit():
		return r.flowImplicitly()
	}
	return flowing
}

func (r *Run) needsImplicit() bool { return r.pace.stiffness.on || r.field.slides() }

// flowImplicitly advances to the next pause, or until the kernel can take over again.
func (r *Run) flowImplicitly() Pause {
	if r.implicit == nil {
		r.implicit = newImplicit(&r.stretch, &r.sizes, &r.pace.stiffness)
	}
	// Anything may have happened during a pause, even the start of another run.
	r.implicit.forget()
	for {
		r.stretch.restartAtEnd()
		r.field.leaveSurfaceIfDue()
		if !r.needsImplicit() {
			return flowing
		}
		r.Work += implicitCost
		pause := r.stepBy(r.implicit)
		if pause == AtCheckpoint && !r.needsImplicit() {
			// The kernel would go on from the rates at the end of its own last step.
			r.stretch.restartAtEnd()
		}
		if pause != flowing {
			return pause
		}
	}
}

// stepBy takes one trial by a method in Go, and attends to it.
func (r *Run) stepBy(method goMethod) Pause {
	if r.remembers() {
		r.memory.plan()
	}
	method.try()
	r.cells[r.countdown]--
	r.stretch.by = method
	pause := r.attend()
	r.stretch.by = nil
	return pause
}

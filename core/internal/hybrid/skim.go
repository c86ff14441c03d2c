package hybrid

// Skimmed lists the uneventful instants that the kernel has passed by itself since the last pause.
// At each, the same impulse fired alone, and no variable had an exponent.
type Skimmed struct {
	Count, Cause int
	// Steps and Outgrown are the run's, as of the last of them.
	Steps, Outgrown int

	entries   []float64
	variables int
}

// At returns the time of one of them, and the state on either side of its jump.
func (s *Skimmed) At(k int) (t float64, before, after []float64) {
	n := s.variables
	entry := s.entries[k*(1+2*n):]
	return entry[0], entry[1 : 1+n], entry[1+n : 1+2*n]
}

// Below reports whether each variable was positive on every arrival, and no larger than its bound.
func (s *Skimmed) Below(bounds []float64) bool {
	entries, width := s.entries, 1+2*s.variables
	for i, bound := range bounds {
		for k := 1 + i; k < len(entries); k += width {
			if value := entries[k]; !(value > 0 && value <= bound) {
				return false
			}
		}
	}
	return true
}

// Skim follows a pause. If that was at an uneventful instant, up to so many more of its kind may pass
// without one. The next pause lists them in Skimmed, for the caller to empty. The run itself is no different for it.
func (r *Run) Skim(instants int) {
	if !r.hastened || r.OnStep != nil || r.Work+instants*CheckpointSteps >= MaxSteps {
		return
	}
	c, e, impulse := r.cells, &r.express, r.Instant.Firings[0].Impulse
	if r.Instant.Cause == NoGuard {
		beat, alone := r.passage.agenda.Ahead(impulse, instants, r.passage.until)
		c[e.origin], c[e.ticks], c[e.every], instants = beat.Origin, beat.Skip, beat.Every, alone
	}
	if instants > 0 {
		r.skimming = true
		r.machine.Allow(r.index, r.impulses[impulse].detour, instants)
	}
}

// stopSkimming books what the kernel has passed, before Go's rules change anything.
func (r *Run) stopSkimming() {
	if r.skimming {
		r.bookSkimmed()
	}
}

func (r *Run) bookSkimmed() {
	r.skimming = false
	entries, n := r.machine.CloseJournal(r.index), len(r.variables)
	if len(entries) == 0 {
		return
	}
	r.bookHastenedSteps()
	s, now := &r.Skimmed, &r.Instant
	*s = Skimmed{Count: len(entries) / (1 + 2*n), Cause: now.Cause, Steps: r.Steps, Outgrown: r.Outgrown, entries: entries, variables: n}
	if s.Cause == NoGuard {
		r.passage.agenda.Pass(now.Firings[0].Impulse, s.Count)
	}
	t, before, after := s.At(s.Count - 1)
	now.Arrival.T = t
	for i := range n {
		now.Arrival.Mantissa[i], now.Firings[0].Before[i], now.Firings[0].After[i] = before[i], before[i], after[i]
	}
}

// bookHastenedSteps counts the steps that led to the instants which express routines have passed.
func (r *Run) bookHastenedSteps() {
	taken := int(r.cells[r.express.steps])
	r.Steps, r.Work, r.cells[r.express.steps] = r.Steps+taken, r.Work+taken, 0
}

package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid/agenda"
	"saltus/core/internal/hybrid/past"
)

// Now writes the run's present time and state to p.
func (r *Run) Now(p *Point) {
	d := r.trial
	if r.cells[d.Accepted] != 0 {
		r.read(p, d.T1, d.Y1)
	} else {
		r.read(p, d.T, d.Y)
	}
}

// Density reports whether the rate of variable i vanishes with it, for this run's parameters.
func (r *Run) Density(i int) bool { return r.sizes.density(i) }

// Scale returns the size against which changes of variable i are small or large: its largest so
// far. That of a density is 0, since only its relative changes count.
func (r *Run) Scale(i int) float64 { return r.sizes.scale(i) }

// Rate returns that of a variable as the flow leaves an instant.
func (r *Run) Rate(variable int) float64 { return r.rate(variable) }

// Slides reports whether the motion is sliding along a switch.
func (r *Run) Slides() bool { return r.field.slides() }

// Steepest returns the smooth variable that changes a guard most, for the same relative change,
// given the guard's gradient. It returns time if none does.
func (r *Run) Steepest(gradient []float64) int { return r.sizes.steepest(gradient) }

// Schedule returns that of an impulse, for this run's parameters.
func (r *Run) Schedule(impulse int) agenda.Schedule {
	schedule := r.passage.agenda.Schedule(impulse)
	schedule.Pending = schedule.Pending || r.passage.waiting != nil && len(r.passage.waiting[impulse]) > 0
	return schedule
}

// Waiting returns the jumps that are pending now. The next instant overwrites it.
func (r *Run) Waiting() Waiting { return r.passage.waiting }

// Past returns the record of the delayed variables, which goes on with the run, or nil without delays.
// During OnStep it includes that step, and reaches the longest delay back from its start.
func (r *Run) Past() *past.Record {
	if !r.remembers() {
		return nil
	}
	return &r.memory.record
}

// Delay returns one of the model's, for this run's parameters.
func (r *Run) Delay(delay int) float64 { return r.cells[r.delayed.lengths[delay]] }

// Recall returns the value of a Past leaf at a time in the last step, as kernel.Function.Outside asks.
// Any other leaf is NaN.
func (r *Run) Recall(leaf *expr.Node, t float64) float64 { return r.recalled(leaf, t) }

func (ln *lane) recalled(leaf node, t float64) float64 {
	if !ln.remembers() || leaf.Op != expr.Past {
		return math.NaN()
	}
	variable, delay := leaf.Delayed()
	if len(ln.memory.readers) == 0 {
		return math.NaN()
	}
	piece, s := ln.memory.find(delay, t)
	if ln.memory.readers[delay].Delay == 0 {
		// The guess is the last step, or the point that a jump has led to.
		piece = &ln.memory.overlap.guess
		s = piece.Fraction(t)
	}
	return ln.memory.value(&input{column: slices.Index(ln.delayed.kept, variable)}, piece, s)
}

// Lag returns that of an impulse, or 0.
func (r *Run) Lag(impulse int) float64 {
	if r.Impulses[impulse].Lag == nil {
		return 0
	}
	return r.cells[r.impulses[impulse].lag]
}

// Distance returns how far a threshold's two sides are apart, as of the last pause.
func (r *Run) Distance(impulse int) float64 {
	return math.Abs(r.cells[r.guards[r.GuardOf(impulse)].start])
}

// Linear returns the linearization of the latest instant, which the next overwrites. It is nil
// without tangents or smooth variables.
func (r *Run) Linear() *Linearization {
	if r.linear == nil {
		return nil
	}
	return &r.linear.Linearization
}

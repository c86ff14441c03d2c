package hybrid

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid/structure"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
	"saltus/core/internal/ode"
)

type node = *expr.Node

// Structure says what decides a model's future.
type Structure = structure.Structure

// Options choose what a System computes besides the model itself.
type Options struct {
	// Tangents adds the variational equations of the smooth variables.
	Tangents bool
	// Columns adds the derivatives of all variables by each of these parameters, or NoParameter. It is
	// not for a system with tangents, delays or chance. Its runs begin with StartColumns.
	Columns []int
	// Maxima, if set, is added as the last impulse.
	Maxima *Maxima
}

// System is a compiled model. It never changes, and may be shared.
type System struct {
	Model    *model.Model
	Impulses []model.Impulse
	Structure

	program *kernel.Program
	// trial is where every step is left, and method takes those of the kernel.
	trial  *ode.Trial
	method ode.Method

	params []kernel.Cell
	// began is the time at which the run started.
	began kernel.Cell
	// season is where bind leaves the model's period, if it has one.
	season kernel.Cell
	// time and the variables' mantissas are the point at which routines evaluate.
	time      kernel.Cell
	variables []variable
	// shown counts those of the model as written, which come before the exposures of hazards.
	shown int
	// random is nil unless the model is.
	random *random
	// state lists all that is integrated: mantissas, and then tangents and the divergence, or columns.
	state    []kernel.Cell
	guards   []guard
	impulses []impulse
	tangents *tangents
	columns  *columns
	express  express
	narrow   narrow
	// delayed is nil without delays.
	delayed *delayed
	// switches is the number of guards, all at the front, that are not thresholds.
	switches int

	// The step loop ends with attention set: after an accepted step that may hold something of
	// note (any, if watched is set), when the step size has fallen to minStep, or when countdown
	// has run out. It never does while live is 0.
	rtol, minStep, countdown, watched, live, attention kernel.Cell

	// bind computes what depends on parameters alone. measure evaluates rates and guards at the
	// point, and starts the next step there. fit and probe give the point and the guards at a
	// fraction of the last step. survey fills in the variables' rateSize and leak.
	bind, step, measure, fit, probe, survey *kernel.Routine
	// evaluate and restart are the two halves of measure. tolerate leaves the error allowed in each
	// component of the last trial in tolerances.
	evaluate, restart, tolerate *kernel.Routine
	tolerances                  []kernel.Cell
}

type variable struct {
	// The variable is mantissa × scale. The scale is 1 except for a tiny density, and is in use
	// only if scalable is set.
	mantissa, scale, inverse kernel.Cell
	scalable                 bool
	// floor is the absolute part of the error allowed. A mantissa whose size is not between low
	// and high gets attention.
	floor, low, high kernel.Cell
	// rateSize is the size of the rate's terms, and leak the sum of those that stay when the
	// variable goes to zero.
	rateSize, leak kernel.Cell
}

type guardKind uint8

const (
	threshold guardKind = iota
	signSwitch
	// floor(u) has two guards: u - level, and u - level - 1.
	floorBottom
	floorTop
)

// guard is a function of time and state whose zeros are located.
type guard struct {
	kind guardKind
	policy
	// discrete is set for a threshold that no flow can cross. Random impulses carry the state through it.
	discrete  bool
	impulse   int
	direction float64
	level     kernel.Cell
	// component is its passenger in the trial, or its variable if it is pinned.
	component int
	// side is the sign that it is taken to have, which at zero is a matter of record.
	side kernel.Cell
	// Its values at the point and at the two ends of the step.
	value, start, end kernel.Cell
	// The rounding errors of value and end.
	noise, endNoise kernel.Cell
	// turns is set if it may not be monotone during the step, and doubt if it may have a zero.
	turns, doubt kernel.Cell
	// If pinned is a variable's index, the guard is zero exactly where that variable equals root.
	pinned int
	root   kernel.Cell
	// orientation is the sign with which that variable enters.
	orientation float64
	// last is the time at which it last acted, or minus infinity.
	last kernel.Cell
	// For a threshold, setMargin leaves in margin how large the solver's error may make its value.
	margin    kernel.Cell
	setMargin *kernel.Routine
}

type impulse struct {
	// guard is -1 for a clock, whose times bind leaves in schedule: every, from and until, or a list.
	guard    int
	schedule []kernel.Cell
	// lag is where bind leaves that, if it has one.
	lag kernel.Cell
	// apply computes allowed and the jumps' cells at the point.
	apply   *kernel.Routine
	allowed kernel.Cell
	jumps   []jump
	// express is nil if it has no express routine.
	express *kernel.Routine
	detour  kernel.Detour
}

type jump struct {
	variable int
	// The new value, plain and divided by the present scale and by 2^shift.
	plain, scaled, shift kernel.Cell
	// slopes has its derivative by each smooth variable and then by time, in a system with tangents.
	slopes []kernel.Cell
}

// HasTangents reports whether the system carries the variational equations.
func (s *System) HasTangents() bool { return s.tangents != nil }

// GuardOf returns the Cause of instants at which an impulse fires of its own accord.
func (s *System) GuardOf(impulse int) int { return s.impulses[impulse].guard }

// generation returns the impulse that steps a map, or -1.
func (s *System) generation() int {
	if last := len(s.Model.Impulses) - 1; last >= 0 && s.Impulses[last].Generation {
		return last
	}
	return -1
}

// linearizes reports whether there are tangents, and variables for them to perturb.
func (s *System) linearizes() bool { return s.tangents != nil && len(s.Smooth) > 0 }

// Whole is unset in the module of the first plot, so that callers can leave out their own code for the same kinds.
const Whole = whole

// Package model holds a system of equations with impulses, after its names have been resolved.
package model

import "saltus/core/internal/expr"

// Model is what a model's text means. It never changes once built.
//
// Its expressions share one graph. Derived values, named quantities, functions and rates (x') are
// already expanded in them, so their only free leaves are expr.Time, expr.Var and expr.Param,
// whose indices point into Variables and Parameters, expr.Past, whose delay points into Delays, and
// expr.Draw. Draws stand only in jumps, conditions and start values. Each leaf of that kind is drawn
// once for the start, and anew each time that an impulse which reads it is due.
//
// A map is a model of discrete variables, whose last impulse is the Generation.
type Model struct {
	Title, Citation, About string

	// Variables come in the order of their equations, then the discrete ones.
	Variables  []Variable
	Parameters []Parameter
	// Derived values depend on parameters alone, Quantities on the state or time too.
	Derived, Quantities []Quantity
	Impulses            []Impulse
	// Section indexes the impulse whose returns are counted; it is -1 without impulses.
	Section int
	// Delays are those of the Past leaves. Noises names the independent Wiener processes.
	Delays []Delay
	Noises []string
	// Period is that of the seasons, or nil. It depends on parameters alone.
	Period *expr.Node

	Defaults Defaults
	// Origins says where each node that can be undefined (a root, quotient, logarithm, power…)
	// was first written.
	Origins map[*expr.Node]Origin
	// Warnings have the form "kind: sentence".
	Warnings []string
}

// Variable is a component of the state.
type Variable struct {
	Name, Label string
	// Rate is nil for a discrete variable, which only jumps change.
	Rate *expr.Node
	// Diffusion is nil without noise. Otherwise it has a factor for each of the model's Noises, nil
	// where that does not enter, and Rate is the drift in Itô's sense.
	Diffusion []*expr.Node
	// Start depends on parameters and draws alone.
	Start *expr.Node
	// History is its value before the start, from time and parameters. If nil, that is the start value.
	History *expr.Node
	// Continues is set if Start only carries on a history, at t = 0. A run that begins at another time reads that there.
	Continues bool
	// Recalls is set for a variable that a map adds to hold an earlier generation, such as x(n-1).
	// These come last of all.
	Recalls *Recall
}

// Recall names a variable as it was some generations ago.
type Recall struct{ Variable, Ago int }

// Delay is a time that depends on parameters alone. Text is how it was written, such as "tau".
type Delay struct {
	Value *expr.Node
	Text  string
}

// Parameter is a number that users may set.
type Parameter struct {
	Name, Label string
	Value       float64
	// Min and Max bound its slider, not its value.
	Min, Max float64
}

// Quantity is a named expression.
type Quantity struct {
	Name, Label string
	Value       *expr.Node
}

// Direction says which crossings of a threshold fire it.
type Direction int8

// The values are the sign of the rate of Left - Right at the crossing.
const (
	Falls   Direction = -1
	Crosses Direction = 0
	Rises   Direction = 1
)

// Impulse is a jump with the occasion for it. Exactly one of Threshold, Clock and Hazard is set.
type Impulse struct {
	// Text is the occasion as written, such as "when x rises to h" or "every T".
	Text, Label string
	Threshold   *Threshold
	Clock       *Clock
	// Hazard is the rate at which it fires at random.
	Hazard *expr.Node
	// Condition is the truth value after "if", or nil. It is tested on the occasion.
	Condition *expr.Node
	// Lag is the time from the occasion to the jump, or nil. It depends on parameters alone.
	Lag *expr.Node
	// Jumps is empty for a plain section.
	Jumps []Jump
	// Stops ends the run, after any jumps.
	Stops bool
	// Generation marks the step of a map, a clock that ticks at 1, 2, 3… It fires before all else that
	// is due, and carries variables through thresholds as a flow does. Time in its jumps is that of the
	// tick, so the model's own n is t - 1 there.
	Generation bool
}

// Acts reports whether it is more than a plain section.
func (i *Impulse) Acts() bool { return len(i.Jumps) > 0 || i.Stops }

// LastReturning returns the last impulse that can fire again, since it does not stop the run, or -1.
func (m *Model) LastReturning() int {
	i := len(m.Impulses) - 1
	for i >= 0 && m.Impulses[i].Stops {
		i--
	}
	return i
}

// Threshold fires when the flow carries Left through Right.
type Threshold struct {
	Left, Right         *expr.Node
	LeftText, RightText string
	Direction           Direction
	// Closed marks >= and <=, which also fire when the start or another jump lands beyond.
	Closed bool
}

// Clock fires at given times, all of which depend on parameters alone.
type Clock struct {
	// Every is nil for a list of times. From and Until are nil where left out.
	Every, From, Until *expr.Node
	At                 []*expr.Node
}

// Jump gives one variable its new value, computed from the state just before the impulse.
type Jump struct {
	Variable int
	Value    *expr.Node
}

// Origin is a piece of the model's text.
type Origin struct {
	Text         string
	Line, Column int
}

// Defaults are a model's own choices for what a request leaves out. Zero means no choice.
type Defaults struct {
	Until float64
	// Param is the parameter of the orbit diagram, swept over From to To if those differ.
	Param    string
	From, To float64
	// Plot is the variable that the orbit diagram shows.
	Plot string
	// Views are the plots that the page opens with.
	Views []string
	// Show has the words of the overlays that are on at first.
	Show []string
	// Controls are the parameters whose sliders come first.
	Controls []string
}

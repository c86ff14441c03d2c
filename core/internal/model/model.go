// Package model holds a system of equations with impulses, after its names have been resolved.
package model

import "saltus/core/internal/expr"

// Model is what a model's text means. It never changes once built.
//
// Its expressions share one graph. Derived values, named quantities, functions and rates (x') are
// already expanded in them, so their only free leaves are expr.Time, expr.Var and expr.Param,
// whose indices point into Variables and Parameters.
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
	// Start depends on parameters alone.
	Start *expr.Node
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

// Impulse is a jump with the occasion for it. Exactly one of Threshold and Clock is set.
type Impulse struct {
	// Text is the occasion as written, such as "when x rises to h" or "every T".
	Text, Label string
	Threshold   *Threshold
	Clock       *Clock
	// Condition is the truth value after "if", or nil.
	Condition *expr.Node
	// Jumps is empty for a plain section.
	Jumps []Jump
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

package plot

import "saltus/core/internal/option"

// Tool is a control beside a plot.
type Tool struct {
	// Kind may be left out if there is an Option, whose kind then decides.
	Kind ToolKind
	// Option is what it sets: one with a link key, of the view or of one of its studies.
	Option option.Any
	// Opposite is the second option of a GoalTool.
	Opposite option.Any
	// Label is the word in front of it, and Name what a screen reader and a message call it.
	Label, Name string
	// Noun is what a message calls its value, if the kind of thing that it is among will not do.
	Noun string
	// Entries come first in its menu. They are the option's choices if left out.
	Entries []Entry
	// Among says which of the model's names it takes. A link with any other is mended.
	Among Among
	// Most bounds a list.
	Most int
	// Starts lets a VaryTool offer start values too.
	Starts bool
	// Empty is shown in a field that is.
	Empty string
	// When, if set, offers it only for some models.
	When When
	// With, if set, shows it only while that option, or its own, has been changed from its default.
	With option.Any
	// Show is the word of the overlay that it switches, and Parts are shown while that is on.
	Show  string
	Parts []Tool

	// Refits says that a change undoes the view's zoom, and Lasting that Reset keeps the value.
	Refits, Lasting bool
	// Narrow suits a field for two or three digits. A VaryTool then folds its ranges away, and sets only those typed.
	Narrow bool
	// Telling says that its default would give away a hidden verdict.
	Telling bool
}

// Names returns which of the model's names it takes, if any. Unless Among says so, that follows from its option.
func (t Tool) Names() Among {
	switch {
	case t.Among != "" || t.Option == nil:
		return t.Among
	case t.Option.Spec().Kind == option.ByName:
		return AmongVariables
	case t.Option.Spec().Names:
		return AmongPlottables
	}
	return ""
}

// Entry is one line of a menu. The value is "1" for a flag that is on, and "" for nothing.
type Entry struct {
	Value   string `json:"value"`
	Caption string `json:"caption"`
}

// ToolKind is a kind of control. web/src/plots/tools has the code for each.
type ToolKind string

// These set their Option.
const (
	NumberTool  ToolKind = "number"
	StepperTool ToolKind = "stepper"
	ChoiceTool  ToolKind = "choice"
	ToggleTool  ToolKind = "toggle"
	// ValuesTool takes numbers by name, and TextTool a word or a list as a link writes it.
	ValuesTool ToolKind = "values"
	TextTool   ToolKind = "text"
	// AxesTool chooses two or three variables or quantities, and PicksTool any number.
	AxesTool  ToolKind = "axes"
	PicksTool ToolKind = "picks"
	// MeasureTool offers the usual measures after its Entries, and takes any other that is typed.
	MeasureTool ToolKind = "measure"
	// GoalTool is a measure with a direction: it sets Option to make that least, or Opposite to make it greatest.
	GoalTool ToolKind = "goal"
	// VaryTool lists the parameters that vary, each with its range, and ConstraintsTool what must hold.
	VaryTool        ToolKind = "vary"
	ConstraintsTool ToolKind = "constraints"
)

// These have no Option.
const (
	// SweptRangeTool sets one parameter and its range, and SweptPlaneTool two.
	SweptRangeTool ToolKind = "sweptRange"
	SweptPlaneTool ToolKind = "sweptPlane"
	// StartsPlaneTool chooses the two variables whose start values vary.
	StartsPlaneTool ToolKind = "startsPlane"
	// CellsTool sets the cells along each side of a survey that has two.
	CellsTool   ToolKind = "cells"
	OverlayTool ToolKind = "overlay"
)

// Among is a kind of name in a model.
type Among string

// Plottables are variables and named quantities. Impulses are named by their numbers.
const (
	AmongParameters Among = "parameters"
	AmongVariables  Among = "variables"
	AmongPlottables Among = "plottables"
	AmongImpulses   Among = "impulses"
	AmongMeasures   Among = "measures"
)

// When is something that a model has.
type When string

// WithImpulses needs one that jumps. The numbers are least numbers. A planar threshold needs exactly two variables that flow.
const (
	WithImpulses        When = "impulses"
	WithTwoImpulses     When = "twoImpulses"
	WithParameter       When = "parameter"
	WithTwoParameters   When = "twoParameters"
	WithTwoVariables    When = "twoVariables"
	WithPlanarThreshold When = "planarThreshold"
	// WithLine is one variable that flows, and WithSpace several, at rates that do not depend on the time.
	WithLine  When = "line"
	WithSpace When = "space"
	// WithReturns is a motion that can come back, as that of a lone variable which only flows cannot.
	WithReturns When = "returns"
	// WithRandom is noise, draws or random impulses.
	WithRandom When = "random"
	// WithData is a table of observations.
	WithData When = "data"
)

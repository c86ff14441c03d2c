package describe

import (
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang/typeset"
)

// Result is the result of "describe": what a model contains, for building controls.
// Values and start values are those of the request's setting.
type Result struct {
	lab.Header
	Title    string `json:"title"`
	Citation string `json:"citation"`
	About    string `json:"about"`
	Source   string `json:"source"`
	// Kinds names what it has besides flows and plain impulses: map, delay, lag, noise or chance.
	Kinds []string `json:"kinds"`

	States     []StateInfo     `json:"states"`
	Parameters []ParameterInfo `json:"parameters"`
	Quantities []Symbol        `json:"quantities"`
	Impulses   []ImpulseInfo   `json:"impulses"`
	// Section indexes Impulses; it is -1 where returns are the maxima of a variable.
	Section   int          `json:"section"`
	Equations []Equation   `json:"equations"`
	Defaults  lab.Defaults `json:"defaults"`
}

// Symbol is a name in a model.
type Symbol struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	// Display is the name as plain text with Greek letters and subscripts, such as "λ₁".
	Display string `json:"display"`
	// MathML is a math element. Any text of the user's in it is escaped.
	MathML string `json:"mathml"`
}

// StateInfo describes a variable.
type StateInfo struct {
	Symbol
	Start    float64 `json:"start"`
	Discrete bool    `json:"discrete"`
	// Nonnegative is set if it starts at zero or above and, as far as samples of its rate show, the
	// flow cannot take it below.
	Nonnegative bool `json:"nonnegative"`
	// Forced is set if its rate depends on the time.
	Forced bool `json:"forced,omitempty"`
	// Drawn is set if its start value is random.
	Drawn bool `json:"drawn,omitempty"`
	// Recalls is set if it holds an earlier generation of a map's variable, and is not one of the model's names.
	Recalls bool `json:"recalls,omitempty"`
}

// ParameterInfo describes a parameter and the range of its slider.
type ParameterInfo struct {
	Symbol
	Value float64 `json:"value"`
	Min   float64 `json:"min"`
	Max   float64 `json:"max"`
}

// ImpulseInfo describes an impulse.
type ImpulseInfo struct {
	// Text is its occasion as written, such as "when x rises to h".
	Text  string `json:"text"`
	Label string `json:"label"`
	Timed bool   `json:"timed"`
	// Jumpless is set if it changes nothing, and only marks a section.
	Jumpless bool `json:"jumpless,omitempty"`
	// Generation is set for the step of a map, which comes last.
	Generation bool `json:"generation,omitempty"`
	// Random is set if it fires by a hazard, Lagged if it jumps later, and Stops if it ends the run.
	Random bool `json:"random,omitempty"`
	Lagged bool `json:"lagged,omitempty"`
	Stops  bool `json:"stops,omitempty"`
	// Variable and Parameter are set if the threshold is that variable reaching that parameter.
	Variable  string `json:"variable,omitempty"`
	Parameter string `json:"parameter,omitempty"`
}

// Equation is one typeset statement.
type Equation struct {
	// Kind is "rate", "step", "impulse", "definition", "history" or "start".
	Kind  string `json:"kind"`
	Label string `json:"label"`
	// MathML holds math elements, between which a line may break. Any text of the user's in
	// them is escaped.
	MathML []string `json:"mathml"`
	LaTeX  string   `json:"latex"`
	// Derived is the name that it defines, if that depends on parameters alone.
	Derived string `json:"derived,omitempty"`
}

// LaTeX returns the equations, the parameters' values and the start as one display, for a document
// that loads amsmath.
func (d *Result) LaTeX() string {
	const valuesInLine = 5
	var lines, parameters, starts []string
	for _, equation := range d.Equations {
		lines = append(lines, equation.LaTeX)
	}
	for _, p := range d.Parameters {
		parameters = append(parameters, typeset.NameLaTeX(p.Name)+" = "+typeset.ValueLaTeX(p.Value))
	}
	for _, s := range d.States {
		if s.Recalls || s.Drawn {
			continue
		}
		starts = append(starts, typeset.NameLaTeX(s.Name)+"(0) = "+typeset.ValueLaTeX(s.Start))
	}
	for _, values := range [][]string{parameters, starts} {
		for line := range slices.Chunk(values, valuesInLine) {
			lines = append(lines, strings.Join(line, `, \quad `))
		}
	}
	return typeset.Portable("\\begin{align*}\n  & " + strings.Join(lines, " \\\\\n  & ") + "\n\\end{align*}\n")
}

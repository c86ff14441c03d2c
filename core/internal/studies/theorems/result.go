package theorems

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/studies/returnmap"
)

// Result is the result of "theorems": a paper's statements, evaluated for the request's setting.
// Its lists are empty for a model that has none.
type Result struct {
	lab.Header
	Theorems []Theorem    `json:"theorems"`
	Marks    []Mark       `json:"marks"`
	Curves   []ClosedForm `json:"curves"`
}

// Theorem is one statement of a paper.
type Theorem struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Title is what it says, in plain words.
	Title string `json:"title"`
	Text  string `json:"text"`
	// Verdict is "holds", "fails" or "inapplicable". Sentence says what that means here.
	Verdict  string `json:"verdict"`
	Sentence string `json:"sentence"`
	// Contradicted is whether it fails although all that it asks for is met: the computation disagrees.
	Contradicted bool `json:"contradicted"`
	// Note says where the formulas differ from print.
	Note       string      `json:"note"`
	Conditions []Condition `json:"conditions"`
	Values     []Twofold   `json:"values"`
}

// Condition is one requirement of a theorem.
type Condition struct {
	// Role is "assumption" if the theorem is silent without it, and otherwise "condition".
	Role   string `json:"role"`
	MathML string `json:"mathml"`
	Text   string `json:"text"`
	Holds  bool   `json:"holds"`
	// Numbers is a comparison with the values put in, such as "5 < 0.5385".
	Numbers string `json:"numbers"`
}

// Twofold is a value by a paper's closed form and by the engine. Either may be undefined.
type Twofold struct {
	Label    string     `json:"label"`
	MathML   string     `json:"mathml"`
	Closed   lab.Number `json:"closed"`
	Computed lab.Number `json:"computed"`
	Shown    [2]string  `json:"shown"`
}

// Mark is a value of a parameter at which a theorem's verdict changes.
type Mark struct {
	Param string  `json:"param"`
	Value float64 `json:"value"`
	Label string  `json:"label"`
	Text  string  `json:"text"`
}

// ClosedForm is a curve to draw over a plot. View is "map".
type ClosedForm struct {
	View  string `json:"view"`
	Label string `json:"label"`
	returnmap.Curve
}

package equilibria

import "saltus/core/internal/lab"

// Result is the result of "equilibria": the rest points of the flow without impulses.
type Result struct {
	lab.Header
	Equilibria []Equilibrium `json:"equilibria"`
	// Totals lists what the flow conserves. The equilibria have the start's values of these, and their
	// eigenvalues and stability are those among such states.
	Totals []Total `json:"totals,omitempty"`
	// Complete is set if the form of the equations shows that there are no other equilibria.
	Complete bool `json:"complete"`
	// Message says both in sentences.
	Message string `json:"message"`
}

// Total is a conserved sum of variables.
type Total struct {
	// Weights has an entry for each variable. Text is the sum, such as "S + I + R".
	Weights []float64 `json:"weights"`
	Text    string    `json:"text"`
	Value   float64   `json:"value"`
}

// Equilibrium is one rest point.
type Equilibrium struct {
	State []float64 `json:"state"`
	// Eigenvalues are those of the Jacobian, by falling real part.
	Eigenvalues []lab.Complex `json:"eigenvalues"`
	// Type is "stable node", "stable focus", "unstable node", "unstable focus", "saddle",
	// "saddle-focus", "centre", "degenerate" or "continuum". Where sliding motion stands still, it is "stable
	// pseudo-equilibrium", or unstable or neutral, and the eigenvalues are those within the surface.
	Type   string `json:"type"`
	Stable bool   `json:"stable"`
	// Dimension is that of a continuum, which is listed by one of its points.
	Dimension int `json:"dimension,omitempty"`
	// Note says what the type leaves out, such as that a point is semi-stable or lies on a switch.
	Note string `json:"note,omitempty"`
}

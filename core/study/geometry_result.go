package study

// Equilibria is the result of "equilibria": the rest points of the flow without impulses.
type Equilibria struct {
	Header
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
	Eigenvalues []Complex `json:"eigenvalues"`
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

// Tangency is the result of "tangency": the orbit that just touches the section's threshold in the
// plane, with the points that Wei and Chen (2012) name on it. A point that does not exist is left out.
type Tangency struct {
	Header
	// Status is "ok", or "notfound" if no orbit touches the threshold from the side it is met from.
	Status  string `json:"status"`
	Message string `json:"message"`
	// A is where it touches, and APlus the image of A under the jump.
	A     []float64 `json:"A,omitempty"`
	APlus []float64 `json:"APlus,omitempty"`
	// Followed backward from A, the orbit crosses the threshold's image at D, is farthest from the
	// threshold at G, and crosses the image again at C.
	D []float64 `json:"D,omitempty"`
	G []float64 `json:"G,omitempty"`
	C []float64 `json:"C,omitempty"`
	// Orbit lists its states, from A backward.
	Orbit [][]float64 `json:"orbit"`
	// Safe is a polygon of starts that never meet the threshold. It is empty if the orbit
	// encloses none.
	Safe [][]float64 `json:"safe"`
}

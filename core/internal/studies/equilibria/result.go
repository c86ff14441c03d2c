package equilibria

import "saltus/core/internal/lab"

// Result is the result of "equilibria": the rest points of the flow or the map, without impulses.
type Result struct {
	lab.Header
	Equilibria []Equilibrium `json:"equilibria"`
	// Spectrum says what their Eigenvalues are, unless they are those of a flow's Jacobian: Roots or Multipliers.
	Spectrum string `json:"spectrum,omitempty"`
	// Totals lists what the flow conserves. The equilibria have the start's values of these, and their
	// eigenvalues and stability are those among such states.
	Totals []Total `json:"totals,omitempty"`
	// Complete is set if the form of the equations shows that there are no other equilibria.
	Complete bool `json:"complete"`
	// Message says both in sentences.
	Message string `json:"message"`
	// Virtual lists the equilibria of the rates on one side of a switch that lie on another side.
	Virtual []Equilibrium `json:"virtual,omitempty"`
	// Manifolds has an entry for each side of each saddle's manifolds of one dimension, if they are asked for.
	// ManifoldNotes say which are left out, and which impulses they ignore.
	Manifolds     []Manifold `json:"manifolds,omitzero"`
	ManifoldNotes []string   `json:"manifoldNotes,omitempty"`
}

// The values of Spectrum for a delay equation, and for a map.
const (
	Roots       = "roots"
	Multipliers = "multipliers"
)

// Manifold is one side of a saddle's stable or unstable manifold.
type Manifold struct {
	// Saddle is the state of the equilibrium, and Kind "stable" or "unstable".
	Saddle []float64 `json:"saddle"`
	Kind   string    `json:"kind"`
	// Line lists states from the saddle outward, so a stable manifold runs against time.
	Line [][]float64 `json:"line"`
	// Times rise along Line. The difference of two is the time between those states, except at an equilibrium.
	Times []float64 `json:"times"`
	// Jumps lists each i for which Line[i] is the state just after an impulse, and Line[i-1] that just before.
	Jumps []int `json:"jumps"`
	// End is "equilibrium", "saddle", "homoclinic", "cycle", "far", "threshold", "switch", "negative",
	// "length" or "stopped". Message says it in words.
	End     string `json:"end"`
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
	// Eigenvalues are those of the Jacobian, by falling real part. With a delay they are the rightmost characteristic
	// roots. For a map they are by falling modulus, and the same as Multipliers.
	Eigenvalues []lab.Complex `json:"eigenvalues"`
	Multipliers []lab.Complex `json:"multipliers,omitempty"`
	// Type is "stable node", "stable focus", "unstable node", "unstable focus", "saddle",
	// "saddle-focus", "centre", "degenerate", "undecided" or "continuum". Where sliding motion stands still, it is "stable
	// pseudo-equilibrium", or unstable or neutral, and the eigenvalues are those within the surface.
	Type   string `json:"type"`
	Stable bool   `json:"stable"`
	// Dimension is that of a continuum, which is listed by one of its points.
	Dimension int `json:"dimension,omitempty"`
	// Note says what the type leaves out, such as that a point is semi-stable or lies on a switch.
	Note string `json:"note,omitempty"`
}

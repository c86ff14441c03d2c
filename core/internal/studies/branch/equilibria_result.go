package branch

import "saltus/core/internal/lab"

// Equilibria are the flow's rest points, followed through the parameter.
type Equilibria struct {
	// Message says what was found, or why there is nothing to follow.
	Message  string              `json:"message"`
	Branches []EquilibriumBranch `json:"branches"`
	// Points are in the order of their values.
	Points []EquilibriumPoint `json:"points"`
}

// EquilibriumBranch is a curve of equilibria.
type EquilibriumBranch struct {
	// Kind is "real", "virtual" (the flow of one side of a switch would rest there, but it lies on the
	// other) or "pseudo" (sliding motion rests there).
	Kind   string   `json:"kind"`
	Absent []string `json:"absent,omitempty"`
	// Nodes follow the curve, through its folds, and include its bifurcations.
	Nodes []EquilibriumNode `json:"nodes"`
	// Ends says why it stops at its first and at its last node: "range", "loop", "joins", "unbounded",
	// "lost", or the type of the point there.
	Ends [2]string `json:"ends"`
}

// EquilibriumNode is one equilibrium of a branch.
type EquilibriumNode struct {
	Value float64   `json:"value"`
	State []float64 `json:"state"`
	// Stable is false at a bifurcation. A stretch between two nodes is stable if either is.
	Stable bool `json:"stable"`
	// Eigenvalues are by falling real part. With delays they are the rightmost characteristic roots.
	Eigenvalues []lab.Complex `json:"eigenvalues"`
	// Type is set at a bifurcation: "fold", "transcritical", "pitchfork", "hopf", "boundary", or
	// "degenerate" where an eigenvalue is zero but none of these fits.
	Type string `json:"type,omitempty"`
}

// EquilibriumPoint is a bifurcation of equilibria.
type EquilibriumPoint struct {
	EquilibriumNode
	// Branch indexes the first of Equilibria.Branches that it lies on.
	Branch int `json:"branch"`
	// Criticality is "supercritical", "subcritical" or "degenerate", for a Hopf point or a pitchfork.
	Criticality string `json:"criticality,omitempty"`
	// Frequency is a Hopf point's, and angular. Lyapunov is its first Lyapunov coefficient, for an
	// eigenvector of length 1.
	Frequency float64     `json:"frequency,omitempty"`
	Lyapunov  *lab.Number `json:"lyapunov,omitempty"`
	// Sentence says what happens there.
	Sentence string `json:"sentence"`
}

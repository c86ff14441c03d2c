package curves

import "saltus/core/internal/lab"

// Result is the result of "curves": bifurcations followed through two parameters.
type Result struct {
	lab.Header
	// Status is "ok", or "notfound" if there is no curve. Message says how the search went.
	Status  string `json:"status"`
	Message string `json:"message"`
	Param   string `json:"param"`
	Param2  string `json:"param2"`
	// Range and Range2 are the box that was searched, each with its low end first.
	Range  [2]float64 `json:"range"`
	Range2 [2]float64 `json:"range2"`
	// Curves has those of equilibria first.
	Curves []Curve `json:"curves"`
	Points []Point `json:"points"`
}

// Curve is a line in the plane of two parameters, along which one bifurcation happens.
type Curve struct {
	// Type is "fold", "transcritical", "pitchfork", "hopf" or "boundary" for equilibria, and "fold",
	// "flip", "transcritical", "torus", "grazing", "homoclinic" or "heteroclinic" for cycles.
	Type string `json:"type"`
	// Order is that of the cycles. It is absent for equilibria.
	Order int `json:"order,omitempty"`
	// Absent names the densities that are zero all along it.
	Absent []string `json:"absent,omitempty"`
	// Line lists the values of the two parameters, closely enough to be joined by straight lines.
	Line [][2]float64 `json:"line"`
	// Visible is set if any stretch is.
	Visible bool `json:"visible"`
	// Stretches divide the line where its nature changes.
	Stretches []Stretch `json:"stretches"`
	// States has the equilibrium at each node of the line. It is absent for cycles.
	States [][]float64 `json:"states,omitempty"`
	// Ends says why it stops at its first and at its last node: "range", "loop" if it is closed,
	// "absent" where a density reaches zero, "switch", "unbounded", "joins", "lost", or the type of a point.
	Ends [2]string `json:"ends"`
}

// Stretch is a part of a curve that is drawn in one way.
type Stretch struct {
	// First and Last index the line. Each stretch starts at the last node of the one before.
	First int `json:"first"`
	Last  int `json:"last"`
	// Visible is set if all other directions attract, so that an attractor changes here and a chart
	// can show it.
	Visible bool `json:"visible"`
	// Criticality is "supercritical" or "subcritical", on a Hopf curve where that is decided.
	Criticality string `json:"criticality,omitempty"`
}

// Point is a place on a curve at which a second condition holds.
type Point struct {
	// Type is "cusp", "bogdanov-takens", "bautin", "zero-hopf" or "double-hopf" for equilibria, and
	// such as "fold-flip" for cycles.
	Type string `json:"type"`
	// Order is as in a Curve.
	Order  int       `json:"order,omitempty"`
	Value  float64   `json:"value"`
	Value2 float64   `json:"value2"`
	State  []float64 `json:"state"`
	// Sentence says what happens there.
	Sentence string `json:"sentence"`
}

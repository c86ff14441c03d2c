package branch

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
)

// Result is the result of "branch": periodic orbits followed through one parameter.
type Result struct {
	lab.Header
	// Status is "ok", or "notfound" if there is no branch. Message says how the search went.
	Status   string   `json:"status"`
	Message  string   `json:"message"`
	Param    string   `json:"param"`
	Branches []Branch `json:"branches"`
	// Points are in the order of their values.
	Points   []Bifurcation `json:"points"`
	Cascades []Cascade     `json:"cascades"`
	// Equilibria has branches and points of its own.
	Equilibria Equilibria `json:"equilibria"`
}

// Branch is a curve of orbits of one order.
type Branch struct {
	Order   int      `json:"order"`
	Section int      `json:"section"`
	Absent  []string `json:"absent,omitempty"`
	// Nodes follow the curve, through its folds, and include its bifurcations.
	Nodes []BranchNode `json:"nodes"`
	// Ends says why it stops at its first and at its last node: "range", "flip", "transcritical",
	// "grazing", "hopf", "homoclinic", "heteroclinic", "saddle-node", "loop", "joins" or "lost".
	Ends [2]string `json:"ends"`
}

// BranchNode is one orbit of a branch.
type BranchNode struct {
	Value       float64       `json:"value"`
	Period      float64       `json:"period"`
	Multipliers []lab.Complex `json:"multipliers"`
	// Stable is false at a bifurcation. A stretch between two nodes is stable if either is.
	Stable bool `json:"stable"`
	// Bounds and Neutral are as in an Orbit.
	Bounds  []bool `json:"bounds,omitempty"`
	Neutral bool   `json:"neutral,omitempty"`
	// Before and After list the section's firings. Entry i continues entry i of the node before.
	Before [][]float64 `json:"before"`
	After  [][]float64 `json:"after"`
	// Least and Greatest have the extremes of each variable over the whole cycle, flow and jumps.
	Least    []float64 `json:"least"`
	Greatest []float64 `json:"greatest"`
}

// Bifurcation is a point at which a branch changes its nature.
type Bifurcation struct {
	// Type is "flip", "fold", "transcritical", "torus", "grazing", "hopf" or "homoclinic". It is "heteroclinic"
	// for a loop through several saddles, and "saddle-node" for a fold of equilibria on the cycle. The period
	// of these last three is infinite, and the node gives that of the last cycle before them.
	Type  string `json:"type"`
	Order int    `json:"order"`
	// Branch indexes Branches.Branches.
	Branch int `json:"branch"`
	// Visible is set if the branch is stable on one side, so that an orbit diagram can show it.
	Visible bool `json:"visible"`
	BranchNode
	// Sentence says what happens there.
	Sentence string `json:"sentence"`
	// At a homoclinic point, Path is the loop that leaves the equilibrium Saddle and comes back to it.
	Saddle []float64    `json:"saddle,omitempty"`
	Path   *course.Path `json:"path,omitempty"`
}

// Cascade is a sequence of three or more flips, each on the branch born at the one before.
type Cascade struct {
	// Order is that of the first flip.
	Order  int       `json:"order"`
	Values []float64 `json:"values"`
	// Ratios are those of successive gaps, which tend to Feigenbaum's 4.669.
	Ratios lab.Numbers `json:"ratios"`
}

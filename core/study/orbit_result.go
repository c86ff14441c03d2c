package study

// Orbits is the result of "orbit": the periodic orbits of one order.
type Orbits struct {
	Header
	// Status is "ok", or "notfound" if there is no orbit to list. Message says how the search went.
	Status  string `json:"status"`
	Message string `json:"message"`
	// Order is the one sought.
	Order int `json:"order"`
	// Orbits has the one found from Near first, and then the stable ones.
	// MaximaOf is as in a Column.
	MaximaOf string  `json:"maximaOf,omitempty"`
	Orbits   []Orbit `json:"orbits"`
	// Complete is set if the search has left no room for other orbits of this order.
	Complete bool `json:"complete"`
}

// Branches is the result of "branch": periodic orbits followed through one parameter.
type Branches struct {
	Header
	// Status is "ok", or "notfound" if there is no branch. Message says how the search went.
	Status   string   `json:"status"`
	Message  string   `json:"message"`
	Param    string   `json:"param"`
	Branches []Branch `json:"branches"`
	// Points are in the order of their values.
	Points   []Bifurcation `json:"points"`
	Cascades []Cascade     `json:"cascades"`
}

// Branch is a curve of orbits of one order.
type Branch struct {
	Order   int      `json:"order"`
	Section int      `json:"section"`
	Absent  []string `json:"absent,omitempty"`
	// Nodes follow the curve, through its folds, and include its bifurcations.
	Nodes []BranchNode `json:"nodes"`
	// Ends says why it stops at its first and at its last node: "range", "flip", "transcritical",
	// "grazing", "hopf", "loop", "joins" or "lost".
	Ends [2]string `json:"ends"`
}

// BranchNode is one orbit of a branch.
type BranchNode struct {
	Value       float64   `json:"value"`
	Period      float64   `json:"period"`
	Multipliers []Complex `json:"multipliers"`
	// Stable is false at a bifurcation. A stretch between two nodes is stable if either is.
	Stable bool `json:"stable"`
	// Bounds and Neutral are as in an Orbit.
	Bounds  []bool `json:"bounds,omitempty"`
	Neutral bool   `json:"neutral,omitempty"`
	// Before and After list the section's firings. Entry i continues entry i of the node before.
	Before [][]float64 `json:"before"`
	After  [][]float64 `json:"after"`
}

// Bifurcation is a point at which a branch changes its nature.
type Bifurcation struct {
	// Type is "flip", "fold", "transcritical", "torus", "grazing" or "hopf".
	Type  string `json:"type"`
	Order int    `json:"order"`
	// Branch indexes Branches.Branches.
	Branch int `json:"branch"`
	// Visible is set if the branch is stable on one side, so that an orbit diagram can show it.
	Visible bool `json:"visible"`
	BranchNode
}

// Cascade is a sequence of three or more flips, each on the branch born at the one before.
type Cascade struct {
	// Order is that of the first flip.
	Order  int       `json:"order"`
	Values []float64 `json:"values"`
	// Ratios are those of successive gaps, which tend to Feigenbaum's 4.669.
	Ratios Numbers `json:"ratios"`
}

// ReturnMap is the result of "map": the graph of a one-dimensional return map.
type ReturnMap struct {
	Header
	// Variable is the coordinate on the section, or "phase".
	Variable string `json:"variable"`
	Section  int    `json:"section"`
	// MaximaOf is as in a Column.
	MaximaOf string `json:"maximaOf,omitempty"`
	Order    int    `json:"order"`
	// Graph takes the value just before an impulse to that just before the Order-th next.
	Graph Curve `json:"graph"`
	// Successor takes the value just after an impulse to its change over Order returns
	// (Wei and Chen 2012).
	Successor Curve `json:"successor"`
	// Fixed lists the points that Order returns bring back: the zeros of Successor.
	Fixed []FixedPoint `json:"fixed"`
	// Complete is set if the search has left no room for other such points.
	Complete bool `json:"complete"`
	// Cobweb is the value just before every Order-th return of the trajectory from the start.
	Cobweb []float64 `json:"cobweb"`
}

// Curve is the graph of a function. Y is NaN, or null in JSON, where the curve has a gap.
type Curve struct {
	X []float64 `json:"x"`
	Y Numbers   `json:"y"`
	// Slope is the exact derivative, where the result has one.
	Slope Numbers `json:"slope,omitempty"`
}

// FixedPoint is a point of a periodic orbit, on the graph of a return map.
type FixedPoint struct {
	Before float64 `json:"before"`
	After  float64 `json:"after"`
	// Order is the orbit's own, which divides that of the graph.
	Order      int    `json:"order"`
	Multiplier Number `json:"multiplier"`
	Stable     bool   `json:"stable"`
	// Neutral is as in an Orbit.
	Neutral bool `json:"neutral,omitempty"`
}

package study

// Grid is a rectangle of trajectories. That for Values[i] and Values2[j] has the index
// j × len(Values) + i.
type Grid struct {
	Param   string    `json:"param"`
	Param2  string    `json:"param2"`
	Values  []float64 `json:"values"`
	Values2 []float64 `json:"values2"`
}

// Behaviour is the kind of motion that a trajectory settles on.
type Behaviour struct {
	// These are as in a Column.
	Status  string   `json:"status"`
	Regime  string   `json:"regime"`
	Motion  string   `json:"motion,omitempty"`
	Order   int      `json:"order"`
	Section int      `json:"section"`
	Extinct []string `json:"extinct,omitempty"`
	// Silent is set if the model has impulses, but in the long run none fires.
	Silent bool `json:"silent,omitempty"`
}

// Chart is the result of "chart": the long-run behaviour over two parameters.
type Chart struct {
	Header
	Grid
	// Names lists the variables and then the named quantities, if statistics were asked for.
	Names []string `json:"names,omitempty"`
	Cells []Cell   `json:"cells"`
}

// Cell is one setting of a chart.
type Cell struct {
	Behaviour
	// These are present if they were asked for and can be had.
	Lyapunov   *Exponent   `json:"lyapunov,omitempty"`
	Statistics *Statistics `json:"statistics,omitempty"`
}

// Basins is the result of "basins": which attractor each start leads to.
type Basins struct {
	Header
	Grid
	// Attractors are in the order in which the cells first reach them.
	Attractors []Attractor `json:"attractors"`
	// Cells index Attractors. They are -1 for those beyond the most that are told apart.
	Cells []int `json:"cells"`
}

// Attractor is something that starts lead to. All that end with the same failure, or have not
// settled, count as one.
type Attractor struct {
	Behaviour
	// Description says what it is in a few words, such as "order-3 cycle".
	Description string `json:"description"`
	// Points are states just before returns: a whole cycle, or a sample of a larger attractor. An
	// equilibrium has itself.
	Points [][]float64 `json:"points"`
	// Scales has, for each variable, a size against which differences in it are judged. It is 0
	// for a variable that plays no part.
	Scales []float64 `json:"scales"`
	// Share is the fraction of the cells that lead to it.
	Share float64 `json:"share"`
}

package study

// Request asks for one study of one model. Its JSON form is the argument of the page's
// saltus.solve, and its fields are the command's options. What is left out takes a default that
// suits the model. An option that its study does not have is ignored, with a warning.
type Request struct {
	// Study is the verb, such as "run" or "sweep".
	Study string `json:"study"`
	// Model names a built-in model. Source gives a model's text instead.
	Model  string `json:"model,omitempty"`
	Source string `json:"source,omitempty"`
	// Set overrides parameters and Init start values, by name.
	Set  map[string]float64 `json:"set,omitempty"`
	Init map[string]float64 `json:"init,omitempty"`
	// Rtol is the solver's relative tolerance.
	Rtol *float64 `json:"rtol,omitempty"`
	// Section chooses the impulse whose returns are counted, from 0.
	Section *int `json:"section,omitempty"`

	// Start and Until are the times at which a run begins and ends.
	Start float64  `json:"start,omitempty"`
	Until *float64 `json:"until,omitempty"`
	// Path asks a run, or each periodic orbit, for enough points to draw it.
	Path bool `json:"path,omitempty"`

	// Param is swept over Points values from From to To, both included, or over Values.
	// The graph of a return map takes its range from From and To.
	Param  string    `json:"param,omitempty"`
	From   *float64  `json:"from,omitempty"`
	To     *float64  `json:"to,omitempty"`
	Points *int      `json:"points,omitempty"`
	Values []float64 `json:"values,omitempty"`
	// Param2 and its range are the second axis of a chart. For basins, Param and Param2 name the
	// variables whose start values vary.
	Param2  string    `json:"param2,omitempty"`
	From2   *float64  `json:"from2,omitempty"`
	To2     *float64  `json:"to2,omitempty"`
	Points2 *int      `json:"points2,omitempty"`
	Values2 []float64 `json:"values2,omitempty"`
	// Transient returns are dropped, and the next Keep are kept.
	Transient *int `json:"transient,omitempty"`
	Keep      *int `json:"keep,omitempty"`
	// Exhaustive turns off short cuts, such as stopping once a column has converged, or inferring the cells of a grid.
	Exhaustive bool `json:"exhaustive,omitempty"`
	// Workers limits how many cores are used; 0 means all. It never changes a result.
	Workers int `json:"workers,omitempty"`

	// Measure asks a sweep or a chart for more about each trajectory: "lyapunov", "statistics" or both.
	Measure []string `json:"measure,omitempty"`

	// Order is that of the orbits sought, or the iterate of the return map that is graphed.
	Order *int `json:"order,omitempty"`
	// Near is a guess of a state just before the section. What it leaves out is taken from the
	// attractor.
	Near map[string]float64 `json:"near,omitempty"`
	// MaxOrder is the highest order of the branches that are followed.
	MaxOrder *int `json:"maxOrder,omitempty"`

	// A spectrum is that of Variable, from Length samples that are Spacing apart and begin at the
	// time Skip. Window is "hann", "hamming", "blackman" or "rectangular".
	Variable string   `json:"variable,omitempty"`
	Length   *int     `json:"length,omitempty"`
	Spacing  *float64 `json:"spacing,omitempty"`
	Skip     *float64 `json:"skip,omitempty"`
	Window   string   `json:"window,omitempty"`

	// Language is what convert writes: "ode" or "saltus". By default it is the one that the model is not in.
	Language string `json:"language,omitempty"`

	// Claims limits a check to the claims with these ids.
	Claims []string `json:"claims,omitempty"`

	// Options holds those that have no field here, by their keys in JSON. A value is an int, a float64,
	// a bool, a string, a []string, a []float64 or a map[string]float64. docs/options.md lists them all.
	Options map[string]any `json:"-"`

	// Progress, if set, hears how many parts of a long study are done. Calls do not overlap.
	Progress func(done, total int) `json:"-"`
}

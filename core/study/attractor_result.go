package study

// Verdict is the result of "verdict": what the trajectory from the start settles on.
type Verdict struct {
	Header
	// Sentence says it for a student.
	Sentence string `json:"sentence"`
	// These are as in a Column.
	Status  string `json:"status"`
	Regime  string `json:"regime"`
	Order   int    `json:"order"`
	Section int    `json:"section"`
	// MaximaOf is as in a Column, for the returns that Order counts.
	MaximaOf string `json:"maximaOf,omitempty"`
	// Motion is as in a Column. Here it may also be "continuum" for one of a family of cycles or
	// equilibria, "final size" if a density dies out on the way to that, or "flip".
	Motion string `json:"motion,omitempty"`
	// Growth is set if the motion, or its swings, grow geometrically.
	Growth *Growth `json:"growth,omitempty"`
	// Orbit is the cycle, and Rest the equilibrium, if there is one.
	Orbit *Orbit    `json:"orbit,omitempty"`
	Rest  []float64 `json:"rest,omitempty"`
	// Dying lists the species that die out.
	Dying    []Decline `json:"dying"`
	Lyapunov *Exponent `json:"lyapunov,omitempty"`
	// Names lists the variables and then the named quantities, for Statistics.
	Names      []string    `json:"names"`
	Statistics *Statistics `json:"statistics,omitempty"`
}

// Growth is a geometric one.
type Growth struct {
	// Factor multiplies the size in one Per: "return" or "unit time". Rate is its natural logarithm.
	Factor Number `json:"factor"`
	Rate   Number `json:"rate"`
	Per    string `json:"per"`
}

// Decline is the way in which a species dies out.
type Decline struct {
	Name string `json:"name"`
	// Growth is the change of its natural logarithm in one Per: "cycle", "return" or "unit time".
	Growth Number `json:"growth"`
	Per    string `json:"per"`
}

// Statistics describes an attractor as a manager sees it.
type Statistics struct {
	// ImpulseRate counts the impulses that jump, per unit time. Rates has each declared impulse's own.
	ImpulseRate Number  `json:"impulseRate"`
	Rates       Numbers `json:"rates"`
	// Mean over time and Peak follow the result's Names. A tally, such as a running cost, has
	// neither, but a Gain per unit time; nothing else has that.
	Mean Numbers `json:"mean"`
	Peak Numbers `json:"peak"`
	Gain Numbers `json:"gain"`
}

// Spectrum is the result of "spectrum".
type Spectrum struct {
	Header
	// Status is "ok", or says why the run ended before it had all its samples.
	Status   string  `json:"status"`
	Message  string  `json:"message"`
	Variable string  `json:"variable"`
	Window   string  `json:"window"`
	Length   int     `json:"length"`
	Spacing  float64 `json:"spacing"`
	Skip     float64 `json:"skip"`
	// Frequency is in cycles per unit time. Power is the one-sided density, whose integral is the
	// variance.
	Frequency []float64 `json:"frequency"`
	Power     Numbers   `json:"power"`
	// Peaks indexes the strongest local maxima, strongest first.
	Peaks []int `json:"peaks"`
}

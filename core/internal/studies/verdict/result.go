package verdict

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/studies/ensemble"
)

// Result is the result of "verdict": what the trajectory from the start settles on.
type Result struct {
	lab.Header
	// Plain says it in everyday words, and Sentence in the field's terms.
	Plain    string `json:"plain"`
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
	Orbit *cycle.Orbit `json:"orbit,omitempty"`
	Rest  []float64    `json:"rest,omitempty"`
	// Cloud has further generations of a map that settles on no cycle, if the request asked for a path.
	Cloud *course.Path `json:"cloud,omitempty"`
	// Dying lists the species that die out.
	Dying    []Decline      `json:"dying"`
	Lyapunov *fate.Exponent `json:"lyapunov,omitempty"`
	// Names lists the variables and then the named quantities, for Statistics.
	Names      []string         `json:"names"`
	Statistics *fate.Statistics `json:"statistics,omitempty"`
	// Ensemble is what the verdict of a random model rests on. The regime is then "random".
	Ensemble *ensemble.Summary `json:"ensemble,omitempty"`
}

// Growth is a geometric one.
type Growth struct {
	// Factor multiplies the size in one Per: "return" or "unit time". Rate is its natural logarithm.
	Factor lab.Number `json:"factor"`
	Rate   lab.Number `json:"rate"`
	Per    string     `json:"per"`
}

// Decline is the way in which a species dies out.
type Decline struct {
	Name string `json:"name"`
	// Growth is the change of its natural logarithm in one Per: "cycle", "return", "generation" or "unit time".
	Growth lab.Number `json:"growth"`
	Per    string     `json:"per"`
}

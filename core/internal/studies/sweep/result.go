package sweep

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/measure"
)

// Result is an orbit diagram: what the motion settles on, for each value of one parameter.
type Result struct {
	lab.Header
	Param string `json:"param"`
	// Names lists the variables and then the named quantities, if statistics were asked for.
	Names   []string `json:"names,omitempty"`
	Columns []Column `json:"columns"`
}

// Column is the long-run behaviour at one value of the parameter.
type Column struct {
	Value float64 `json:"value"`
	// Status is "ok", or says why the returns ended early. Message says it in a sentence.
	Status  string `json:"status"`
	Message string `json:"message,omitempty"`
	// Regime is "periodic", "chaotic", "quasiperiodic", "equilibrium", "unsettled" or "none".
	Regime string `json:"regime"`
	// Motion names what has no attractor, if it was recognised: "heteroclinic", "growing swings",
	// "geometric growth", "unbounded growth" or "depletion".
	Motion string `json:"motion,omitempty"`
	// Order is the number of returns in a cycle, and 0 unless the regime is periodic. Where the returns
	// are maxima, it counts those of the variable that has fewest.
	Order int `json:"order"`
	// Listed is the number of listed returns in a cycle, if that is more than Order.
	Listed int `json:"listed,omitempty"`
	// Section is the impulse that is listed: another than the one asked for if that one stopped
	// firing, and -1 for the maxima of a variable. MaximaOf names that, unless it is the first.
	Section  int    `json:"section"`
	MaximaOf string `json:"maximaOf,omitempty"`
	// Extinct names the variables that die out.
	Extinct []string `json:"extinct,omitempty"`
	// Before and After are the states on either side of each kept return.
	Before [][]float64 `json:"before"`
	After  [][]float64 `json:"after"`
	// Rest is the state that the motion settled on, if the regime is equilibrium.
	Rest []float64 `json:"rest,omitempty"`
	// These are present if they were asked for and can be had.
	Lyapunov   *fate.Exponent   `json:"lyapunov,omitempty"`
	Statistics *fate.Statistics `json:"statistics,omitempty"`
	Measures   []measure.Value  `json:"measures,omitempty"`
}

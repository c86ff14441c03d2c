package chart

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/measure"
)

// Result is the result of "chart": the long-run behaviour over two parameters.
type Result struct {
	lab.Header
	grid.Grid
	// Names lists the variables and then the named quantities, if statistics were asked for.
	Names []string `json:"names,omitempty"`
	Cells []Cell   `json:"cells"`
}

// Cell is one setting of a chart.
type Cell struct {
	fate.Behaviour
	// Rest is the state that the motion settled on, if the regime is equilibrium. A tally has no value in it.
	Rest lab.Numbers `json:"rest,omitempty"`
	// These are present if they were asked for and can be had.
	Lyapunov   *fate.Exponent   `json:"lyapunov,omitempty"`
	Statistics *fate.Statistics `json:"statistics,omitempty"`
	Measures   []measure.Value  `json:"measures,omitempty"`
}

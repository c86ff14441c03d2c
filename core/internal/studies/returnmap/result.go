package returnmap

import "saltus/core/internal/lab"

// Result is the result of "map": the graph of a one-dimensional return map.
type Result struct {
	lab.Header
	// Variable is the coordinate on the section, or "phase".
	Variable string `json:"variable"`
	Section  int    `json:"section"`
	// MaximaOf is as in a Column.
	MaximaOf string `json:"maximaOf,omitempty"`
	Order    int    `json:"order"`
	// Graph takes the value just before an impulse to that just before the Order-th next.
	Graph Curve `json:"graph"`
	// Successor takes the value just after an impulse to its change over Order returns
	// (Wei and Chen 2012). It is empty where the returns are generations.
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
	X []float64   `json:"x"`
	Y lab.Numbers `json:"y"`
	// Slope is the exact derivative, where the result has one.
	Slope lab.Numbers `json:"slope,omitempty"`
}

// FixedPoint is a point of a periodic orbit, on the graph of a return map.
type FixedPoint struct {
	Before float64 `json:"before"`
	After  float64 `json:"after"`
	// Order is the orbit's own, which divides that of the graph.
	Order      int        `json:"order"`
	Multiplier lab.Number `json:"multiplier"`
	Stable     bool       `json:"stable"`
	// Neutral is as in an Orbit.
	Neutral bool `json:"neutral,omitempty"`
}

// Package locus follows the bifurcations of equilibria through two parameters, and locates the points
// of codimension two on them.
//
// Diagrams in one parameter along some lines of the box give seeds. Each seed that lies on no known
// curve is traced both ways, with the equilibrium and both parameters as unknowns, and with one or two
// scalar conditions on its Jacobian (Govaerts 2000). Where a further eigenvalue becomes critical,
// another curve starts, and that is a further seed.
package locus

import "saltus/core/internal/steady"

// Survey says which curves to follow.
type Survey struct {
	// Flow says which equilibria. Params indexes the two parameters, and Box takes the place of its range.
	Flow   steady.Survey
	Params [2]int
	Box    Box
	// Nonnegative is the set of variables that the flow keeps from turning negative, all over the box.
	Nonnegative uint64
	// Workers is the number of goroutines; 0 means one for each core.
	Workers int
	// Progress hears the share that is done, and Found each curve with the points that are new on it.
	// Their calls do not overlap, and those of Found do not depend on Workers.
	Progress func(share float64)
	Found    func(*Curve, []Point)
}

// Doubts are the reasons for which curves may be missing.
type Doubts struct {
	// These are as in a steady.Diagram. Truncated also says that there are more than MaxCurves.
	Continuum, Truncated bool
	// Unfollowed lists the places of bifurcations through which no curve could be started.
	Unfollowed [][2]float64
}

// Curve is a line of bifurcations of one type.
type Curve struct {
	Type steady.Type
	// Absent is the set of the model's densities that are zero all along.
	Absent uint64
	// Nodes are close enough to be joined by straight lines, and include the points.
	Nodes []Node
	// Ends are at the first and the last node.
	Ends [2]End
}

// Node is one bifurcation.
type Node struct {
	At [2]float64
	// State has all the model's variables.
	State []float64
	// Nature is that of the stretch to the next node.
	Nature
}

// Nature is what may change along a curve.
type Nature struct {
	// Visible is set if all directions but the critical ones attract.
	Visible bool
	// Criticality is empty except on a Hopf curve.
	Criticality steady.Criticality
}

// End says why a curve stops.
type End struct {
	// Reason is one of those below, BogdanovTakens, or steady.Pitchfork where it meets its mirror image.
	Reason string
	// Cause completes "because", if it is Lost.
	Cause string
}

// The reasons for an End.
const (
	AtRange   = steady.AtRange
	Loop      = steady.Loop
	Joins     = steady.Joins
	Unbounded = steady.Unbounded
	Lost      = steady.Lost
	AtZero    = "absent"
	AtSwitch  = "switch"
)

// Point is a bifurcation of codimension two.
type Point struct {
	Type  PointType
	At    [2]float64
	State []float64
}

// PointType names one.
type PointType string

// The types, by what vanishes: a fold's quadratic coefficient, a Hopf point's frequency, its first
// Lyapunov coefficient, a further real eigenvalue, or the real part of a further pair.
const (
	Cusp           PointType = "cusp"
	BogdanovTakens PointType = "bogdanov-takens"
	Bautin         PointType = "bautin"
	ZeroHopf       PointType = "zero-hopf"
	DoubleHopf     PointType = "double-hopf"
)

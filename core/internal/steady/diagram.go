// Package steady follows all equilibria of a flow through a parameter, and locates and names their
// bifurcations.
//
// The model is first cut into smooth Fields, one for each side of its switches and one for sliding on
// each. A search at several values gives seeds, and each seed that lies on no known curve is traced
// both ways. The eigenvalues along a curve bracket its points, Newton's method locates them, and their
// normal forms name them (Kuznetsov 2004). Where curves cross, the other one is a further seed.
package steady

import "saltus/core/internal/model"

// Survey says which equilibria to follow.
type Survey struct {
	Model *model.Model
	// Variables are the essential ones. All others keep their values at the Start.
	Variables     []int
	Params, Start []float64
	// Param runs from Low to High. The Fields can be differentiated by it, and by those in Also.
	Param     int
	Also      []int
	Low, High float64
	// Sizes are typical of the variables, and Positive is the set of densities.
	Sizes    []float64
	Positive uint64
	// Nonnegative is the set of variables that the flow cannot take below zero.
	Nonnegative uint64
	// A survey among neighbours may search at only each Stride-th of the usual values, from Offset on,
	// and take the Value and State of Known equilibria from the others. The Stride 0 counts as 1.
	Stride, Offset int
	Known          []*Node
	// Progress may be nil.
	Progress func(done, total int)
}

// Diagram is all that was found.
type Diagram struct {
	Branches []*Branch
	// Points are in the order of their values.
	Points []*Point
	// None, unless empty, is a sentence on why the model has no equilibria to follow.
	None string
	// Continuum is set if some equilibria are not isolated. Those are left out.
	Continuum bool
	// Conserves is set if the flow conserves totals. They keep the values that they have at the start.
	Conserves bool
	// Truncated is set if there are more equilibria or switches than were followed.
	Truncated bool
	// Unexplained lists the values at which the stability changes, but no point could be located.
	Unexplained []float64
	// Sewn is set if a switch has no sliding motion. Points at which spirals close in on it are not followed.
	Sewn bool
	// Relay is set if the rates of a delay equation jump at a switch. Rest on that switch is not followed.
	Relay bool
	// Unsure is set if an equilibrium of a delay equation has too many roots near the axis, or beyond it, to find them all.
	Unsure bool
}

// Kind says how an equilibrium relates to the switches.
type Kind string

// A Virtual equilibrium belongs to the flow of one side of a switch, but lies on the other. At a
// Pseudo one, sliding motion stands still. All others are Real.
const (
	Real    Kind = "real"
	Virtual Kind = "virtual"
	Pseudo  Kind = "pseudo"
)

// Branch is a curve of equilibria of one kind.
type Branch struct {
	Kind  Kind
	Field *Field
	// Absent is the set of the model's densities that are zero all along.
	Absent uint64
	// Nodes follow the curve, through its folds, and include its points.
	Nodes []*Node
	// Ends are at the first and the last node.
	Ends [2]End

	curve   *curve
	samples []*sample
}

// End says why a branch stops.
type End struct {
	// Reason is one of those below, or the Type of the point at which it stops.
	Reason string
	// Cause completes "because", if it is Lost.
	Cause string
}

// The reasons for an End.
const (
	AtRange   = "range"
	Loop      = "loop"
	Joins     = "joins"
	Unbounded = "unbounded"
	Lost      = "lost"
)

// Node is one equilibrium.
type Node struct {
	Value float64
	// State has all the model's variables. Place is the same for the Field.
	State, Place []float64
	// Eigenvalues are by falling real part, and Unstable counts those in which that is positive. With delays
	// they are the rightmost characteristic roots.
	Eigenvalues []complex128
	Unstable    int
	// Stable is false at a point.
	Stable bool
	// Type is empty except at a point.
	Type Type
}

// Type names a bifurcation.
type Type string

// At a Boundary point an equilibrium meets a switch. At a Degenerate one an eigenvalue is zero, but no
// normal form of the others fits.
const (
	Fold          Type = "fold"
	Transcritical Type = "transcritical"
	Pitchfork     Type = "pitchfork"
	Hopf          Type = "hopf"
	Boundary      Type = "boundary"
	Degenerate    Type = "degenerate"
)

// Criticality says whether what is born at a Hopf point or a pitchfork attracts within the centre manifold.
type Criticality string

// It is Undecided where the cubic coefficient is zero within its error.
const (
	Supercritical Criticality = "supercritical"
	Subcritical   Criticality = "subcritical"
	Undecided     Criticality = "degenerate"
)

// Point is a bifurcation.
type Point struct {
	Node
	Field *Field
	// Branch indexes the first that it lies on, whose Kind this is.
	Branch int
	Kind   Kind
	// Right and Left are the critical eigenvectors, with an entry for each unknown of the Field. Vector
	// is Right with an entry for each variable of the model. A Boundary point has none.
	Right, Left, Vector []complex128
	// Coefficient is the normal form's: the quadratic one at a fold or transcritical point, the cubic
	// one at a pitchfork, and the first Lyapunov coefficient at a Hopf point.
	Coefficient float64
	Criticality Criticality
	// Frequency is angular, and Drift is the slope of the pair's real part by the parameter. The cycle
	// near a Hopf point is State + 2 Re(z Vector), with |z|² = -Drift × offset / (Coefficient × Frequency).
	Frequency, Drift float64
	// Side is 1 if what is born at a fold, pitchfork or Hopf point exists above the value, -1 if below,
	// and 0 if that is not known.
	Side int

	// ways are the directions of the curves that cross.
	ways [][]float64
}

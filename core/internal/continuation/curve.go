package continuation

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Curve is n equations in n + 1 unknowns, with test functions.
//
// A vector has an entry for each unknown, in units in which 1 is a large change. First come those
// that only the curve can read, if there are any. Then come the Values of a Place, one for each of
// the tracer's Ranges, in that range's Unit.
//
// The tracer makes one call at a time, and changes no point that it has handed out.
type Curve[P Point] interface {
	// Move returns a fresh point, which need not be a solution. It has the same unknowns as from,
	// and a Place with the move's Values. An error says why the equations have no value there, and
	// makes the tracer try a shorter step.
	Move(from P, move Move) (P, error)
	// Offset returns the vector from one point to another, in the unknowns of the first.
	Offset(from, to P) []float64
	// Linearize returns the residual, and a fresh square matrix with its Jacobian in all rows but
	// the last. An inexact Jacobian slows the tracer and bends the tangent, but moves no solution.
	Linearize(p P) (residual []float64, jacobian *mat.Dense)
	// Tests returns the test functions' values at a solution, whose Tangent is set.
	Tests(p P) []float64
	// Tolerance is the error of the residual, in units. It may change between steps.
	Tolerance() float64
}

// Move is a displacement by Distance times Direction.
type Move struct {
	Direction []float64
	Distance  float64
	// Values are those that it leads to, free of the rounding that could carry one out of its range.
	Values []float64
	// Slight is set if costly parts of the Jacobian may be kept from the point that is left.
	Slight bool
}

// Point is a pointer to a struct that embeds Place.
type Point interface{ place() *Place }

// Place is what the tracer knows of a point.
type Place struct {
	// Values has the unknowns that have Ranges, unscaled.
	Values []float64
	// Copies is the number of states that the other unknowns make up. Lengths take the mean over
	// them, so that they do not grow with a finer mesh. Zero counts as 1.
	Copies int
	// Tangent has length 1 and points onward. The tracer sets it and Tests at each solution.
	Tangent, Tests []float64
}

func (p *Place) place() *Place { return p }

func (p *Place) copies() float64 { return float64(max(p.Copies, 1)) }

// Dot is the inner product of two vectors at the place.
func (p *Place) Dot(a, b []float64) float64 {
	own := len(a) - len(p.Values)
	sum := floats.Dot(a[:own], b[:own]) / p.copies()
	for k := own; k < len(a); k++ {
		sum += a[k] * b[k]
	}
	return sum
}

// Length is that of a vector at the place.
func (p *Place) Length(a []float64) float64 { return math.Sqrt(p.Dot(a, a)) }

// ranged returns the entries of a vector that belong to Values.
func (p *Place) ranged(vector []float64) []float64 { return vector[len(vector)-len(p.Values):] }

// An arc that turns as sharply as a step may lies within half of sag times its length.
const sag = 0.06

// Reach is how far from its start anything can be that is Beside a chord of the given length.
func Reach(length float64) float64 { return (1+sag)*length + looseStride }

// Beside returns the share of a step's chord at which it is nearest to an offset, both being vectors
// from the place, and reports whether the curve could stray that far from the chord.
func (p *Place) Beside(chord, offset []float64) (share float64, near bool) {
	length := p.Length(chord)
	share = min(max(p.Dot(offset, chord)/(length*length), 0), 1)
	aside := floats.AddScaledTo(make([]float64, len(offset)), offset, -share, chord)
	return share, p.Length(aside) < sag*length+looseStride
}

// Range holds an unknown between Low and High, which may be infinite. Unit is the change of it that
// counts as 1.
//
// A curve cannot end exactly on a bound at which another crosses it, as at a density of zero. Leave
// such an unknown free, and watch for the Crossing.
type Range struct{ Low, High, Unit float64 }

// rangeLength is what a parameter's whole range counts for, in units. A curve then takes some
// fifty steps across it, which is enough for a picture.
const rangeLength = 8

// Within is the Range of a parameter.
func Within(low, high float64) Range { return Range{low, high, (high - low) / rangeLength} }

// Free is the Range of an unknown without bounds, whose usual size is unit.
func Free(unit float64) Range { return Range{math.Inf(-1), math.Inf(1), unit} }

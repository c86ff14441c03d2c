// Package past keeps the recent course of the variables that a model reads with a delay.
package past

import (
	"math"
	"slices"
	"sort"

	"saltus/core/internal/ode"
)

// Shape is a variable over a piece: a polynomial in the fraction of the piece, times 2^Exponent.
type Shape struct {
	ode.Polynomial
	Exponent int
}

// Piece is the dense output of one step, with a shape for each of the record's variables. It holds
// from From to the start of the next, which may come before From + Length.
type Piece struct {
	From, Length float64
	Shapes       []Shape
}

// Fraction returns the argument of the shapes at the time t.
func (p *Piece) Fraction(t float64) float64 { return (t - p.From) / p.Length }

// Break is a time at which the derivative of the given order may jump; 0 is the value itself.
type Break struct {
	T     float64
	Order int
	// Early marks the step from the history to the start values, which jumps at its echo already see.
	// Of any other break they see the side before.
	Early bool
	// piece counts those before it, forgotten ones too.
	piece int
}

// Record is the course of some variables up to End. Its lists are only ever cut at the front and
// extended at the back, so a copy stays true while the original goes on. Only a Fork may go on too.
type Record struct {
	// Variables has the model's index for each shape of a piece.
	Variables []int
	Pieces    []Piece
	Breaks    []Break
	End       float64

	// So many have been forgotten.
	lostPieces, lostBreaks int
	// room is memory for the shapes of pieces to come.
	room []Shape
}

// piecesAtOnce get their memory together.
const piecesAtOnce = 32

// Fork returns a copy that can be extended on its own.
func (r *Record) Fork() Record {
	fork := *r
	fork.Pieces, fork.Breaks, fork.room = slices.Clip(r.Pieces), slices.Clip(r.Breaks), nil
	return fork
}

// Append adds a piece that holds until end, and returns its shapes for the caller to fill.
func (r *Record) Append(from, length, end float64) []Shape {
	n := len(r.Variables)
	if len(r.room) < n {
		r.room = make([]Shape, piecesAtOnce*n)
	}
	shapes := r.room[:n:n]
	r.Pieces, r.room, r.End = append(r.Pieces, Piece{from, length, shapes}), r.room[n:], end
	return shapes
}

// Mark adds a break at the end, unless one that is as sharp is there already.
func (r *Record) Mark(b Break) {
	b.piece = r.lostPieces + len(r.Pieces)
	if last := len(r.Breaks) - 1; last < 0 || r.Breaks[last].piece != b.piece || r.Breaks[last].Order > b.Order {
		r.Breaks = append(r.Breaks, b)
	}
}

// Forget drops what lies wholly before t.
func (r *Record) Forget(t float64) {
	for len(r.Pieces) > 1 && r.Pieces[1].From < t {
		r.Pieces, r.lostPieces = r.Pieces[1:], r.lostPieces+1
	}
	for len(r.Breaks) > 0 && r.Breaks[0].T < t {
		r.Breaks, r.lostBreaks = r.Breaks[1:], r.lostBreaks+1
	}
}

// At returns a variable of the model at the time t, as mantissa × 2^exponent. At a jump that is the
// value before it, and before the record it is the first. It is NaN for a variable that is not kept.
func (r *Record) At(variable int, t float64) (mantissa float64, exponent int) {
	column := slices.Index(r.Variables, variable)
	if column < 0 || len(r.Pieces) == 0 {
		return math.NaN(), 0
	}
	piece := &r.Pieces[max(sort.Search(len(r.Pieces), func(k int) bool { return r.Pieces[k].From >= t })-1, 0)]
	shape := &piece.Shapes[column]
	return shape.Value(max(piece.Fraction(t), 0)), shape.Exponent
}

// Value is At as a plain number.
func (r *Record) Value(variable int, t float64) float64 { return math.Ldexp(r.At(variable, t)) }

// Shifted returns the same course, later by the given time.
func (r *Record) Shifted(by float64) Record {
	shifted := r.Fork()
	shifted.Pieces, shifted.Breaks, shifted.End = slices.Clone(r.Pieces), slices.Clone(r.Breaks), r.End+by
	for k := range shifted.Pieces {
		shifted.Pieces[k].From += by
	}
	for k := range shifted.Breaks {
		shifted.Breaks[k].T += by
	}
	return shifted
}

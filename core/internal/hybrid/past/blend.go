package past

import (
	"math"
	"slices"
	"sort"
)

// Redrawn returns a copy in which draw has changed each shape. The change counts as a kink at the end.
func (r *Record) Redrawn(draw func(variable int, piece *Piece, shape *Shape)) Record {
	redrawn := r.Fork()
	redrawn.Pieces = slices.Clone(r.Pieces)
	for k := range redrawn.Pieces {
		piece := &redrawn.Pieces[k]
		piece.Shapes = slices.Clone(piece.Shapes)
		for column, variable := range r.Variables {
			draw(variable, piece, &piece.Shapes[column])
		}
	}
	redrawn.Mark(Break{T: r.End, Order: 1})
	return redrawn
}

// Until returns the time up to which piece k holds.
func (r *Record) Until(k int) float64 {
	if k+1 < len(r.Pieces) {
		return r.Pieces[k+1].From
	}
	return r.End
}

// warp says how much later than in one record the same things happen in another, which ends at the same
// time. It is linear between breaks.
type warp struct{ times, shifts []float64 }

// warpTo pairs each break with the other record's nearest of the same order. It leaves out those that
// would change places, also if their shifts are multiplied by share.
func (r *Record) warpTo(other *Record, share float64) warp {
	// Breaks farther apart than this part of the record are not the same.
	const reach = 1e-2
	w := warp{[]float64{r.End}, []float64{0}}
	for _, b := range slices.Backward(r.Breaks) {
		t, shift := b.T+(other.End-r.End), math.Inf(1)
		next := sort.Search(len(other.Breaks), func(k int) bool { return other.Breaks[k].T >= t })
		for _, twin := range other.Breaks[max(next-2, 0):min(next+2, len(other.Breaks))] {
			if twin.Order == b.Order && math.Abs(twin.T-t) < math.Abs(shift) {
				shift = twin.T - t
			}
		}
		last := len(w.times) - 1
		if math.Abs(shift) < reach*(r.End-r.Pieces[0].From) && 2*max(share, 1)*math.Abs(shift-w.shifts[last]) < w.times[last]-b.T {
			w.times, w.shifts = append(w.times, b.T), append(w.shifts, shift)
		}
	}
	slices.Reverse(w.times)
	slices.Reverse(w.shifts)
	return w
}

func (w warp) at(t float64) float64 {
	k := min(sort.SearchFloat64s(w.times, t), len(w.times)-1)
	if k == 0 {
		return w.shifts[0]
	}
	return w.shifts[k] + (w.shifts[k-1]-w.shifts[k])*(w.times[k]-t)/(w.times[k]-w.times[k-1])
}

// Toward returns the record that lies a share of the way to a nearby one, with their ends aligned. The
// times of breaks move by that share too, so that a jump stays one jump. The share may exceed 1.
func (r *Record) Toward(other *Record, share float64) Record {
	w, offset := r.warpTo(other, share), other.End-r.End
	moved := func(t float64) float64 { return t + float64(share*w.at(t)) }
	since := other.Pieces[0].From - offset
	since -= w.at(since)
	blend, breaks := Record{Variables: r.Variables, End: r.End}, r.Breaks
	mark := func(piece int) {
		for ; len(breaks) > 0 && breaks[0].piece-r.lostPieces <= piece; breaks = breaks[1:] {
			if b := breaks[0]; b.T >= since {
				b.T = moved(b.T)
				blend.Mark(b)
			}
		}
	}
	for k := range r.Pieces {
		piece, from, to := &r.Pieces[k], max(r.Pieces[k].From, since), r.Until(k)
		if mark(k); to < from {
			continue
		}
		length := moved(to) - moved(from)
		if !(length > 0) {
			copy(blend.Append(moved(from), piece.Length, moved(to)), piece.Shapes)
			continue
		}
		shapes := blend.Append(moved(from), length, moved(to))
		for column, variable := range r.Variables {
			own, shape := &piece.Shapes[column], &shapes[column]
			for n, s := range knots {
				t := from + float64(s*(to-from))
				mantissa, exponent := other.At(variable, t+w.at(t)+offset)
				value := own.Value(piece.Fraction(t))
				shape.Polynomial[n] = value + float64(share*(math.Ldexp(mantissa, exponent-own.Exponent)-value))
			}
			shape.Exponent = own.Exponent
			interpolate(&shape.Polynomial)
		}
	}
	mark(len(r.Pieces))
	return blend
}

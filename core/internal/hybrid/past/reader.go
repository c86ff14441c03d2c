package past

import (
	"math"

	"saltus/core/internal/hybrid/agenda"
)

// Reader follows a record one delay behind. Each break comes back to it as an echo, onto which the
// caller steps and which it then passes. Between two echoes it reads only between their breaks, so
// that rounding cannot put it on the wrong side of a jump.
type Reader struct {
	Delay float64
	// passed counts breaks, and piece is the one last read, with the forgotten ones.
	passed, piece int
}

// NewReader returns one that has passed the echoes before the time t, but not those at it.
func (r *Record) NewReader(delay, t float64) Reader {
	reader := Reader{Delay: delay, passed: r.lostBreaks, piece: r.lostPieces}
	for reader.NextEcho(r) < t-reader.rounding(t) {
		reader.passed++
	}
	return reader
}

func (rd *Reader) rounding(t float64) float64 { return agenda.Rounding(math.Abs(t) + rd.Delay) }

// ahead returns the first break that it has not passed, or nil.
func (rd *Reader) ahead(r *Record) *Break {
	if k := rd.passed - r.lostBreaks; rd.Delay > 0 && k < len(r.Breaks) {
		return &r.Breaks[k]
	}
	return nil
}

// NextEcho returns the time of that, or infinity.
func (rd *Reader) NextEcho(r *Record) float64 {
	if b := rd.ahead(r); b != nil {
		return b.T + rd.Delay
	}
	return math.Inf(1)
}

// Pass passes the next echo if it is due at t, and returns its break or nil.
func (rd *Reader) Pass(r *Record, t float64, earlyOnly bool) *Break {
	if !(rd.NextEcho(r) <= t+rd.rounding(t)) || earlyOnly && !rd.ahead(r).Early {
		return nil
	}
	b := rd.ahead(r)
	rd.passed++
	return b
}

// Find returns the piece that holds one delay before t, or nil if that lies beyond the record.
func (rd *Reader) Find(r *Record, t float64) *Piece {
	t -= rd.Delay
	first, last := 0, len(r.Pieces)-1
	if k := rd.passed - r.lostBreaks; k > 0 {
		first = max(first, r.Breaks[k-1].piece-r.lostPieces)
	}
	if b := rd.ahead(r); b != nil {
		last = max(b.piece-r.lostPieces-1, 0)
		first = min(first, last)
	} else if first > last || t > r.End {
		return nil
	}
	k := min(max(rd.piece-r.lostPieces, first), last)
	for k < last && r.Pieces[k+1].From < t {
		k++
	}
	for k > first && r.Pieces[k].From > t {
		k--
	}
	rd.piece = k + r.lostPieces
	return &r.Pieces[k]
}

// Horizon returns the time at which, from t on, it will have gone through so many pieces. It is
// infinite if the record ends before.
func (rd *Reader) Horizon(r *Record, t float64, pieces int) float64 {
	if rd.Find(r, t) == nil || rd.piece-r.lostPieces+pieces >= len(r.Pieces) {
		return math.Inf(1)
	}
	return r.Pieces[rd.piece-r.lostPieces+pieces].From + rd.Delay
}

package hybrid

import "saltus/core/internal/hybrid/past"

// Where few variables are driven by their past, the estimate of a step's error often passes through zero.
// It then asks for a far longer step, which is mostly rejected, and now and then accepted by the same
// accident. So steps with delays grow slowly, unless the estimate keeps asking for more.

const (
	// A step may exceed the longest recent one by gentleGrowth. That one's weight fades by fading with each step.
	gentleGrowth, fading = 1.1, 0.8
	// The factor is squared, up to boldGrowth, each time in a row that insistence times as much is asked.
	insistence, boldGrowth = 2, 6
)

// restraint limits the growth of steps. The zero value knows of none yet.
type restraint struct{ recent, growth float64 }

func (r *restraint) note(length float64) { r.recent = max(length, r.recent*fading) }

// limit returns the longest that the next trial may be, given the length that the estimate asks for.
func (r *restraint) limit(record *past.Record, asked float64) float64 {
	if r.recent == 0 {
		for _, piece := range record.Pieces[max(len(record.Pieces)-piecesPerStep, 0):] {
			r.note(piece.Length)
		}
	}
	growth := max(r.growth, gentleGrowth)
	if r.growth = 0; asked > insistence*growth*r.recent {
		r.growth = min(growth*growth, boldGrowth)
	}
	return growth * r.recent
}

package attractor

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/hybrid/past"
	"saltus/core/internal/poincare"
)

// historyMargin times the noise is how far two histories of one cycle may differ. They are read from the
// dense output, and from a return whose own time is unsure.
const historyMargin = 30

// History returns all that decides the trail's future, at its latest return or where it has ended.
func (t *Trail) History() hybrid.Snapshot {
	if t.Run.Outcome.Status == "" && t.Known() > 0 {
		return historyOf(t.Follower)
	}
	return t.Run.Snapshot()
}

func historyOf(f *poincare.Follower) hybrid.Snapshot { return f.Run.Instant.Snapshot() }

// Recalls reports whether the history at the latest return is an earlier one, but for the solver's error.
func (t *Trail) Recalls(earlier *hybrid.Snapshot, ignored uint64) bool {
	return t.ruler(ignored).gap(new(t.History()), earlier) <= historyMargin*t.noise()
}

// span is the longest delay.
func (t *Trail) span() (span float64) {
	for k := range t.Run.Model.Delays {
		span = max(span, t.Run.Delay(k))
	}
	return span
}

// flat reports whether each variable has stayed within a share of its peak throughout a history, and
// whether none has moved at all.
func (t *Trail) flat(h *hybrid.Snapshot, share float64) (nearly, exactly bool) {
	nearly, exactly = true, true
	for _, i := range t.Run.Essential {
		now := h.Value(i)
		exactly = exactly && (now != 0 || h.Mantissa[i] == 0)
		if h.Past == nil || !slices.Contains(h.Past.Variables, i) {
			continue
		}
		for k, piece := range h.Past.Pieces {
			from, to := max(piece.From, h.T-t.span()), h.Past.Until(k)
			for _, s := range [...]float64{0.01, 0.5, 1} {
				if gap := math.Abs(h.Past.Value(i, from+float64(s*(to-from))) - now); to > from {
					nearly, exactly = nearly && gap <= share*t.Peak(i), exactly && gap == 0
				}
			}
		}
	}
	return nearly, exactly
}

// constantPast is a kernel.Function's Outside for a state that has always been the same.
func constantPast(state []float64) func(*expr.Node, float64) float64 {
	return func(leaf *expr.Node, _ float64) float64 {
		variable, _ := leaf.Delayed()
		return state[variable]
	}
}

// redrawn returns a copy of a history with another course for each variable in a set. To draw, the
// present is one more piece.
func redrawn(h *hybrid.Snapshot, set uint64, draw func(variable int, piece *past.Piece, shape *past.Shape)) hybrid.Snapshot {
	other := *h
	if set == 0 {
		return other
	}
	other.Point = hybrid.Point{}
	other.Set(&h.Point)
	for i := range other.Mantissa {
		if set>>i&1 == 1 {
			shape := past.Shape{Exponent: other.Exponent[i]}
			shape.Polynomial[0] = other.Mantissa[i]
			draw(i, &past.Piece{From: h.T}, &shape)
			other.Mantissa[i], other.Exponent[i] = shape.Polynomial[0], shape.Exponent
		}
	}
	if h.Past != nil {
		other.Past = new(h.Past.Redrawn(func(variable int, piece *past.Piece, shape *past.Shape) {
			if set>>variable&1 == 1 {
				draw(variable, piece, shape)
			}
		}))
	}
	return other
}

// withLevels makes a set of variables constant. Without levels they are zero.
func withLevels(h *hybrid.Snapshot, set uint64, levels []float64) hybrid.Snapshot {
	return redrawn(h, set, func(variable int, _ *past.Piece, shape *past.Shape) {
		if *shape = (past.Shape{}); levels != nil {
			shape.Polynomial[0] = levels[variable]
		}
	})
}

// scaled multiplies a set of variables by the power of two that is nearest to the exponential of log.
func scaled(h *hybrid.Snapshot, set uint64, log float64) hybrid.Snapshot {
	shift := int(math.Round(log / math.Ln2))
	return redrawn(h, set, func(_ int, _ *past.Piece, shape *past.Shape) {
		for k, c := range shape.Polynomial {
			shape.Polynomial[k] = math.Ldexp(c, shape.Exponent+shift)
		}
		shape.Exponent = 0
	})
}

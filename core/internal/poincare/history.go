package poincare

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/floquet"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/linear"
	"saltus/core/internal/ode"
)

// mostRecorded bounds the numbers in a history, to 64 MB.
const mostRecorded = 8 << 20

// Borrow sets the map to the problem of an earlier return, until restore is called.
func (m *Map) Borrow(problem Problem) (restore func()) {
	own := m.Problem
	// Neither can fail anew: the one has had a return, and the other is as valid as it was.
	_ = m.Vary(problem)
	return func() { _ = m.Vary(own) }
}

// NewHistory returns an empty one for Record.
func (m *Map) NewHistory() *floquet.History {
	h := &floquet.History{Blocks: m.Run.Blocks, Cancelled: m.Cancelled}
	for _, v := range m.Run.Smooth {
		h.Units = append(h.Units, cmp.Or(m.Sizes[v], 1))
	}
	return h
}

// Record is Apply, and adds the linearized motion to a history. It also fails if that grows too long.
func (m *Map) Record(p *Point, h *floquet.History) (*Return, error) {
	size := len(h.Units) * len(h.Units)
	full := func() bool { return len(h.Pieces)*ode.RadauStages*size > mostRecorded }
	m.Run.OnStep = func(step hybrid.Step) {
		if full() {
			return
		}
		piece := floquet.Piece{Span: step.Span()}
		entries := make([]float64, ode.RadauStages*size)
		for k, node := range ode.RadauNodes {
			piece.Jacobians[k] = entries[k*size:][:size:size]
			step.Jacobian(node, piece.Jacobians[k])
		}
		h.Pieces = append(h.Pieces, piece)
	}
	m.onSaltation = func(saltation *mat.Dense) {
		h.Pieces = append(h.Pieces, floquet.Piece{Jump: slices.Clone(saltation.RawMatrix().Data)})
	}
	defer func() { m.Run.OnStep, m.onSaltation = nil, nil }()
	ret, err := m.Apply(p)
	if err == nil && full() {
		return nil, &hybrid.Outcome{Status: hybrid.Limit, Message: "The return takes too many steps."}
	}
	if err == nil && ret.Unfactored {
		return nil, &hybrid.Outcome{Status: hybrid.Limit, Message: "The flight contracts too much during a lag."}
	}
	return ret, err
}

// Volume returns the logarithm of the factor by which a return changes volumes of the smooth
// variables, and its sign, by Liouville's formula. It is NaN for a return that is Unfactored.
func (m *Map) Volume(ret *Return) (log, sign float64) {
	if ret.Unfactored {
		return math.NaN(), 1
	}
	log, sign = ret.Divergence, 1
	for _, saltation := range ret.Saltations {
		_, own := linear.LogDet(saltation)
		log, sign = log+floquet.LogDeterminant(len(m.Run.Smooth), saltation.RawMatrix().Data), sign*own
	}
	return log, sign
}

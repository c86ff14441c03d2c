package floquet

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Growth is how much one direction is stretched.
type Growth struct {
	// Log is the logarithm of the factor's size. It is minus infinity if a jump flattens the direction.
	Log float64
	// Bound is set if the direction is too fast to be resolved, and Log is only an upper bound.
	Bound bool
}

// Frames has a frame for each block of a trajectory's histories. The zero value is ready to use.
type Frames struct{ blocks []*Frame }

// Carry takes the frames through the next history, and returns the growth of each of their vectors.
func (frames *Frames) Carry(h *History, effort Effort) (growths []Growth, err error) {
	for i, block := range h.Blocks {
		if i == len(frames.blocks) {
			frames.blocks = append(frames.blocks, NewFrame(len(block)))
		}
		p, err := h.factorize(block, effort)
		if err != nil {
			return nil, err
		}
		own := p.carry(frames.blocks[i], func() {})
		if err := p.balance(own); err != nil {
			return nil, err
		}
		growths = append(growths, own...)
	}
	return growths, nil
}

// carry takes a frame through all factors, and calls passed after each.
func (p *product) carry(frame *Frame, passed func()) []Growth {
	growths := make([]Growth, p.order)
	for _, f := range p.factors {
		if f.jump && math.IsInf(p.volume, -1) {
			frame.Jump(f.matrix)
		} else {
			frame.Carry(f.matrix)
		}
		for i, log := range frame.Logs {
			g := &growths[i]
			g.Log += log
			g.Bound = g.Bound || f.blurred > 0 && (i >= p.order-f.blurred || log < saturated)
		}
		passed()
	}
	for i, g := range growths {
		growths[i].Bound = g.Bound && !math.IsInf(g.Log, -1)
	}
	return growths
}

// ErrVolume means that the growths do not add up, so that digits have been lost.
var ErrVolume = errors.New("the factors' stretching differs from Liouville's formula")

// volumeMiss bounds the difference from Liouville's formula in the logarithm, for each factor.
const volumeMiss = 1e-4

// balance holds growths against Liouville's formula, and takes a single one that is not resolved from it.
func (p *product) balance(growths []Growth) error {
	bound := func(g Growth) bool { return g.Bound }
	i, logs := slices.IndexFunc(growths, bound), logsOf(growths)
	switch {
	case math.IsInf(p.volume, -1) || slices.ContainsFunc(growths[i+1:], bound):
	case i >= 0:
		logs[i] = 0
		growths[i] = Growth{Log: p.volume - floats.Sum(logs)}
	case !(math.Abs(floats.Sum(logs)-p.volume) <= volumeMiss*float64(len(p.factors))):
		return ErrVolume
	}
	return nil
}

func logsOf(growths []Growth) []float64 {
	logs := make([]float64, len(growths))
	for i, g := range growths {
		logs[i] = g.Log
	}
	return logs
}

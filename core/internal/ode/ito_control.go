package ode

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

const (
	// A step is at most scaleShare of the drift's time scale, and spreadingWeight times less of the noise's.
	scaleShare, spreadingWeight = 1. / 8, 8
	// The base of a root is resolved down to rootDepth of its largest size, or driftDepth of its drift in a step.
	rootDepth, driftDepth = 0x1p-12, 0.5
	// One with an inflow keeps coming back to zero, and no single visit matters. It is resolved only to
	// noiseDepth of what its noise can undo in a step, or inflowDepth times that step's inflow if less.
	noiseDepth, inflowDepth = 1. / 8, 16
	// A rate may bend within a step by bendShare of its size. A step doubles if it used roomToGrow of that.
	bendShare, roomToGrow = 0.01, 0.2
)

const (
	// A bridge whose ends are a and b from a barrier touches it with the chance exp(-2ab/variance). That
	// is 3e-4 where ab is touchReach variances, and a step is planned to start plannedReach away.
	touchReach, plannedReach = 4, 5
	// Steps near a barrier are halved down to finestShare of the nominal one, and until their noise is
	// below finestGap of the barrier's Distance. One without noise needs only calmShare.
	finestShare, finestGap, calmShare = 0x1p-12, 0x1p-9, 1. / 8
	// leastShare of the time is still well above its rounding.
	leastShare = 1e-11
)

// gauge looks at the start of a trial. The step that it chooses does not depend on the noise to come.
func (d *Ito) gauge() *kernel.Block {
	p, n := d.program, &d.noise
	share := p.Read(d.fineness).Times(scaleShare)
	smooth := p.Read(d.longest).Min(share.Div(n.Rate.Max(n.Spreading.Times(spreadingWeight))))
	return p.Block(func(a *kernel.Assignments) {
		nominal := smooth
		for i, root := range n.Roots {
			// A square root spreads at a quarter of the rate of its base.
			rateAt := func(size *expr.Node) *expr.Node {
				return root.Drift.Abs().Add(root.Variance.Times(spreadingWeight / 4).Div(size)).Div(size)
			}
			size := root.Base.Abs()
			peak := p.Read(d.peaks[i]).Max(size)
			reach := root.Drift.Abs().Times(driftDepth).Max(root.Variance.Div(size).Times(noiseDepth).Min(root.Inflow.Times(inflowDepth)))
			unresolved := peak.Mul(p.Read(d.fineness)).Times(rootDepth).Max(reach.Mul(smooth))
			nominal = nominal.Min(share.Div(rateAt(size.Add(unresolved))))
			a.Set(d.peaks[i], peak)
			a.Set(root.Rough, rateAt(size).Mul(p.Read(d.H)).LessEq(share.Times(2)).And(root.Base.Above(0)).Not())
		}
		a.Set(d.nominal, nominal)
		for _, held := range n.Held {
			a.Set(held.Cell, held.Value)
		}
		for i, barrier := range n.Barriers {
			a.Set(d.variances[i], barrier.Variance)
		}
		for _, owed := range d.debts {
			a.Set(owed.applies, n.Positive[owed.component].And(p.Read(d.Y[owed.component]).Heav()))
		}
	})
}

// Judge refuses a trial that is too long for the time scales at its start, in which a rate bends too
// much, or whose Brownian bridge may touch a barrier. It takes the largest error, whatever the dimension.
func (d *Ito) Judge(tolerances []*expr.Node, _ int, defined *expr.Node) *kernel.Block {
	p := d.program
	h, nominal, grid := p.Read(d.H), p.Read(d.nominal), p.Read(d.feed.grid)
	// The excess is by how much some component bends more than it may, or more than lets the step grow.
	ends, excess, crowding := p.Graph.Const(0), p.Graph.Const(0), p.Graph.Const(0)
	for i, tolerance := range tolerances {
		if tolerance == nil {
			continue
		}
		if i < len(d.Y) {
			ends, tolerance = ends.Add(p.Read(d.Y1[i])), tolerance.Mul(p.Read(d.slack))
		}
		// For linear equations this is of the fourth order, and for a forcing of the second.
		k1, _, k3, k4 := d.stagesOf(i)
		bend := k1.Add(k4).Sub(k3.Times(2)).Abs().Mul(h)
		allowed := k1.Abs().Max(k4.Abs()).Mul(h.Mul(p.Read(d.fineness).Times(bendShare))).Add(tolerance)
		excess, crowding = excess.Max(bend.Sub(allowed)), crowding.Max(bend.Sub(allowed.Times(roomToGrow)))
	}
	// The first term is NaN unless the state is finite.
	accepted := ends.Sub(ends).Add(excess).IsZero().And(defined).And(h.LessEq(nominal.Times(2)))
	next := crowding.IsZero().Select(grid.Times(2), grid)
	for i := range d.noise.Barriers {
		passes, planned := d.judgeBarrier(i)
		accepted, next = accepted.And(passes), next.Min(planned)
	}
	return d.conclude(accepted, accepted.Select(next, h.Times(0.5)).Min(nominal))
}

// judgeBarrier returns the truth that the trial may stand, and a step that is likely to stand after it.
func (d *Ito) judgeBarrier(i int) (passes, planned *expr.Node) {
	p, barrier := d.program, &d.noise.Barriers[i]
	h, nominal, end := p.Read(d.H), p.Read(d.nominal), p.Read(barrier.End)
	least := p.Read(d.T1).Abs().Times(leastShare)
	if barrier.Variance.Is(0) {
		return p.Read(barrier.Start).Sign().Mul(end).Heav().Or(h.LessEq(nominal.Times(calmShare).Max(least))), nominal
	}
	variance := p.Read(d.variances[i]).Max(barrier.Variance)
	inverse := p.Graph.Const(1).Div(variance)
	gap := p.Read(barrier.Distance).Times(finestGap)
	finest := nominal.Times(finestShare).Min(gap.Mul(gap).Mul(inverse).Mul(p.Read(d.fineness))).Max(least)
	touches := p.Read(barrier.Start).Mul(end).Less(variance.Mul(h).Times(touchReach))
	return touches.And(finest.Less(h)).Not(), end.Mul(end).Mul(inverse).Times(1. / plannedReach).Max(finest)
}

package ensemble

import (
	"math"
	"slices"

	"saltus/core/internal/chance"
	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/model"
)

// probe evaluates what is needed of one run besides its state.
type probe struct {
	quantities *kernel.Function
	// diffusions has the factors of the noises for each variable, or nil.
	diffusions []*kernel.Function
}

func newProbe(m *model.Model, run *hybrid.Run) *probe {
	var quantities []*expr.Node
	for _, q := range m.Quantities {
		quantities = append(quantities, q.Value)
	}
	p := &probe{kernel.NewFunction(quantities), make([]*kernel.Function, len(m.Variables))}
	p.quantities.Outside = run.Recall
	for i, v := range m.Variables {
		if factors := slices.DeleteFunc(slices.Clone(v.Diffusion), func(n *expr.Node) bool { return n == nil }); len(factors) > 0 {
			p.diffusions[i] = kernel.NewFunction(factors)
			p.diffusions[i].Outside = run.Recall
		}
	}
	return p
}

const (
	// A smooth step is looked at in so many pieces.
	pieces = 8
	// A noisy path may have touched a level unseen if it is within reach times its longest stride, or if it has not
	// yet taken knownStrides.
	reach, knownStrides = 4, 16
)

// lookout watches one path for the levels, without changing it as a threshold would.
type lookout struct {
	*plan
	run   *hybrid.Run
	probe *probe
	// reached is part of the path's end.
	reached []float64
	// earlier, last and state are the latest three looks. strides has each variable's longest change between two.
	earlier, last, state, strides []float64
	steps                         int
}

func newLookout(p *plan, run *hybrid.Run, probe *probe) lookout {
	state := func() []float64 { return make([]float64, len(p.Start)) }
	return lookout{plan: p, run: run, probe: probe, earlier: state(), last: state(), state: state(), strides: state()}
}

func (o *lookout) begin(reached, start []float64) {
	o.reached, o.steps = reached, 0
	clear(o.strides)
	o.land(start)
}

// land looks at a state that the path has jumped to.
func (o *lookout) land(state []float64) {
	copy(o.state, state)
	for k := range o.levels {
		if l := &o.levels[k]; l.gap(state[l.variable]) <= 0 {
			o.reached[k] = 1
		}
	}
}

// finish takes back the extinction of a density that is only too small for a float64.
func (o *lookout) finish(end *hybrid.Point) {
	for k, l := range o.levels {
		if l.side < 0 && l.value == 0 && end.Mantissa[l.variable] > 0 && end.Value(l.variable) == 0 {
			o.reached[k] = 0
		}
	}
}

func (o *lookout) look(step hybrid.Step, share float64) {
	o.earlier, o.last, o.state = o.last, o.state, o.earlier
	step.At(share, o.state)
}

func (o *lookout) flow(step hybrid.Step) {
	switch {
	case !slices.ContainsFunc(o.reached, func(share float64) bool { return share < 1 }):
	case len(o.Model.Noises) > 0:
		o.diffuse(step)
	default:
		o.glide(step)
	}
}

// glide finds a turn between its looks from the parabola through three.
func (o *lookout) glide(step hybrid.Step) {
	for piece := 1; piece <= pieces; piece++ {
		o.look(step, float64(piece)/pieces)
		for k := range o.levels {
			l := &o.levels[k]
			a, b, least := l.gap(o.earlier[l.variable]), l.gap(o.last[l.variable]), l.gap(o.state[l.variable])
			if slope, bend := (least-a)/2, (a-b)+(least-b); piece > 1 && math.Abs(slope) < bend {
				least = min(least, b-slope*(slope/bend)/2)
			}
			// A density that has underflowed has not reached 0.
			if least < 0 || least == 0 && l.value != 0 {
				o.reached[k] = 1
			}
		}
	}
}

// diffuse adds the chance that the Brownian bridge between the ends of a step has touched a level.
func (o *lookout) diffuse(step hybrid.Step) {
	o.look(step, 1)
	o.steps++
	for k := range o.levels {
		l := &o.levels[k]
		i := l.variable
		from, to := l.gap(o.last[i]), l.gap(o.state[i])
		if stride := math.Abs(to - from); stride > o.strides[i] {
			o.strides[i] = stride
		}
		switch {
		case o.reached[k] == 1 || l.value == 0 && o.last[i] >= 0 && o.state[i] >= 0 && o.run.Density(i):
		case to <= 0:
			o.reached[k] = 1
		case o.probe.diffusions[i] != nil && (to < reach*o.strides[i] || o.steps <= knownStrides):
			o.reached[k] += float64((1 - o.reached[k]) * o.touch(l, step))
		}
	}
}

func (o *lookout) touch(l *level, step hybrid.Step) float64 {
	const negligible = -30
	a, b, variance := o.last[l.variable], o.state[l.variable], 0.0
	from, to, unit := l.value-a, l.value-b, 1.0
	if o.run.Density(l.variable) && min(a, b, l.value) > 1e-150 && max(a, b, l.value) < 1e150 {
		// The noise of a density is steadier in its logarithm.
		from, to, unit = chance.Log(l.value/a), chance.Log(l.value/b), b
	}
	for _, factor := range o.probe.diffusions[l.variable].At(step.To, o.state, o.Params) {
		variance += float64(factor / unit * (factor / unit))
	}
	exponent := -2 * from * to / (variance * step.Span())
	if !(exponent > negligible) {
		return 0
	}
	return chance.Exp(exponent)
}

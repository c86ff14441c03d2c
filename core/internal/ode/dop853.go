package ode

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// dop853 is the explicit Runge-Kutta method of order 8 by Dormand and Prince, with the error
// estimate and dense output of Hairer, Nørsett and Wanner, Solving Ordinary Differential
// Equations I (1993), II.10. A step costs 12 evaluations of the rates, its dense output 3 more.
type dop853 struct {
	*Trial
	// k holds the rates at each stage.
	k [stages][]kernel.Cell
	// mean holds each variable's change over the trial, for each unit of time.
	mean []kernel.Cell
}

func newDOP853(trial *Trial) *dop853 {
	d := &dop853{Trial: trial}
	d.k[0], d.mean = d.Slope, d.problem.Cells(d.program, len(d.Y))
	for stage := 1; stage < stages; stage++ {
		d.k[stage] = d.problem.Cells(d.program, len(d.Slope))
	}
	d.Nodes = nodes[:]
	for range d.Nodes {
		d.Samples = append(d.Samples, d.program.Cells(len(d.problem.Inputs)))
	}
	return d
}

func (d *dop853) Try() []*kernel.Block {
	p := d.program
	end := p.Block(func(a *kernel.Assignments) { d.copy(a, d.Y1, d.problem.State) })
	return append(append([]*kernel.Block{d.begin(d.k[endStage])}, d.stages(1, endStage)...), end)
}

// stages computes k[first] to k[last].
func (d *dop853) stages(first, last int) []*kernel.Block {
	p := d.program
	var blocks []*kernel.Block
	for stage := first; stage <= last; stage++ {
		point := p.Block(func(a *kernel.Assignments) {
			h := p.Read(d.H)
			for i, c := range d.written(d.problem.State) {
				if stage != endStage {
					a.Set(c, d.stageValue(stage, i))
					continue
				}
				mean := d.combine(&coupling[endStage], i)
				a.Set(d.mean[i], mean)
				a.Set(c, p.Read(d.Y[i]).Add(h.Mul(mean)))
			}
			t := p.Read(d.T1)
			if nodes[stage] != 1 {
				t = p.Read(d.T).Add(h.Times(nodes[stage]))
			}
			a.Set(d.problem.Time, t)
			a.SetAll(d.problem.Inputs, p.ReadAll(d.Samples[stage]))
		})
		keep := p.Block(func(a *kernel.Assignments) { d.copy(a, d.k[stage], d.Latest) })
		blocks = append(blocks, point, d.evaluate, keep)
	}
	return blocks
}

// stageValue is component i at a stage. The stage before is added last, so that little has to wait for it.
// That rounds once more, which would add up only at the step's end.
func (d *dop853) stageValue(stage, i int) *expr.Node {
	p, earlier := d.program, coupling[stage]
	h, weight := p.Read(d.H), earlier[stage-1]
	earlier[stage-1] = 0
	return p.Read(d.Y[i]).Add(h.Mul(d.combine(&earlier, i))).Add(h.Times(weight).Mul(p.Read(d.k[stage-1][i])))
}

// combine is the weighted sum of component i's stages.
func (d *dop853) combine(weights *[stages]float64, i int) *expr.Node {
	sum := d.program.Graph.Const(0)
	for stage, w := range weights {
		if w != 0 {
			sum = sum.Add(d.program.Read(d.k[stage][i]).Times(w))
		}
	}
	return sum
}

// meanRate is the rate at which component i has changed over the last trial.
func (d *dop853) meanRate(i int) *expr.Node {
	if i < len(d.mean) {
		return d.program.Read(d.mean[i])
	}
	return d.combine(&coupling[endStage], i)
}

// StageRange looks at stages that are spread over the step.
func (d *dop853) StageRange(i int) (low, high *expr.Node) {
	low = d.program.Read(d.Slope[i])
	high = low
	for _, stage := range []int{3, 5, 6, 8, 9, 10, endStage} {
		k := d.program.Read(d.k[stage][i])
		low, high = low.Min(k), high.Max(k)
	}
	return low, high
}

// Fit gives dense output of order 7.
func (d *dop853) Fit() []*kernel.Block {
	p := d.program
	return append(d.stages(endStage+1, stages-1), p.Block(func(a *kernel.Assignments) {
		h := p.Read(d.H)
		for i := range d.written(d.Slope) {
			first, last := h.Mul(p.Read(d.Slope[i])), h.Mul(p.Read(d.k[endStage][i]))
			change := h.Mul(d.meanRate(i))
			// The method's own form is s(f0 + r(f1 + s(f2 + r(f3 + s(f4 + r(f5 + s f6)))))), r = 1 - s.
			f1, f2 := first.Sub(change), change.Times(2).Sub(first.Add(last))
			var f [4]*expr.Node
			for k := range f {
				f[k] = h.Mul(d.combine(&denseWeights[k], i))
			}
			f3, f4, f5, f6 := f[0], f[1], f[2], f[3]
			a.SetAll(d.Dense[i], []*expr.Node{
				first,
				f2.Sub(f1).Add(f3),
				f4.Add(f5).Sub(f2).Sub(f3.Times(2)),
				f3.Add(f6).Sub(f4.Times(2)).Sub(f5.Times(3)),
				f4.Add(f5.Sub(f6).Times(3)),
				f6.Times(3).Sub(f5),
				f6.Neg(),
			})
		}
	}))
}

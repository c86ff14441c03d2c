package ode

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// Noise describes the noise in a Problem, whose Rates must be in Stratonovich's form, with Pushes for
// the rates of the Wiener processes. All its expressions are read at the problem's point.
type Noise struct {
	Pushes []kernel.Cell
	// Held are parts of the rates that keep their value from the start of a trial.
	Held []Held
	// Rate is the inverse of the shortest time scale of the drift, and Spreading that of the noise.
	Rate, Spreading *expr.Node
	Roots           []Root
	Barriers        []Barrier
	// Positive has for each of the state the truth that it cannot fall below zero, or nil if steps keep that anyway.
	Positive []*expr.Node
}

// Held is a cell, and the value that it is given at the start of a trial.
type Held struct {
	Cell  kernel.Cell
	Value *expr.Node
}

// Root is a fractional power, which has no derivative where its base is zero.
type Root struct {
	// Drift and Variance are those of the Base for each unit of time, and Inflow its drift where its variables are 0.
	Base, Drift, Variance, Inflow *expr.Node
	// Rough is set for a trial that cannot resolve the distance to zero. The rates then hold the root still.
	Rough kernel.Cell
}

// Barrier is a function of the state whose zeros must not be stepped over.
type Barrier struct {
	// Start and End have its values at the ends of a trial, by the time that is judged. Distance is how far
	// it was from zero at the last instant, or infinite.
	Start, End, Distance kernel.Cell
	// Variance is that of its noise for each unit of time.
	Variance *expr.Node
}

// Ito is the method for stochastic equations. Within a step it replaces each Wiener process by its
// chord (Wong and Zakai 1965), and solves the resulting ordinary equations by the classical method of
// Runge and Kutta. The strong order is 1 if the noises commute, and else 1/2; the weak order is 1.
//
// Steps lie on dyadic grids, so that a trial that fails is halved on the same Brownian path.
// Feed must be called whenever the kernel is entered.
type Ito struct {
	*Trial
	noise Noise
	feed  feed
	k     [4][]kernel.Cell

	// longest bounds all steps, and nominal is the step that suits the start of the trial. Fineness
	// multiplies the usual step, and slack the tolerances that Judge is given.
	longest, nominal, fineness, slack kernel.Cell
	// peaks has the largest base of each root, and variances that of each barrier at the start.
	peaks, variances []kernel.Cell
	debts            []debt
}

// debt is how far a positive variable would be below zero. It is paid off before the variable rises
// again, which keeps the mean: the full truncation of Lord, Koekkoek and van Dijk (2010).
type debt struct {
	component              int
	applies, before, after kernel.Cell
}

// NewIto returns the method for a problem with noise.
func NewIto(trial *Trial, noise Noise) *Ito {
	p := trial.program
	d := &Ito{
		Trial: trial, noise: noise, feed: newFeed(p, len(noise.Pushes)),
		longest: p.Cell(), nominal: p.Cell(), fineness: p.Cell(), slack: p.Cell(),
		peaks: p.Cells(len(noise.Roots)), variances: p.Cells(len(noise.Barriers)),
	}
	for stage := range d.k {
		d.k[stage] = p.Cells(len(d.Slope))
	}
	d.Nodes = []float64{0, 0.5, 1}
	for range d.Nodes {
		d.Samples = append(d.Samples, p.Cells(len(d.problem.Inputs)))
	}
	for i, positive := range noise.Positive {
		if positive != nil {
			d.debts = append(d.debts, debt{i, p.Cell(), p.Cell(), p.Cell()})
		}
	}
	return d
}

// Try implements Method.
func (d *Ito) Try() []*kernel.Block {
	p := d.program
	blocks := []*kernel.Block{d.open(), d.gauge()}
	for stage, k := range d.k {
		if stage > 0 {
			blocks = append(blocks, d.stagePoint(stage))
		}
		blocks = append(blocks, d.evaluate, p.Block(func(a *kernel.Assignments) { a.SetAll(k, p.ReadAll(d.Latest)) }))
	}
	// The queues move while the processor waits for the last stage.
	return append(blocks, d.shift(), d.close())
}

// open is Trial.begin for a step whose end the feed has chosen. It puts the point at the start.
func (d *Ito) open() *kernel.Block {
	p := d.program
	return p.Block(func(a *kernel.Assignments) {
		for i, cell := range d.problem.State {
			a.Set(cell, d.carry(a, d.Y[i], d.Y1[i]))
		}
		for _, owed := range d.debts {
			d.carry(a, owed.before, owed.after)
		}
		t, t1 := d.carry(a, d.T, d.T1), p.Read(d.feed.due).Min(p.Read(d.Stop))
		a.Set(d.problem.Time, t)
		a.SetAll(d.problem.Inputs, p.ReadAll(d.Samples[0]))
		a.Set(d.T1, t1)
		a.Set(d.H, t1.Sub(t))
		d.draw(a, t, t1.Sub(t))
	})
}

// carry moves the end of the last trial to the start of this one, if it was accepted.
func (d *Ito) carry(a *kernel.Assignments, start, end kernel.Cell) *expr.Node {
	p := d.program
	value := p.Read(d.Accepted).Select(p.Read(end), p.Read(start))
	a.Set(start, value)
	return value
}

func (d *Ito) stagePoint(stage int) *kernel.Block {
	p := d.program
	return p.Block(func(a *kernel.Assignments) {
		h, t, samples := p.Read(d.H), p.Read(d.T1), d.Samples[2]
		if stage < len(d.k)-1 {
			h, samples = h.Times(0.5), d.Samples[1]
			t = p.Read(d.T).Add(h)
		}
		for i, cell := range d.problem.State {
			a.Set(cell, p.Read(d.Y[i]).Add(h.Mul(p.Read(d.k[stage-1][i]))))
		}
		a.Set(d.problem.Time, t)
		a.SetAll(d.problem.Inputs, p.ReadAll(samples))
	})
}

func (d *Ito) stagesOf(i int) (k1, k2, k3, k4 *expr.Node) {
	p := d.program
	return p.Read(d.k[0][i]), p.Read(d.k[1][i]), p.Read(d.k[2][i]), p.Read(d.k[3][i])
}

// change is that of component i over the trial.
func (d *Ito) change(i int) *expr.Node {
	k1, k2, k3, k4 := d.stagesOf(i)
	return k1.Add(k2.Add(k3).Times(2)).Add(k4).Mul(d.program.Read(d.H).Times(1. / 6))
}

func (d *Ito) close() *kernel.Block {
	p := d.program
	ends, zero := make([]*expr.Node, len(d.Y)), p.Graph.Const(0)
	for i := range ends {
		ends[i] = p.Read(d.Y[i]).Add(d.change(i))
	}
	return p.Block(func(a *kernel.Assignments) {
		for _, owed := range d.debts {
			i := owed.component
			net := ends[i].Sub(p.Read(d.Y[i]).IsZero().Select(p.Read(owed.before), zero))
			ends[i] = p.Read(owed.applies).Select(net.Max(zero), ends[i])
			a.Set(owed.after, p.Read(owed.applies).Select(net.Neg().Max(zero), zero))
		}
		a.SetAll(d.Y1, ends)
		a.SetAll(d.problem.State, ends)
	})
}

// Fit gives a cubic, or a line for a positive variable that the cubic might take below zero.
func (d *Ito) Fit() []*kernel.Block {
	p := d.program
	h, zero := p.Read(d.H), p.Graph.Const(0)
	shapes := make([][]*expr.Node, len(d.Dense))
	for i := range shapes {
		k1, k2, k3, k4 := d.stagesOf(i)
		middle := k2.Add(k3)
		shapes[i] = []*expr.Node{h.Mul(k1), h.Mul(middle.Sub(k1.Times(1.5)).Sub(k4.Times(0.5))), h.Mul(k1.Add(k4).Sub(middle)).Times(2. / 3)}
	}
	for _, owed := range d.debts {
		shape, y, y1 := shapes[owed.component], p.Read(d.Y[owed.component]), p.Read(d.Y1[owed.component])
		near := p.Read(owed.applies).And(y.Min(y1).LessEq(shape[1].Abs().Add(shape[2].Abs())))
		shape[0], shape[1], shape[2] = near.Select(y1.Sub(y), shape[0]), near.Select(zero, shape[1]), near.Select(zero, shape[2])
	}
	return []*kernel.Block{p.Block(func(a *kernel.Assignments) {
		for i, shape := range shapes {
			a.SetAll(d.Dense[i][:len(shape)], shape)
		}
	})}
}

// StageRange implements Method.
func (d *Ito) StageRange(i int) (low, high *expr.Node) {
	k1, _, k3, k4 := d.stagesOf(i)
	return k1.Min(k3).Min(k4), k1.Max(k3).Max(k4)
}

// Stiffness is 0, since steps resolve every time scale.
func (*Ito) Stiffness(kernel.Lane, []float64) float64 { return 0 }

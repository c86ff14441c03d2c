package ode_test

import (
	"math"
	"testing"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
	"saltus/core/internal/ode"
)

// The problem is x′ = x (1 − x) cos t from x(0) = 0.2, which is nonlinear and depends on time.
func exact(t float64) float64 { return 1 / (1 + 4*math.Exp(-math.Sin(t))) }

// rig drives any method on that problem, and reads its steps through the Trial alone.
type rig struct {
	*ode.Trial
	c                      kernel.Lane
	time, x, tolerance     kernel.Cell
	try, restart, evaluate func()
	interpolate            func()
}

// A driver adds a method to a rig, and returns how one trial is taken, with its dense output.
type driver func(r *rig, p *kernel.Program, routine func(...*kernel.Block) func()) (try func())

func newRig(drive driver, tolerance float64) *rig {
	p := kernel.NewProgram()
	r := &rig{time: p.Cell(), x: p.Cell(), tolerance: p.Cell()}
	x := p.Read(r.x)
	rate := x.Mul(x.Neg().Plus(1)).Mul(p.Read(r.time).Call(expr.Cos))
	r.Trial = ode.NewTrial(p, ode.Problem{Time: r.time, State: []kernel.Cell{r.x}, Rates: []*expr.Node{rate}})
	var machine *kernel.Machine
	routine := func(blocks ...*kernel.Block) func() {
		compiled := p.Routine(blocks...)
		return func() { machine.Run(compiled, 0) }
	}
	r.evaluate, r.restart, r.interpolate = routine(r.Evaluate()), routine(r.Evaluate(), r.Restart()), routine(r.Interpolate())
	r.try = drive(r, p, routine)
	machine = p.NewMachine()
	r.c = machine.Lane(0)
	r.c[r.tolerance], r.c[r.Stop] = tolerance, math.Inf(1)
	return r
}

func (r *rig) start(t, h float64) {
	r.c[r.time], r.c[r.x], r.c[r.Next] = t, exact(t), h
	r.restart()
}

func (r *rig) at(s float64) (t, x float64) {
	r.c[r.Fraction] = s
	r.interpolate()
	return r.c[r.time], r.c[r.x]
}

func explicit(r *rig, p *kernel.Program, routine func(...*kernel.Block) func()) func() {
	m := ode.Explicit(r.Trial)
	blocks := append(m.Try(), m.Judge([]*expr.Node{p.Read(r.tolerance)}, 1, p.Graph.Const(1)))
	return routine(append(blocks, m.Fit()...)...)
}

// implicit takes Radau's steps. With an infinite tolerance it accepts each, and solves it to rounding.
func implicit(r *rig, _ *kernel.Program, _ func(...*kernel.Block) func()) func() {
	m, jacobian := ode.NewRadau(1), ode.NewJacobian([][]int{{0}})
	m.Jacobians = []*ode.Jacobian{jacobian}
	var control ode.Control
	return func() {
		c := r.c
		if c[r.Accepted] != 0 {
			c[r.time], c[r.x] = c[r.T1], c[r.Y1[0]]
			r.restart()
		}
		r.Begin(c)
		jacobian.Entries[0][0], jacobian.Sizes[0] = (1-2*c[r.Y[0]])*math.Cos(c[r.T]), 1
		share := m.Try(r, c[r.H], ode.Afresh)
		r.Conclude(c, share <= 1 || math.IsInf(c[r.tolerance], 1), control.Next(c[r.H], share))
		c[r.Y1[0]] = c[r.Y[0]] + m.Changes[ode.RadauStages-1][0]
		r.SetDense(c, 0, m.Shape(0))
	}
}

func (r *rig) Rates(s float64, changes, rates []float64) {
	r.c[r.time], r.c[r.x] = r.c[r.T]+s*r.c[r.H], r.c[r.Y[0]]+changes[0]
	r.evaluate()
	rates[0] = r.c[r.Latest[0]]
}

func (r *rig) Tolerances(_, tolerances []float64) {
	tolerances[0] = r.c[r.tolerance]
	if math.IsInf(tolerances[0], 1) {
		tolerances[0] = 1e-14
	}
}

var methods = []struct {
	name  string
	drive driver
	// A step errs like h^(order+1) at its end, and like h^(denseOrder+1) within.
	order, denseOrder float64
}{{"explicit", explicit, 8, 7}, {"implicit", implicit, 9, 5}}

func TestOrdersOfConvergence(t *testing.T) {
	for _, m := range methods {
		r := newRig(m.drive, math.Inf(1))
		// The worst over a period is taken, since the leading term vanishes here and there.
		worst := func(h float64) (atEnd, within float64) {
			for start := 0.0; start < 2*math.Pi; start += 0.05 {
				r.start(start, h)
				r.try()
				atEnd = max(atEnd, math.Abs(r.c[r.Y1[0]]-exact(start+h)))
				for s := 0.1; s < 1; s += 0.1 {
					t, x := r.at(s)
					within = max(within, math.Abs(x-exact(t)))
				}
			}
			return atEnd, within
		}
		longEnd, longWithin := worst(0.5)
		shortEnd, shortWithin := worst(0.25)
		order, denseOrder := math.Log2(longEnd/shortEnd)-1, math.Log2(longWithin/shortWithin)-1
		if !(math.Abs(order-m.order) < 0.5 && math.Abs(denseOrder-m.denseOrder) < 0.5) {
			t.Errorf("%s: orders %.2f and %.2f, want %v and %v", m.name, order, denseOrder, m.order, m.denseOrder)
		}
	}
}

func TestMethodsKeepTheContractOfATrial(t *testing.T) {
	const tolerance, stop = 1e-9, 7.3
	for _, m := range methods {
		r := newRig(m.drive, tolerance)
		c := r.c
		// The first trial is far too long.
		r.start(0, 5)
		c[r.Stop] = stop
		time, x, accepted, refused := 0.0, exact(0), 0, 0
		for time < stop && accepted+refused < 1000 {
			end := min(time+c[r.Next], stop)
			r.try()
			if c[r.T] != time || c[r.Y[0]] != x || c[r.T1] != end || c[r.H] != end-time {
				t.Fatalf("%s: a trial from (%v, %v) to %v, want from (%v, %v) to %v", m.name, c[r.T], c[r.Y[0]], c[r.T1], time, x, end)
			}
			if c[r.Accepted] == 0 {
				refused++
				if !(c[r.Next] < c[r.H]) {
					t.Fatalf("%s: %v is proposed after %v has failed", m.name, c[r.Next], c[r.H])
				}
				continue
			}
			accepted++
			_, first := r.at(0)
			_, last := r.at(1)
			middle, within := r.at(0.4)
			if first != x || math.Abs(last-c[r.Y1[0]]) > 1e-14 || !(math.Abs(within-exact(middle)) < 30*tolerance) {
				t.Fatalf("%s: dense output %v, %v, %v, want %v, %v, %v", m.name, first, within, last, x, exact(middle), c[r.Y1[0]])
			}
			time, x = c[r.T1], c[r.Y1[0]]
		}
		if time != stop || refused == 0 || accepted > 100 {
			t.Errorf("%s: at %v after %d steps and %d refusals", m.name, time, accepted, refused)
		}
	}
}

func TestAShortenedTrialKeepsItsCurve(t *testing.T) {
	r := newRig(explicit, math.Inf(1))
	r.start(1, 0.5)
	r.try()
	wantTime, want := r.at(0.3)
	end, last := r.at(0.6)
	r.Shorten(r.c, 0.6)
	gotTime, got := r.at(0.5)
	if math.Abs(gotTime-wantTime) > 1e-15 || math.Abs(got-want) > 1e-15 || r.c[r.T1] != end || r.c[r.Y1[0]] != last {
		t.Errorf("(%v, %v) on the way to %v, want (%v, %v) on the way to %v", gotTime, got, r.c[r.T1], wantTime, want, end)
	}
}

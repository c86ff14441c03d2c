package attractor

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// trend is what becomes of a tally's increments in the long run.
type trend int

const (
	// nothing is that of the empty sum.
	nothing trend = iota
	// fading increments vanish, as discounted ones do. The gain is then 0.
	fading
	// steady ones are in any later window as they were in the one measured.
	steady
	// unknown ones are anything else. The window then says nothing of the long run.
	unknown
)

func (a trend) plus(b trend) trend {
	if a == nothing || b == nothing || a == b {
		return max(a, b)
	}
	return unknown
}

// window is the stretch of an attractor over which gains were measured.
type window struct {
	*meter
	from, span float64
	// whole is set for one whole cycle, and rest is the state of an equilibrium.
	whole bool
	rest  []float64
	gains []float64
	known map[*expr.Node]trend
}

// keepSteady leaves only the gains that hold in the long run, judging by the tallies' formulas.
func (w window) keepSteady() {
	if !slices.Contains(w.tallies, true) {
		return
	}
	m := w.Run.Model
	w.known = map[*expr.Node]trend{}
	trends := make([]trend, len(w.tallies))
	for k, tally := range w.tallies {
		if tally && k < len(m.Variables) {
			trends[k] = w.ofVariable(k)
		} else if tally {
			trends[k] = w.ofLevel(m.Quantities[k-len(m.Variables)].Value, trends, map[*expr.Node]trend{})
		}
	}
	for k, t := range trends {
		switch t {
		case fading:
			w.gains[k] = 0
		case unknown:
			w.gains[k] = math.NaN()
		case nothing, steady:
		}
	}
}

func (w window) ofVariable(i int) (t trend) {
	if rate := w.Run.Model.Variables[i].Rate; rate != nil && !rate.Is(0) {
		t = w.ofIncrement(rate)
	}
	for k, impulse := range w.Run.Model.Impulses {
		for _, jump := range impulse.Jumps {
			switch {
			case jump.Variable != i:
			case !w.keepsTime(k):
				return unknown
			case w.rest == nil:
				t = t.plus(w.ofJump(jump.Value, i))
			}
		}
	}
	return t
}

// keepsTime reports whether an impulse fires in the window as often as in the long run. The period
// of the motion ignores a clock that changes only tallies.
func (w window) keepsTime(impulse int) bool {
	const tolerance = 1e-6
	every := w.Run.Schedule(impulse).Every
	switch {
	case !(every > 0):
		return true
	case w.rest != nil:
		return false
	case !w.whole:
		return w.span > every
	}
	return math.Abs(math.Remainder(w.span, every)) <= tolerance*w.span
}

// ofJump leaves out the tally itself, to which the rest is added.
func (w window) ofJump(n *expr.Node, i int) trend {
	switch {
	case n.Op == expr.Var && n.Index == i:
		return nothing
	case (n.Op == expr.Add || n.Op == expr.Sub) && expr.Variables(n.Args[0])>>i&1 == 1:
		return w.ofJump(n.Args[0], i).plus(w.ofIncrement(n.Args[1]))
	case n.Op == expr.Add && expr.Variables(n.Args[1])>>i&1 == 1:
		return w.ofJump(n.Args[1], i).plus(w.ofIncrement(n.Args[0]))
	}
	return w.ofIncrement(n)
}

// ofLevel gives the trend of a quantity's increments. Only a linear one inherits those of its tallies.
func (w window) ofLevel(n *expr.Node, variables []trend, known map[*expr.Node]trend) (t trend) {
	if t, ok := known[n]; ok {
		return t
	}
	defer func() { known[n] = t }()
	of := func(arg int) trend { return w.ofLevel(n.Args[arg], variables, known) }
	switch {
	case !n.Moves():
		return nothing
	case n.Op == expr.Time:
		return steady
	case (n.Op == expr.Var || n.Op == expr.Past) && w.readsTally(n):
		i, _ := n.Delayed()
		return variables[i]
	case n.Op == expr.Add, n.Op == expr.Sub:
		return of(0).plus(of(1))
	case n.Op == expr.Neg, (n.Op == expr.Mul || n.Op == expr.Div) && !n.Args[1].Moves():
		return of(0)
	case n.Op == expr.Mul && !n.Args[0].Moves():
		return of(1)
	case w.ofIncrement(n) == steady, n.Uses&expr.UsesTime == 0 && w.standsStill(n, variables):
		return steady
	}
	return unknown
}

func (w window) readsTally(n *expr.Node) bool { return expr.Variables(n)&w.tallySet != 0 }

// standsStill reports whether all the tallies that n reads have stopped.
func (w window) standsStill(n *expr.Node, variables []trend) bool {
	read := expr.Variables(n) & w.tallySet
	for i := range w.Run.Model.Variables {
		if read>>i&1 == 1 && (variables[i] == unknown || w.gains[i] != 0) {
			return false
		}
	}
	return true
}

func (w window) ofIncrement(n *expr.Node) (t trend) {
	if t, ok := w.known[n]; ok {
		return t
	}
	defer func() { w.known[n] = t }()
	switch {
	case w.readsTally(n):
		return unknown
	case n.Uses&expr.UsesTime == 0:
		return steady
	case w.ofTimeAlone(n):
		if t = w.inTime(n); t != unknown || w.rest != nil || n.Args == nil {
			return t
		}
	}
	var args []trend
	for _, arg := range n.Args {
		args = append(args, w.ofIncrement(arg))
	}
	switch {
	case n.Op == expr.Div && args[0] != unknown && w.ofTimeAlone(n.Args[1]) && math.Abs(w.at(n.Args[1], farTime)) > 1/fadedSize:
		return fading
	case slices.Contains(args, unknown):
		return unknown
	case n.Op == expr.Add, n.Op == expr.Sub:
		return args[0].plus(args[1])
	case n.Op == expr.Mul, n.Op == expr.Neg, n.Op == expr.Div && args[1] == steady:
		return slices.Min(args)
	case slices.Contains(args, fading):
		return unknown
	}
	return steady
}

func (w window) ofTimeAlone(n *expr.Node) bool {
	return n.Uses&(expr.UsesDraw|expr.UsesBound) == 0 && (w.rest != nil || n.Uses&expr.UsesVar == 0)
}

// A formula without seasons has reached its limit by farTime.
const farTime, fadedSize = 1e150, 1e-50

// inTime gives the trend of a formula in which only the time moves.
func (w window) inTime(n *expr.Node) trend {
	var seasonal, forces bool
	expr.Walk(func(part *expr.Node) {
		seasonal = seasonal || part.Uses&expr.UsesTime != 0 && slices.Contains([]expr.Op{expr.Sin, expr.Cos, expr.Tan, expr.Floor}, part.Op)
	}, n)
	expr.Walk(func(part *expr.Node) { forces = forces || part == n }, w.Run.Forcing...)
	switch {
	case !seasonal && math.Abs(w.at(n, farTime)) < fadedSize && (w.at(n, 0) != 0 || !w.repeats(n, farTime)):
		return fading
	case !seasonal && w.repeats(n, farTime):
		return steady
	case !seasonal:
		return unknown
	case w.rest != nil:
		if w.repeats(n, math.Sqrt2) && w.repeats(n, 100*math.E) {
			return steady
		}
	case w.whole && w.repeats(n, w.span):
		return steady
	case !w.whole && (n.Op == expr.Sin || n.Op == expr.Cos || forces && n.Op != expr.Floor):
		// A long window averages the seasons as it does the motion.
		return steady
	}
	return unknown
}

// repeats reports whether a formula is, so much later, as it was within the window.
func (w window) repeats(n *expr.Node, later float64) bool {
	const probes, tolerance = 16, 1e-6
	var size, change float64
	for k := range probes {
		_, share := math.Modf(float64(k+1) * math.Phi)
		t := w.from + float64(share*w.span)
		now := w.at(n, t)
		size, change = max(size, math.Abs(now)), max(change, math.Abs(w.at(n, t+later)-now))
	}
	return change <= tolerance*size
}

func (w window) at(n *expr.Node, t float64) float64 {
	if w.formulas[n] == nil {
		w.formulas[n] = kernel.NewFunction([]*expr.Node{n})
	}
	w.formulas[n].Outside = constantPast(w.rest)
	return w.formulas[n].At(t, w.rest, w.Params)[0]
}

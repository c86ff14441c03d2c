package hybrid

import (
	"fmt"
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// hopSteps is the length of the hop out of a stall, in shortest steps.
const hopSteps = 64

func finite(x float64) bool { return math.Abs(x) < math.Inf(1) }

// stall deals with a step size that has shrunk to nothing. A tiny Euler hop shows what lies ahead:
// a guard, beyond which the equations need not hold, or else the fault.
func (r *Run) stall() Pause {
	c, d := r.cells, r.stepper
	if c[d.Accepted] != 0 {
		r.moveTo(1)
		r.remeasure()
	}
	var here Point
	r.Now(&here)
	hop := min(hopSteps*r.shortestStep(), c[d.Stop]-here.T)
	fastest, rate := 0, 0.0
	for i, cell := range r.state {
		if c[cell] = c[d.Y[i]]; finite(c[d.Slope[i]]) {
			c[cell] += float64(hop * c[d.Slope[i]])
		}
		if relative := math.Abs(c[d.Slope[i]]) / (math.Abs(c[d.Y[i]]) + 1e-300); i < len(r.variables) && relative > rate {
			fastest, rate = i, relative
		}
	}
	c[r.time], c[d.H] = here.T+hop, hop
	r.remeasure()

	crossed := false
	for i := range r.guards {
		g, track := &r.guards[i], &r.tracks[i]
		if track.heading = sign(c[g.value]); track.heading == c[g.side] || !g.acts(track.heading) {
			track.heading = 0
		}
		crossed = crossed || track.heading != 0
	}
	if crossed {
		c[d.Next] = 1e3 * hop
		return r.count(r.passInstant())
	}

	culprit := r.blame(r.flowing(), 0)
	c[d.T] = here.T
	c.Store(d.Y[:len(r.variables)], here.Mantissa)
	switch {
	case culprit != "":
		return r.end(Undefined, "At t = %.6g %s.", here.T, culprit)
	case r.tangents != nil && !r.tangentsFinite():
		return r.end(Undefined, "At t = %.6g the equations have no finite derivative.", here.T)
	}
	return r.blowUp(fastest, here.T)
}

// flowing lists the expressions that the flow evaluates.
func (r *Run) flowing() (suspects []node) {
	for _, v := range r.Model.Variables {
		suspects = append(suspects, v.Rate)
	}
	for _, impulse := range r.Impulses {
		if t := impulse.Threshold; t != nil {
			suspects = append(suspects, t.Left, t.Right)
		}
	}
	return suspects
}

const (
	// A product of densities below faint may underflow.
	faint = 1e-60
	// Steps crawl if no variable changes by crawlPace of its size, for crawlPatience checkpoints.
	crawlPace, crawlPatience = 1e-2, 16
)

// crawlsTo0Over0 ends a run whose steps crawl because a quotient of dying densities has become
// mere rounding, as in a ratio-dependent model on its way to the origin.
func (r *Run) crawlsTo0Over0() bool {
	c, d := r.cells, r.stepper
	dying, crawling := false, true
	for i := range r.variables {
		dying = dying || r.exponents[i] < 0
		crawling = crawling && !(math.Abs(c[d.Slope[i]])*c[d.H] > crawlPace*math.Abs(c[d.Y[i]]))
	}
	if r.crawled++; !dying || !crawling {
		r.crawled = 0
	}
	if r.crawled < crawlPatience || r.crawled&(r.crawled-1) != 0 {
		return false
	}
	r.moveToStart()
	culprit := r.blame(r.flowing(), faint)
	if culprit != "" {
		r.end(Undefined, "At t = %.6g the densities have all but vanished, and %s.", c[d.T], culprit)
	}
	return culprit != ""
}

func (r *Run) blowUp(variable int, t float64) Pause {
	return r.end(Blowup, "The solution blows up at t = %.6g: %s or its rate grows without bound.",
		t, r.Model.Variables[variable].Name)
}

func (r *Run) failJump(impulse int, j *jump) {
	var values []node
	for _, declared := range r.Impulses[impulse].Jumps {
		values = append(values, declared.Value)
	}
	if culprit := r.blame(values, 0); culprit != "" {
		r.end(Undefined, "At t = %.6g, in the jump of “%s”, %s.", r.cells[r.time], r.Impulses[impulse].Text, culprit)
	} else {
		r.blowUp(j.variable, r.cells[r.time])
	}
}

// blame names the expression under roots that is undefined at the point. It returns "" if all are
// finite or merely overflow. Densities below least count as 0.
func (r *Run) blame(roots []node, least float64) string {
	var nodes []node
	expr.Walk(func(n node) {
		if n.Uses&expr.UsesBound == 0 {
			nodes = append(nodes, n)
		}
	}, roots...)
	state := make([]float64, len(r.variables))
	for i, v := range r.variables {
		if state[i] = r.cells[v.mantissa] * r.cells[v.scale]; r.Density(i) && math.Abs(state[i]) < least {
			state[i] = 0
		}
	}
	values := map[node]float64{}
	for i, v := range kernel.Evaluate(nodes, r.cells[r.time], state, r.setting.Params) {
		values[nodes[i]] = v
	}
	for _, n := range roots {
		if n == nil || finite(values[n]) {
			continue
		}
		n = firstFault(n, values)
		if cause := causeOf(n, values); cause != "" {
			name := "an expression"
			if origin, ok := r.Model.Origins[n]; ok {
				name = fmt.Sprintf("%s (line %d)", origin.Text, origin.Line)
			}
			return name + " is undefined: " + cause
		}
	}
	return ""
}

// firstFault descends from n to a node that is not finite though its arguments are.
func firstFault(n node, values map[node]float64) node {
	args := n.Args
	if n.Op == expr.Select {
		if args = args[1:2]; values[n.Args[0]] == 0 {
			args = n.Args[2:]
		}
	}
	for _, arg := range args {
		if !finite(values[arg]) {
			return firstFault(arg, values)
		}
	}
	return n
}

// causeOf explains a fault, unless it is an overflow.
func causeOf(n node, values map[node]float64) string {
	switch n.Op {
	case expr.Var, expr.Add, expr.Sub, expr.Mul, expr.Exp, expr.Expm1, expr.Sinh, expr.Cosh:
		return ""
	case expr.Const, expr.Param:
		return "it has no finite value"
	case expr.Integral:
		return "the integral does not converge"
	case expr.Sqrt:
		return "it takes the root of a negative number"
	case expr.Log, expr.Log1p, expr.Log10:
		return "it takes the logarithm of a number that is not positive"
	case expr.Div:
		if values[n.Args[1]] != 0 {
			return ""
		}
		if values[n.Args[0]] == 0 {
			return "it divides by zero, as 0/0"
		}
		return "it divides by zero"
	case expr.Pow:
		if values[n.Args[0]] > 0 {
			return ""
		}
		return "its base is not positive"
	}
	return "its argument is out of range"
}

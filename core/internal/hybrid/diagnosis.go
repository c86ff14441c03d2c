package hybrid

import (
	"fmt"
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// hopSteps is the length of the hop out of a stall, in shortest steps.
const hopSteps = 64

func finite(x float64) bool { return math.Abs(x) < math.Inf(1) }

// diagnosis finds out why a run cannot go on, and ends it with a sentence that says so.
type diagnosis struct {
	lane
	sizes  *magnitudes
	field  *field
	report *report
	// crawled counts the checkpoints in a row at which steps have crawled.
	crawled int
}

// hop makes an Euler step out of a stall at the time t, and restarts there. It returns the variable
// that moves fastest for its size.
func (dg *diagnosis) hop(t float64) (fastest int) {
	c, d := dg.cells, dg.trial
	hop, rate := min(hopSteps*dg.shortestStep(), c[d.Stop]-t), 0.0
	for i, cell := range dg.state {
		c[cell] = c[d.Y[i]]
		if finite(c[d.Slope[i]]) {
			c[cell] += float64(hop * c[d.Slope[i]])
		}
		if relative := math.Abs(c[d.Slope[i]]) / (math.Abs(c[d.Y[i]]) + tiny); i < len(dg.variables) && relative > rate {
			fastest, rate = i, relative
		}
	}
	c[dg.time], c[d.H] = t+hop, hop
	dg.field.remeasure()
	return fastest
}

// explainStall ends a run, after a hop, back at the point where it stalled.
func (dg *diagnosis) explainStall(here *Point, fastest int) Pause {
	c, d := dg.cells, dg.trial
	culprit := dg.blame(dg.flowing(), 0)
	c[d.T] = here.T
	c.Store(d.Y[:dg.shown], here.Mantissa)
	switch {
	case culprit != "":
		return dg.report.end(Undefined, "At t = %.6g %s.", here.T, culprit)
	case slices.ContainsFunc(d.Slope[len(dg.variables):len(dg.state)], func(slope kernel.Cell) bool { return !finite(c[slope]) }):
		return dg.report.end(Undefined, "At t = %.6g the equations have no finite derivative.", here.T)
	}
	return dg.report.blowUp(fastest, here.T)
}

// flowing lists the expressions that the flow evaluates.
func (dg *diagnosis) flowing() (suspects []node) {
	for _, v := range dg.Model.Variables {
		suspects = append(append(suspects, v.Rate), v.Diffusion...)
	}
	for _, impulse := range dg.Impulses {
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

// watchCrawl ends a run whose steps crawl because a quotient of dying densities has become
// mere rounding, as in a ratio-dependent model on its way to the origin.
func (dg *diagnosis) watchCrawl() (ended bool) {
	c, d := dg.cells, dg.trial
	dying, crawling := false, true
	for i := range dg.variables {
		dying = dying || dg.exponents[i] < 0
		crawling = crawling && !(math.Abs(c[d.Slope[i]])*c[d.H] > crawlPace*math.Abs(c[d.Y[i]]))
	}
	dg.crawled++
	if !dying || !crawling {
		dg.crawled = 0
	}
	if dg.crawled < crawlPatience || dg.crawled&(dg.crawled-1) != 0 {
		return false
	}
	dg.moveToStart()
	culprit := dg.blame(dg.flowing(), faint)
	if culprit != "" {
		dg.report.end(Undefined, "At t = %.6g the densities have all but vanished, and %s.", c[d.T], culprit)
	}
	return culprit != ""
}

func (dg *diagnosis) failJump(impulse int, j *jump) {
	var values []node
	for _, declared := range dg.Impulses[impulse].Jumps {
		values = append(values, declared.Value)
	}
	if culprit := dg.blame(values, 0); culprit != "" {
		dg.report.end(Undefined, "At t = %.6g, in the jump of “%s”, %s.", dg.cells[dg.time], dg.Impulses[impulse].Text, culprit)
	} else {
		dg.report.blowUp(j.variable, dg.cells[dg.time])
	}
}

// blame names the expression under roots that is undefined at the point. It returns "" if all are
// finite or merely overflow. Densities below least count as 0.
func (dg *diagnosis) blame(roots []node, least float64) string {
	var nodes []node
	expr.Walk(func(n node) {
		if n.Uses&expr.UsesBound == 0 {
			nodes = append(nodes, n)
		}
	}, roots...)
	state := make([]float64, len(dg.variables))
	for i, v := range dg.variables {
		state[i] = dg.cells[v.mantissa] * dg.cells[v.scale]
		if dg.sizes.density(i) && math.Abs(state[i]) < least {
			state[i] = 0
		}
	}
	values, params := map[node]float64{}, make([]float64, len(dg.params))
	dg.cells.Load(params, dg.params)
	function := kernel.NewFunction(nodes)
	function.Outside = func(leaf node, t float64) float64 {
		if dg.lucky() && leaf.Op == expr.Draw {
			return dg.cells[dg.random.drawCells[leaf.Index]]
		}
		return dg.recalled(leaf, t)
	}
	for i, v := range function.At(dg.cells[dg.time], state, params) {
		values[nodes[i]] = v
	}
	for _, n := range roots {
		if n == nil || finite(values[n]) {
			continue
		}
		n = firstFault(n, values)
		if cause := causeOf(n, values); cause != "" {
			name := "an expression"
			if origin, ok := dg.Model.Origins[n]; ok {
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
		args = args[1:2]
		if values[n.Args[0]] == 0 {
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
	case expr.Var, expr.Past, expr.Add, expr.Sub, expr.Mul, expr.Exp, expr.Expm1, expr.Sinh, expr.Cosh:
		return ""
	case expr.Const, expr.Param:
		return "it has no finite value"
	case expr.Integral:
		return "the integral does not converge"
	case expr.Poisson:
		return "its mean is negative"
	case expr.Binomial:
		return "it needs a whole number of trials, and a chance between 0 and 1"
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

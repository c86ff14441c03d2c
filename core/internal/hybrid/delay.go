package hybrid

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// To the kernel a delayed variable is an input: a cell that Go fills from the record of the past, for
// the point and for each stage of a trial.

// delayed is what a system with delays has besides.
type delayed struct {
	// kept lists the variables that are read with a delay, and lengths is where bind leaves the delays.
	kept    []int
	lengths []kernel.Cell
	inputs  []input
	// staged has, for each delay, the inputs that a trial reads, which are the problem's.
	staged [][]input
	// history leaves that of the kept variables at the point's time in before. It is nil if none has one.
	history *kernel.Routine
	before  []kernel.Cell
}

// reading is a way to read a delayed variable.
type reading uint8

const (
	plainly reading = iota
	// overItsScale divides it by the scale that the variable has now.
	overItsScale
	asRate
)

type input struct {
	// column is the variable's place among the kept.
	delay, variable, column int
	reading                 reading
	cell                    kernel.Cell
	// index is its place among the problem's inputs.
	index int
}

// pastLeaves lists the model's.
func (c *compiler) pastLeaves() []node {
	var roots []node
	for _, v := range c.Model.Variables {
		roots = append(append(roots, v.Rate), v.Diffusion...)
	}
	for _, quantity := range c.Model.Quantities {
		roots = append(roots, quantity.Value)
	}
	for _, impulse := range c.Impulses {
		roots = append(roots, impulse.Condition, impulse.Hazard)
		if t := impulse.Threshold; t != nil {
			roots = append(roots, t.Left, t.Right)
		}
		for _, jump := range impulse.Jumps {
			roots = append(roots, jump.Value)
		}
	}
	return expr.Leaves(expr.Past, roots...)
}

func (c *compiler) addDelays() {
	p, dl := c.program, &delayed{}
	c.delayed = dl
	for _, delay := range c.Model.Delays {
		dl.lengths = append(dl.lengths, c.fix(c.adopt(delay.Value)))
	}
	for _, leaf := range c.pastLeaves() {
		c.pasts = append(c.pasts, c.graph.Past(leaf.Delayed()))
		variable, _ := leaf.Delayed()
		dl.kept = append(dl.kept, variable)
	}
	slices.Sort(dl.kept)
	dl.kept = slices.Compact(dl.kept)
	dl.before = p.Cells(len(dl.kept))
}

func (c *compiler) addHistory() {
	dl := c.delayed
	var a kernel.Assignments
	declared := false
	for column, variable := range dl.kept {
		if history := c.Model.Variables[variable].History; history != nil {
			a.Set(dl.before[column], c.place(c.adopt(history)))
			declared = true
		}
	}
	if declared {
		dl.history = c.program.Routine(c.program.Block(func(block *kernel.Assignments) { *block = a }))
	}
}

// recall returns the input for a Past leaf, or present where its delay is 0.
func (c *compiler) recall(leaf node, how reading, present node) node {
	dl := c.delayed
	variable, delay := leaf.Delayed()
	at := slices.IndexFunc(dl.inputs, func(in input) bool { return in.variable == variable && in.delay == delay && in.reading == how })
	if at < 0 {
		at = len(dl.inputs)
		dl.inputs = append(dl.inputs, input{
			delay: delay, variable: variable, column: slices.Index(dl.kept, variable), reading: how, cell: c.program.Cell(),
		})
	}
	return c.program.Read(dl.lengths[delay]).Select(c.program.Read(dl.inputs[at].cell), present)
}

// addPastMotion gives the Past leaves their rates, after the variables.
func (c *compiler) addPastMotion(motion map[node]node) {
	for _, leaf := range c.pasts {
		variable, _ := leaf.Delayed()
		motion[leaf] = c.recall(leaf, asRate, motion[c.leaves[variable]])
	}
}

// stageInputs returns the cells of the inputs that a trial reads, given its rates.
func (c *compiler) stageInputs(rates []node) (cells []kernel.Cell) {
	dl, roots := c.delayed, slices.Clone(rates)
	for _, value := range c.guardValues {
		roots = append(roots, c.place(value))
	}
	for _, f := range c.narrow.features {
		roots = append(roots, c.place(f.Value), c.place(f.Live))
	}
	read := expr.Leaves(expr.Cell, roots...)
	dl.staged = make([][]input, len(dl.lengths))
	for _, in := range dl.inputs {
		if slices.Contains(read, c.program.Read(in.cell)) {
			in.index, cells = len(cells), append(cells, in.cell)
			dl.staged[in.delay] = append(dl.staged[in.delay], in)
		}
	}
	return cells
}

// undelay returns the rule that reads each Past leaf as its variable, times a factor for its delay.
func (c *compiler) undelay(factor func(delay int) float64) func(node) node {
	present := map[node]node{}
	for _, leaf := range c.pasts {
		variable, delay := leaf.Delayed()
		present[leaf] = c.leaves[variable].Times(factor(delay))
	}
	return c.graph.Substitute(present)
}

// delayedLeak is the leak of a variable that has its own past as a factor of some terms. That keeps
// it from being a density only if it can take away, which would drive it through zero.
func (c *compiler) delayedLeak(i int) node {
	zero, one, rate := c.graph.Const(0), c.graph.Const(1), c.adopt(c.Model.Variables[i].Rate)
	fedBy := func(source node) node {
		return c.factorings[i].quotient(c.graph, zero, one, func(leaf node) node {
			if leaf == source {
				return one
			}
			return zero
		})(rate)
	}
	leak := fedBy(nil).Abs()
	for _, leaf := range c.pasts {
		if variable, _ := leaf.Delayed(); variable == i {
			leak = leak.Add(fedBy(leaf).Min(zero).Abs())
		}
	}
	// The probe has no past. One that differs a little from the present hides no term.
	return c.undelay(func(delay int) float64 { return 1 + float64(offRound*float64(delay+1)) })(leak)
}

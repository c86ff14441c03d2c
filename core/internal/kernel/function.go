package kernel

import (
	"math"

	"saltus/core/internal/expr"
)

// Function evaluates expressions of a model. It is not for concurrent use.
type Function struct {
	// Outside gives the value of a Past or Draw leaf at a time. Without it they are undefined.
	Outside func(leaf *expr.Node, t float64) float64

	machine *Machine
	routine *Routine
	inputs  []input
	outputs []Cell
	values  []float64
}

type input struct {
	leaf *expr.Node
	cell Cell
}

// NewFunction compiles nodes, whose free leaves are those of a model.
func NewFunction(nodes []*expr.Node) *Function {
	p := NewProgram()
	f := &Function{outputs: p.Cells(len(nodes)), values: make([]float64, len(nodes))}
	place := p.Graph.Rewrite(func(n *expr.Node, _ func(*expr.Node) *expr.Node) *expr.Node {
		if n.Op != expr.Time && n.Op != expr.Var && n.Op != expr.Param && n.Op != expr.Past && n.Op != expr.Draw {
			return nil
		}
		c := p.Cell()
		f.inputs = append(f.inputs, input{n, c})
		return p.Read(c)
	})
	f.routine = p.Routine(p.Block(func(a *Assignments) {
		for i, n := range nodes {
			a.Set(f.outputs[i], place(n))
		}
	}))
	f.machine = p.NewMachine()
	return f
}

// At returns the values of the expressions, in a slice that the next call overwrites.
func (f *Function) At(t float64, state, params []float64) []float64 {
	cells := f.machine.Lane(0)
	for _, in := range f.inputs {
		switch in.leaf.Op {
		case expr.Var:
			cells[in.cell] = state[in.leaf.Index]
		case expr.Param:
			cells[in.cell] = params[in.leaf.Index]
		case expr.Time:
			cells[in.cell] = t
		default:
			cells[in.cell] = math.NaN()
			if f.Outside != nil {
				cells[in.cell] = f.Outside(in.leaf, t)
			}
		}
	}
	f.machine.Run(f.routine, 0)
	cells.Load(f.values, f.outputs)
	return f.values
}

// Evaluate computes nodes once.
func Evaluate(nodes []*expr.Node, t float64, state, params []float64) []float64 {
	return NewFunction(nodes).At(t, state, params)
}

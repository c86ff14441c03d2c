package hybrid

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// spellOut is the rule that writes abs, min and max as choices.
func spellOut(n node, rewrite func(node) node) node {
	if n.Op != expr.Abs && n.Op != expr.Min && n.Op != expr.Max {
		return nil
	}
	a, b := rewrite(n.Args[0]), rewrite(n.Args[len(n.Args)-1])
	switch n.Op {
	case expr.Abs:
		return a.Below(0).Select(a.Neg(), a)
	case expr.Min:
		return b.Less(a).Select(b, a)
	}
	return a.Less(b).Select(b, a)
}

// freeze is the rule that makes an expression smooth. Each comparison or floor that the flow can
// change reads a cell instead, which holds still during a step, and a guard watches over that cell.
func (c *compiler) freeze(n node, rewrite func(node) node) node {
	compares := n.Compares()
	if !compares && n.Op != expr.Floor || !c.flows(n) || c.restless(n) {
		return nil
	}
	a, b := rewrite(n.Args[0]), rewrite(n.Args[len(n.Args)-1])
	if !c.flows(a) && !c.flows(b) {
		return nil
	}
	if !compares {
		level := c.program.Cell()
		above := a.Sub(c.program.Read(level))
		c.addGuard(guard{kind: floorBottom, level: level}, above)
		c.addGuard(guard{kind: floorTop, level: level}, above.Plus(-1))
		return c.program.Read(level)
	}
	a, b = expr.Opposed(a, b)
	if side, ok := c.sides[[2]node{b, a}]; ok {
		return c.graph.Apply(n.Op, n.Const(0), c.program.Read(side))
	}
	return c.graph.Apply(n.Op, c.program.Read(c.side(a, b)), n.Const(0))
}

// side returns the cell that holds the sign of a - b.
func (c *compiler) side(a, b node) kernel.Cell {
	side, ok := c.sides[[2]node{a, b}]
	if !ok {
		side = c.addGuard(guard{kind: signSwitch}, a.Sub(b)).side
		c.sides[[2]node{a, b}] = side
	}
	return side
}

// flows reports whether n can change between instants.
func (c *compiler) flows(n node) bool {
	return n.Uses&expr.UsesTime != 0 || n.Uses&expr.UsesVar != 0 &&
		(c.discrete == 0 || expr.Variables(n)&^c.discrete != 0)
}

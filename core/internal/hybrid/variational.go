package hybrid

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// tangents are the cells of the variational equations. Rows and columns count smooth variables.
type tangents struct {
	// Entry (i, j) of the fundamental matrix is matrix[i][j] × drift[i]. A row's drift is its
	// variable's scale divided by base, the scale at the last instant, so that a density's tangents
	// shrink with it without underflow.
	matrix      [][]kernel.Cell
	drift, base []kernel.Cell
	// unit is added to a variable's size in the error control of its row.
	unit []kernel.Cell
	// divergence integrates the trace of the Jacobian.
	divergence kernel.Cell
	// slopes leaves each guard's derivatives in gradients: by the smooth variables, then by time.
	slopes    *kernel.Routine
	gradients [][]kernel.Cell
	// pushSlopes does the same for the rate of each switch's guard.
	pushSlopes    *kernel.Routine
	pushGradients [][]kernel.Cell
}

// tangentComponent is the place of an entry of the fundamental matrix in the state.
func (s *System) tangentComponent(row, column int) int {
	return len(s.variables) + row*len(s.Smooth) + column
}

// columnShare is the part of its column's size that an entry's error may reach.
const columnShare = 1e-2

// leastTangentError gives an entry that is zero a tolerance by which a long step can still be divided.
const leastTangentError = 1e-290

// fewestLooped is the number of smooth variables from which the kernel loops over the columns. Below it,
// straight code for each is as quick.
const fewestLooped = 6

// layOutTangents adds the fundamental matrix to the state.
func (c *compiler) layOutTangents() (matrix [][]kernel.Cell) {
	n, first := len(c.Smooth), len(c.state)
	if n >= fewestLooped && c.delayed == nil && c.random == nil {
		c.problem.Table, c.problem.TableStart = c.program.NewTable(n, n), first
		c.state = append(c.state, c.problem.Table.Cells()...)
	} else {
		c.state = append(c.state, c.program.Cells(n*n)...)
	}
	for row := range n {
		matrix = append(matrix, slices.Clone(c.state[first+row*n:][:n]))
	}
	return matrix
}

// writtenColumns is the number of the fundamental matrix's columns that need formulas of their own.
func (c *compiler) writtenColumns() int {
	if c.problem.Table != nil {
		return 1
	}
	return len(c.Smooth)
}

// addTangents adds the variational equations to the state, and returns their rates.
func (c *compiler) addTangents() (rates []node) {
	p, n := c.program, len(c.Smooth)
	t := &tangents{matrix: c.layOutTangents(), drift: p.Cells(n), base: p.Cells(n), unit: p.Cells(n), divergence: p.Cell()}
	c.tangents = t
	partials := make([]func(node) node, n)
	for row, v := range c.Smooth {
		partials[row] = c.graph.Partial(c.leaves[v])
	}
	scaled := func(row int, n node, by []kernel.Cell) node {
		if c.variables[c.Smooth[row]].scalable {
			return n.Mul(p.Read(by[row]))
		}
		return n
	}
	trace := c.graph.Const(0)
	rates = make([]node, n*n+1)
	for row, v := range c.Smooth {
		jacobian := make([]node, n)
		for k := range jacobian {
			jacobian[k] = partials[k](c.rates[v])
			if k != row {
				jacobian[k] = scaled(k, scaled(row, c.overScale[v](jacobian[k]), t.base), t.drift)
			}
			jacobian[k] = c.place(jacobian[k])
		}
		trace = trace.Add(jacobian[row])
		for column := range c.writtenColumns() {
			rate := c.graph.Const(0)
			for k, entry := range jacobian {
				rate = rate.Add(entry.Mul(p.Read(t.matrix[k][column])))
			}
			rates[row*n+column] = rate
		}
	}
	t.slopes = p.Routine(p.Block(func(a *kernel.Assignments) {
		for _, value := range c.guardValues {
			t.gradients = append(t.gradients, c.assignGradient(a, value))
		}
	}))
	c.state = append(c.state, t.divergence)
	rates[n*n] = trace
	return rates
}

// assignGradient returns new cells for the derivatives of value by the smooth variables and time.
func (c *compiler) assignGradient(a *kernel.Assignments, value node) []kernel.Cell {
	cells := c.program.Cells(len(c.Smooth) + 1)
	for k, cell := range cells {
		leaf := c.graph.Leaf(expr.Time, 0)
		if k < len(c.Smooth) {
			leaf = c.leaves[c.Smooth[k]]
		}
		a.Set(cell, c.place(c.graph.Partial(leaf)(value)))
	}
	return cells
}

// tangentTolerances holds each entry to its own size, or to a share of its column's largest.
// Rows are compared in units of their variables. The row of a density at zero has no unit, and
// needs none, since no other row feeds it.
func (c *compiler) tangentTolerances() []node {
	p, n, zero := c.program, len(c.Smooth), c.graph.Const(0)
	entry := func(row, column int) node { return c.extent(c.tangentComponent(row, column)) }
	units, columns := make([]node, n), make([]node, c.writtenColumns())
	for column := range columns {
		columns[column] = zero
	}
	for row, v := range c.Smooth {
		units[row] = c.extent(v).Add(p.Read(c.tangents.unit[row]))
		weight := units[row].Select(c.graph.Const(columnShare).Div(units[row]), zero)
		for column := range columns {
			columns[column] = columns[column].Max(entry(row, column).Mul(weight))
		}
	}
	tolerances := make([]node, n*n+1)
	for row := range n {
		for column := range columns {
			size := entry(row, column).Add(units[row].Mul(columns[column]))
			tolerances[row*n+column] = size.Mul(p.Read(c.rtol)).Plus(leastTangentError)
		}
	}
	tolerances[n*n] = c.extent(len(c.state) - 1).Plus(1).Mul(p.Read(c.rtol))
	return tolerances
}

// alongFlow returns the derivative along the flow, and whether the rates can jump at all.
func (c *compiler) alongFlow() (along func(node) node, jumpy bool) {
	motion := map[node]node{c.graph.Leaf(expr.Time, 0): c.graph.Const(1)}
	for i, v := range c.Model.Variables {
		motion[c.leaves[i]] = c.rates[i]
		expr.Walk(func(n node) { jumpy = jumpy || n.Compares() || n.Op == expr.Floor }, v.Rate)
	}
	return c.graph.Along(motion), jumpy
}

// addPushGradients lets tangents follow sliding motion.
func (c *compiler) addPushGradients() {
	along, jumpy := c.alongFlow()
	c.tangents.pushSlopes = c.program.Routine(c.program.Block(func(a *kernel.Assignments) {
		for _, value := range c.guardValues[:c.switches] {
			push := c.graph.Const(0)
			if jumpy {
				push = along(value)
			}
			c.tangents.pushGradients = append(c.tangents.pushGradients, c.assignGradient(a, push))
		}
	}))
}

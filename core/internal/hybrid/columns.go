package hybrid

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/kernel"
)

// NoParameter is the entry of Options.Columns for a change of the start alone.
const NoParameter = -1

// columns are the cells of the sensitivity equations. A column has the derivatives of all variables,
// at a fixed time, by one parameter or start value.
type columns struct {
	// by has each one's parameter.
	by []int
	// matrix[i][j] is in the scale of variable i, so that it shrinks with a density.
	matrix [][]kernel.Cell
	// unit is added to a variable's size in the error control of its row. least is the relative
	// effect that a column is taken to have in any case.
	unit, least []kernel.Cell
	// measure leaves each guard's gradient in guards. A gradient is by the variables, time, and
	// each column's parameter.
	measure *kernel.Routine
	guards  [][]kernel.Cell
	// jumpy is set if a switch can make the rates jump. Then push leaves in pushes the derivative of
	// each switch's rate along each column.
	jumpy    bool
	push     *kernel.Routine
	pushes   [][]kernel.Cell
	impulses []impulseColumns
	// still has the borders that only a jump can cross.
	still borders
}

// impulseColumns has the derivatives of one impulse.
type impulseColumns struct {
	// bind leaves in schedule and lag those of its times by each column's parameter.
	schedule [][]kernel.Cell
	lag      []kernel.Cell
	// measure leaves the gradient of each jump in plain, and in scaled over its variable's scale.
	measure       *kernel.Routine
	plain, scaled [][]kernel.Cell
	// condition and jumps have the borders of those formulas.
	condition, jumps borders
}

// hasColumns reports whether the system carries derivatives by parameters.
func (s *System) hasColumns() bool { return whole && s.columns != nil }

// columnComponent is the place of an entry of the columns in the state.
func (s *System) columnComponent(row, column int) int {
	return len(s.variables) + row*len(s.columns.by) + column
}

// columnCompiler adds the columns to a system.
type columnCompiler struct {
	*compiler
	// partials differentiate by what a gradient lists.
	partials []func(node) node
}

// addColumns adds the sensitivity equations to the state, and returns their rates.
func (c *compiler) addColumns(by []int) (rates []node) {
	p, n := c.program, len(c.variables)
	c.columns = &columns{by: by, unit: p.Cells(n), least: p.Cells(len(by))}
	cc := columnCompiler{compiler: c}
	for row, leaf := range c.leaves {
		c.columns.matrix = append(c.columns.matrix, p.Cells(len(by)))
		c.state = append(c.state, c.columns.matrix[row]...)
		cc.partials = append(cc.partials, c.graph.Partial(leaf))
	}
	cc.partials = append(cc.partials, c.graph.Partial(c.graph.Leaf(expr.Time, 0)))
	for _, parameter := range by {
		partial := func(node) node { return c.graph.Const(0) }
		if parameter != NoParameter {
			partial = c.graph.Partial(c.graph.Leaf(expr.Param, parameter))
		}
		cc.partials = append(cc.partials, partial)
	}
	for row, rate := range c.rates {
		rates = append(rates, cc.alongColumns(rate, row)...)
	}
	c.columns.measure = p.Routine(p.Block(func(a *kernel.Assignments) {
		for _, value := range c.guardValues {
			c.columns.guards = append(c.columns.guards, cc.assignGradient(a, value, noRow))
		}
	}))
	cc.addPushes()
	c.columns.still = cc.borders(cc.stillBorders())
	for i := range c.Impulses {
		c.columns.impulses = append(c.columns.impulses, cc.impulse(i))
	}
	return rates
}

// noRow asks for a plain derivative, and not one in the scale of a variable.
const noRow = -1

// partial returns entry k of a gradient, in the scale of a row. That by the row's own variable needs none.
func (c columnCompiler) partial(value node, k, row int) node {
	slope := c.partials[k](value)
	if row != noRow && k != row {
		slope = c.overScale[row](slope)
	}
	return c.place(slope)
}

func (c columnCompiler) assignGradient(a *kernel.Assignments, value node, row int) []kernel.Cell {
	cells := c.program.Cells(len(c.partials))
	for k, cell := range cells {
		a.Set(cell, c.partial(value, k, row))
	}
	return cells
}

// alongColumns returns the derivative of value along each column, in the scale of a row.
func (c columnCompiler) alongColumns(value node, row int) []node {
	p, n := c.program, len(c.variables)
	sums := make([]node, len(c.columns.by))
	for column := range sums {
		sums[column] = c.partial(value, n+1+column, row)
	}
	for k, v := range c.variables {
		slope, steep := c.partial(value, k, row), false
		if v.scalable && k != row {
			slope = slope.Mul(p.Read(v.scale))
		}
		expr.Walk(func(n node) { steep = steep || n.Op == expr.Sqrt || n.Op == expr.Pow }, slope)
		for column, cell := range c.columns.matrix[k] {
			term := slope.Mul(p.Read(cell))
			if steep {
				// A root is infinitely steep at zero, which does not matter while nothing moves it.
				term = p.Read(cell).Select(term, c.graph.Const(0))
			}
			sums[column] = sums[column].Add(term)
		}
	}
	return sums
}

// addPushes lets the columns follow sliding motion.
func (c columnCompiler) addPushes() {
	along, jumpy := c.alongFlow()
	c.columns.jumpy = jumpy
	c.columns.push = c.program.Routine(c.program.Block(func(a *kernel.Assignments) {
		for _, value := range c.guardValues[:c.switches] {
			cells := c.program.Cells(len(c.columns.by))
			if c.columns.pushes = append(c.columns.pushes, cells); jumpy {
				a.SetAll(cells, c.alongColumns(along(value), noRow))
			}
		}
	}))
}

func (c columnCompiler) impulse(index int) (compiled impulseColumns) {
	declared := &c.Impulses[index]
	byParameters := func(time node) (cells []kernel.Cell) {
		if time == nil {
			time = c.graph.Const(0)
		}
		for _, partial := range c.partials[len(c.variables)+1:] {
			cells = append(cells, c.fix(partial(c.adopt(time))))
		}
		return cells
	}
	if declared.Clock != nil {
		for _, time := range timesOf(declared.Clock) {
			compiled.schedule = append(compiled.schedule, byParameters(time))
		}
	}
	compiled.lag = byParameters(declared.Lag)
	var values []node
	for _, jump := range declared.Jumps {
		values = append(values, jump.Value)
	}
	compiled.condition, compiled.jumps = c.borders(c.bordersOf(declared.Condition)), c.borders(c.bordersOf(values...))
	compiled.measure = c.program.Routine(c.program.Block(func(a *kernel.Assignments) {
		for _, jump := range declared.Jumps {
			value := c.adopt(jump.Value)
			compiled.plain = append(compiled.plain, c.assignGradient(a, value, noRow))
			compiled.scaled = append(compiled.scaled, c.assignGradient(a, value, jump.Variable))
		}
	}))
	return compiled
}

// A column is held to no tighter a tolerance than finestColumnRtol, and as if its elasticity were at least leastEffect.
// The rates of a fast variable's row magnify the state's error, and would otherwise hold the steps back.
const finestColumnRtol, leastEffect = 1e-10, 0.1

// columnTolerances are like tangentTolerances, with a floor for a column that has no effect to speak of.
func (c *compiler) columnTolerances() (tolerances []node) {
	p, zero := c.program, c.graph.Const(0)
	entry := func(row, column int) node { return c.extent(c.columnComponent(row, column)) }
	units, shares := make([]node, len(c.variables)), p.ReadAll(c.columns.least)
	for row := range units {
		units[row] = c.extent(row).Add(p.Read(c.columns.unit[row]))
		weight := units[row].Select(c.graph.Const(columnShare).Div(units[row]), zero)
		for column := range shares {
			shares[column] = shares[column].Max(entry(row, column).Mul(weight))
		}
	}
	for row, unit := range units {
		for column, share := range shares {
			size := entry(row, column).Add(unit.Mul(share))
			tolerances = append(tolerances, size.Mul(p.Read(c.rtol).Max(c.graph.Const(finestColumnRtol))).Plus(leastTangentError))
		}
	}
	return tolerances
}

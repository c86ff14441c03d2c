package chart

import (
	"cmp"
	"math"
	"slices"

	"saltus/core/internal/equilibrium"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/lab/refine"
)

// An equilibrium belongs to the same branch as those at the corners of a block if it is no farther from their
// interpolation than these shares of their spread and of their size. Across a leap it is a ninth of the spread or more.
const spreadShare, sizeShare = 0.1, 0.002

// smooth reports whether the corners of a block, if they rest, do so at one point or on one branch of isolated, stable equilibria.
func (c *chart) smooth(middle int, corners refine.Corners) bool {
	if c.Cells[corners[0]].Rest == nil {
		return true
	}
	if len(c.setting.Dynamics.Flow().Forcing) > 0 {
		return false
	}
	if !c.moves(corners) {
		// The corners show that it attracts, also where its eigenvalues cannot.
		return true
	}
	guess, params := c.between(middle, corners), c.paramsOf(middle)
	point, found := c.field().Near(guess, params)
	return found && point.Contracts() && point.Continuum == 0 && len(point.Sides) == 0 &&
		len(c.field().Totals(guess, params)) == 0 && c.restOf(point.State, guess, corners) != nil
}

// moves reports whether the corners rest at different states.
func (c *chart) moves(corners refine.Corners) bool {
	return slices.ContainsFunc(c.setting.Dynamics.Flow().Essential, func(i int) bool {
		at := c.restsAt(corners, i)
		return slices.Min(at[:]) != slices.Max(at[:])
	})
}

// infer gives a cell the behaviour of the corners around it. A state at rest is not copied, but solved for.
func (c *chart) infer(node int, corners refine.Corners) bool {
	corner, cell := &c.Cells[corners[0]], &c.Cells[node]
	if *cell = (Cell{Behaviour: corner.Behaviour}); corner.Rest == nil {
		return true
	}
	guess := c.between(node, corners)
	if state, found := c.field().Simple(guess, c.paramsOf(node)); found {
		cell.Rest = c.restOf(state, guess, corners)
	}
	return cell.Rest != nil
}

func (c *chart) field() *equilibrium.Field {
	if c.flow == nil {
		c.flow = equilibrium.NewField(c.setting.Model, c.setting.Dynamics.Flow().Essential)
	}
	return c.flow
}

// between interpolates the corners' states at rest. A tally gets 0.
func (c *chart) between(node int, corners refine.Corners) []float64 {
	x, y := grid.At(c.Grid, node)
	left, low := grid.At(c.Grid, corners[0])
	right, high := grid.At(c.Grid, corners[3])
	// A block may be only a line.
	across, up := (x-left)/cmp.Or(right-left, 1), (y-low)/cmp.Or(high-low, 1)
	mix := func(a, b, share float64) float64 { return a + float64(share*(b-a)) }
	state := make([]float64, len(c.setting.Start))
	for _, i := range c.setting.Dynamics.Flow().Essential {
		at := c.restsAt(corners, i)
		state[i] = mix(mix(at[0], at[1], across), mix(at[2], at[3], across), up)
	}
	return state
}

func (c *chart) restsAt(corners refine.Corners, variable int) (values [4]float64) {
	for k, corner := range corners {
		values[k] = c.Cells[corner].Rest[variable]
	}
	return values
}

// restOf returns an equilibrium as a cell has it, or nil if it does not continue those of the corners.
func (c *chart) restOf(state, guess []float64, corners refine.Corners) lab.Numbers {
	// What is zero at the corners may be off by this share of the largest variable.
	const noise = 1e-12
	rest, largest := slices.Clone(c.Cells[corners[0]].Rest), max(slices.Max(guess), -slices.Min(guess))
	for _, i := range c.setting.Dynamics.Flow().Essential {
		at := c.restsAt(corners, i)
		low, high := slices.Min(at[:]), slices.Max(at[:])
		allowed := float64(spreadShare*(high-low)) + float64(sizeShare*max(high, -low))
		switch {
		case low == 0 && high == 0:
			allowed = noise * largest
		case c.setting.Model.Variables[i].Rate == nil && low != high:
			// No equation says where between them it was left.
			return nil
		default:
			rest[i] = state[i]
		}
		if !(math.Abs(state[i]-guess[i]) <= allowed) {
			return nil
		}
	}
	return rest
}

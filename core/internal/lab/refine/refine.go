// Package refine fills the grid of a survey from few of its nodes. It solves a sample, and halves every block
// of the grid in which solved nodes differ, or that is close to a thin region, until none is left.
// The other nodes are inferred.
//
// A solved node can only add to the blocks that are halved, so the outcome does not depend on the order of the work.
package refine

import (
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/option"
)

// EveryCell turns the refinement off, as fate.Exhaustive does too.
var EveryCell = option.Of[bool]{
	Name: "everyCell", Link: "every-cell", Help: "Compute every cell, also where all those around it agree.",
}

// leastSide is the number of values below which the sample would say too little.
const leastSide = 48

// Survey is a grid being filled. Its nodes are indexed as the cells of the grid are.
type Survey struct {
	*grid.Grid
	// Kinds has 0 for a node that is not solved. Solved nodes have the same number if they agree.
	Kinds []int
	// Every says that all nodes must be solved. It may be set at any time.
	Every bool

	// Solve computes some nodes, and sets their Kinds. It calls step after each, from any goroutine.
	Solve func(nodes []int, step func()) error
	// Smooth, if set, reports whether corners of one kind also leave no doubt about the node in their middle.
	Smooth func(middle int, corners Corners) bool
	// Infer gives a node what follows from the corners around it, unless nothing does.
	Infer func(node int, corners Corners) bool

	setting *lab.Setting
	// smooth keeps the answers of Smooth from round to round.
	smooth map[block]bool
}

// Corners are the nodes of a block: lower left, lower right, upper left and upper right.
type Corners [4]int

// New begins a survey of a grid, whose Inferred it will set.
func New(s *lab.Setting, g *grid.Grid) *Survey {
	asked := EveryCell.In(s.Options) || fate.Exhaustive.In(s.Options)
	return &Survey{
		Grid: g, Kinds: make([]int, grid.Size(*g)), Every: asked || g.Paired || !suits(g.Values) || !suits(g.Values2),
		setting: s, smooth: map[block]bool{},
	}
}

// suits reports whether there are enough values, and those next in the list are neighbours.
func suits(values []float64) bool {
	if len(values) < leastSide {
		return false
	}
	rising := values[0] < values[1]
	for i, v := range values[1:] {
		if v == values[i] || values[i] < v != rising {
			return false
		}
	}
	return true
}

// Recall calls take for each cell of an earlier part that lies on the grid.
func (v *Survey) Recall(part grid.Grid, take func(node, cell int)) {
	for cell := range grid.Size(part) {
		x, y := grid.At(part, cell)
		if i, j := indexIn(v.Values, x), indexIn(v.Values2, y); i >= 0 && j >= 0 {
			take(j*len(v.Values)+i, cell)
		}
	}
}

// indexIn finds a value among rising ones, as those of the page are, or returns -1.
func indexIn(values []float64, value float64) int {
	if i, found := slices.BinarySearch(values, value); found {
		return i
	}
	return -1
}

// Fill solves or infers every node. Asked for an outline, it solves none, and infers only if it needs no more.
func (v *Survey) Fill() error {
	step, counted := v.setting.Progress(len(v.Kinds)), 0
	for {
		next := v.outline()
		if outline := v.setting.Request.Share.Outline; outline != nil {
			*outline = next
			return nil
		}
		// A block may be opened again, but progress does not go back.
		for ; counted < len(v.Kinds)-next.Open; counted++ {
			step()
		}
		if len(next.Wanted) == 0 {
			return nil
		}
		count := func() {}
		if counted+len(next.Wanted) <= len(v.Kinds) {
			count, counted = step, counted+len(next.Wanted)
		}
		if err := v.Solve(next.Wanted, count); err != nil {
			return err
		}
	}
}

// OnlyInferred returns those cells and their grid, which are all that an outline adds to the known parts.
func OnlyInferred[T any](g grid.Grid, cells []T) (part grid.Grid, inferred []T) {
	part = grid.Grid{Param: g.Param, Param2: g.Param2, Paired: true}
	for node, is := range g.Inferred {
		if is {
			x, y := grid.At(g, node)
			part.Values, part.Values2, part.Inferred = append(part.Values, x), append(part.Values2, y), append(part.Inferred, true)
			inferred = append(inferred, cells[node])
		}
	}
	return part, inferred
}

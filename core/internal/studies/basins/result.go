package basins

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/grid"
)

// Result is the result of "basins": which attractor each start leads to.
type Result struct {
	lab.Header
	grid.Grid
	// Attractors are in the order in which the cells first reach them.
	Attractors []fate.Attractor `json:"attractors"`
	// Cells index Attractors. They are -1 for those beyond the most that are told apart.
	Cells []int `json:"cells"`
}

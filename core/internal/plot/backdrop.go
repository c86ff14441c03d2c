package plot

import (
	"saltus/core/internal/lab/course"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// Backdrop is what a view of trajectories shows of the paths that they are drawn from. It is an interface so
// that the first plot's views need not link it.
type Backdrop interface {
	// Reach returns values that the axis of a name should hold.
	Reach(name string) [][]float64
	// Behind draws in a panel against time, before the trajectories.
	Behind(panel sheet.Panel)
	// Among draws in a plane or space of states, after them.
	Among(box sheet.Box, project func(*course.Path) func(sample int) scene.Point)
}

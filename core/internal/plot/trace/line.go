package trace

import (
	"iter"
	"slices"

	"saltus/core/internal/lab/course"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// Line gives the place on the sheet of each sample of a path. A list of them all could be as large as the path.
type Line = func(sample int) scene.Point

// Projection gives the line of any path.
type Projection func(path *course.Path) Line

// Onto projects onto the axes of a panel.
func Onto(panel sheet.Panel) Projection {
	return func(path *course.Path) Line {
		return panel.Placing(paths.Samples(path, panel.X.Name), paths.Samples(path, panel.Y.Name))
	}
}

// Line places all the samples of a path.
func (project Projection) Line(path *course.Path) []scene.Point {
	return appendPlaces(nil, project(path), 0, len(path.T))
}

// Places yields those of the samples from first up to but not end.
func Places(line Line, first, end int) iter.Seq[scene.Point] {
	return func(yield func(scene.Point) bool) {
		for sample := first; sample < end; sample++ {
			if !yield(line(sample)) {
				return
			}
		}
	}
}

func appendPlaces(points []scene.Point, line Line, first, end int) []scene.Point {
	points = slices.Grow(points, end-first)
	for sample := first; sample < end; sample++ {
		points = append(points, line(sample))
	}
	return points
}

package poincare

import (
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
)

// Attempt is what Apply has made of a point.
type Attempt struct {
	// Return is nil if there is none.
	Return *Return
	// Work is the solver's in either case.
	Work int
}

// ApplyEach is Apply for points that have nothing to do with each other. It takes them abreast if it can.
func (m *Map) ApplyEach(points []Point) []Attempt {
	attempts := make([]Attempt, len(points))
	if len(points) == 1 || !m.goesAbreast() {
		for i := range points {
			ret, _ := m.Apply(&points[i])
			attempts[i] = Attempt{ret, m.Run.Work}
		}
		return attempts
	}
	c, next := m.crew(), 0
	var flights [kernel.Lanes]flight
	var own [kernel.Lanes]*Attempt
	begin := func(lane int) bool {
		for next < len(points) {
			var err error
			own[lane] = &attempts[next]
			flights[lane], err = c.maps[lane].takeOff(&points[next])
			if next++; err == nil {
				return true
			}
		}
		return false
	}
	lanes := 0
	for ; lanes < kernel.Lanes && next < len(points); lanes++ {
		if c.maps[lanes].imitate(m); !begin(lanes) {
			break
		}
	}
	c.solver.Drive(lanes, func(lane int, pause hybrid.Pause) bool {
		over, err := c.maps[lane].attend(&flights[lane], pause)
		if !over {
			return true
		}
		if own[lane].Work = c.maps[lane].Run.Work; err == nil {
			own[lane].Return = flights[lane].ret
		}
		return begin(lane)
	})
	return attempts
}

package cyclelocus

import "math"

// plane is a vector of the two parameters, in the units of their ranges.
type plane [2]float64

func (p plane) dot(q plane) float64 { return p[0]*q[0] + p[1]*q[1] }

func (p plane) length() float64 { return math.Hypot(p[0], p[1]) }

func (p plane) times(factor float64) plane { return plane{factor * p[0], factor * p[1]} }

func (p plane) minus(q plane) plane { return plane{p[0] - q[0], p[1] - q[1]} }

// across returns the vector of length 1 at a right angle.
func (p plane) across() plane { return plane{-p[1], p[0]}.times(1 / p.length()) }

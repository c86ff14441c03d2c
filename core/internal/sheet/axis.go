// Package sheet is what all plots are drawn with: axes, panels, clipped curves, arrows, labels
// that avoid each other, and clouds of points. It knows nothing of models.
package sheet

import (
	"math"

	"saltus/internal/scene"
)

// Role says what an axis measures, from which the page knows what a click on it means.
type Role string

// The roles.
const (
	Variable  Role = "variable"
	Parameter Role = "parameter"
	Time      Role = "time"
	Reading   Role = "reading"
)

// Axis maps a range of values onto [0, 1].
type Axis struct {
	Name  string     `json:"name"`
	Role  Role       `json:"role"`
	Min   float64    `json:"min"`
	Max   float64    `json:"max"`
	Log   bool       `json:"log"`
	Title scene.Text `json:"-"`
	// Unsigned says that it makes no sense below 0, and Fraction that it makes none above 1.
	Unsigned bool `json:"unsigned"`
	Fraction bool `json:"fraction"`
	// Bare leaves out the ticks, and Minor makes a stacked panel lower than the others.
	Bare  bool `json:"-"`
	Minor bool `json:"-"`
}

// far is how many lengths of an axis away a value may land, so that clipping cannot overflow.
const far = 1e12

// Share returns how far along the axis v lies. It is NaN for a negative v on a log axis.
func (a Axis) Share(v float64) float64 { return a.scale().share(v) }

// scale is the range of an axis, in logarithms if it is a log axis.
type scale struct {
	low, span float64
	log       bool
}

func (a Axis) scale() scale {
	if a.Log {
		low := math.Log(a.Min)
		return scale{low, math.Log(a.Max) - low, true}
	}
	return scale{a.Min, a.Max - a.Min, false}
}

func (s scale) share(v float64) float64 {
	if s.log {
		v = math.Log(v)
	}
	share := (v - s.low) / s.span
	if share > far {
		return far
	}
	if share < -far {
		return -far
	}
	return share
}

// Value is the inverse of Share.
func (a Axis) Value(share float64) float64 {
	if a.Log {
		return math.Exp((1-share)*math.Log(a.Min) + share*math.Log(a.Max))
	}
	return a.Min + share*(a.Max-a.Min)
}

// Slope is the derivative of Share at v.
func (a Axis) Slope(v float64) float64 {
	if a.Log {
		return 1 / v / (math.Log(a.Max) - math.Log(a.Min))
	}
	return 1 / (a.Max - a.Min)
}

// Zoom returns a with the given range, unless an axis of its kind cannot show it.
func (a Axis) Zoom(low, high float64) Axis {
	if span := high - low; span > 1e-13*math.Abs(high) && span > 1e-300 && span <= math.MaxFloat64 && (!a.Log || low > 0) {
		a.Min, a.Max = low, high
	}
	return a
}

// Fit returns a with a round range that holds all the values it can show. Being round, the
// range stands still under small changes of the values.
func (a Axis) Fit(lists ...[]float64) Axis {
	low, high := math.Inf(1), math.Inf(-1)
	for _, list := range lists {
		for _, v := range list {
			if !(math.Abs(v) < 1e300) || a.Log && v < 1e-300 {
				continue
			}
			if v < low {
				low = v
			}
			if v > high {
				high = v
			}
		}
	}
	if low > high {
		low, high = 1, 1
	}
	if a.Log {
		a.Min = math.Pow(10, math.Floor(2*math.Log10(low)-0.05)/2)
		a.Max = math.Pow(10, math.Ceil(2*math.Log10(high)+0.05)/2)
	} else {
		a.Min, a.Max = roundRange(low, high)
	}
	return a
}

func roundRange(low, high float64) (from, to float64) {
	size := max(-low, high)
	if size < 1e-290 {
		return 0, 1
	}
	if high-low < 1e-9*size {
		low, high = low-size/2, high+size/2
	}
	margin := 0.04 * (high - low)
	from, to = low-margin, high+margin
	if low >= 0 && low < 0.4*high {
		from = 0
	}
	step := roundStep((to - from) / 16)
	return step * math.Floor(from/step), step * math.Ceil(to/step)
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least size.
func roundStep(size float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(size))))
	for _, digit := range [...]float64{1, 2, 5} {
		if digit*power >= size*(1-1e-9) {
			return digit * power
		}
	}
	return 10 * power
}

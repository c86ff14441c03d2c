package sheet

import (
	"math"
	"strconv"
	"strings"

	"saltus/internal/scene"
)

// Tick is a round value on an axis.
type Tick struct {
	Value float64
	Label scene.Text
}

// Ticks returns round values that divide the axis into at most about the given number of parts.
func (a Axis) Ticks(parts float64) []Tick {
	if a.Bare {
		return nil
	}
	parts = max(parts, 3)
	if a.Log && a.Max > 8*a.Min {
		return a.logTicks(parts)
	}
	step := roundStep((a.Max - a.Min) / parts)
	first, last := math.Ceil(a.Min/step-1e-6), math.Floor(a.Max/step+1e-6)
	if last <= first && parts < 6 {
		// One tick gives no scale.
		return a.Ticks(1.5 * parts)
	}
	decimals := -int(math.Floor(math.Log10(step) + 1e-9))
	size := max(-a.Min, a.Max)
	var ticks []Tick
	for i := 0.0; i <= last-first; i++ {
		v := (first + i) * step
		label := scene.Plain(minus(strconv.FormatFloat(v, 'f', max(decimals, 0), 64)))
		if v == 0 || size < 1e-3 || size >= 1e6 {
			label = Number(v, int(math.Log10(math.Abs(first+i)+1))+2)
		}
		ticks = append(ticks, Tick{v, label})
	}
	return ticks
}

func (a Axis) logTicks(parts float64) (ticks []Tick) {
	low, high := math.Log10(a.Min), math.Log10(a.Max)
	stride, digits := int(roundStep(max((high-low)/parts, 1))), []float64{1}
	if high-low < max(parts/2.5, 2) {
		digits = []float64{1, 2, 5}
	}
	for power := int(math.Floor(low)); power <= int(math.Ceil(high)); power++ {
		for _, digit := range digits {
			v := digit * math.Pow10(power)
			if share := a.Share(v); power%stride == 0 && share > -1e-9 && share < 1+1e-9 {
				ticks = append(ticks, Tick{v, Number(v, 1)})
			}
		}
	}
	return ticks
}

// Number sets v to at most the given significant digits, with a power of ten if it is very
// large or small.
func Number(v float64, digits int) scene.Text {
	mantissa, exponent, finite := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	switch {
	case !finite:
		return scene.Plain("undefined")
	case v == 0:
		return scene.Plain("0")
	case power >= -3 && power < 6:
		rounded, _ := strconv.ParseFloat(mantissa+"e"+exponent, 64)
		return scene.Plain(minus(strconv.FormatFloat(rounded, 'f', -1, 64)))
	}
	if digits > 1 {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	base := minus(mantissa) + "×10"
	if mantissa == "1" {
		base = "10"
	}
	return scene.Text{{Text: base}, {Text: minus(strconv.Itoa(power)), Style: scene.Superscript}}
}

func minus(number string) string { return strings.Replace(number, "-", "−", 1) }

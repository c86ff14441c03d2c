package optimize

import (
	"math"
	"strconv"

	"saltus/core/internal/chance"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/seek"
)

// mostDigits are those of a rounded value.
const mostDigits = 10

// byRatios reports whether a range spans so many decades that even steps would miss most of them.
func byRatios(e vary.Entry) bool { return e.From > 0 && e.To >= 1000*e.From }

// valueAt maps a share to a range. What is a short decimal but for rounding errors becomes that decimal.
func (q *question) valueAt(axis int, share float64) float64 {
	const rounding = 1e-15
	e := q.varied[axis]
	v, size := e.From+float64(share*(e.To-e.From)), max(-e.From, e.To)
	switch {
	case share == 0:
		return e.From
	case share == 1:
		return e.To
	case byRatios(e):
		low, high := chance.Log(e.From), chance.Log(e.To)
		v = e.From * chance.Exp(share*(high-low))
		size = v * (1 + math.Abs(low) + math.Abs(high))
	}
	for _, short := range []float64{0, rounded(v, mostDigits)} {
		if math.Abs(short-v) <= rounding*size {
			v = short
			break
		}
	}
	return min(max(v, e.From), e.To)
}

func (q *question) shareOf(axis int, value float64) float64 {
	e := q.varied[axis]
	if byRatios(e) {
		return (chance.Log(value) - chance.Log(e.From)) / (chance.Log(e.To) - chance.Log(e.From))
	}
	return (value - e.From) / (e.To - e.From)
}

func rounded(v float64, digits int) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return short
}

// simpler lists the shares of the ends of a range, of 0, and of the decimals on both sides of a value, the shortest first.
func (q *question) simpler(axis int, share float64) []float64 {
	const near = 1e-7
	e, v, shares := q.varied[axis], q.valueAt(axis, share), []float64{0, 1}
	if e.From < 0 && e.To > 0 {
		shares = append(shares, q.shareOf(axis, 0))
	}
	for digits := 1; digits <= mostDigits && v != 0; digits++ {
		nearest, unit := rounded(v, digits), math.Pow10(int(math.Floor(chance.Log(math.Abs(v))/math.Ln10))+1-digits)
		if nearest == v {
			return append(shares, share)
		}
		for _, short := range []float64{nearest, rounded(nearest+math.Copysign(unit, v-nearest), digits)} {
			if lab.Near(short, v, near) && e.From < short && short < e.To {
				shares = append(shares, q.shareOf(axis, short))
			}
		}
	}
	return shares
}

// toUse turns an optimum into a setting that can be typed and relied on.
func (q *question) toUse(search *seek.Search, optimum seek.Sample) seek.Sample {
	return search.Tidy(search.Retreat(optimum), q.simpler)
}

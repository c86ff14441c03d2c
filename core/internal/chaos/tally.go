package chaos

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// batches is the number of stretches whose scatter gives the standard error. With fewer that error
// is itself unsure, and more are too short to be independent.
const batches = 20

// tally sums the logarithms of stretch factors by batches.
type tally struct {
	planned, returns int
	time             float64
	// sums has the batches of each direction; times and lengths their durations and returns.
	sums           [][]float64
	times, lengths []float64
}

func newTally(directions, returns int) *tally {
	count := min(batches, returns)
	t := &tally{planned: returns, times: make([]float64, count), lengths: make([]float64, count)}
	for range directions {
		t.sums = append(t.sums, make([]float64, count))
	}
	return t
}

func (t *tally) batch(n int) int { return n * len(t.times) / t.planned }

// add counts return n, unless n is negative.
func (t *tally) add(n int, logs []float64, flight float64) {
	if n < 0 {
		return
	}
	batch := t.batch(n)
	for i, log := range logs {
		t.sums[i][batch] += log
	}
	t.times[batch], t.lengths[batch] = t.times[batch]+flight, t.lengths[batch]+1
	t.returns, t.time = n+1, t.time+flight
}

// result has the exponents in the order of their directions.
func (t *tally) result() Exponents {
	result := Exponents{Returns: t.returns, Time: t.time}
	for i := 0; t.returns > 0 && i < len(t.sums); i++ {
		var e Exponent
		used := t.batch(t.returns-1) + 1
		e.PerReturn, e.PerReturnError = ratio(t.sums[i][:used], t.lengths[:used])
		e.PerTime, e.PerTimeError = ratio(t.sums[i][:used], t.times[:used])
		result.Values = append(result.Values, e)
	}
	return result
}

// ratio returns the quotient of two sums, and its standard error by batch means.
func ratio(above, below []float64) (value, standardError float64) {
	value = floats.Sum(above) / floats.Sum(below)
	residuals := floats.AddScaledTo(make([]float64, len(above)), above, -value, below)
	return value, stat.StdErr(stat.StdDev(residuals, nil), float64(len(above))) / stat.Mean(below, nil)
}

package study

import (
	"context"
	"math"
	"strconv"
	"strings"
	"sync/atomic"
)

// The limits of a request. docs/limits.md lists them, and web/src/solver/limits.ts repeats those
// of the requests that the page cuts into pieces.
const (
	minRtol, maxRtol                     = 1e-14, 1e-2
	maxTime                              = 1e100
	maxEvents                            = 2_000_000
	maxColumns                           = 100_000
	maxReturns                           = 10_000_000
	maxSpectrumLength, maxSpectrumFactor = 1 << 22, 100
	maxCells                             = 1_000_000
	maxAttractors                        = 12
	// maxKeptPoints bounds the returns that a sweep keeps, and maxKept the numbers in any result.
	maxKeptPoints = 10_000_000
	maxKept       = 100_000_000
	// maxTotalReturns and maxTotalSteps bound the work on all trajectories of a request together.
	maxTotalReturns = 1_000_000_000
	maxTotalSteps   = 20_000_000_000
)

// within refuses an amount that is over its limit. Amounts are floats, since products of options
// can overflow an int.
func within(amount, limit float64, what, advice string) error {
	if amount <= limit {
		return nil
	}
	return badInput("This would take %s %s, but the limit is %s. %s", grouped(amount), what, grouped(limit), advice)
}

// grouped writes a count for people to read.
func grouped(count float64) string {
	if count >= 1e15 {
		return strings.Replace(strconv.FormatFloat(count, 'g', 2, 64), "e+", "e", 1)
	}
	text := strconv.FormatFloat(math.Round(count), 'f', 0, 64)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// budget is a context that also ends once a request has used up its steps.
type budget struct {
	context.Context
	spent atomic.Int64
	steps int64
}

// Err implements context.Context.
func (b *budget) Err() error {
	if b.spent.Load() > b.steps {
		return badInput("The study was stopped at the limit of %s steps for one request. Ask for fewer points or returns.",
			grouped(float64(b.steps)))
	}
	return b.Context.Err()
}

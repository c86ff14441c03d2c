package lab

import (
	"context"
	"sync/atomic"
)

// The limits of a request, which docs/limits.md explains.
const (
	MinRtol    = 1e-14
	MaxRtol    = 1e-2
	MaxTime    = 1e100
	MaxEvents  = 2_000_000
	MaxColumns = 100_000
	MaxReturns = 10_000_000
	MaxCells   = 1_000_000
	// MaxKeptPoints bounds the returns that a sweep keeps, and MaxKept the numbers in any result.
	MaxKeptPoints = 10_000_000
	MaxKept       = 100_000_000
	// MaxTotalReturns and maxTotalSteps bound the work on all trajectories of a request together.
	MaxTotalReturns = 1_000_000_000
	maxTotalSteps   = 20_000_000_000
	maxWorkers      = 4096
)

// Within refuses an amount that is over its limit. Amounts are floats, since products of options
// can overflow an int.
func Within(amount, limit float64, what, advice string) error {
	if amount <= limit {
		return nil
	}
	return BadInput("This would take %s %s, but the limit is %s. %s", Grouped(amount), what, Grouped(limit), advice)
}

// budget is a context that also ends once a request has used up its steps.
type budget struct {
	context.Context
	spent atomic.Int64
	steps int64
	// overlapped is that of the study's problems.
	overlapped atomic.Bool
}

// Err implements context.Context.
func (b *budget) Err() error {
	if b.spent.Load() > b.steps {
		return BadInput("The study was stopped at the limit of %s steps for one request. Ask for fewer points or returns.",
			Grouped(float64(b.steps)))
	}
	return b.Context.Err()
}

// Package garbage paces the collector. Go lets garbage grow in proportion to the heap, which is too
// little for a small heap and too much for a large one.
package garbage

import (
	"runtime"
	"runtime/debug"
)

// Allowance is how much garbage may gather between two collections.
type Allowance struct {
	// Bytes is the amount, as far as that is at least leastPercent and at most MostPercent of the live heap.
	Bytes, MostPercent int
	percent            int
	stats              runtime.MemStats
}

// leastPercent keeps the collections of a large heap rare enough.
const leastPercent = 20

// Renew adapts the collector to the heap that its last collection left.
func (a *Allowance) Renew() {
	if a.percent == 0 {
		a.set(a.MostPercent)
	}
	runtime.ReadMemStats(&a.stats)
	live := max(int(a.stats.NextGC)/(100+a.percent)*100, 1)
	a.set(min(max(100*a.Bytes/live, leastPercent), a.MostPercent))
}

// CollectEarly collects now if half the allowance is spent. That is for a lull, so that the next task need not.
func (a *Allowance) CollectEarly() {
	runtime.ReadMemStats(&a.stats)
	live := a.stats.NextGC / uint64(100+a.percent) * 100 //nolint:gosec // Never negative.
	if a.stats.HeapAlloc > (live+a.stats.NextGC)/2 {
		runtime.GC()
	}
}

func (a *Allowance) set(percent int) {
	if percent != a.percent {
		a.percent = percent
		debug.SetGCPercent(percent)
	}
}

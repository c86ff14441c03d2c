package ensemble

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/poincare"
)

// crew shares out the paths of a part among the lanes of several goroutines.
type crew struct {
	*plan
	part *Part
	// next is the first path that nobody has taken, and tried the steps foreseen for the trial's paths.
	next, tried atomic.Int64
	spent       *atomic.Int64
	progress    func()
	// lock guards the part's remarks.
	lock sync.Mutex
}

// follow solves the paths from one up to but not another.
func (p *plan) follow(ctx context.Context, from, to int) (*Part, error) {
	rows := func(end int) [][]float64 { return make([][]float64, max(min(to, end)-from, 0)) }
	part := &Part{First: from, Ends: rows(to), Tracks: rows(p.tracked), Logs: rows(p.tracked), Jumps: rows(min(p.tracked, 1+samples))}
	c := &crew{plan: p, part: part, spent: p.Problem(p.Params).Spent, progress: p.Progress(to - from)}
	c.next.Store(int64(from))

	// Each worker has a solver of its own, so many more than the cores would only fill the memory.
	const mostPerCore = 4
	workers := runtime.GOMAXPROCS(0)
	if asked := lab.Workers.In(p.Options); asked > 0 {
		workers = min(asked, mostPerCore*workers)
	}
	var group sync.WaitGroup
	for range min(workers, (to-from+kernel.Lanes-1)/kernel.Lanes) - 1 {
		group.Go(func() { c.work(ctx) })
	}
	c.work(ctx)
	group.Wait()
	if c.hopeless() {
		return nil, lab.BadInput("The first paths show that %s of them would take more than the limit of %s steps. "+
			"Lower paths, or choose an earlier end.", lab.Grouped(float64(p.paths)), lab.Grouped(mostSteps))
	}
	return part, ctx.Err()
}

// hopeless depends on the trial's paths alone, since their forecasts only rise.
func (c *crew) hopeless() bool {
	return float64(c.tried.Load())*float64(c.paths) > mostSteps*float64(min(trialPaths, c.paths))
}

func (c *crew) work(ctx context.Context) {
	solver, starts := c.Dynamics.Flow().NewSolver(), c.PathStarts()
	var walkers [kernel.Lanes]walker
	begin := func(lane int) bool {
		path := int(c.next.Add(1)) - 1
		if path >= c.part.First+len(c.part.Ends) {
			return false
		}
		walkers[lane].begin(path)
		return true
	}
	lanes := 0
	for ; lanes < kernel.Lanes; lanes++ {
		if walkers[lanes] = newWalker(c.plan, c.part, solver.Runs[lanes], starts); !begin(lanes) {
			break
		}
	}
	pauses, perLook, halted := 0, poincare.PausesPerLook(solver.Runs[0].System), false
	solver.Drive(lanes, func(lane int, pause hybrid.Pause) bool {
		w := &walkers[lane]
		w.hear(pause)
		if pauses++; pauses%perLook == 0 || pause == hybrid.AtEnd {
			c.book(w)
			halted = halted || c.hopeless() || pauses%perLook == 0 && ctx.Err() != nil
		}
		if halted || pause != hybrid.AtEnd {
			return !halted
		}
		c.lock.Lock()
		c.part.hear(w.path, w.run)
		c.lock.Unlock()
		c.progress()
		return begin(lane)
	})
}

// book adds a path's latest steps to the request's.
func (c *crew) book(w *walker) {
	if c.spent != nil {
		c.spent.Add(int64(w.effort() - w.booked))
	}
	if w.booked = w.effort(); w.path < trialPaths {
		c.tried.Add(w.forecast.rise(w.booked))
	}
}

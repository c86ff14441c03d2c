package cyclelocus

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"saltus/core/internal/poincare"
	"saltus/core/internal/steady"
)

// finder is the state of one call of Follow.
type finder struct {
	Box
	dynamics *poincare.Dynamics
	// lock guards the calls of the box's functions, and all below.
	lock   sync.Mutex
	known  map[family][]*traced
	points []Point
	done   float64
}

// Follow finds the curves in a box. It fails if it is cancelled, or if no place has a return map.
func Follow(ctx context.Context, d *poincare.Dynamics, box Box) error {
	f := &finder{Box: box, dynamics: d, known: map[family][]*traced{}}
	var failure error
	usable, all := false, rounds()
	for _, lines := range all {
		// Each round has an equal share of the progress, half of it for its seeds.
		share := 0.5 / float64(len(all))
		seeds, failures := make([][]*seed, len(lines)), make([]error, len(lines))
		f.each(ctx, len(lines), share, func(i int) { seeds[i], failures[i] = f.seeds(ctx, lines[i]) })
		usable, failure = usable || slices.Contains(failures, nil), failures[0]
		f.traceAll(ctx, slices.Concat(seeds...), share)
	}
	if usable || ctx.Err() != nil {
		return ctx.Err()
	}
	return failure
}

func (f *finder) caseAt(at [2]float64) (poincare.Problem, []float64) {
	f.lock.Lock()
	defer f.lock.Unlock()
	return f.Case(at)
}

func (f *finder) restsAt(at [2]float64, free int) steady.Survey {
	f.lock.Lock()
	defer f.lock.Unlock()
	return f.Rests(at, free)
}

// each does some tasks on all workers, and counts them as a share of the progress.
func (f *finder) each(ctx context.Context, tasks int, share float64, do func(task int)) {
	var next atomic.Int64
	work := func() {
		for task := int(next.Add(1)) - 1; task < tasks && ctx.Err() == nil; task = int(next.Add(1)) - 1 {
			do(task)
			f.advance(share / float64(tasks))
		}
	}
	var group sync.WaitGroup
	for range min(cmp.Or(f.Workers, runtime.GOMAXPROCS(0)), tasks) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	if tasks == 0 {
		f.advance(share)
	}
}

func (f *finder) advance(share float64) {
	f.lock.Lock()
	defer f.lock.Unlock()
	f.done += share
	f.Progress(min(f.done, 1))
}

// traceAll follows the curves through seeds. Those of one family come in turn, since each may cover the
// next, and the families abreast.
func (f *finder) traceAll(ctx context.Context, seeds []*seed, share float64) {
	groups := map[family][]*seed{}
	for _, attracts := range [...]bool{true, false} {
		for _, s := range seeds {
			if s.attracts == attracts {
				groups[s.family()] = append(groups[s.family()], s)
			}
		}
	}
	families := slices.SortedFunc(maps.Keys(groups), func(a, b family) int {
		return cmp.Or(cmp.Compare(a.order, b.order), cmp.Compare(a.kind, b.kind))
	})
	out := &queue{waiting: make([][]*traced, len(families)), closed: make([]bool, len(families))}
	known := make([][]*traced, len(families))
	f.each(ctx, len(families), share, func(i int) {
		known[i] = f.known[families[i]]
		for _, s := range groups[families[i]] {
			t := trace(ctx, &f.Box, f.dynamics, s, known[i])
			if ctx.Err() != nil {
				return
			}
			if t != nil {
				known[i] = append(known[i], t)
				f.release(out, i, t)
			}
		}
		f.release(out, i, nil)
	})
	for i, family := range families {
		f.known[family] = known[i]
	}
}

// queue holds curves back until those of all earlier families have been handed on.
type queue struct {
	waiting [][]*traced
	closed  []bool
	turn    int
}

// release takes a family's next curve, or nil after its last.
func (f *finder) release(q *queue, family int, t *traced) {
	f.lock.Lock()
	defer f.lock.Unlock()
	if q.closed[family] = t == nil; t != nil {
		q.waiting[family] = append(q.waiting[family], t)
	}
	for ; q.turn < len(q.closed); q.turn++ {
		for _, t := range q.waiting[q.turn] {
			f.Found(f.withNewPoints(t.Curve))
		}
		q.waiting[q.turn] = nil
		if !q.closed[q.turn] {
			break
		}
	}
}

func (f *finder) withNewPoints(c Curve) *Curve {
	// Two curves locate the point at which they meet within samePoint units of each other.
	const samePoint = 1e-4
	first := len(f.points)
	for _, p := range c.Points {
		if !slices.ContainsFunc(f.points, func(q Point) bool { return p.Type == q.Type && f.shift(p.At, q.At).length() < samePoint }) {
			f.points = append(f.points, p)
		}
	}
	c.Points = slices.Clone(f.points[first:])
	return &c
}

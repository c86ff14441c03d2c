// Package sweep follows many independent trajectories to their attractors: the columns of an
// orbit diagram, the cells of a chart. It runs them abreast and on all cores, and each gives the
// same result as it would alone.
package sweep

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/orbit"
	"saltus/core/internal/poincare"
)

// Plan says which trajectories to follow, and how far.
type Plan struct {
	Count int
	// Case returns trajectory i's problem and start. It is called by one goroutine at a time.
	Case func(i int) (poincare.Problem, []float64)
	// Transient returns are dropped, and the next Keep are kept.
	Transient, Keep int
	// Horizon is the number of returns before which no trajectory is called chaotic.
	Horizon int
	// Exhaustive computes every return, also once a trajectory repeats to the solver's accuracy.
	Exhaustive bool
	// JudgedAbreast suits a plan in which deciding takes longer than following, as with few returns. It changes no result.
	JudgedAbreast bool
	// Workers is the number of goroutines; 0 means one for each core.
	Workers int
	// Done receives each result, from any goroutine. It may use the result's Trail and Judge
	// until it returns.
	Done func(i int, result *Result)
}

// Result is what became of one trajectory.
type Result struct {
	attractor.Fate
	// Before and After are the states on either side of each kept firing of the impulse Section.
	Before, After [][]float64
	Section       int
	// Watched is the variable whose maxima those are, or -1.
	Watched int
	// Listed is the number of them in a cycle, if the trail has since moved to a section that has fewer.
	Listed int

	Trail   *attractor.Trail
	Judge   *attractor.Judge
	refined bool
}

// Cycle returns the periodic orbit that the trajectory settles on, or nil if it has none or
// Newton's method cannot find it. A trail that remembers has a Circuit instead.
func (r *Result) Cycle() *orbit.Orbit {
	if r.Orbit == nil && r.Order > 0 && !r.refined && !r.Trail.Remembers() {
		r.Orbit, _ = r.Judge.Orbit(r.Trail, r.Order, r.Dying)
		r.refined = true
	}
	return r.Orbit
}

// Circuit returns the cycle of a trail that remembers, or nil.
func (r *Result) Circuit() *attractor.Circuit {
	if !r.Trail.Remembers() {
		return nil
	}
	return r.Judge.Circuit(r.Trail, &r.Fate)
}

// Measure is the judge's, on the polished cycle if there is one.
func (r *Result) Measure(returns int, extremes *attractor.Extremes) *attractor.Statistics {
	r.Cycle()
	r.Circuit()
	return r.Judge.Measure(r.Trail, r.Fate, returns, extremes)
}

// DecideAfterMap decides again, from where the judge's map has last been applied.
func (r *Result) DecideAfterMap() { r.Fate, r.refined = r.Judge.DecideAfterMap(r.Trail), false }

// Run carries out the plan. It fails only if ctx is cancelled.
func Run(ctx context.Context, d *poincare.Dynamics, plan Plan) error {
	if !hybrid.Whole || len(d.Model.Delays) == 0 {
		return run(ctx, d, plan)
	}
	// Where every delay is 0 the model is an ordinary one, of which more can be said.
	var delayed, ordinary []int
	vanish := d.DelaysVanish()
	for i := range plan.Count {
		if problem, _ := plan.Case(i); vanish(problem.Params) {
			ordinary = append(ordinary, i)
		} else {
			delayed = append(delayed, i)
		}
	}
	if len(ordinary) > 0 {
		if err := run(ctx, d.Undelayed(), plan.only(ordinary)); err != nil || len(delayed) == 0 {
			return err
		}
	}
	return run(ctx, d, plan.only(delayed))
}

// only returns the plan for some of its trajectories.
func (p Plan) only(indices []int) Plan {
	part := p
	part.Count = len(indices)
	part.Case = func(k int) (poincare.Problem, []float64) { return p.Case(indices[k]) }
	part.Done = func(k int, result *Result) { p.Done(indices[k], result) }
	return part
}

func run(ctx context.Context, d *poincare.Dynamics, plan Plan) error {
	// Each worker has solvers of its own, so many more than the cores would only fill the memory.
	const mostPerCore = 4
	workers := runtime.GOMAXPROCS(0)
	if plan.Workers > 0 {
		workers = min(plan.Workers, mostPerCore*workers)
	}
	var next atomic.Int64
	var cases sync.Mutex
	take := func() (int, poincare.Problem, []float64) {
		i := int(next.Add(1)) - 1
		if i >= plan.Count || ctx.Err() != nil {
			return -1, poincare.Problem{}, nil
		}
		cases.Lock()
		defer cases.Unlock()
		problem, start := plan.Case(i)
		problem.Cancelled = ctx.Err
		return i, problem, start
	}
	var group sync.WaitGroup
	for range min(workers, (plan.Count+kernel.Lanes-1)/kernel.Lanes) - 1 {
		group.Go(func() { work(d, &plan, take) })
	}
	work(d, &plan, take)
	group.Wait()
	return ctx.Err()
}

func work(d *poincare.Dynamics, plan *Plan, take func() (int, poincare.Problem, []float64)) {
	if hybrid.Whole && plan.JudgedAbreast {
		workInConvoy(d, plan, take)
		return
	}
	solver, judge := d.Returning().NewSolver(), attractor.NewJudge(d)
	var columns [kernel.Lanes]column
	begin := func(lane int) bool {
		index, problem, start := take()
		if index >= 0 {
			columns[lane].begin(solver.Runs[lane], plan, index, problem, start)
		}
		return index >= 0
	}
	lanes := 0
	for lanes < kernel.Lanes && begin(lanes) {
		lanes++
	}
	solver.Drive(lanes, func(lane int, pause hybrid.Pause) bool {
		c := &columns[lane]
		if !c.hear(pause) {
			return true
		}
		plan.Done(c.index, c.finish(judge))
		return begin(lane)
	})
}

// workInConvoy gives each lane a judge of its own, whose trail and shadow keep abreast of the others'.
func workInConvoy(d *poincare.Dynamics, plan *Plan, take func() (int, poincare.Problem, []float64)) {
	trails, shadows := d.Returning().NewSolver(), d.Returning().NewSolver()
	hybrid.Convoy([]*hybrid.Solver{trails, shadows}, kernel.Lanes, func(lane int) {
		var c column
		judge := attractor.NewJudge(d)
		judge.ShadowIn(shadows.Runs[lane])
		for index, problem, start := take(); index >= 0; index, problem, start = take() {
			c.begin(trails.Runs[lane], plan, index, problem, start)
			for !c.hear(c.trail.Run.Advance()) {
			}
			plan.Done(index, c.finish(judge))
		}
	})
}

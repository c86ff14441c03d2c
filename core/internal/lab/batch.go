package lab

import (
	"cmp"
	"context"
	"runtime"
	"sync"
)

// Answer is the outcome of one task of a Batch.
type Answer struct {
	Numbers []float64
	Text    string
}

// Batch is a list of independent tasks, numbered from 0. The command solves them on all cores. In the page, whose
// workers have no memory in common, each worker runs the whole study, and they exchange the answers to its batches.
// So a study must come to the same batches in the same order every time, and from one goroutine.
type Batch struct {
	Tasks int
	// Grain is how many tasks are best solved together, such as the solver's lanes. 0 stands for 1.
	Grain int
	// Solve answers the tasks from one up to but not another. It is called from several goroutines at once, and may
	// never be called for some tasks. So an answer must depend on its task alone, and must hold all that the study
	// is to learn: Solve changes nothing else, and gives no warnings. An error ends the study.
	Solve func(ctx context.Context, from, to int) ([]Answer, error)
	// SoFar, if set, makes an unfinished result of the answers to the first tasks.
	SoFar func(first []Answer) Result
}

// inTask is the key of a context within Batch.Solve.
type inTask struct{}

// stages is where a study's progress stood before its present batch, and will stand after it.
type stages struct{ from, to float64 }

// Stage says which share of the study will be done after its next batch. Further batches add nothing until the
// next call. A study with one batch need not call it.
func (s *Setting) Stage(share float64) {
	s.stages = &stages{cmp.Or(s.stages, &stages{}).from, share}
}

// SolveBatch returns the answers in the order of their tasks. A batch within a task, which it knows by the
// context that the task was given, is solved in that task's goroutine.
func (s *Setting) SolveBatch(ctx context.Context, b Batch) ([]Answer, error) {
	switch {
	case b.Tasks == 0:
		return nil, ctx.Err()
	case ctx.Value(inTask{}) != nil:
		return b.Solve(ctx, 0, b.Tasks)
	}
	b.Grain, s.stages = max(b.Grain, 1), cmp.Or(s.stages, &stages{0, 1})
	defer func() { s.stages.from = s.stages.to }()
	r := &round{Batch: b, setting: s, answers: make([]Answer, b.Tasks), solved: make([]bool, b.Tasks)}
	ctx = context.WithValue(ctx, inTask{}, true)
	if relay := s.Request.Share.Relay; relay != nil {
		return r.relayed(ctx, relay)
	}
	return r.onAllCores(ctx)
}

// round is a batch under way.
type round struct {
	Batch
	setting *Setting

	lock    sync.Mutex
	answers []Answer
	solved  []bool
	// next is the first task that nobody has taken, gap the first without an answer, and done counts the answers.
	next, gap, done int
	// err is that of the earliest part that failed, which begins at failed.
	err    error
	failed int
}

func (r *round) onAllCores(ctx context.Context) ([]Answer, error) {
	// Each worker has a solver of its own, so many more than the cores would only fill the memory.
	const mostPerCore = 4
	workers := runtime.GOMAXPROCS(0)
	if asked := Workers.In(r.setting.Options); asked > 0 {
		workers = min(asked, mostPerCore*workers)
	}
	workers = min(workers, (r.Tasks+r.Grain-1)/r.Grain)
	work := func() {
		for from, to := r.take(workers); from < to && ctx.Err() == nil; from, to = r.take(workers) {
			answers, err := r.Solve(ctx, from, to)
			r.hear(from, answers, err)
		}
	}
	var group sync.WaitGroup
	for range workers - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	if err := cmp.Or(ctx.Err(), r.err); err != nil {
		return nil, err
	}
	return r.answers, nil
}

func (r *round) relayed(ctx context.Context, relay Relay) ([]Answer, error) {
	relay.Begin(r.Tasks, r.Grain)
	for r.gap < r.Tasks {
		heard, from, to := relay.Next(r.gap)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, part := range heard {
			r.hear(part.From, part.Answers, nil)
		}
		if from < to {
			answers, err := r.Solve(ctx, from, to)
			if err := cmp.Or(ctx.Err(), err); err != nil {
				return nil, err
			}
			relay.Tell(Part{from, answers})
			r.hear(from, answers, nil)
		}
	}
	return r.answers, nil
}

// take hands out ever smaller parts, so that the workers end together.
func (r *round) take(workers int) (from, to int) {
	const partsEach, mostGrains = 4, 32
	r.lock.Lock()
	defer r.lock.Unlock()
	if r.err != nil {
		return 0, 0
	}
	grains := min(max((r.Tasks-r.next)/(r.Grain*workers*partsEach), 1), mostGrains)
	from, r.next = r.next, min(r.next+grains*r.Grain, r.Tasks)
	return from, r.next
}

// hear takes the answers to a part.
func (r *round) hear(from int, answers []Answer, err error) {
	r.lock.Lock()
	defer r.lock.Unlock()
	if err != nil {
		if r.err == nil || from < r.failed {
			r.err, r.failed = err, from
		}
		return
	}
	for i, answer := range answers {
		if !r.solved[from+i] {
			r.answers[from+i], r.solved[from+i] = answer, true
			r.done++
		}
	}
	before := r.gap
	for r.gap < r.Tasks && r.solved[r.gap] {
		r.gap++
	}
	s := r.setting
	if r.SoFar != nil && before < r.gap && r.gap < r.Tasks {
		s.Show(func() Result { return r.SoFar(r.answers[:r.gap:r.gap]) })
	}
	if s.Request.Progress != nil {
		const whole = 1000
		s.Request.Progress(int(whole*(s.stages.from+(s.stages.to-s.stages.from)*float64(r.done)/float64(r.Tasks))), whole)
	}
}

// Package chores lets other cores do what one line of work will need later.
package chores

import (
	"runtime"
	"slices"
	"sync"
)

// Queue has chores in the order of their arrival. Its methods are for the one goroutine that owns it. Nothing
// that a chore finds may depend on when it is done, or by whom.
type Queue struct {
	lock    sync.Mutex
	waiting []*Chore
	// idle is the number of helpers that may still be started.
	idle, workers int
	helpers       sync.WaitGroup
}

// Chore is one piece of work.
type Chore struct {
	do   func()
	done chan struct{}
}

// New returns a queue for at most so many cores, the owner's included. 0 means all.
func New(workers int) *Queue {
	if cores := runtime.GOMAXPROCS(0); workers <= 0 || workers > cores {
		workers = cores
	}
	return &Queue{idle: workers - 1, workers: workers}
}

// Workers is the number of cores. With only one, nothing is done before Finish.
func (q *Queue) Workers() int { return q.workers }

// Add puts a chore at the end.
func (q *Queue) Add(do func()) *Chore {
	c := &Chore{do, make(chan struct{})}
	q.lock.Lock()
	defer q.lock.Unlock()
	q.waiting = append(q.waiting, c)
	if q.idle > 0 {
		q.idle--
		q.helpers.Go(func() {
			for q.doNext(true) {
			}
		})
	}
	return c
}

// doNext reports whether a chore was waiting. A helper retires if none was.
func (q *Queue) doNext(helper bool) bool {
	q.lock.Lock()
	if len(q.waiting) == 0 {
		if helper {
			q.idle++
		}
		q.lock.Unlock()
		return false
	}
	c := q.waiting[0]
	q.waiting = q.waiting[1:]
	q.lock.Unlock()
	c.run()
	return true
}

func (c *Chore) run() {
	c.do()
	close(c.done)
}

// take removes a chore from those that wait, and reports whether it was among them.
func (q *Queue) take(c *Chore) bool {
	q.lock.Lock()
	defer q.lock.Unlock()
	i := slices.Index(q.waiting, c)
	if i >= 0 {
		q.waiting = slices.Delete(q.waiting, i, i+1)
	}
	return i >= 0
}

// Finish returns once some chores are done. It does those that nobody has begun, and others while it waits.
func (q *Queue) Finish(chores []*Chore) {
	for _, c := range chores {
		if q.take(c) {
			c.run()
		}
	}
	for _, c := range chores {
		for !c.Done() && q.doNext(false) {
		}
		<-c.done
	}
}

// Done reports whether the chore is.
func (c *Chore) Done() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

// Close drops the chores that nobody has begun, and waits for the others.
func (q *Queue) Close() {
	q.lock.Lock()
	q.waiting = nil
	q.lock.Unlock()
	q.helpers.Wait()
}

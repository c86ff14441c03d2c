package chores

import (
	"sync/atomic"
	"testing"
)

func TestEachChoreIsDoneOnceOnNoMoreCoresThanAsked(t *testing.T) {
	for _, workers := range []int{1, 2, 0, 100} {
		q, times := New(workers), make([]int, 500)
		var busy, crowded atomic.Int64
		var all []*Chore
		for i := range times {
			all = append(all, q.Add(func() {
				if busy.Add(1) > int64(q.Workers()) {
					crowded.Add(1)
				}
				times[i]++
				busy.Add(-1)
			}))
		}
		q.Finish(all[300:])
		q.Finish(all)
		q.Close()
		for i, n := range times {
			if n != 1 || !all[i].Done() || crowded.Load() > 0 {
				t.Fatalf("%d workers: chore %d was done %d times, and %d found too many at work", workers, i, n, crowded.Load())
			}
		}
	}
}

func TestALoneWorkerDoesOnlyWhatItWaitsFor(t *testing.T) {
	q := New(1)
	dropped, wanted := q.Add(func() {}), q.Add(func() {})
	q.Finish([]*Chore{wanted})
	q.Close()
	if dropped.Done() || !wanted.Done() {
		t.Errorf("done: the dropped one %v, the wanted one %v", dropped.Done(), wanted.Done())
	}
}

package run

import (
	"iter"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab/course"
)

// pageLength is the number of entries in a page.
const pageLength = 1 << 13

// pages is a list that grows without moving, and so leaves no garbage.
type pages[T any] struct {
	list   [][]T
	length int
}

func (p *pages[T]) add(values ...T) {
	for _, value := range values {
		switch {
		case p.length == 0:
			// Most runs are short, so the first page grows as it fills.
			p.list = [][]T{nil}
		case p.length%pageLength == 0:
			p.list = append(p.list, make([]T, 0, pageLength))
		}
		last := &p.list[len(p.list)-1]
		*last, p.length = append(*last, value), p.length+1
	}
}

func (p *pages[T]) at(i int) T { return p.list[i/pageLength][i%pageLength] }

// ledger holds the events of a run in a fraction of the room that a list of Event takes.
type ledger struct {
	// width is the number of variables.
	width    int
	impulses pages[int32]
	// lags ends at the last event that has one.
	lags pages[float64]
	// rows has the time and the two states of each event, unless there is a path, which has them already.
	rows pages[float64]
	path *course.Path
}

func (l *ledger) add(t float64, firing hybrid.Firing, lag float64) {
	if lag != 0 {
		for l.lags.length < l.impulses.length {
			l.lags.add(0)
		}
		l.lags.add(lag)
	}
	l.impulses.add(int32(firing.Impulse))
	if l.path == nil {
		l.rows.add(t)
		l.rows.add(firing.Before[:l.width]...)
		l.rows.add(firing.After[:l.width]...)
	}
}

// event puts the two states in room.
func (l *ledger) event(i int, room []float64) Event {
	n := l.width
	e := Event{Impulse: int(l.impulses.at(i)), Before: room[:n:n], After: room[n : 2*n : 2*n]}
	if i < l.lags.length {
		e.Lag = l.lags.at(i)
	}
	if l.path != nil {
		after := l.path.Jumps[i]
		e.T = l.path.T[after]
		for k, values := range l.path.Values[:n] {
			e.Before[k], e.After[k] = values[after-1], values[after]
		}
		return e
	}
	row := i * (1 + 2*n)
	e.T = l.rows.at(row)
	for k := range 2 * n {
		room[k] = l.rows.at(row + 1 + k)
	}
	return e
}

// Count returns the number of events. Like the functions below, it also reads a compact result.
func Count(r *Result) int {
	if r.ledger == nil {
		return len(r.Events)
	}
	return r.ledger.impulses.length
}

// Lagged reports whether some event has a lag.
func Lagged(r *Result) bool {
	if r.ledger != nil {
		return r.ledger.lags.length > 0
	}
	for _, e := range r.Events {
		if e.Lag != 0 {
			return true
		}
	}
	return false
}

// Each yields the events with their indices. The states of one may be overwritten by the next.
func Each(r *Result) iter.Seq2[int, Event] {
	return func(yield func(int, Event) bool) {
		var room []float64
		if r.ledger != nil {
			room = make([]float64, 2*r.ledger.width)
		}
		for i := range Count(r) {
			var e Event
			if r.ledger == nil {
				e = r.Events[i]
			} else {
				e = r.ledger.event(i, room)
			}
			if !yield(i, e) {
				return
			}
		}
	}
}

// Between lists the events from first up to but not end.
func Between(r *Result, first, end int) []Event {
	if r.ledger == nil {
		return r.Events[first:end]
	}
	size := 2 * r.ledger.width
	events, room := make([]Event, end-first), make([]float64, (end-first)*size)
	for i := range events {
		events[i] = r.ledger.event(first+i, room[i*size:])
	}
	return events
}

// Listed returns the result with its Events filled in.
func Listed(r *Result) *Result {
	listed := *r
	listed.Events, listed.ledger = Between(r, 0, Count(r)), nil
	return &listed
}

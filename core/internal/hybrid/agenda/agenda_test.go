package agenda_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"saltus/core/internal/hybrid/agenda"
)

func Example() {
	var a agenda.Agenda
	a.Reset(0.1)
	a.Repeat(7, agenda.Beat{Every: 0.1, Last: 0.3})
	// 3 × 0.1 is 0.3 only up to rounding, and 0.05 is before the start.
	a.At(8, 0.5, 0.3, 0.05, 0.5)
	for t := a.Next(); t < math.Inf(1); t = a.Next() {
		owners := a.Take(t, nil)
		fmt.Println(t, owners)
		if t == 0.2 {
			a.At(9, t+0.25)
		}
	}
	// Output:
	// 0.1 [7]
	// 0.2 [7]
	// 0.3 [7 8]
	// 0.45 [9]
	// 0.5 [8]
}

func TestABeatDoesNotDriftAndIsTakenOnlyWhenDue(t *testing.T) {
	var a agenda.Agenda
	a.Repeat(0, agenda.Beat{Every: 0.1, Skip: 1, Last: math.Inf(1)})
	for range 99_999 {
		next := a.Next()
		if early, due, again := a.Take(next-1e-6, nil), a.Take(next, nil), a.Take(next, nil); len(early) != 0 || len(due) != 1 || len(again) != 0 {
			t.Fatalf("at %v: %v before, then %v, then %v", next, early, due, again)
		}
	}
	if a.Next() != 10_000 {
		t.Errorf("tick 100,000 is at %v", a.Next())
	}
}

func TestSchedulesAfterARefillThatAllocatesNothing(t *testing.T) {
	var a agenda.Agenda
	allocations := testing.AllocsPerRun(3, func() {
		a.Reset(6)
		a.Repeat(0, agenda.Beat{Every: 2, Origin: 1, Last: math.Inf(1)})
		a.Repeat(1, agenda.Beat{Every: 2, Last: 9})
		a.At(2, 5, 3)
	})
	got := []agenda.Schedule{a.Schedule(0), a.Schedule(1), a.Schedule(2), a.Schedule(3)}
	want := []agenda.Schedule{{Every: 2, Steady: 1, Pending: true}, {Steady: 9, Pending: true}, {Steady: 5}, {Steady: math.Inf(-1)}}
	if !slices.Equal(got, want) || allocations > 0 {
		t.Errorf("got %v with %v allocations, want %v", got, allocations, want)
	}
}

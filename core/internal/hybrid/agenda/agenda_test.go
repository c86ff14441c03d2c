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

func TestTicksAreAloneOnlyWellBeforeAllElse(t *testing.T) {
	never := math.Inf(1)
	for _, c := range []struct {
		every, last, other, end float64
		want                    int
	}{
		{1, never, never, 1e200, 32},
		// After the ticks at 1 to 8, a step stops at 9, which leaves a period to spare.
		{1, 10, never, 1e200, 8},
		{1, never, 10.5, 1e200, 8},
		{1, never, never, 10, 8},
		{1, never, 0.5, 1e200, 0},
	} {
		var a agenda.Agenda
		a.Repeat(3, agenda.Beat{Every: c.every, Skip: 1, Last: c.last})
		a.At(4, c.other)
		left, alone := a.Ahead(3, 32, c.end)
		if a.Pass(3, alone); alone != c.want || left.Skip != 1 || alone > 0 && a.Sole(float64(alone+1)) != 3 {
			t.Errorf("%v: %d are alone, from %v", c, alone, left)
		}
	}
	var a agenda.Agenda
	a.Repeat(0, agenda.Beat{Every: 0.1, Skip: 3, Last: never})
	a.At(1, 0.3)
	if owner := a.Sole(0.3); owner != -1 {
		t.Errorf("3 × 0.1 and 0.3 are apart, and %d is alone", owner)
	}
}

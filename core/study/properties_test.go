package study_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strconv"
	"testing"

	"saltus/core/study"
)

// disguises change how a model is written, and nothing about what it does.
var disguises = map[string]disguise{
	"large variables": {unit: []float64{1e9}},
	"small variables": {unit: []float64{1e-9}},
	"mixed variables": {unit: []float64{1e9, 1e-9, 1}},
	"slow time":       {second: 1e9},
	"fast time":       {second: 1e-9},
	"later":           {shift: 1000},
	"earlier":         {shift: -37.25},
	"renamed":         {rename: true},
	"reordered":       {reverse: true},
}

// generatedModels is small enough for CI. SALTUS_MODELS asks for more.
func generatedModels() int {
	if n, err := strconv.Atoi(os.Getenv("SALTUS_MODELS")); err == nil {
		return n
	}
	return 10
}

func forEachSubject(t *testing.T, check func(*testing.T, subject)) {
	t.Helper()
	for _, s := range append(builtInSubjects(t), generatedSubjects(t, generatedModels())...) {
		t.Run(s.name, func(t *testing.T) { check(t, s) })
	}
}

// sameState compares each variable to its size, or to the largest that it is seen to take.
func sameState(t *testing.T, what string, got, want, sizes []float64) {
	t.Helper()
	for i := range want {
		tolerance{Rel: 1e-6, Abs: 1e-7 * sizes[i]}.check(t, fmt.Sprint(what, ", variable ", i), got[i], want[i])
	}
}

func sizesIn(whole *study.Run) []float64 {
	sizes := make([]float64, len(whole.State))
	for i := range sizes {
		for _, value := range whole.Path.Values[i] {
			sizes[i] = max(sizes[i], math.Abs(value))
		}
	}
	return sizes
}

func sameRun(t *testing.T, got, want *study.Run) {
	t.Helper()
	if got.Status != want.Status || len(got.Events) != len(want.Events) {
		t.Fatalf("got %s after %d impulses (%s), want %s after %d", got.Status, len(got.Events), got.Message, want.Status, len(want.Events))
	}
	sizes, times := sizesIn(want), tolerance{Abs: 1e-7 * want.T}
	for i, event := range want.Events {
		equal(t, "impulse", got.Events[i].Impulse, event.Impulse)
		times.check(t, "time of an impulse", got.Events[i].T, event.T)
		if sameState(t, "after an impulse", got.Events[i].After, event.After, sizes); t.Failed() {
			return
		}
	}
	times.check(t, "end", got.T, want.T)
	sameState(t, "at the end", got.State, want.State, sizes)
}

func (s subject) run(t *testing.T, d disguise, from, until float64, init map[string]float64) *study.Run {
	t.Helper()
	return solve[*study.Run](t, study.Request{
		Study: "run", Source: d.write(s), Start: d.time(from), Until: new(d.time(until)), Init: init, Rtol: new(1e-11), Path: true,
	})
}

func TestARunIsTheSameInDisguise(t *testing.T) {
	forEachSubject(t, func(t *testing.T, s subject) {
		want := s.run(t, disguise{}, 0, s.until, nil)
		for name, d := range disguises {
			t.Run(name, func(t *testing.T) {
				got := s.run(t, d, 0, s.until, nil)
				got.T, got.State = d.plainTime(got.T), d.plainState(s, got.Variables, got.State)
				for i, e := range got.Events {
					got.Events[i].T, got.Events[i].After = d.plainTime(e.T), d.plainState(s, got.Variables, e.After)
				}
				sameRun(t, got, want)
			})
		}
	})
}

func TestAResumedRunEndsWhereTheWholeOneDoes(t *testing.T) {
	forEachSubject(t, func(t *testing.T, s subject) {
		whole := s.run(t, disguise{}, 0, s.until, nil)
		stops := map[string]float64{"in the flow": 0.377 * whole.T}
		for i, event := range whole.Events[:min(len(whole.Events), 3)] {
			stops[fmt.Sprint("at impulse ", i)] = event.T
		}
		for name, stop := range stops {
			t.Run(name, func(t *testing.T) {
				first := s.run(t, disguise{}, 0, stop, nil)
				// An impulse that is due at the start fires, so a run goes on from the state before it.
				state, events := first.State, first.Events
				for len(events) > 0 && s.isTimed(events[len(events)-1].Impulse) && events[len(events)-1].T == stop {
					state, events = events[len(events)-1].Before, events[:len(events)-1]
				}
				init := map[string]float64{}
				for i, variable := range first.Variables {
					init[variable] = state[i]
				}
				rest := s.run(t, disguise{}, stop, s.until, init)
				rest.Events = slices.Concat(events, rest.Events)
				sameRun(t, rest, whole)
			})
		}
	})
}

func moduli(orbit *study.Orbit) (list []float64) {
	for _, m := range orbit.Multipliers {
		list = append(list, cmplx.Abs(complex(float64(m[0]), float64(m[1]))))
	}
	return list
}

func TestACycleIsTheSameInDisguise(t *testing.T) {
	forEachSubject(t, func(t *testing.T, s subject) {
		// Without an impulse the returns are those of the first variable, which reordering changes.
		if len(s.model.Impulses) == 0 {
			return
		}
		verdict := func(d disguise) *study.Verdict {
			return solve[*study.Verdict](t, study.Request{Study: "verdict", Source: d.write(s)})
		}
		want := verdict(disguise{})
		if want.Regime != "periodic" && want.Regime != "equilibrium" {
			return
		}
		for name, d := range disguises {
			// An analysis always starts at 0.
			if d.shift != 0 {
				continue
			}
			t.Run(name, func(t *testing.T) {
				got := verdict(d)
				if got.Regime != want.Regime || got.Order != want.Order || (got.Orbit == nil) != (want.Orbit == nil) {
					t.Fatalf("got %q, want %q", got.Sentence, want.Sentence)
				}
				equal(t, "species that die out", len(got.Dying), len(want.Dying))
				if want.Orbit != nil {
					tolerance{Rel: 1e-6}.check(t, "period", d.plainTime(got.Orbit.Period), want.Orbit.Period)
					tolerance{Rel: 1e-5, Abs: 1e-6}.checkAll(t, "multipliers", moduli(got.Orbit), moduli(want.Orbit))
				}
			})
		}
	})
}

func TestAVariableThatLeavesZeroLateHasItsOwnScale(t *testing.T) {
	const source = `x' = 1; y' = size*heav(n - 4.5) - y; when x rises to 1: x -> 0, y -> y/2, n -> min(n + 1, 5)
		x(0) = 0; y(0) = 0; n(0) = 0; size = 1`
	for _, size := range []float64{1e-9, 1, 1e9, 1e15} {
		found := solve[*study.Orbits](t, study.Request{Study: "orbit", Source: source, Set: map[string]float64{"size": size}})
		if len(found.Orbits) != 1 {
			t.Errorf("size %v: %s", size, found.Message)
			continue
		}
		multiplier := 0.5 / math.E
		tolerance{Rel: 1e-8}.check(t, "multiplier", moduli(&found.Orbits[0])[0], multiplier)
		tolerance{Rel: 1e-8}.check(t, "y", found.Orbits[0].Before[0][1], size*(1-1/math.E)/(1-multiplier))
	}
}

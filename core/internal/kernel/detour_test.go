//go:build (amd64 || arm64) && (linux || darwin || windows || freebsd)

package kernel

import (
	"slices"
	"testing"
)

// counter is a loop that adds scale to count, and is done at 3 + the lane. Its second detour goes back to 0 and adds
// up laps, but gives up after lastLap.
type counter struct {
	*Program
	loop                                  *Routine
	lap                                   Detour
	count, goal, scale, laps, open, turns Cell
}

const lastLap = 40

func newCounter() *counter {
	p := NewProgram()
	c := &counter{Program: p, count: p.Cell(), goal: p.Cell(), scale: p.Cell(), laps: p.Cell(), open: p.Cell(), turns: p.Cell()}
	done := p.Cell()
	c.loop = p.Loop(done, p.Block(func(a *Assignments) {
		count := p.Read(c.count).Add(p.Read(c.open).Max(p.Graph.Const(1)).Mul(p.Read(c.scale)))
		a.SetAll([]Cell{c.count, done, c.turns}, []node{count, p.Read(c.goal).LessEq(count), p.Read(c.turns).Plus(1)})
	}))
	p.KeepJournal([]Cell{c.laps, c.turns})
	p.AddDetour(c.loop, p.Routine(p.Block(func(a *Assignments) { a.Set(c.laps, p.Graph.Const(-1)) })))
	c.lap = p.AddDetour(c.loop, p.Routine(p.Block(func(a *Assignments) {
		laps := p.Read(c.laps).Plus(1)
		a.SetAll([]Cell{c.count, c.laps, done}, []node{laps.Const(0), laps, laps.Above(lastLap)})
	})), c.open)
	p.ExpectOnes(c.loop, []Cell{c.scale})
	return c
}

func TestDetoursKeepALoopGoingAndAreNoted(t *testing.T) {
	cases := [Lanes]struct {
		scale, open, laps float64
		times, entries    int
	}{
		{1, 1, 0, 5, 5},
		{0.5, 1, 0, 1000, JournalEntries},
		{1, 0, 0, 5, 0},
		{1, 1, lastLap - 2, 5, 2},
	}
	c := newCounter()
	for way, m := range everyEngine(t, c.Program) {
		for lane, given := range cases {
			m.Lane(lane).Store([]Cell{c.goal, c.scale, c.open, c.laps}, []float64{float64(3 + lane), given.scale, given.open, given.laps})
			m.Allow(lane, c.lap, given.times)
		}
		var journals [Lanes][]float64
		for active := uint(1<<Lanes - 1); active != 0; {
			if way%2 == 0 {
				m.RunAbreast(c.loop, active&-active)
			} else {
				m.RunAbreast(c.loop, active)
			}
			for lane := range Lanes {
				if cells := m.Lane(lane); active>>lane&1 == 1 && cells[c.loop.done] != 0 {
					journals[lane], active = slices.Clone(m.CloseJournal(lane)), active&^(1<<lane)
					cells[c.goal], cells[c.loop.done] = 1e9, 0
				}
			}
		}
		for lane, given := range cases {
			var want []float64
			for k := 1; k <= given.entries; k++ {
				want = append(want, given.laps+float64(k), float64(k*(3+lane))/given.scale)
			}
			if !slices.Equal(journals[lane], want) {
				t.Errorf("way %d, lane %d: got %v, want %v", way, lane, journals[lane], want)
			}
		}
	}
}

package kernel

import "slices"

// A loop stops whenever a lane is done, and in a browser the way to Go and back costs as much as several turns.
// A detour is a routine that deals with a common cause on the spot. Each time that it does, some of the lane's
// cells are copied to a journal, which the caller reads when the loop does stop.

// JournalEntries is the most that a lane's journal holds.
const JournalEntries = 32

// Detour is the number of one.
type Detour int

type detour struct {
	routine *Routine
	when    []Cell
}

// journal says what is noted, and has each lane's cells for that.
type journal struct {
	noted []Cell
	// chosen is the Detour that the lane may take, while cursor is short of end. These two index the lane.
	chosen, cursor, end Cell
}

// KeepJournal says which cells are noted after a detour. It comes before AddDetour.
func (p *Program) KeepJournal(noted []Cell) {
	p.journal = journal{noted: noted, chosen: p.Cell(), cursor: p.Cell(), end: p.Cell()}
}

// AddDetour lets the loop run r on a lane that is done, and has none of the cells when at zero.
// If r clears the loop's cell done, the loop goes on. One that only the tape can run is never taken.
func (p *Program) AddDetour(loop, r *Routine, when ...Cell) Detour {
	if r.interpreted {
		when = []Cell{p.constant(0)}
	}
	loop.detours = append(loop.detours, detour{r, when})
	return Detour(len(loop.detours) - 1)
}

// journalSize is that of one lane's. They follow the cells, which is why a program with a table has none.
func (p *Program) journalSize() int { return JournalEntries * len(p.journal.noted) }

// journalStart indexes the lane itself.
func (p *Program) journalStart(lane int) int { return int(p.size) + lane*p.journalSize() - lane }

// Allow lets a lane take a detour so many times, or as often as its journal has room for.
func (m *Machine) Allow(lane int, d Detour, times int) {
	c, j, start := m.Lane(lane), &m.program.journal, m.program.journalStart(lane)
	c[j.chosen], c[j.cursor], c[j.end] = float64(d), float64(start), float64(start+min(times, JournalEntries)*len(j.noted))
}

// CloseJournal undoes Allow, and returns the entries made since, one after another.
// They are valid until the lane takes its next detour.
func (m *Machine) CloseJournal(lane int) []float64 {
	c, j := m.Lane(lane), &m.program.journal
	c[j.end] = 0
	return c[m.program.journalStart(lane):int(c[j.cursor])]
}

// takeDetour does so if a lane that is done may, and reports whether the lane goes on.
func (m *Machine) takeDetour(loop *Routine, lane int) bool {
	c, j := m.Lane(lane), &m.program.journal
	if loop.detours == nil || c[j.cursor] >= c[j.end] {
		return false
	}
	d := &loop.detours[int(c[j.chosen])]
	if slices.ContainsFunc(d.when, func(cell Cell) bool { return c[cell] == 0 }) {
		return false
	}
	if m.Run(d.routine, lane); c[loop.done] != 0 {
		return false
	}
	c.Load(c[int(c[j.cursor]):], j.noted)
	c[j.cursor] += float64(len(j.noted))
	return true
}

// takeDetours reports whether all the lanes go on.
func (m *Machine) takeDetours(loop *Routine) bool {
	all := true
	for lane := range Lanes {
		if m.Lane(lane)[loop.done] != 0 && !m.takeDetour(loop, lane) {
			all = false
		}
	}
	return all
}

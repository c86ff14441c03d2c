//go:build (amd64 || arm64) && (linux || darwin || windows || freebsd)

package kernel

import (
	"math"

	"saltus/core/internal/kernel/x64"
)

const (
	// spare is a register that holds no cell, and serves within one instruction.
	spare = x64.Registers - 1
	never = math.MaxInt32
)

// allocator keeps cells in registers through straight code. When it needs room, it sends home the
// one that is read latest (Belady 1966).
type allocator struct {
	x64.Assembler
	program *Program
	slots   [spare]slot
	// readAt has, for each cell, the instruction that next reads its present value. kept marks the
	// cells whose values must outlast the code, and is cleared at the last that writes them.
	readAt []int32
	kept   []bool
	// in is the instruction being written, and after what follows it.
	in    *instruction
	after outlook
}

// slot is what a register holds. A dirty value is not in memory.
type slot struct {
	cell        Cell
	used, dirty bool
}

// outlook says when an instruction's operands and its result are next read, and whether that result is final.
type outlook struct {
	operands [3]int32
	result   int32
	final    bool
}

func newAllocator(p *Program) *allocator {
	return &allocator{program: p, readAt: make([]int32, p.size/Lanes), kept: make([]bool, p.size/Lanes)}
}

func (s *allocator) home(c Cell) x64.Operand {
	if s.program.table.Has(c) {
		return x64.Moving(8 * int(c))
	}
	return x64.Memory(8 * int(c))
}

func (in *instruction) operands() [3]Cell { return [3]Cell{in.a, in.b, in.c} }

// straight has each instruction written. Cells are in memory before and after.
func (s *allocator) straight(code []instruction, write func(*instruction)) {
	s.slots = [spare]slot{}
	for i, after := range s.lookAhead(code) {
		s.in, s.after = &code[i], after
		write(s.in)
		if held := s.find(s.in.to); after.final {
			s.store(held)
		}
	}
}

func (s *allocator) lookAhead(code []instruction) []outlook {
	for i := range code {
		for _, c := range [...]Cell{code[i].to, code[i].a, code[i].b, code[i].c} {
			s.readAt[c/Lanes], s.kept[c/Lanes] = never, true
		}
	}
	for _, c := range s.program.scratch {
		s.kept[c/Lanes] = false
	}
	outlooks := make([]outlook, len(code))
	for i := len(code) - 1; i >= 0; i-- {
		after, to := &outlooks[i], code[i].to/Lanes
		after.result, after.final = s.readAt[to], s.kept[to]
		s.readAt[to], s.kept[to] = never, false
		for k, c := range code[i].operands() {
			after.operands[k] = s.readAt[c/Lanes]
		}
		for _, c := range code[i].operands() {
			s.readAt[c/Lanes] = int32(i) //nolint:gosec // Programs are far shorter.
		}
	}
	return outlooks
}

func (s *allocator) find(c Cell) int {
	for i := range s.slots {
		if s.slots[i].used && s.slots[i].cell == c {
			return i
		}
	}
	return -1
}

func (s *allocator) holds(c Cell) bool { return s.find(c) >= 0 }

func (s *allocator) store(i int) {
	s.Emit(x64.Store, i, 0, s.home(s.slots[i].cell))
	s.slots[i].dirty = false
}

// claim frees a register for c. The operands of the present instruction are read soonest, so they stay.
func (s *allocator) claim(c Cell) int {
	best, latest := 0, int32(-1)
	for i, slot := range s.slots {
		at := int32(never)
		if slot.used {
			at = s.readAt[slot.cell/Lanes]
		}
		if at > latest {
			best, latest = i, at
		}
	}
	if latest != never && s.slots[best].dirty {
		s.store(best)
	}
	s.slots[best] = slot{cell: c, used: true}
	return best
}

// operand returns where c is.
func (s *allocator) operand(c Cell) x64.Operand {
	if i := s.find(c); i >= 0 {
		return x64.Register(i)
	}
	return s.home(c)
}

// register returns one that holds c.
func (s *allocator) register(c Cell) int {
	i := s.find(c)
	if i < 0 {
		i = s.claim(c)
		s.Emit(x64.Load, i, 0, s.home(c))
	}
	return i
}

// result returns the register for that of the present instruction. Operands that were named stay
// readable until it is written.
func (s *allocator) result() int {
	for k, c := range s.in.operands() {
		s.readAt[c/Lanes] = s.after.operands[k]
	}
	i := s.find(s.in.to)
	if i < 0 {
		i = s.claim(s.in.to)
	}
	s.slots[i].dirty, s.readAt[s.in.to/Lanes] = true, s.after.result
	return i
}

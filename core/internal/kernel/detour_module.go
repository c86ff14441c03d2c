package kernel

import (
	"encoding/binary"
	"math"
)

// The scalar opcodes that only detours need.
const (
	opF64Load  = 0x2b
	opF64Store = 0x39
	opF64Const = 0x44
	opF64Eq    = 0x61
	opF64Ne    = 0x62
	opF64Ge    = 0x66
	opI32Ctz   = 0x68
	opI32Sub   = 0x6b
	opI32And   = 0x71
	opI32Or    = 0x72
	opI32Shl   = 0x74
	opF64Add   = 0xa0
	opI32Trunc = 0xaa
)

func (b *bytecode) scalar(opcode byte, c Cell) {
	b.put(opcode, 3)
	b.number(8 * int(c))
}

func (b *bytecode) load(c Cell) {
	b.put(opLocalGet, 0)
	b.scalar(opF64Load, c)
}

func (b *bytecode) float(v int) {
	*b = binary.LittleEndian.AppendUint64(append(*b, opF64Const), math.Float64bits(float64(v)))
}

// compare pushes the truth that a cell is equal, or unequal, to a number.
func (b *bytecode) compare(c Cell, opcode byte, v int) {
	b.load(c)
	b.float(v)
	b.put(opcode)
}

func (b *bytecode) call(function int) {
	b.put(opCall)
	b.number(function)
}

// lanesDone pushes the set of the first lanes in which a loop is done.
func (b *bytecode) lanesDone(loop *Routine, lanes Cell) {
	b.integer(0)
	for lane := range lanes {
		b.compare(loop.done+lane, opF64Ne, 0)
		b.integer(int(lane))
		b.put(opI32Shl, opI32Or)
	}
}

// detoured returns a function that repeats the loop's own for as long as detours let all lanes go on.
// It goes through the set of those that are done, since a branch for each lane could not be predicted.
func (l *linker) detoured(loop *Routine, function, detour int, lanes Cell) int {
	const left = movingAddress
	code := bytecode{opLoop, typeNone, opLocalGet, 0}
	code.call(function)
	code.lanesDone(loop, lanes)
	code.put(opLocalSet, left, opLoop, typeNone)
	code.put(opLocalGet, left, opI32Ctz, opI32Const, 3, opI32Shl, opLocalGet, 0, opI32Add)
	code.call(detour)
	code.put(opLocalGet, left, opI32Const, 1, opI32Sub, opLocalGet, left, opI32And, opLocalTee, left, opBrIf, 0, opEnd)
	code.lanesDone(loop, lanes)
	code.put(opI32Eqz, opBrIf, 0, opEnd)
	return l.add(0, code)
}

// detour writes Machine.takeDetour as a function, given those that run each routine on one lane.
func (l *linker) detour(loop *Routine, alone []int) int {
	const leave = 0
	var code bytecode
	j := &l.program.journal
	code.load(j.cursor)
	code.load(j.end)
	code.put(opF64Ge, opBrIf, leave)
	for i, d := range loop.detours {
		code.put(opBlock, typeNone)
		code.compare(j.chosen, opF64Ne, i)
		for _, c := range d.when {
			code.compare(c, opF64Eq, 0)
			code.put(opI32Or)
		}
		code.put(opBrIf, 0, opLocalGet, 0)
		code.call(alone[d.routine.id])
		code.put(opEnd)
	}
	code.compare(loop.done, opF64Ne, 0)
	code.put(opBrIf, leave)

	code.load(j.cursor)
	code.put(opI32Trunc, opI32Const, 3, opI32Shl, opLocalGet, 0, opI32Add, opLocalSet, movingAddress)
	place := Cell(0)
	for _, c := range j.noted {
		code.put(opLocalGet, movingAddress)
		code.load(c)
		code.scalar(opF64Store, place)
		place++
	}
	code.put(opLocalGet, 0)
	code.load(j.cursor)
	code.float(len(j.noted))
	code.put(opF64Add)
	code.scalar(opF64Store, j.cursor)
	return l.add(0, code)
}

// Package x64 assembles and runs the few instructions of x86-64 with AVX2 that kernels need. The
// encodings are those of Intel's Software Developer's Manual, volume 2.
//
// Code addresses memory only from the base that Program.Call passes in RDI, and from one that moves, in RSI.
package x64

import "encoding/binary"

// Registers is the number of vector registers.
const Registers = 16

// Operand is a vector register, or a place in memory.
type Operand int32

// Register returns the operand for register i.
func Register(i int) Operand { return Operand(^i) } //nolint:gosec // Below Registers.

// Memory returns the operand that is so many bytes past the base.
func Memory(offset int) Operand { return Operand(offset) } //nolint:gosec // A machine is far smaller than 1 GB.

// Moving is Memory from the base that Repeat moves.
func Moving(offset int) Operand { return Memory(offset) | moving }

const moving = 1 << 30

// Op is an instruction: its opcode, and in the byte above that its opcode map, less one.
type Op uint16

// Arithmetic acts on four numbers, or on the lowest alone.
const (
	Load    Op = 0x10
	Store   Op = 0x11
	Sqrt    Op = 0x51
	Add     Op = 0x58
	Mul     Op = 0x59
	Sub     Op = 0x5c
	Min     Op = 0x5d
	Div     Op = 0x5e
	Max     Op = 0x5f
	compare Op = 0xc2
)

// These act on all the bits of their operands, which for one number are 128.
const (
	Copy   Op = 0x28
	And    Op = 0x54
	AndNot Op = 0x55
	Or     Op = 0x56
	Xor    Op = 0x57
	shift  Op = 0x73
	round  Op = 0x209
	blend  Op = 0x24b
	signs  Op = 0x50
)

// Broadcast loads one number into all four places. It needs Wide.
const Broadcast Op = 0x119

// Predicate is a comparison.
type Predicate byte

// Only Unequal holds for NaN.
const (
	Equal Predicate = iota
	Less
	LessEq
	_
	Unequal
)

// Assembler collects code.
type Assembler struct {
	Code []byte
	// Wide selects four numbers to an operand, and not one.
	Wide bool
}

// Emit appends to = op(a, b). An instruction with one source takes it in b, and 0 for a; Sqrt
// takes any register. Store writes to into b.
func (s *Assembler) Emit(op Op, to, a int, b Operand) {
	const rsi, rdi, packed, scalar, wide = 6, 7, 1, 3, 4
	last := (^a&15)<<3 | packed
	if s.Wide {
		last |= wide
	} else if op == Load || op == Store || op == Sqrt || op >= Add && op <= Max || op == compare {
		last |= scalar
	}
	base, mode := rdi, 2
	if b < 0 {
		base, mode = int(^b), 3
	} else if b >= moving {
		base, b = rsi, b-moving
	}
	if op>>8 == 0 && base < 8 {
		s.put(0xc5, ^to&8<<4|last)
	} else {
		s.put(0xc4, ^to&8<<4|0x40|^base&8<<2|int(op>>8+1), last)
	}
	s.put(int(op), mode<<6|to&7<<3|base&7)
	if b >= 0 {
		s.offset(int(b))
	}
}

// Root appends to = √a.
func (s *Assembler) Root(to, a int) {
	upper := a
	if s.Wide {
		upper = 0
	}
	s.Emit(Sqrt, to, upper, Register(a))
}

// Compare sets all bits where the predicate holds of a and b, and clears the others.
func (s *Assembler) Compare(p Predicate, to, a int, b Operand) {
	s.Emit(compare, to, a, b)
	s.put(int(p))
}

// Floor rounds a down.
func (s *Assembler) Floor(to, a int) {
	const downQuietly = 9
	s.Emit(round, to, 0, Register(a))
	s.put(downQuietly)
}

// Blend takes yes where mask is set, and else no.
func (s *Assembler) Blend(to, mask int, yes Operand, no int) {
	s.Emit(blend, to, no, yes)
	s.put(mask << 4)
}

// Shift moves the bits of each number left, or right for a negative count.
func (s *Assembler) Shift(to, a, count int) {
	const right, left = 2, 6
	direction := left
	if count < 0 {
		direction, count = right, -count
	}
	s.Emit(shift, direction, to, Register(a))
	s.put(count)
}

// JumpUnless goes to an earlier place in the code unless mask is set for some number.
func (s *Assembler) JumpUnless(mask, place int) {
	const eax, testAL = 0, 0xa8
	numbers := 1
	if s.Wide {
		numbers = 15
	}
	s.Emit(signs, eax, 0, Register(mask))
	s.put(testAL, numbers, 0x0f, 0x84)
	s.offset(place - len(s.Code) - 4)
}

// Repeat runs what body appends with the moving base at each multiple of stride below span.
func (s *Assembler) Repeat(stride, span int, body func()) {
	s.put(0x48, 0x89, 0xfe) // mov rsi, rdi
	place := len(s.Code)
	body()
	s.put(0x48, 0x81, 0xc6) // add rsi, stride
	s.offset(stride)
	s.put(0x48, 0x8d, 0x87) // lea rax, [rdi + span]
	s.offset(span)
	s.put(0x48, 0x39, 0xc6, 0x0f, 0x82) // cmp rsi, rax; jb place
	s.offset(place - len(s.Code) - 4)
}

// Call runs the code at an earlier place, up to its Return.
func (s *Assembler) Call(place int) {
	s.put(0xe8)
	s.offset(place - len(s.Code) - 4)
}

// Return ends a function.
func (s *Assembler) Return() { s.put(0xc3) }

func (s *Assembler) put(bytes ...int) {
	for _, b := range bytes {
		s.Code = append(s.Code, byte(b)) //nolint:gosec // The low byte is meant.
	}
}

func (s *Assembler) offset(n int) {
	s.Code = binary.LittleEndian.AppendUint32(s.Code, uint32(n)) //nolint:gosec // Two's complement is meant.
}

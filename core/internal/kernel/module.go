package kernel

import (
	"encoding/binary"
	"slices"
)

// A program as WebAssembly exports one function, run(entry, address). The address is that of a
// lane's first cell. Entry 2i runs routine i on that lane, and entry 2i + 1 runs a loop abreast.

const (
	// A routine of up to maxInlined instructions is one function, in which values stay in
	// registers. A longer one calls a function for each piece of a block, of at most maxPiece.
	maxInlined = 12_000
	maxPiece   = 4_000
	pageBytes  = 1 << 16
)

// The opcodes that are not SIMD.
const (
	opBlock    = 0x02
	opLoop     = 0x03
	opEnd      = 0x0b
	opBrIf     = 0x0d
	opBrTable  = 0x0e
	opReturn   = 0x0f
	opCall     = 0x10
	opDrop     = 0x1a
	opLocalGet = 0x20
	opLocalSet = 0x21
	opLocalTee = 0x22
	opI32Const = 0x41
	opI32Eqz   = 0x45
	opI32Ne    = 0x47
	opI32Add   = 0x6a
	typeNone   = 0x40
	typeV128   = 0x7b
	typeI32    = 0x7f
)

type bytecode []byte

func (b *bytecode) put(bytes ...byte) { *b = append(*b, bytes...) }
func (b *bytecode) number(n int)      { *b = binary.AppendUvarint(*b, uint64(n)) } //nolint:gosec // Never negative.

// integer pushes n, which is not negative. The last byte of its encoding must not look like a sign.
func (b *bytecode) integer(n int) {
	b.put(opI32Const)
	for ; n >= 0x40; n >>= 7 {
		b.put(byte(n) | 0x80) //nolint:gosec // The low bits are meant.
	}
	b.put(byte(n)) //nolint:gosec // Below 64.
}

func (b *bytecode) sized(content []byte) {
	b.number(len(content))
	b.put(content...)
}

func (b *bytecode) section(id byte, entries ...[]byte) {
	var content bytecode
	content.number(len(entries))
	content.put(slices.Concat(entries...)...)
	b.put(id)
	b.sized(content)
}

// linker collects the functions of a module. Each takes the address.
type linker struct {
	program *Program
	bodies  [][]byte
	pieces  map[pieceKey][]int
}

type pieceKey struct {
	block   *Block
	abreast bool
}

// module returns p as WebAssembly. It imports its memory, as env.memory, unless ownMemory is set.
func (p *Program) module(ownMemory bool) []byte {
	l := linker{program: p, pieces: map[pieceKey][]int{}}
	var entries, functions []int
	for _, r := range p.routines {
		functions = append(functions, l.routine(r, false))
	}
	for i, r := range p.routines {
		alone, abreast := functions[i], functions[i]
		if r.loops && p.table == nil {
			abreast = l.routine(r, true)
		}
		if r.detours != nil {
			detour := l.detour(r, functions)
			alone, abreast = l.detoured(r, alone, detour, 1), l.detoured(r, abreast, detour, Lanes)
		}
		entries = append(entries, alone, abreast)
	}
	types := append(slices.Repeat([][]byte{{0}}, len(l.bodies)), []byte{1})
	export := bytecode("\x03run\x00")
	export.number(len(l.bodies))
	l.add(0, dispatch(entries))

	m := bytecode("\x00asm\x01\x00\x00\x00")
	m.section(1, []byte{0x60, 1, typeI32, 0}, []byte{0x60, 2, typeI32, typeI32, 0})
	if !ownMemory {
		m.section(2, []byte("\x03env\x06memory\x02\x00\x00"))
	}
	m.section(3, types...)
	if ownMemory {
		limits := bytecode{1}
		limits.number(p.pages())
		limits.number(p.pages())
		m.section(5, limits)
	}
	m.section(7, export)
	m.section(10, l.bodies...)
	return m
}

// pages is the memory that a machine needs, in WebAssembly's unit.
func (p *Program) pages() int { return p.room()*8/pageBytes + 1 }

// add returns the index of a new function with a local for the moving address, and so many for vectors.
func (l *linker) add(locals int, code bytecode) int {
	body := bytecode{2, 1, typeI32}
	body.number(locals)
	body.put(typeV128)
	body.put(code...)
	body.put(opEnd)
	var entry bytecode
	entry.sized(body)
	l.bodies = append(l.bodies, entry)
	return len(l.bodies) - 1
}

// dispatch is the body of run.
func dispatch(entries []int) (code bytecode) {
	for range entries {
		code.put(opBlock, typeNone)
	}
	code.put(opLocalGet, 0, opBrTable)
	code.number(len(entries) - 1)
	for depth := range entries {
		code.number(depth)
	}
	for _, function := range entries {
		code.put(opEnd, opLocalGet, 1)
		code.call(function)
		code.put(opReturn)
	}
	return code
}

func (l *linker) routine(r *Routine, abreast bool) int {
	g := newGenerator(l.program, abreast)
	if r.interpreted {
		return l.add(0, nil)
	}
	if r.loops {
		g.put(opLoop, typeNone)
	}
	if r.inlined() {
		g.straight(r.code(), false)
	} else {
		for _, b := range r.blocks {
			for _, function := range l.piecesOf(b, abreast) {
				g.put(opLocalGet, 0)
				g.call(function)
			}
		}
	}
	if r.loops {
		g.repeatUnless(r.done)
		g.put(opEnd)
	}
	return l.add(g.locals, g.bytecode)
}

func (l *linker) piecesOf(b *Block, abreast bool) []int {
	key := pieceKey{b, abreast}
	if _, done := l.pieces[key]; !done {
		l.pieces[key] = l.cut(b, abreast)
	}
	return l.pieces[key]
}

func (l *linker) cut(b *Block, abreast bool) (functions []int) {
	if b.bands != nil {
		g := newGenerator(l.program, true)
		g.bandLoop(b)
		return []int{l.add(g.locals, g.bytecode)}
	}
	for piece := range slices.Chunk(b.code, maxPiece) {
		g := newGenerator(l.program, abreast)
		g.straight(piece, len(piece) < len(b.code))
		functions = append(functions, l.add(g.locals, g.bytecode))
	}
	return functions
}

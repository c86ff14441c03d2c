package kernel

import (
	"slices"

	"saltus/core/internal/expr"
)

// The SIMD opcodes, which follow simdPrefix.
const (
	simdPrefix  = 0xfd
	v128Load    = 0x00
	load64Splat = 0x0a
	v128Store   = 0x0b
	store64Lane = 0x5b
	f64x2Ne     = 0x48
	v128And     = 0x4e
	v128Or      = 0x50
	bitselect   = 0x52
	anyTrue     = 0x53
	i64x2Shl    = 0xcb
	i64x2ShrU   = 0xcd
)

// f64x2 has the primitives that are one instruction. Comparisons give a mask.
var f64x2 = [...]int{
	expr.Add: 0xf0, expr.Sub: 0xf1, expr.Mul: 0xf2, expr.Div: 0xf3, expr.Min: 0xf6, expr.Max: 0xf7,
	expr.Abs: 0xec, expr.Neg: 0xed, expr.Sqrt: 0xef, expr.Floor: 0x75,
	expr.Equal: 0x47, expr.Less: 0x49, expr.LessEq: 0x4b,
}

// reuse is for how many instructions a loaded cell is kept. Any longer, and the browser's compiler
// would run out of registers and put it on the stack.
const reuse = 30

// generator writes instructions as the body of a function. A lane on its own is computed in both
// halves of a vector, which costs nothing and keeps to one set of instructions.
type generator struct {
	bytecode
	program         *Program
	abreast, banded bool
	locals          int
	// pair is the pair of lanes being written, and registers where each has the cells that it has set.
	pair      int
	registers [Lanes / 2][]register
	// written counts instructions. constants marks the cells whose loads all pairs can share.
	written   int
	constants []bool
}

// register is a pair of locals. Locals 0 and 1 are the addresses, so 0 means that there is none.
type register struct {
	value, mask int
	// compared is set while the value is a truth, which mask also holds.
	compared bool
	// loaded holds a cell that has not been set, until so many instructions are written.
	loaded, until int
}

func newGenerator(p *Program, abreast bool) *generator {
	g := &generator{program: p, abreast: abreast, constants: make([]bool, p.size/Lanes)}
	for _, c := range p.constants {
		g.constants[c/Lanes] = true
	}
	for pair := range g.pairs() {
		g.registers[pair] = make([]register, p.size/Lanes)
	}
	return g
}

func (g *generator) pairs() int {
	if g.abreast {
		return Lanes / 2
	}
	return 1
}

func (g *generator) simd(opcode int) {
	g.put(simdPrefix)
	g.number(opcode)
}

func (g *generator) local(opcode byte, index *int) {
	if *index == 0 {
		g.locals++
		*index = movingAddress + g.locals
	}
	g.put(opcode)
	g.number(*index)
}

func (g *generator) register(c Cell) *register { return &g.registers[g.pair][c/Lanes] }

// movingAddress is the local from which a band loop addresses the table.
const movingAddress = 1

// address begins a load or a store of cell c.
func (g *generator) address(c Cell) {
	if g.banded && g.program.table.Has(c) {
		g.put(opLocalGet, movingAddress)
	} else {
		g.put(opLocalGet, 0)
	}
}

// access ends a load or a store of cell c.
func (g *generator) access(abreast, alone int, c Cell) {
	if g.abreast {
		alone = abreast
	}
	g.memory(alone, c+2*Cell(g.pair)) //nolint:gosec // 0 or 1.
}

func (g *generator) memory(opcode int, c Cell) {
	g.simd(opcode)
	g.put(3)
	g.number(8 * int(c))
	if opcode == store64Lane {
		g.put(0)
	}
}

func (g *generator) get(c Cell) {
	r := g.register(c)
	if g.constants[c/Lanes] {
		r = &g.registers[0][c/Lanes]
	}
	switch {
	case r.value != 0:
		g.local(opLocalGet, &r.value)
	case g.written < r.until:
		g.local(opLocalGet, &r.loaded)
	default:
		g.address(c)
		g.access(v128Load, load64Splat, c)
		g.local(opLocalTee, &r.loaded)
		r.until = g.written + reuse
	}
}

func (g *generator) constant(v float64) { g.get(g.program.constant(v)) }

// isSet leaves the mask of where c is not zero.
func (g *generator) isSet(c Cell) {
	if r := g.register(c); r.compared {
		g.local(opLocalGet, &r.mask)
		return
	}
	g.get(c)
	g.constant(0)
	g.simd(f64x2Ne)
}

// straight writes code. Each cell is stored once, after its last change; scratch cells only if
// keepScratch is set.
func (g *generator) straight(code []instruction, keepScratch bool) {
	last := make([]int, g.program.size/Lanes)
	for i, in := range code {
		last[in.to/Lanes] = i
	}
	if !keepScratch {
		for _, c := range g.program.scratch {
			last[c/Lanes] = -1
		}
	}
	// Touching the last cell first lets a runtime that checks bounds drop all the other checks.
	g.pair = g.pairs() - 1
	g.get(g.program.size - Lanes)
	g.put(opDrop)
	for i := range code {
		for g.pair = range g.pairs() {
			to := code[i].to
			g.instruction(&code[i])
			if g.written++; last[to/Lanes] == i {
				g.address(to)
				g.get(to)
				g.access(v128Store, store64Lane, to)
			}
		}
	}
}

// bandLoop writes a block that loops over the table.
func (g *generator) bandLoop(b *Block) {
	splat := func(c Cell) {
		g.address(c)
		g.memory(load64Splat, c)
	}
	for _, c := range slices.Concat(b.bands.shared, b.bands.totals) {
		for pair := range Cell(Lanes / 2) {
			g.address(c)
			splat(c)
			g.memory(v128Store, c+2*pair)
		}
	}
	for _, c := range b.bands.shared {
		g.constants[c/Lanes] = true
	}
	g.banded = true
	g.put(opLocalGet, 0, opLocalSet, movingAddress, opLoop, typeNone)
	g.straight(b.code, false)
	g.put(opLocalGet, movingAddress)
	g.integer(8 * int(g.program.table.stride()))
	g.put(opI32Add, opLocalTee, movingAddress, opLocalGet, 0)
	g.integer(8 * int(g.program.table.span()))
	g.put(opI32Add, opI32Ne, opBrIf, 0, opEnd)
	for _, c := range b.bands.totals {
		g.address(c)
		splat(c)
		for lane := Cell(1); lane < Lanes; lane++ {
			splat(c + lane)
			g.simd(f64x2[expr.Add])
		}
		g.memory(store64Lane, c)
	}
}

func (g *generator) instruction(in *instruction) {
	to, compared := g.register(in.to), false
	if in.op != expr.Select {
		g.get(in.a)
	}
	switch in.op {
	case move:
	case addProduct:
		g.get(in.b)
		g.get(in.c)
		g.simd(f64x2[expr.Mul])
		g.simd(f64x2[expr.Add])
	case expr.Select:
		g.get(in.b)
		g.get(in.c)
		g.isSet(in.a)
		g.simd(bitselect)
	case expr.Pow2:
		g.constant(expr.Pow2Offset)
		g.simd(f64x2[expr.Add])
		g.shift(i64x2Shl, 52)
	case expr.Shrink:
		g.shift(i64x2ShrU, 4)
	case expr.Exponent:
		g.shift(i64x2Shl, 1)
		g.shift(i64x2ShrU, 53)
		g.constant(1 << 52)
		g.simd(v128Or)
		g.constant(expr.Pow2Offset)
		g.simd(f64x2[expr.Sub])
	case expr.Abs, expr.Neg, expr.Sqrt, expr.Floor:
		g.simd(f64x2[in.op])
	case expr.Less, expr.LessEq, expr.Equal:
		compared = true
		g.get(in.b)
		g.simd(f64x2[in.op])
		g.local(opLocalSet, &to.mask)
		g.local(opLocalGet, &to.mask)
		g.constant(1)
		g.simd(v128And)
	default:
		g.get(in.b)
		g.simd(f64x2[in.op])
	}
	g.local(opLocalSet, &to.value)
	to.compared = compared
}

func (g *generator) shift(opcode int, bits byte) {
	g.put(opI32Const, bits)
	g.simd(opcode)
}

// repeatUnless branches to the start of the loop unless done is set in some lane.
func (g *generator) repeatUnless(done Cell) {
	for g.pair = range g.pairs() {
		g.isSet(done)
		if g.pair > 0 {
			g.simd(v128Or)
		}
	}
	g.simd(anyTrue)
	g.put(opI32Eqz, opBrIf, 0)
}

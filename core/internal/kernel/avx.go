//go:build (amd64 || arm64) && (linux || darwin || windows || freebsd)

package kernel

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/kernel/x64"
)

// machineCode returns p for x86-64, with the place of each entry, numbered as in its module.
// All four lanes fit in one register there, and WebAssembly's vectors hold only two.
func (p *Program) machineCode() (code []byte, entries []int) {
	w := &avxWriter{allocator: newAllocator(p), blocks: map[pieceKey]int{}}
	for _, r := range p.routines {
		alone := w.routine(r, false)
		entries = append(entries, alone, alone)
		if r.loops && p.table == nil {
			entries[len(entries)-1] = w.routine(r, true)
		}
	}
	return w.Code, entries
}

type avxWriter struct {
	*allocator
	blocks map[pieceKey]int
}

func (w *avxWriter) routine(r *Routine, abreast bool) (place int) {
	w.Wide = abreast
	switch place = len(w.Code); {
	case r.interpreted:
	case r.inlined():
		w.straight(r.code(), w.instruction)
	default:
		for _, b := range r.blocks {
			if _, done := w.blocks[pieceKey{b, abreast}]; !done {
				w.blocks[pieceKey{b, abreast}] = len(w.Code)
				w.block(b)
				w.Return()
			}
		}
		place = len(w.Code)
		for _, b := range r.blocks {
			w.Call(w.blocks[pieceKey{b, abreast}])
		}
	}
	if r.loops {
		w.Emit(x64.Load, spare, 0, w.home(r.done))
		w.Compare(x64.Unequal, spare, spare, w.constant(0))
		w.JumpUnless(spare, place)
	}
	w.Return()
	return place
}

func (w *avxWriter) block(b *Block) {
	if b.bands == nil {
		w.straight(b.code, w.instruction)
		return
	}
	w.Wide = true
	for _, c := range slices.Concat(b.bands.shared, b.bands.totals) {
		w.Emit(x64.Broadcast, spare, 0, w.home(c))
		w.Emit(x64.Store, spare, 0, w.home(c))
	}
	t := w.program.table
	w.Repeat(8*int(t.stride()), 8*int(t.span()), func() { w.straight(b.code, w.instruction) })
	w.Wide = false
	for _, c := range b.bands.totals {
		w.Emit(x64.Load, spare, 0, w.home(c))
		for lane := Cell(1); lane < Lanes; lane++ {
			w.Emit(x64.Add, spare, spare, w.home(c+lane))
		}
		w.Emit(x64.Store, spare, 0, w.home(c))
	}
}

func (w *avxWriter) constant(v float64) x64.Operand { return w.home(w.program.constant(v)) }

var (
	arithmetic = [...]x64.Op{expr.Add: x64.Add, expr.Sub: x64.Sub, expr.Mul: x64.Mul, expr.Div: x64.Div, expr.Min: x64.Min, expr.Max: x64.Max}
	predicates = [...]x64.Predicate{expr.Less: x64.Less, expr.LessEq: x64.LessEq, expr.Equal: x64.Equal}
)

// instruction writes one. It names its operands before it asks for the register of its result, which may be one of theirs.
func (w *avxWriter) instruction(in *instruction) {
	switch in.op {
	case addProduct:
		b, c := w.eitherWay(in.b, in.c)
		w.Emit(x64.Mul, spare, b, c)
		a := w.operand(in.a)
		w.Emit(x64.Add, w.result(), spare, a)
	case expr.Add, expr.Mul:
		a, b := w.eitherWay(in.a, in.b)
		w.Emit(arithmetic[in.op], w.result(), a, b)
	case expr.Sub, expr.Div:
		a, b := w.register(in.a), w.operand(in.b)
		w.Emit(arithmetic[in.op], w.result(), a, b)
	case expr.Min, expr.Max:
		// Of equal or unordered numbers the processor keeps the second, and the tape the first.
		b, a := w.register(in.b), w.operand(in.a)
		w.Emit(arithmetic[in.op], w.result(), b, a)
	case expr.Less, expr.LessEq, expr.Equal:
		a, b := w.register(in.a), w.operand(in.b)
		w.Compare(predicates[in.op], spare, a, b)
		w.Emit(x64.And, w.result(), spare, w.constant(1))
	case expr.Select:
		w.Compare(x64.Unequal, spare, w.register(in.a), w.constant(0))
		no, yes := w.register(in.c), w.operand(in.b)
		w.Blend(w.result(), spare, yes, no)
	default:
		a := w.register(in.a)
		w.unary(in.op, w.result(), a)
	}
}

// eitherWay returns the operands of a commutative operation, in the order that needs no load.
func (w *avxWriter) eitherWay(a, b Cell) (int, x64.Operand) {
	if !w.holds(a) {
		a, b = b, a
	}
	return w.register(a), w.operand(b)
}

func (w *avxWriter) unary(op expr.Op, to, a int) {
	sign := w.constant(math.Copysign(0, -1))
	switch op {
	case expr.Neg:
		w.Emit(x64.Xor, to, a, sign)
	case expr.Abs:
		w.Emit(x64.Load, spare, 0, sign)
		w.Emit(x64.AndNot, to, spare, x64.Register(a))
	case expr.Sqrt:
		w.Root(to, a)
	case expr.Floor:
		w.Floor(to, a)
	case expr.Pow2:
		w.Emit(x64.Add, to, a, w.constant(expr.Pow2Offset))
		w.Shift(to, to, 52)
	case expr.Shrink:
		w.Shift(to, a, -4)
	case expr.Exponent:
		w.Shift(to, a, 1)
		w.Shift(to, to, -53)
		w.Emit(x64.Or, to, to, w.constant(1<<52))
		w.Emit(x64.Sub, to, to, w.constant(expr.Pow2Offset))
	default:
		if to != a {
			w.Emit(x64.Copy, to, 0, x64.Register(a))
		}
	}
}

package kernel

import (
	"slices"

	"saltus/core/internal/expr"
)

// AssumeOnes returns blocks that do what the given ones do, bit for bit, as long as the cells ones
// hold 1. They do not multiply by those.
func AssumeOnes(ones []Cell, blocks ...*Block) []*Block {
	isOne := func(c Cell) bool { return slices.Contains(ones, c) }
	simpler := map[*Block]*Block{}
	result := make([]*Block, len(blocks))
	for i, b := range blocks {
		if simpler[b] == nil {
			simpler[b] = &Block{code: make([]instruction, len(b.code)), before: b.before, bands: b.bands}
			for k, in := range b.code {
				simpler[b].code[k] = withoutOnes(in, isOne)
			}
		}
		result[i] = simpler[b]
	}
	return result
}

func withoutOnes(in instruction, isOne func(Cell) bool) instruction {
	switch {
	case in.op == expr.Mul && isOne(in.a):
		return instruction{move, in.to, in.b, in.b, in.b}
	case in.op == expr.Mul && isOne(in.b):
		return instruction{move, in.to, in.a, in.a, in.a}
	case in.op == addProduct && isOne(in.b):
		return instruction{expr.Add, in.to, in.a, in.c, in.a}
	case in.op == addProduct && isOne(in.c):
		return instruction{expr.Add, in.to, in.a, in.b, in.a}
	}
	return in
}

// mostForOnes bounds the instructions of a loop that is worth compiling twice.
const mostForOnes = 4000

// ExpectOnes says that some cells, which neither the loop nor its detours set, usually hold 1.
// While they do, it runs in a quicker form. Its detours must have been added.
func (p *Program) ExpectOnes(loop *Routine, ones []Cell) {
	if len(ones) > 0 && loop.length <= mostForOnes && !loop.banded {
		loop.ones, loop.usual = ones, p.Loop(loop.done, AssumeOnes(ones, loop.blocks...)...)
		loop.usual.detours = loop.detours
	}
}

// formFor returns the quickest form of a loop that is right for a set of lanes.
func (m *Machine) formFor(loop *Routine, lanes uint) *Routine {
	for lane := range Lanes {
		for _, c := range loop.ones {
			if lanes>>lane&1 == 1 && m.memory[int(c)+lane*m.program.laneStride()] != 1 {
				return loop
			}
		}
	}
	return loop.usual
}

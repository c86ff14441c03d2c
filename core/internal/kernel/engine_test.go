//go:build (amd64 || arm64) && (linux || darwin || windows || freebsd)

package kernel

import (
	"flag"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"saltus/core/internal/expr"
)

var awkward = []float64{0, math.Copysign(0, -1), 1, -1, 0.5, 1e-310, 1e300, -1e300, 710, math.Inf(1), math.Inf(-1), math.NaN()}

func randomNumber(t *rapid.T) float64 {
	return rapid.OneOf(rapid.Float64Range(-3, 3), rapid.Float64Range(-3, 3), rapid.Float64(), rapid.SampledFrom(awkward)).Draw(t, "number")
}

// randomBlock assigns to every cell an expression of all the cells.
func randomBlock(t *rapid.T, p *Program, cells []Cell) *Block {
	pool := append(p.ReadAll(cells), p.Graph.Const(randomNumber(t)))
	pick := func() node { return pool[len(pool)-1-rapid.IntRange(0, len(pool)-1).Draw(t, "argument")] }
	for range rapid.IntRange(1, 25).Draw(t, "size") {
		switch op := expr.Op(rapid.IntRange(int(expr.Add), int(expr.LambertWLower)).Draw(t, "op")); op {
		case expr.Shrink:
			pool = append(pool, RoughRoot(pick().Abs(), pick().Abs()))
		case expr.Pow2, expr.Exponent:
			// These are defined on part of the numbers only, and are reached through exp and log.
		case expr.Select:
			pool = append(pool, pick().Select(pick(), pick()))
		case expr.Add, expr.Sub, expr.Mul, expr.Div, expr.Min, expr.Max, expr.Less, expr.LessEq, expr.Equal, expr.Pow:
			pool = append(pool, p.Graph.Apply(op, pick(), pick()))
		default:
			pool = append(pool, pick().Call(op))
		}
	}
	return p.Block(func(a *Assignments) {
		for _, c := range cells {
			a.Set(c, pick())
		}
	})
}

// everyEngine returns two machines each on the tape, on WebAssembly, and on what this machine prefers.
func everyEngine(t rapid.TB, p *Program) (machines [6]*Machine) {
	p.Accelerate()
	engines := []*engine{nil, newWasmEngine(p), p.engine()}
	for i := range machines {
		machines[i] = p.NewMachine()
		if machines[i].tried = true; i >= 2 {
			if engines[i/2] == nil {
				t.Fatal("the module was refused")
			}
			memory := make([]float64, p.pages()*pageBytes/8)
			copy(memory, machines[i].memory)
			machines[i].memory, machines[i].compiled = memory, engines[i/2].attach(memory)
		}
	}
	return machines
}

// compare runs a loop in all six ways: on the tape, as WebAssembly or as this machine prefers, lane by lane or abreast.
func compare(t rapid.TB, p *Program, blocks []*Block, cells []Cell, number func() float64) {
	turns := p.Cell()
	done := p.Cell()
	loop := p.Loop(done, append(blocks, p.Block(func(a *Assignments) {
		a.Set(turns, p.Read(turns).Plus(1))
		a.Set(done, p.Read(turns).Above(0))
	}))...)
	machines := everyEngine(t, p)
	for lane := range Lanes {
		for _, c := range cells {
			v := number()
			for _, m := range machines {
				m.Lane(lane)[c] = v
			}
		}
		for i := 0; i < len(machines); i += 2 {
			machines[i].Run(loop, lane)
		}
	}
	for i := 1; i < len(machines); i += 2 {
		machines[i].RunAbreast(loop, 1<<Lanes-1)
	}
	for lane := range Lanes {
		for _, c := range append(cells, turns) {
			want := machines[0].Lane(lane)[c]
			for way, m := range machines {
				if got := m.Lane(lane)[c]; math.Float64bits(got) != math.Float64bits(want) && (!math.IsNaN(got) || !math.IsNaN(want)) {
					t.Fatalf("way %d, lane %d: got %v, want %v", way, lane, got, want)
				}
			}
		}
	}
}

func TestKernelsMatchTheTapeBitForBit(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		p := NewProgram()
		// More cells than there are registers.
		cells := p.Cells(rapid.IntRange(3, 40).Draw(t, "cells"))
		blocks := []*Block{randomBlock(t, p, cells), randomBlock(t, p, cells[:3])}
		compare(t, p, blocks, cells, func() float64 { return randomNumber(t) })
	})
}

func TestRoutinesTooLongToInline(t *testing.T) {
	p := NewProgram()
	cells := p.Cells(2)
	long := p.Block(func(a *Assignments) {
		x, y := p.Read(cells[0]), p.Read(cells[1])
		for range 100 {
			x, y = x.Add(y).Call(expr.Sin), x.Sub(y).Call(expr.Atan)
		}
		a.SetAll(cells, []node{x, y})
	})
	if len(long.code) <= maxPiece || 3*len(long.code) <= maxInlined {
		t.Fatalf("only %d instructions", len(long.code))
	}
	v := 0.0
	compare(t, p, []*Block{long, long, long}, cells, func() float64 { v += 0.3; return v })
}

func TestATableLoopsOverItsColumns(t *testing.T) {
	const rows = 3
	// With one band, whole bands, and a last one that is part empty.
	for _, columns := range []int{1, 8, 11} {
		p := NewProgram()
		table := p.NewTable(rows, columns)
		matrix, factor, total, done := table.Cells(), p.Cell(), p.Cell(), p.Cell()
		entry := func(row int) node { return p.Read(matrix[row%rows*columns]) }
		// The quotient is NaN in the columns that fill a band.
		sum := table.Total(entry(0).Mul(entry(1)).Div(entry(1)))
		loop := p.Loop(done, p.Block(func(a *Assignments) {
			for row := range rows {
				a.Set(matrix[row*columns], entry(row+1).Mul(p.Read(factor).Plus(1)))
			}
			a.SetAll([]Cell{factor, total, done}, []node{p.Graph.Const(0), sum, p.Graph.Const(1)})
		}))
		start := func(lane, i int) float64 { return float64(1 + 100*lane + i%len(matrix)) }
		for way, m := range everyEngine(t, p) {
			for lane := range Lanes {
				m.Lane(lane)[factor] = float64(lane + 1)
				for i, c := range matrix {
					m.Lane(lane)[c] = start(lane, i)
				}
			}
			m.RunAbreast(loop, 1<<Lanes-1)
			for lane := range Lanes {
				want := []float64{float64(columns) * (start(lane, 0) + start(lane, columns-1)) / 2}
				for i := range matrix {
					want = append(want, float64(lane+2)*start(lane, i+columns))
				}
				got := make([]float64, len(want))
				if m.Lane(lane).Load(got, append([]Cell{total}, matrix...)); !slices.Equal(got, want) {
					t.Errorf("%d columns, way %d, lane %d: got %v, want %v", columns, way, lane, got, want)
				}
			}
		}
	}
}

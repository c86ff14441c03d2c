//go:build !first

package lang

import (
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// The cost of a Bessel function grows with its order, and that of a table with its length.
const maxOrder, maxTable = 50, 2000

// specials are the built-in functions that the page's first module does without.
var specials = map[string]expr.Op{
	"erf": expr.Erf, "erfc": expr.Erfc, "lgamma": expr.LogGamma,
	"besselj": expr.BesselJ, "bessely": expr.BesselY, "besseli": expr.BesselI,
}

func isSpecial(name string) bool { return specials[name] != 0 || name == "table" }

func (r *resolver) special(call *syntax.Call, args []*expr.Node) *expr.Node {
	switch op := specials[call.Function.Name]; op {
	case expr.Erf, expr.Erfc, expr.LogGamma:
		r.requireArity(call, 1, "x")
		return r.noteOrigin(args[0].Call(op), call.Span)
	case expr.BesselJ, expr.BesselY, expr.BesselI:
		r.requireArity(call, 2, "order, x")
		return r.noteOrigin(args[1].OfOrder(op, r.besselOrder(call, args[0])), call.Span)
	}
	return r.table(call, args)
}

func (r *resolver) besselOrder(call *syntax.Call, order *expr.Node) int {
	if r.onTrial && order.Uses&expr.UsesCell != 0 {
		return 0
	}
	if order.Op != expr.Const || order.Value != math.Trunc(order.Value) || math.Abs(order.Value) > maxOrder {
		panic(r.Errorf(errcode.OrderOrBranch, call.Args[0].Where(), "the order of %s must be a whole number up to %d, written as a number, as in %[1]s(0, x)",
			call.Function.Name, maxOrder))
	}
	return int(order.Value)
}

// table joins values at equal spacing by straight lines. The first and the last line go on beyond the ends.
func (r *resolver) table(call *syntax.Call, args []*expr.Node) *expr.Node {
	const head = 3
	if count := len(args) - head; count < 2 || count > maxTable {
		panic(r.Errorf(errcode.FaultyTable, call.Span, "a table has 2 to %d values, after its argument and its two ends; write table(x, from, to, first, …, last)", maxTable))
	}
	x, from, to, values := args[0], args[1], args[2], args[head:]
	if from == to {
		panic(r.Errorf(errcode.FaultyTable, call.Args[2].Where(), "the two ends of a table must differ; write table(x, from, to, first, …, last)"))
	}
	last := float64(len(values) - 1)
	place := r.noteOrigin(x.Sub(from).Times(last).Div(to.Sub(from)), call.Span)
	// This floor is the only switch that the solver has to watch, and beyond the ends it rests between two levels.
	cell := place.Max(x.Const(0.5)).Min(x.Const(last - 0.5)).Call(expr.Floor)
	left, right := entry(cell, values[:len(values)-1]), entry(cell, values[1:])
	return left.Add(right.Sub(left).Mul(place.Sub(cell)))
}

// entry picks one of the values by the binary digits of its index.
func entry(index *expr.Node, values []*expr.Node) *expr.Node {
	for len(values) > 1 {
		half := index.Times(0.5).Call(expr.Floor)
		odd := index.Sub(half.Times(2))
		var picked []*expr.Node
		for k := 0; k < len(values); k += 2 {
			picked = append(picked, odd.Select(values[min(k+1, len(values)-1)], values[k]))
		}
		index, values = half, picked
	}
	return values[0]
}

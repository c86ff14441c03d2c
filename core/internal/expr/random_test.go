package expr

import (
	"math"
	"math/rand/v2"
)

// formula is an expression as it was written: a tree that nothing has simplified or shared.
type formula struct {
	op    Op
	index int
	value float64
	args  []formula
}

// point has the values of two variables.
type point [2]float64

func lambert(x, w float64) float64 {
	for range 60 {
		w -= (w - x*math.Exp(-w)) / (w + 1)
	}
	if !(math.Abs(w*math.Exp(w)-x) <= 1e-13*math.Abs(x)) {
		return math.NaN()
	}
	return w
}

var functions = map[Op]func(float64) float64{
	Exp: math.Exp, Expm1: math.Expm1, Log: math.Log, Log1p: math.Log1p, Log10: math.Log10,
	Sin: math.Sin, Cos: math.Cos, Tan: math.Tan, Asin: math.Asin, Acos: math.Acos, Atan: math.Atan,
	Sinh: math.Sinh, Cosh: math.Cosh, Tanh: math.Tanh, Asinh: math.Asinh, Acosh: math.Acosh, Atanh: math.Atanh,
	LambertW:      func(x float64) float64 { return lambert(x, math.Log1p(x)) },
	LambertWLower: func(x float64) float64 { return lambert(x, 2*math.Log(-x)) },
}

// compute is what an operation means, by package math.
func compute(op Op, args []float64) float64 {
	a, b := args[0], args[len(args)-1]
	switch {
	case op == Select:
		return pick(a != 0, args[1], b)
	case op == Pow:
		return math.Pow(a, b)
	case op > Pow:
		return functions[op](a)
	}
	return Primitive(op, a, b)
}

// at is NaN unless every part is finite and moderate, since only then is 0*u or 1 + u - 1 harmless.
func (f formula) at(p point) float64 {
	switch f.op {
	case Const:
		return f.value
	case Var:
		return p[f.index]
	}
	var args []float64
	for _, arg := range f.args {
		args = append(args, arg.at(p))
		if !(math.Abs(args[len(args)-1]) < 100) {
			return math.NaN()
		}
	}
	return compute(f.op, args)
}

func (f formula) in(g *Graph) *Node {
	switch f.op {
	case Const:
		return g.Const(f.value)
	case Var:
		return g.Leaf(Var, f.index)
	}
	var args []*Node
	for _, arg := range f.args {
		args = append(args, arg.in(g))
	}
	return g.Apply(f.op, args...)
}

func valueOf(root *Node, p point) float64 {
	values := map[*Node]float64{}
	Walk(func(n *Node) {
		var args []float64
		for _, arg := range n.Args {
			args = append(args, values[arg])
		}
		switch n.Op {
		case Const:
			values[n] = n.Value
		case Var:
			values[n] = p[n.Index]
		default:
			values[n] = compute(n.Op, args)
		}
	}, root)
	return values[root]
}

// randomFormula favours the numbers and operations that simplification looks for.
func randomFormula(r *rand.Rand, depth int) formula {
	of := func(ops ...Op) Op { return ops[r.IntN(len(ops))] }
	part := func() formula { return randomFormula(r, depth-1-r.IntN(2)) }
	switch kind := r.IntN(10); {
	case depth <= 0 && kind < 6:
		return formula{op: Var, index: r.IntN(len(point{}))}
	case depth <= 0:
		numbers := []float64{0, 1, 1, -1, 0.5, 2, 3, -2, 0.3}
		return formula{value: numbers[r.IntN(len(numbers))]}
	case kind < 5:
		return formula{op: of(Add, Add, Sub, Sub, Mul, Mul, Div, Pow, Min, Max), args: []formula{part(), part()}}
	case kind < 7:
		return formula{op: of(Neg, Neg, Exp, Log, Abs, Sqrt), args: []formula{part()}}
	case kind < 9:
		return formula{op: Exp + Op(r.IntN(int(LambertWLower+1-Exp))), args: []formula{part()}}
	}
	return formula{op: Select, args: []formula{{op: of(Less, LessEq), args: []formula{part(), part()}}, part(), part()}}
}

// samples yields seeded formulas, each with a point at which it is defined.
func samples(yield func(formula, point) bool) {
	r := rand.New(rand.NewPCG(1, 2))
	for count := 0; count < sampleCount; {
		f, p := randomFormula(r, 3), point{4*r.Float64() - 2, 4*r.Float64() - 2}
		if !(math.Abs(f.at(p)) < 100) {
			continue
		}
		if !yield(f, p) {
			return
		}
		count++
	}
}

const sampleCount = 5000

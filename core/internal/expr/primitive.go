package expr

import "math"

// Pow2Offset is what, added to a whole number k, leaves the biased exponent of 2^k in the low bits.
const Pow2Offset = 1<<52 + 1023

// Primitive defines the primitives other than Select. Those of one argument ignore b.
func Primitive(op Op, a, b float64) float64 {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div:
		return a / b
	case Neg:
		return -a
	case Abs:
		return math.Abs(a)
	case Sqrt:
		return math.Sqrt(a)
	case Floor:
		return math.Floor(a)
	case Min:
		return pick(b < a, b, a)
	case Max:
		return pick(a < b, b, a)
	case Less:
		return pick(a < b, 1, 0)
	case LessEq:
		return pick(a <= b, 1, 0)
	case Equal:
		return pick(a == b, 1, 0)
	case Pow2:
		return math.Float64frombits(math.Float64bits(a+Pow2Offset) << 52)
	case Shrink:
		return math.Float64frombits(math.Float64bits(a) >> 4)
	case Exponent:
		return float64(math.Float64bits(a)<<1>>53) - 1023
	}
	panic("expr: not a primitive")
}

func pick(condition bool, yes, no float64) float64 {
	if condition {
		return yes
	}
	return no
}

package kernel

import (
	"math"

	"saltus/core/internal/expr"
)

// interpret is the portable back end.
func (m *Machine) interpret(code []instruction, cells Lane) {
	for i := range code {
		in := &code[i]
		a, b := cells[in.a], cells[in.b]
		switch in.op {
		case expr.Mul:
			a *= b
		case expr.Add:
			a += b
		case expr.Sub:
			a -= b
		case expr.Div:
			a /= b
		case move:
		case expr.Abs:
			a = math.Abs(a)
		case expr.Min:
			if b < a {
				a = b
			}
		case expr.Max:
			if a < b {
				a = b
			}
		case expr.Select:
			if a == 0 {
				b = cells[in.c]
			}
			a = b
		case expr.Integral:
			a = m.integrate(&m.program.integrals[in.c], cells, a, b)
		default:
			a = expr.Primitive(in.op, a, b)
		}
		cells[in.to] = a
	}
}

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
		case addProduct:
			a += float64(b * cells[in.c])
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
		case expr.Probit, expr.Poisson, expr.Binomial:
			a = quantile(in.op, a, b, cells[in.c])
		default:
			a = expr.Primitive(in.op, a, b)
		}
		cells[in.to] = a
	}
}

// interpretAbreast is interpret for all lanes at once, which shares the cost of decoding.
func (m *Machine) interpretAbreast(code []instruction, memory []float64) {
	type lanes = [Lanes]float64
	for i := range code {
		in := &code[i]
		to, a, b := (*lanes)(memory[in.to:]), (*lanes)(memory[in.a:]), (*lanes)(memory[in.b:])
		switch in.op {
		case addProduct:
			c := (*lanes)(memory[in.c:])
			to[0], to[1] = a[0]+float64(b[0]*c[0]), a[1]+float64(b[1]*c[1])
			to[2], to[3] = a[2]+float64(b[2]*c[2]), a[3]+float64(b[3]*c[3])
		case expr.Mul:
			to[0], to[1], to[2], to[3] = a[0]*b[0], a[1]*b[1], a[2]*b[2], a[3]*b[3]
		case expr.Add:
			to[0], to[1], to[2], to[3] = a[0]+b[0], a[1]+b[1], a[2]+b[2], a[3]+b[3]
		case expr.Sub:
			to[0], to[1], to[2], to[3] = a[0]-b[0], a[1]-b[1], a[2]-b[2], a[3]-b[3]
		case expr.Div:
			to[0], to[1], to[2], to[3] = a[0]/b[0], a[1]/b[1], a[2]/b[2], a[3]/b[3]
		case move:
			to[0], to[1], to[2], to[3] = a[0], a[1], a[2], a[3]
		default:
			for lane := range Lanes {
				m.interpret(code[i:i+1], memory[lane:])
			}
		}
	}
}

package expr

// Const returns the number v in n's graph.
func (n *Node) Const(v float64) *Node { return n.graph.Const(v) }

// Call returns the function op of n.
func (n *Node) Call(op Op) *Node { return n.graph.Apply(op, n) }

// Add returns n + m.
func (n *Node) Add(m *Node) *Node { return n.graph.Apply(Add, n, m) }

// Sub returns n - m.
func (n *Node) Sub(m *Node) *Node { return n.graph.Apply(Sub, n, m) }

// Mul returns n * m.
func (n *Node) Mul(m *Node) *Node { return n.graph.Apply(Mul, n, m) }

// Div returns n / m.
func (n *Node) Div(m *Node) *Node { return n.graph.Apply(Div, n, m) }

// Pow returns n ^ m.
func (n *Node) Pow(m *Node) *Node { return n.graph.Apply(Pow, n, m) }

// Neg returns -n.
func (n *Node) Neg() *Node { return n.Call(Neg) }

// Abs returns |n|.
func (n *Node) Abs() *Node { return n.Call(Abs) }

// Plus returns n + v.
func (n *Node) Plus(v float64) *Node { return n.Add(n.Const(v)) }

// Times returns n * v.
func (n *Node) Times(v float64) *Node { return n.Mul(n.Const(v)) }

// Min returns the smaller of n and m, and n if either is NaN.
func (n *Node) Min(m *Node) *Node { return n.graph.Apply(Min, n, m) }

// Max returns the larger of n and m, and n if either is NaN.
func (n *Node) Max(m *Node) *Node { return n.graph.Apply(Max, n, m) }

// Less returns the truth of n < m.
func (n *Node) Less(m *Node) *Node { return n.graph.Apply(Less, n, m) }

// LessEq returns the truth of n <= m.
func (n *Node) LessEq(m *Node) *Node { return n.graph.Apply(LessEq, n, m) }

// Equal returns the truth of n = m.
func (n *Node) Equal(m *Node) *Node { return n.graph.Apply(Equal, n, m) }

// Below returns the truth of n < v.
func (n *Node) Below(v float64) *Node { return n.Less(n.Const(v)) }

// Above returns the truth of n > v.
func (n *Node) Above(v float64) *Node { return n.Const(v).Less(n) }

// IsZero returns the truth of n = 0.
func (n *Node) IsZero() *Node { return n.Equal(n.Const(0)) }

// Select returns yes where n is not zero, and no where it is.
func (n *Node) Select(yes, no *Node) *Node { return n.graph.Apply(Select, n, yes, no) }

// Not returns the negation of the truth value n.
func (n *Node) Not() *Node { return n.Const(1).Sub(n) }

// And returns the conjunction of two truth values.
func (n *Node) And(m *Node) *Node { return n.Mul(m) }

// Or returns the disjunction of two truth values.
func (n *Node) Or(m *Node) *Node { return n.Select(n.Const(1), m) }

// Heav returns 1 where n >= 0, and 0 elsewhere.
func (n *Node) Heav() *Node { return n.Const(0).LessEq(n) }

// Sign returns -1, 0 or 1.
func (n *Node) Sign() *Node { return n.Above(0).Sub(n.Below(0)) }

// Mod returns the remainder of n / m, with the sign of m.
func (n *Node) Mod(m *Node) *Node { return n.Sub(m.Mul(n.Div(m).Call(Floor))) }

// Modulus recognises a - m × floor(…), where m depends on parameters alone. Otherwise it returns nil twice.
func (n *Node) Modulus() (modulus, floor *Node) {
	if n.Op != Sub {
		return nil, nil
	}
	taken := n.Args[1]
	if taken.Op == Floor {
		return new(Graph).Const(1), taken
	}
	for k := 0; k < 2 && taken.Op == Mul; k++ {
		if taken.Args[k].Op == Floor && !taken.Args[1-k].Moves() {
			return taken.Args[1-k], taken.Args[k]
		}
	}
	return nil, nil
}

// Compares reports whether n is a comparison.
func (n *Node) Compares() bool { return n.Op == Less || n.Op == LessEq || n.Op == Equal }

// Opposed returns what a comparison of a with b really sets against each other, so that x - h < 0
// and x < h are seen to be the same.
func Opposed(a, b *Node) (left, right *Node) {
	switch {
	case b.Is(0) && a.Op == Sub:
		return a.Args[0], a.Args[1]
	case a.Is(0) && b.Op == Sub:
		return b.Args[1], b.Args[0]
	}
	return a, b
}

package expr

// Border is where an expression jumps or has a corner: where its two sides are equal.
type Border struct{ Left, Right *Node }

// Borders lists those of the comparisons, floors, minima, maxima and absolute values under roots, outside
// integrals. It builds in the roots' graph.
func Borders(roots ...*Node) (borders []Border) {
	Walk(func(n *Node) {
		switch {
		case n.Uses&UsesBound != 0:
		case n.Compares(), n.Op == Min, n.Op == Max:
			left, right := Opposed(n.Args[0], n.Args[1])
			borders = append(borders, Border{left, right})
		case n.Op == Abs:
			left, right := Opposed(n.Args[0], n.Const(0))
			borders = append(borders, Border{left, right})
		case n.Op == Floor:
			borders = append(borders, Border{n.Args[0], n.Args[0].Plus(0.5).Call(Floor)})
		}
	}, roots...)
	return borders
}

// Gap is the difference of its sides.
func (b Border) Gap() *Node { return b.Left.Sub(b.Right) }

// Met is the truth that its sides are equal, up to the rounding of a few operations.
func (b Border) Met() *Node {
	const rounding = 1e-14
	return b.Gap().Abs().LessEq(b.Left.Abs().Add(b.Right.Abs()).Times(rounding))
}

package expr

// Gated returns a function that makes a factor that is switched off, such as heav(u) for a negative
// u, switch off its whole product or quotient, even where the rest of that is undefined. Derivatives
// keep such factors, so it serves them too. Defined values stay the same.
func (g *Graph) Gated() func(*Node) *Node {
	s := gates{open: map[*Node]*Node{}, truth: map[*Node]bool{}, fallible: map[*Node]bool{}}
	zero := g.Const(0)
	return g.Rewrite(func(n *Node, rewrite func(*Node) *Node) *Node {
		n = g.Rebuild(n, rewrite)
		s.learn(n)
		if s.open[n] == nil || !s.mayFailWhileShut(n) {
			return n
		}
		shut := s.open[n].Select(n, zero)
		s.learn(shut)
		return shut
	})
}

// gates is what is known about the nodes seen so far.
type gates struct {
	// A node is zero unless its entry in open is true. Most have none.
	open map[*Node]*Node
	// A truth is 0 or 1, and what is fallible may be infinite or NaN.
	truth, fallible map[*Node]bool
}

// learn describes n, after its arguments.
func (s gates) learn(n *Node) {
	if n.Args == nil {
		return
	}
	a, b := n.Args[0], n.Args[len(n.Args)-1]
	if n.Compares() || n.Op == Sub && a.Is(1) && s.truth[b] || n.Op == Mul && s.truth[a] && s.truth[b] {
		s.truth[n], s.open[n] = true, n
		return
	}
	fallible := n.Op == Div && b.Op != Const || n.Op == Sqrt || n.Op >= Pow
	for _, arg := range n.Args {
		fallible = fallible || s.fallible[arg]
	}
	s.fallible[n] = fallible
	switch n.Op {
	case Neg, Abs, Sqrt, Div:
		s.open[n] = s.open[a]
	case Mul:
		s.open[n] = both(s.open[a], s.open[b])
	case Add, Sub:
		s.open[n] = either(s.open[a], s.open[b])
	case Select:
		if b.Is(0) {
			s.open[n] = both(a, s.open[n.Args[1]])
		} else if n.Args[1].Is(0) {
			s.open[n] = both(a.IsZero(), s.open[b])
		}
	}
}

func (s gates) mayFailWhileShut(n *Node) bool {
	a, b := n.Args[0], n.Args[len(n.Args)-1]
	return n.Op == Div && b.Op != Const ||
		n.Op == Mul && (s.open[a] != nil && s.fallible[b] || s.open[b] != nil && s.fallible[a])
}

// both and either combine conditions, of which nil is one that always holds.
func both(a, b *Node) *Node {
	switch {
	case a == nil || a == b:
		return b
	case b == nil:
		return a
	}
	return a.And(b)
}

func either(a, b *Node) *Node {
	switch {
	case a == nil || b == nil:
		return nil
	case a == b:
		return a
	}
	return a.Or(b)
}

package expr

// Rule gives the replacement of n, or nil to keep it with its arguments rewritten.
// It may call rewrite on any part of n.
type Rule func(n *Node, rewrite func(*Node) *Node) *Node

// Rewrite returns a function that copies expressions of any graph into g, applying rule from the
// top down. A nil rule just copies. Each node is visited once, however often the function is called.
func (g *Graph) Rewrite(rule Rule) func(*Node) *Node {
	done := map[*Node]*Node{}
	var rewrite func(*Node) *Node
	rewrite = func(n *Node) *Node {
		result := done[n]
		if result != nil {
			return result
		}
		if rule != nil {
			result = rule(n, rewrite)
		}
		if result == nil {
			result = g.Rebuild(n, rewrite)
		}
		done[n] = result
		return result
	}
	return rewrite
}

// Rebuild returns n in g with each argument passed through rewrite.
func (g *Graph) Rebuild(n *Node, rewrite func(*Node) *Node) *Node {
	switch {
	case n.Op == Const:
		return g.Const(n.Value)
	case n.Args == nil:
		return g.Leaf(n.Op, n.Index)
	}
	var args [4]*Node
	for i, arg := range n.Args {
		args[i] = rewrite(arg)
	}
	return g.Apply(n.Op, args[:len(n.Args)]...)
}

// Substitute returns a function that replaces the keys of values by their values.
func (g *Graph) Substitute(values map[*Node]*Node) func(*Node) *Node {
	return g.Rewrite(func(n *Node, _ func(*Node) *Node) *Node { return values[n] })
}

// Walk visits each node under roots once, arguments before what uses them. It skips nil roots.
func Walk(visit func(*Node), roots ...*Node) {
	seen := map[*Node]bool{}
	var walk func(*Node)
	walk = func(n *Node) {
		if n == nil || seen[n] {
			return
		}
		seen[n] = true
		for _, arg := range n.Args {
			walk(arg)
		}
		visit(n)
	}
	for _, root := range roots {
		walk(root)
	}
}

// Variables returns the set of state variables under roots, delayed or not: bit i stands for variable i.
func Variables(roots ...*Node) (set uint64) {
	Walk(func(n *Node) {
		if n.Op == Var || n.Op == Past {
			set |= 1 << (n.Index % maxVariables)
		}
	}, roots...)
	return set
}

// Leaves lists those of one kind under roots.
func Leaves(op Op, roots ...*Node) (leaves []*Node) {
	Walk(func(n *Node) {
		if n.Op == op {
			leaves = append(leaves, n)
		}
	}, roots...)
	return leaves
}

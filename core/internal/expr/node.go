package expr

// Op says what a Node computes.
type Op uint8

// The leaves. All but Const and Time carry an Index.
const (
	Const Op = iota
	Time
	Var   // a state variable
	Param // a parameter
	Bound // the variable of an Integral
	Past  // a state variable some time ago; see Graph.Past
	Draw  // a random number, uniform between 0 and 1
	Cell  // a place in a kernel's memory
)

// The primitives, which every back end implements.
const (
	Add Op = iota + Cell + 1
	Sub
	Mul
	Div
	Neg
	Abs
	Sqrt
	Floor
	Min // b if b < a, else a
	Max // b if a < b, else a
	Less
	LessEq
	Equal
	Select   // Args[1] if Args[0] is not zero, else Args[2]
	Pow2     // 2^k for a whole k in [-1022, 1023]
	Shrink   // the bits of a positive number, shifted right by four; see kernel.RoughRoot
	Exponent // the unbiased binary exponent of a positive number
)

// The functions, which the kernel package writes in terms of primitives.
const (
	Pow Op = iota + Exponent + 1
	Exp
	Expm1
	Log
	Log1p
	Log10
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Sinh
	Cosh
	Tanh
	Asinh
	Acosh
	Atanh
	LambertW      // the principal branch
	LambertWLower // the branch below -1
	Probit        // the quantile of the standard normal law
	Poisson       // the quantile at Args[0] of the law with the mean Args[1]
	Binomial      // the quantile at Args[0] of the law of Args[1] trials with the chance Args[2]
	Erf
	Erfc
	LogGamma  // of the absolute value
	Polygamma // the derivative of LogGamma of the order Args[1] + 1
	BesselJ   // of the order Args[1]. An order is a whole constant, and not negative
	BesselY
	BesselI
	Integral // of Args[0] over the Bound leaf Args[1], from Args[2] to Args[3]
)

// Uses is a set of the kinds of leaf that occur in an expression.
type Uses uint8

// One bit for each kind of leaf. UsesBound counts only variables that no Integral has closed.
// A Past leaf counts as a variable too.
const (
	UsesTime Uses = 1 << iota
	UsesVar
	UsesParam
	UsesBound
	UsesPast
	UsesDraw
	UsesCell
	UsesIntegral
)

// Node is one expression. It never changes once built.
type Node struct {
	Op    Op
	Uses  Uses
	Index int
	Value float64
	Args  []*Node

	// mixed is set if it has any operation but sums, differences and products, or any node of another graph.
	mixed bool
	hash  uint32
	graph *Graph
	// free has bit i set while Bound leaf i occurs outside its Integral.
	free uint64
}

// MaxBound limits the index of a Bound leaf, since each has a bit of one word.
const MaxBound = 64

// Graph owns a set of nodes. The zero value is ready to use.
type Graph struct {
	nodes table
}

// Size is the number of distinct nodes built so far.
func (g *Graph) Size() int { return g.nodes.count }

// Const returns the number v.
func (g *Graph) Const(v float64) *Node {
	return g.intern(Node{Op: Const, Value: v}, nil)
}

// Leaf returns the leaf of the given kind and index. Time has index 0.
func (g *Graph) Leaf(op Op, index int) *Node {
	leaf := Node{Op: op, Index: index, Uses: 1 << (op - Time)}
	switch op {
	case Bound:
		leaf.free = 1 << index
	case Past:
		leaf.Uses |= UsesVar
	}
	return g.intern(leaf, nil)
}

// maxVariables is the size of a set of them.
const maxVariables = 64

// Past returns the leaf for a variable as it was a delay ago. It is independent of the variable's own leaf.
func (g *Graph) Past(variable, delay int) *Node { return g.Leaf(Past, delay*maxVariables+variable) }

// Delayed returns the indices that a Past leaf was made of.
func (n *Node) Delayed() (variable, delay int) { return n.Index % maxVariables, n.Index / maxVariables }

// Apply returns op applied to args, simplified.
func (g *Graph) Apply(op Op, args ...*Node) *Node {
	if simpler := g.simplify(op, args); simpler != nil {
		return simpler
	}
	return g.intern(Node{Op: op}, args)
}

// intern returns the node that is like n, which has all but its graph and what follows from its arguments.
func (g *Graph) intern(n Node, args []*Node) *Node {
	n.hash = hashOf(&n, args)
	slot := g.nodes.slotFor(&n, args)
	if *slot == nil {
		fresh := new(n)
		fresh.graph = g
		fresh.adopt(args)
		*slot = fresh
		g.nodes.count++
	}
	return *slot
}

func (n *Node) adopt(args []*Node) {
	if args == nil {
		return
	}
	n.Args, n.mixed = append([]*Node(nil), args...), n.Op != Add && n.Op != Sub && n.Op != Mul
	for _, arg := range args {
		n.mixed = n.mixed || !n.graph.HasPolynomial(arg)
		n.Uses |= arg.Uses
		n.free |= arg.free
	}
	if n.Op == Integral {
		n.Uses |= UsesIntegral
		n.free = args[0].free&^args[1].free | args[2].free | args[3].free
		if n.free == 0 {
			n.Uses &^= UsesBound
		}
	}
}

// HasPolynomial reports whether n is in g, and made of leaves by sums, differences and products alone.
func (g *Graph) HasPolynomial(n *Node) bool { return n.graph == g && !n.mixed }

// Is reports whether n is the constant v.
func (n *Node) Is(v float64) bool { return n.Op == Const && n.Value == v }

// Moves reports whether n depends on time or on the state.
func (n *Node) Moves() bool { return n.Uses&(UsesTime|UsesVar) != 0 }

// Has reports whether the Bound leaf bound occurs in n outside its Integral.
func (n *Node) Has(bound *Node) bool { return n.free&bound.free != 0 }

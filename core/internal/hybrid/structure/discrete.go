package structure

import (
	"math"

	"saltus/core/internal/expr"
	"saltus/core/internal/model"
)

// A discrete variable may be a mode, a flag or a counter, which it makes no sense to perturb, or it
// may carry a real number as the logistic map does. It carries one if its jumps feed back on it and
// can stretch a difference, unless it only ever takes whole values.

// smoothVariables returns the set of those that can be perturbed, and those among them that are
// discrete and do not feed back on themselves by jumps alone.
func smoothVariables(m *model.Model) (smooth, held uint64) {
	d := newDiscrete(m)
	// A loop that passes through a variable with a rate is smooth in any case.
	direct := make([]uint64, len(m.Variables))
	for i, v := range m.Variables {
		if v.Rate != nil {
			smooth |= 1 << i
			continue
		}
		for _, value := range d.jumps[i] {
			direct[i] |= d.follows(value)
		}
	}
	flowing, reach, whole := smooth, closure(direct), d.wholeVariables()
	isMap := m.Kinds()&model.Map != 0
	for i, values := range d.jumps {
		loop := loopOf(reach, i)
		if loop == 0 {
			held |= 1 << i
		}
		for _, value := range values {
			// A map is meant for real numbers, even if it only shifts them, or starts at a whole one.
			fractional, stretches := whole>>i&1 == 0, d.stretches(value, loop, map[node]bool{})
			if fractional && stretches || isMap && (fractional && d.follows(value) != 0 || stretches) {
				smooth |= 1 << i
			}
		}
	}
	if isMap && smooth == 0 {
		// One that only rounds, as floor(r x (1 - x/K)) does, still has a graph.
		smooth, held = 1<<len(m.Variables)-1, 0
	}
	for i := range reach {
		if reach[i]&smooth != 0 {
			smooth |= 1 << i
		}
	}
	return smooth, held & smooth &^ flowing
}

// discrete studies the jumps of a model.
type discrete struct {
	*model.Model
	// jumps has the values that each variable may jump to.
	jumps    [][]node
	followed map[node]uint64
}

func newDiscrete(m *model.Model) discrete {
	d := discrete{m, make([][]node, len(m.Variables)), map[node]uint64{}}
	for _, impulse := range m.Impulses {
		for _, jump := range impulse.Jumps {
			d.jumps[jump.Variable] = append(d.jumps[jump.Variable], jump.Value)
		}
	}
	return d
}

// follows returns the variables that n changes with, other than in steps.
func (d discrete) follows(n node) uint64 {
	set, known := d.followed[n]
	switch {
	case known, n.Compares(), n.Op == expr.Floor:
	case n.Op == expr.Var, n.Op == expr.Past:
		set = expr.Variables(n)
	case n.Op == expr.Select:
		set = d.follows(n.Args[1]) | d.follows(n.Args[2])
	default:
		for _, arg := range n.Args {
			set |= d.follows(arg)
		}
	}
	d.followed[n] = set
	return set
}

// stretches reports whether n does more with the variables of a loop than to pick one, and to shift
// or reflect it. Nodes in seen have been found not to.
func (d discrete) stretches(n node, loop uint64, seen map[node]bool) bool {
	moves := func(n node) bool { return d.follows(n)&loop != 0 }
	if seen[n] || !moves(n) || n.Args == nil {
		return false
	}
	seen[n] = true
	a, b := n.Args[0], n.Args[len(n.Args)-1]
	switch n.Op {
	case expr.Neg, expr.Abs, expr.Min, expr.Max:
	case expr.Select:
		a = n.Args[1]
	case expr.Add, expr.Sub:
		if moves(a) && moves(b) {
			return true
		}
	case expr.Mul:
		if !keepsSize(a) && !keepsSize(b) {
			return true
		}
	default:
		return true
	}
	return d.stretches(a, loop, seen) || d.stretches(b, loop, seen)
}

// keepsSize reports whether a factor is plainly 0, 1 or -1.
func keepsSize(n node) bool {
	truth := func(n node) bool { return n.Compares() || n.Is(1) }
	return truth(n) || n.Is(-1) || n.Op == expr.Sub && truth(n.Args[0]) && truth(n.Args[1])
}

// wholeVariables returns the discrete variables that start at a whole number and stay whole.
func (d discrete) wholeVariables() (whole uint64) {
	for i, v := range d.Variables {
		if v.Rate == nil && v.Start != nil && d.isWhole(v.Start, 0, map[node]bool{}) {
			whole |= 1 << i
		}
	}
	for before := uint64(0); before != whole; {
		before = whole
		for i, values := range d.jumps {
			for _, value := range values {
				if !d.isWhole(value, whole, map[node]bool{}) {
					whole &^= 1 << i
				}
			}
		}
	}
	return whole
}

// isWhole reports whether n counts or does logic with whole numbers. Nodes in seen have been found
// to. A variable times itself is neither: 4x(1 − x) is meant for any start, whatever the default.
func (d discrete) isWhole(n node, whole uint64, seen map[node]bool) bool {
	if seen[n] || n.Compares() || n.Op == expr.Floor {
		return true
	}
	seen[n] = true
	args := n.Args
	switch n.Op {
	case expr.Const:
		return n.Value == math.Floor(n.Value)
	case expr.Var:
		return whole>>n.Index&1 == 1
	case expr.Add, expr.Sub, expr.Neg, expr.Abs, expr.Min, expr.Max:
	case expr.Select:
		args = args[1:]
	case expr.Mul:
		if d.follows(args[0])&d.follows(args[1]) != 0 {
			return false
		}
	default:
		return false
	}
	return d.isWhole(args[0], whole, seen) && d.isWhole(args[len(args)-1], whole, seen)
}

package hybrid

import (
	"saltus/core/internal/expr"
	"saltus/core/internal/model"
)

// Structure says what decides a model's future.
type Structure struct {
	// Essential lists the variables that are not mere tallies.
	Essential []int
	// Smooth lists the essential variables that can be perturbed: those with a rate, and discrete
	// ones that hold a value sampled from those.
	Smooth []int
	// Forcing lists the expressions that decide the future and depend on time.
	Forcing []node
}

func analyse(m *model.Model, impulses []model.Impulse) Structure {
	var triggers []node
	changes := make([][]node, len(m.Variables))
	for i, v := range m.Variables {
		changes[i] = append(changes[i], v.Rate)
	}
	for _, impulse := range impulses {
		triggers = append(triggers, impulse.Condition)
		if t := impulse.Threshold; t != nil {
			triggers = append(triggers, t.Left, t.Right)
		}
		for _, jump := range impulse.Jumps {
			terms, adds := addedTo(jump.Value, jump.Variable)
			if !adds {
				// Being set to a new value is a jump whose size depends on the old one. A discrete
				// variable that is only written to, though, is a record.
				terms = []node{jump.Value}
				if m.Variables[jump.Variable].Rate != nil {
					terms = append(terms, new(expr.Graph).Leaf(expr.Var, jump.Variable))
				}
			}
			changes[jump.Variable] = append(changes[jump.Variable], terms...)
		}
	}

	var s Structure
	essential := peelTallies(expr.Variables(triggers...), changes)
	smooth := smoothVariables(m)
	for i := range m.Variables {
		if essential>>i&1 == 0 {
			continue
		}
		s.Essential = append(s.Essential, i)
		triggers = append(triggers, changes[i]...)
		if smooth>>i&1 == 1 {
			s.Smooth = append(s.Smooth, i)
		}
	}
	for _, n := range triggers {
		if n != nil && n.Uses&expr.UsesTime != 0 {
			s.Forcing = append(s.Forcing, n)
		}
	}
	return s
}

// addedTo returns the other terms, if value is the variable plus or minus other terms.
func addedTo(value node, variable int) (terms []node, ok bool) {
	if value.Op == expr.Add {
		if terms, ok := addedTo(value.Args[1], variable); ok {
			return append(terms, value.Args[0]), true
		}
	}
	if value.Op == expr.Add || value.Op == expr.Sub {
		terms, ok := addedTo(value.Args[0], variable)
		return append(terms, value.Args[1]), ok
	}
	return nil, value.Op == expr.Var && value.Index == variable
}

// peelTallies drops variables that nothing left depends on, until there are none.
func peelTallies(triggering uint64, changes [][]node) (essential uint64) {
	reads := make([]uint64, len(changes))
	for i := range changes {
		reads[i] = expr.Variables(changes[i]...)
	}
	for essential = ^uint64(0); ; {
		needed := triggering
		for i := range reads {
			if essential>>i&1 == 1 {
				needed |= reads[i]
			}
		}
		if needed == essential {
			return essential
		}
		essential = needed
	}
}

func smoothVariables(m *model.Model) (smooth uint64) {
	var g expr.Graph
	moving := map[node]node{}
	add := func(i int) {
		smooth |= 1 << i
		moving[g.Leaf(expr.Var, i)] = g.Leaf(expr.Cell, i)
	}
	for i, v := range m.Variables {
		if v.Rate != nil {
			add(i)
		}
	}
	adopt := g.Rewrite(nil)
	for known := uint64(0); known != smooth; {
		known = smooth
		change := g.Along(moving)
		for _, impulse := range m.Impulses {
			for _, jump := range impulse.Jumps {
				if smooth>>jump.Variable&1 == 0 && !change(adopt(jump.Value)).Is(0) {
					add(jump.Variable)
				}
			}
		}
	}
	return smooth
}

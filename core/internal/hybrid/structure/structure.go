// Package structure finds, from a model's formulas alone, what decides its future.
package structure

import (
	"slices"

	"saltus/core/internal/expr"
	"saltus/core/internal/model"
)

type node = *expr.Node

// Structure says what decides a model's future.
type Structure struct {
	// Essential lists the variables that are not mere tallies.
	Essential []int
	// Smooth lists the essential variables that can be perturbed: those with a rate, discrete
	// ones that iterate a map of real numbers, and discrete ones that hold a value sampled from
	// either. Modes, flags and counters are not among them.
	Smooth []int
	// Held counts the smooth variables that only hold a sample, whose old value a jump overwrites.
	Held int
	// Blocks divides the positions in Smooth into groups, of which no two act on each other both ways.
	Blocks [][]int
	// Forcing lists the expressions that decide the future and depend on time.
	Forcing []node
}

// Of returns the structure of m with the given impulses in place of its own.
func Of(m *model.Model, impulses []model.Impulse) Structure {
	var triggers []node
	// stepped has the variables to which a map gives new values. They are its state, even if nothing reads them.
	var stepped uint64
	changes := make([][]node, len(m.Variables))
	for i, v := range m.Variables {
		changes[i] = append(append(changes[i], v.Rate), v.Diffusion...)
	}
	for _, impulse := range impulses {
		triggers = append(triggers, impulse.Condition, impulse.Hazard)
		if t := impulse.Threshold; t != nil {
			triggers = append(triggers, t.Left, t.Right)
		}
		for _, jump := range impulse.Jumps {
			terms, adds := addedTo(jump.Value, jump.Variable)
			if !adds {
				// Being set to a new value is a jump whose size depends on the old one. A discrete
				// variable that is only written to, though, is a record.
				terms = []node{jump.Value}
				if impulse.Generation {
					stepped |= 1 << jump.Variable
				}
				if m.Variables[jump.Variable].Rate != nil {
					terms = append(terms, new(expr.Graph).Leaf(expr.Var, jump.Variable))
				}
			}
			changes[jump.Variable] = append(changes[jump.Variable], terms...)
		}
	}

	var s Structure
	essential := peelTallies(expr.Variables(triggers...)|stepped, changes)
	smooth, held := smoothVariables(m)
	for i := range m.Variables {
		if essential>>i&1 == 0 {
			continue
		}
		s.Essential = append(s.Essential, i)
		triggers = append(triggers, changes[i]...)
		if smooth>>i&1 == 1 {
			s.Smooth, s.Held = append(s.Smooth, i), s.Held+int(held>>i&1)
		}
	}
	for _, n := range triggers {
		if n != nil && n.Uses&expr.UsesTime != 0 {
			s.Forcing = append(s.Forcing, n)
		}
	}
	s.Blocks = blocksOf(m, s.Smooth)
	return s
}

func blocksOf(m *model.Model, smooth []int) (blocks [][]int) {
	reads := make([]uint64, len(m.Variables))
	for i, v := range m.Variables {
		reads[i] = 1<<i | expr.Variables(v.Rate)
	}
	for _, impulse := range m.Impulses {
		for _, jump := range impulse.Jumps {
			reads[jump.Variable] |= expr.Variables(jump.Value)
			if impulse.Threshold != nil {
				reads[jump.Variable] |= expr.Variables(impulse.Threshold.Left, impulse.Threshold.Right)
			}
		}
	}
	reach := closure(reads)
	for k, v := range smooth {
		at := slices.IndexFunc(blocks, func(block []int) bool { return loopOf(reach, v)>>smooth[block[0]]&1 == 1 })
		if at < 0 {
			at, blocks = len(blocks), append(blocks, nil)
		}
		blocks[at] = append(blocks[at], k)
	}
	return blocks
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

// closure extends a relation, which has a set for each variable, to all its chains.
func closure(direct []uint64) []uint64 {
	reach := slices.Clone(direct)
	for via := range reach {
		for i := range reach {
			if reach[i]>>via&1 == 1 {
				reach[i] |= reach[via]
			}
		}
	}
	return reach
}

// loopOf returns the variables that both reach variable i and are reached by it, in a closure.
func loopOf(reach []uint64, i int) (loop uint64) {
	for j := range reach {
		loop |= (reach[i] >> j & (reach[j] >> i) & 1) << j
	}
	return loop
}

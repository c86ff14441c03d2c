package branch

import (
	"fmt"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/orbit"
)

// sentence says what happens at node i of a branch, which is a bifurcation.
func sentence(s *lab.Setting, param string, b *orbit.Branch, i int) string {
	node := b.Nodes[i]
	before, after := b.Nodes[max(i-1, 0)], b.Nodes[min(i+1, len(b.Nodes)-1)]
	// beside is a cycle next to the point: a stable one, if there is any.
	beside := before
	if before == node || after != node && after.Stable() {
		beside = after
	}
	stable, side := beside.Stable(), "below"
	if beside.Value > node.Value {
		side = "above"
	}
	cycle := "cycle"
	if node.Order() > 1 || s.SectionOf(node.Section) >= 0 {
		cycle = fmt.Sprintf("cycle of order %d", node.Order())
	}
	either := func(ifStable, otherwise string) string {
		if stable {
			return ifStable
		}
		return otherwise
	}
	a := either("a stable ", "an unstable ") + cycle
	changes := either(fmt.Sprintf("%s, stable just %s this value, loses its stability", "a "+cycle, side), a+" gains or loses an unstable direction")
	var what string
	switch node.Kind {
	case orbit.Flip:
		what = fmt.Sprintf("%s as a multiplier passes −1. A cycle of twice the period branches off", changes)
	case orbit.Fold:
		what = fmt.Sprintf("%s meets %s unstable one, and both vanish. They exist only %s this value", a, either("an", "another"), side)
	case orbit.Torus:
		what = changes + " as two complex multipliers cross the unit circle. A second frequency appears"
	case orbit.Grazing:
		what = a + " just touches a threshold or a switch. Beyond it, the cycle changes abruptly or is gone"
	case orbit.Transcritical:
		what = changes + " where it crosses another branch of cycles"
		if v := node.Invader(); v >= 0 {
			what = fmt.Sprintf("%s, when rare, neither grows nor declines along a %s without it. It can invade on one side of this value, and not on the other",
				s.Model.Variables[v].Name, cycle)
		}
	case orbit.Hopf:
		what = fmt.Sprintf("%s is born from an equilibrium. It exists %s this value, and grows from nothing", a, side)
	case orbit.Homoclinic:
		what = fmt.Sprintf("%s runs into the saddle at %s and becomes a loop from it back to itself. The cycle exists %s this value, "+
			"and its period grows without bound", a, place(node.Loop.Saddles[0]), side)
	case orbit.Heteroclinic:
		what = fmt.Sprintf("%s runs into %d saddles and becomes a loop from each to the next. The cycle exists %s this value, "+
			"and its period grows without bound", a, len(node.Loop.Saddles), side)
	case orbit.SaddleNode:
		what = fmt.Sprintf("two equilibria appear on %s and stop the motion. The cycle exists %s this value, and its period grows without bound", a, side)
	}
	if s.CountsGenerations(node.Section) {
		what = forMap(node, what, a)
	}
	return fmt.Sprintf("At %s = %.6g, %s.", param, node.Value, what)
}

// forMap rewords what happens to a cycle, whose name is given, for a map.
func forMap(node *orbit.Node, what, cycle string) string {
	if node.Kind == orbit.Grazing {
		what = cycle + " meets a threshold, a switch or a kink: a border collision. Beyond it, that changes abruptly or is gone"
	}
	words := []string{"cycle of order", "cycle of period", "A second frequency appears", "An invariant circle branches off (Neimark–Sacker)"}
	if node.Order() == 1 {
		words = append([]string{"cycle of order 1", "fixed point", "of twice the period", "of period 2", "branch of cycles", "branch of fixed points"}, words...)
	}
	return strings.NewReplacer(words...).Replace(what)
}

func place(state []float64) string {
	words := make([]string, len(state))
	for v, x := range state {
		words[v] = fmt.Sprintf("%.4g", x+0)
	}
	return "(" + strings.Join(words, ", ") + ")"
}

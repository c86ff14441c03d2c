package branch

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/steady"
)

// teller says what happens at a point of equilibria.
type teller struct {
	setting *lab.Setting
	param   string
	diagram *steady.Diagram
	point   *steady.Point
}

// arm is a branch as it leaves the point, with its next node.
type arm struct {
	*steady.Branch
	node *steady.Node
	// side is 1 if that is at a higher value, and otherwise -1.
	side int
}

// arms leaves out virtual equilibria.
func (t teller) arms() (arms []arm) {
	for _, b := range t.diagram.Branches {
		for k, node := range b.Nodes {
			if b.Kind == steady.Virtual || node.Type != t.point.Type || node.Value != t.point.Value || !slices.Equal(node.State, t.point.State) {
				continue
			}
			for _, next := range [...]int{k - 1, k + 1} {
				if next >= 0 && next < len(b.Nodes) {
					arms = append(arms, arm{b, b.Nodes[next], int(math.Copysign(1, b.Nodes[next].Value-node.Value))})
				}
			}
		}
	}
	return arms
}

func aboveOrBelow(side int) string {
	if side > 0 {
		return "above"
	}
	return "below"
}

func (t teller) sentence() string {
	arms := t.arms()
	at := fmt.Sprintf("At %s = %s ", t.param, lab.Digits(t.point.Value, 6))
	stable := slices.DeleteFunc(slices.Clone(arms), func(a arm) bool { return !a.node.Stable })
	switch t.point.Type {
	case steady.Fold:
		return at + t.fold(len(stable) > 0)
	case steady.Transcritical:
		return at + t.transcritical(arms, stable)
	case steady.Pitchfork:
		return at + t.pitchfork(len(stable) > 0)
	case steady.Hopf:
		return at + t.hopf(stable)
	case steady.Boundary:
		return at + "an equilibrium meets a switch. Below this value " + armsWords(arms, -1) + ", and above it " + armsWords(arms, 1) + "."
	}
	return at + "an eigenvalue is zero, but the point is too degenerate to be a fold, a transcritical point or a pitchfork."
}

func (t teller) fold(stable bool) string {
	pair, then := "two unstable equilibria", ""
	if stable {
		pair, then = "a stable and an unstable equilibrium", " A state that rested at the stable one must then move far away."
	}
	if t.point.Side == 0 {
		return pair + " meet and vanish."
	}
	return fmt.Sprintf("%s meet. Both exist %s this value, and are gone %s it.%s", pair, aboveOrBelow(t.point.Side), aboveOrBelow(-t.point.Side), then)
}

func (t teller) transcritical(arms, stable []arm) string {
	for _, with := range arms {
		for _, without := range arms {
			invaders := without.Absent &^ with.Absent
			if invaders == 0 {
				continue
			}
			names := strings.Join(t.setting.NamesOf(invaders), " and ")
			// The side on which the invader grows has one more unstable direction.
			for _, other := range arms {
				if other.Branch == without.Branch && other.node.Unstable < without.node.Unstable {
					return fmt.Sprintf("an equilibrium with %s meets one without. A little %s grows %s this value, and dies out %s it. The one with %s exists %s it, and is %s.",
						names, names, aboveOrBelow(without.side), aboveOrBelow(other.side), names, aboveOrBelow(with.side), stability(with.node))
				}
			}
		}
	}
	if len(stable) > 0 {
		return "two equilibria pass through each other and exchange their stability."
	}
	return "two unstable equilibria pass through each other."
}

func stability(n *steady.Node) string {
	if n.Stable {
		return "stable"
	}
	return "unstable"
}

func (t teller) pitchfork(stable bool) string {
	side := aboveOrBelow(t.point.Side)
	switch {
	case !stable:
		return fmt.Sprintf("two further equilibria branch off, and exist %s this value. None of the three attracts.", side)
	case t.point.Criticality == steady.Supercritical:
		return fmt.Sprintf("the equilibrium loses its stability to two others, which branch off gradually %s this value.", side)
	}
	return fmt.Sprintf("two unstable equilibria close in on a stable one from %s. Only an unstable one is left %s this value, so the state jumps away.",
		side, aboveOrBelow(-t.point.Side))
}

func (t teller) hopf(stable []arm) string {
	p := t.point
	period := lab.Digits(2*math.Pi/p.Frequency, 4)
	change := "an unstable equilibrium gains or loses an oscillation that grows."
	if len(stable) > 0 {
		change = fmt.Sprintf("the equilibrium changes its stability: oscillations die down %s this value, and grow %s it.",
			aboveOrBelow(stable[0].side), aboveOrBelow(-stable[0].side))
	}
	switch {
	case p.Side == 0:
		return fmt.Sprintf("%s Their period is near %s. The cubic terms do not decide whether a cycle is born.", change, period)
	case p.Criticality == steady.Supercritical && len(stable) > 0:
		return fmt.Sprintf("%s A small stable cycle is born %s it, with a period near %s.", change, aboveOrBelow(p.Side), period)
	case len(stable) > 0:
		return fmt.Sprintf("%s A small unstable cycle, with a period near %s, surrounds it %s the value. So the loss of stability is abrupt.",
			change, period, aboveOrBelow(p.Side))
	}
	return fmt.Sprintf("%s A small unstable cycle is born %s this value, with a period near %s.", change, aboveOrBelow(p.Side), period)
}

func armsWords(arms []arm, side int) string {
	var words []string
	for _, a := range arms {
		if a.side != side {
			continue
		}
		word := "an unstable "
		if a.node.Stable {
			word = "a stable "
		}
		if a.Kind == steady.Pseudo {
			word += "pseudo-"
		}
		words = append(words, word+"equilibrium")
	}
	if words == nil {
		return "none was found nearby"
	}
	return "there is " + strings.Join(words, " and ")
}

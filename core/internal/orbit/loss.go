package orbit

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// The reason for a loss may be that the period has grown by longPeriod, or a variable to farOut times its usual size.
const longPeriod, farOut = 2, 100

// whyLost explains the loss of a branch in words that fit after "because", given the tracer's reason.
func (f *Family) whyLost(b *Branch, tracers string) string {
	if len(b.Nodes) < 2 {
		return tracers
	}
	last, before := b.Nodes[len(b.Nodes)-1], b.Nodes[len(b.Nodes)-2]
	for _, v := range f.Map.Run.Smooth {
		if x := last.Returns[0].From.Value(v); math.Abs(x) > max(farOut*f.Map.Sizes[v], math.Abs(before.Returns[0].From.Value(v))) {
			return fmt.Sprintf("%s, which has reached %.4g, keeps growing in size", f.Map.Run.Model.Variables[v].Name, x)
		}
	}
	grown := slices.ContainsFunc(b.Nodes, func(n *Node) bool { return last.Period > longPeriod*n.Period })
	if !grown || !f.soars(before.station, last.station) {
		return tracers
	}
	why := fmt.Sprintf("its period, which has reached %.4g, keeps growing", last.Period)
	flow := f.flowOf(last.station)
	if flow == nil {
		return why
	}
	rest, found := flow.Nearest(last.station.cycle())
	if !found {
		return why + ", with no saddle close to the cycle"
	}
	var state []string
	for _, x := range rest.State {
		state = append(state, fmt.Sprintf("%.4g", x))
	}
	why += fmt.Sprintf(" as the cycle nears the equilibrium (%s)", strings.Join(state, ", "))
	switch rest.Unstable {
	case 0:
		return why + ", which is stable"
	case 1:
		return why + ", but no homoclinic loop could be located"
	}
	return why + fmt.Sprintf(", which has %d unstable directions, and no homoclinic loop could be located", rest.Unstable)
}

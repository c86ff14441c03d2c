package diagram

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/plot"
	"saltus/core/internal/plot/bifurcation"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/branch"
	"saltus/core/internal/studies/describe"
	"saltus/internal/scene"
)

// point is a bifurcation, of equilibria if its order is 0.
type point struct {
	// kind is its type in words, subject what bifurcates, and detail its state or its period.
	kind, subject string
	label, detail scene.Text
	order         int
	value         float64
	// heights are where it is marked, if it is.
	heights  []float64
	visible  bool
	sentence string
	visit    plot.Visit
}

// points lists those of equilibria and of cycles, by their values.
func (b *branches) points() (points []point) {
	for _, p := range b.Equilibria.Points {
		points = append(points, b.restPoint(&p))
	}
	for _, p := range b.Points {
		// A cycle ends at the point that its equilibrium has too.
		const same = 1e-4
		twin := func(q branch.EquilibriumPoint) bool {
			return q.Type == "hopf" && math.Abs(q.Value-p.Value) < same*(b.x.Max-b.x.Min) && b.drawn[q.Branch]
		}
		if p.Type != "hopf" || !slices.ContainsFunc(b.Equilibria.Points, twin) {
			points = append(points, b.cyclePoint(&p))
		}
	}
	for i := range points {
		points[i].value = bifurcation.Rounded(points[i].value, b.x)
	}
	slices.SortStableFunc(points, func(p, q point) int { return cmp.Compare(p.value, q.value) })
	return points
}

func (b *branches) restPoint(p *branch.EquilibriumPoint) point {
	found := point{
		kind: strings.TrimSpace(p.Criticality + " " + bifurcation.Name(p.Type)), subject: "equilibrium", label: scene.Plain(bifurcation.Name(p.Type)),
		detail: b.Model.State(p.State), value: p.Value, visible: true, sentence: p.Sentence,
	}
	if b.Model.Jumps() {
		found.subject = "equilibrium of the flow"
	}
	if b.drawn[p.Branch] {
		found.heights = []float64{p.State[b.variable]}
	}
	// Only a fold has a stable side that the present start may miss.
	if p.Type == "fold" && b.drawn[p.Branch] && !b.reached(p.Value, found.heights[0]) {
		found.visit.Start = b.startAt(stableSide(&b.Equilibria.Branches[p.Branch], p))
	}
	return found
}

// stableSide returns a state some way along the stable stretch that ends in a point, or nil. From there
// the motion is seen to creep up to the point, whereas on it nothing would move.
func stableSide(e *branch.EquilibriumBranch, p *branch.EquilibriumPoint) (state []float64) {
	stretches(len(e.Nodes), func(i int) bool { return e.Nodes[i].Stable }, func(first, last int, stable bool) {
		if stable && e.Nodes[first].Value == p.Value {
			state = e.Nodes[first+(last-first+2)/3].State
		} else if stable && e.Nodes[last].Value == p.Value {
			state = e.Nodes[last-(last-first+2)/3].State
		}
	})
	return state
}

func (b *branches) cyclePoint(p *branch.Bifurcation) point {
	c, name := &b.Branches[p.Branch], bifurcation.Name(p.Type)
	found := point{
		kind: name, subject: b.Model.Say("order-" + strconv.Itoa(p.Order) + " cycle"), label: slices.Concat(scene.Plain(name), notation.Subscript(strconv.Itoa(p.Order))),
		detail: slices.Concat(scene.Plain("period "), notation.Number(p.Period, 5)),
		order:  p.Order, value: p.Value, heights: b.heights(c, &p.BranchNode, false), visible: p.Visible, sentence: p.Sentence,
	}
	if !b.withReturns {
		found.subject, found.label = "cycle", scene.Plain(name)
		if p.Type == "fold" {
			found.label = scene.Plain("fold of cycles")
		}
	} else if len(p.Before) > 0 {
		found.heights = found.heights[:len(p.Before)]
	}
	if !p.Visible {
		found.subject = "unstable " + found.subject
	}
	loop := slices.Contains([]string{"homoclinic", "heteroclinic", "saddle-node"}, p.Type)
	if loop {
		found.detail, found.visit.Show = scene.Plain("period ∞"), []string{"manifolds"}
	}
	// A start is at t = 0, which is a return only if no clock makes those.
	timed := slices.ContainsFunc(b.Model.Impulses, func(i describe.ImpulseInfo) bool { return i.Timed })
	if !timed && len(p.After) > 0 && p.Visible && !loop && p.Type != "hopf" && !b.reached(p.Value, b.side(p.Before, p.After)[0][b.variable]) {
		found.visit.Start = b.startAt(p.After[0])
	}
	return found
}

// reached reports whether a column beside a value has a point near a height, so that the present start leads there.
func (b *branches) reached(value, height float64) bool {
	// Beside a fold a branch is steep, and so near is a good share of the height.
	const near = 0.2
	next, _ := slices.BinarySearchFunc(b.columns, value, func(c column, v float64) int { return cmp.Compare(c.Value, v) })
	return slices.ContainsFunc(b.columns[max(next-1, 0):min(next+1, len(b.columns))], func(c column) bool {
		return c.Regime != "chaotic" && slices.ContainsFunc(c.values, func(v float64) bool { return math.Abs(v-height) <= near*math.Abs(height) })
	})
}

// startAt returns nil for a state that lacks a species, which would then be missing from every column.
func (b *branches) startAt(state []float64) map[string]float64 {
	const digits = 6
	if state == nil {
		return nil
	}
	start := map[string]float64{}
	for i, s := range b.Model.States {
		if s.Nonnegative && state[i] == 0 || math.IsNaN(state[i]) {
			return nil
		}
		start[s.Name] = notation.Rounded(state[i], digits)
	}
	return start
}

// mark marks the points, the most telling first, and leaves out those of cycles that would crowd them.
func (b *branches) mark(panel sheet.Panel, points []point) {
	const markSpacing, labelSpacing, highestHidden, mostLabels = 7, 26, 2, 10
	rank := func(p point) int {
		if p.visible {
			return p.order
		}
		return 1000 + p.order
	}
	within := func(list []float64, x, spacing float64) bool {
		return slices.ContainsFunc(list, func(other float64) bool { return math.Abs(other-x) < spacing })
	}
	var marked, labelled []float64
	var labels []func()
	for _, p := range slices.SortedStableFunc(slices.Values(points), func(p, q point) int { return rank(p) - rank(q) }) {
		var spots []scene.Point
		for _, height := range p.heights {
			if spot := panel.At(p.value, height); panel.Holds(spot) {
				spots = append(spots, spot)
			}
		}
		crowds := p.order > 0 && b.withReturns
		if len(spots) == 0 || crowds && within(marked, spots[0].X, markSpacing) || !p.visible && p.order > highestHidden {
			continue
		}
		x, radius := spots[0].X, 4.0
		if crowds {
			marked, radius = append(marked, x), max(3.4-0.5*math.Log2(float64(p.order)), 1.6)
		} else {
			b.Marks(panel.Box, scene.Dots, b.Theme.Paper, radius+1.3, spots...)
		}
		b.Marks(panel.Box, scene.Dots, b.Theme.Threshold, radius, spots...)
		b.offer(p, spots)
		slices.SortFunc(spots, func(p, q scene.Point) int { return cmp.Compare(p.Y, q.Y) })
		labels = append(labels, func() {
			if crowds && (len(labelled) == mostLabels || within(labelled, x, labelSpacing)) {
				return
			}
			if slices.ContainsFunc(spots, func(spot scene.Point) bool { return b.Note(panel.Box, spot, p.label, b.Theme.Threshold) }) && crowds {
				labelled = append(labelled, x)
			}
		})
	}
	// Labels come last, so that they keep off all the marks.
	for _, label := range labels {
		label()
	}
}

// offer lets a click on any of its spots go to a point.
func (b *branches) offer(p point, spots []scene.Point) {
	offer := b.Offer(plot.Choice{Name: b.Param, Value: p.value, Digits: bifurcation.Digits})
	words := p.kind + " at "
	if p.order > 0 {
		words = p.kind + " of order " + strconv.Itoa(p.order) + " at "
	}
	offer.Values[b.Param] = p.value
	offer.Text, offer.Visit = slices.Concat(scene.Plain(words), offer.Text), p.visit
	for _, spot := range spots {
		b.Offers = append(b.Offers, plot.Offer{At: spot, Reading: offer})
	}
}

// lostEnd is where a branch could not be followed further.
type lostEnd struct{ value, height float64 }

func (b *branches) lostEnds() (ends []lostEnd) {
	for _, c := range b.Branches {
		for side, end := range c.Ends {
			if node := &c.Nodes[side*(len(c.Nodes)-1)]; end == "lost" {
				ends = append(ends, lostEnd{node.Value, b.heights(&c, node, false)[0]})
			}
		}
	}
	for i, e := range b.Equilibria.Branches {
		for side, end := range e.Ends {
			if node := &e.Nodes[side*(len(e.Nodes)-1)]; end == "lost" && b.drawn[i] {
				ends = append(ends, lostEnd{node.Value, node.State[b.variable]})
			}
		}
	}
	return ends
}

func (b *branches) markLostEnds(panel sheet.Panel) {
	for i, end := range b.lostEnds() {
		bifurcation.MarkLost(b.Job, panel.Box, panel.At(end.value, end.height), bifurcation.WhyLost(b.Warnings, end.value), i == 0)
	}
}

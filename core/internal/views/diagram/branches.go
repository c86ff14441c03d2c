package diagram

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"saltus/core/internal/option"
	"saltus/core/internal/plot"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/plot/paths"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/branch"
	"saltus/core/internal/studies/sweep"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

// Branches is the option that adds them to a figure.
var Branches = option.Of[int]{
	Name: "branches", Placeholder: "K", Usual: "none", Help: "Add the branches up to this order to a sweep's diagram.",
}

func branchesOverlay() overlay {
	return overlay{
		Overlay: plot.Overlay{
			Study: branch.Name, Show: "branches", Count: Branches, Limit: branch.MaxOrder,
			// These say how finely the columns are solved.
			Without: []option.Any{sweep.Side().Points},
		},
		reach: job.stableReach, draw: job.drawContinuation, rows: job.branchRows, note: "The branches follow the columns.",
	}
}

// stableReach returns the values that stable orbits take within the range of an axis. They may
// belong to attractors that the columns never reach.
func (j job) stableReach(x sheet.Axis, variable int) (values []float64) {
	found := plot.Held[*branch.Result](j.Job, branch.Name)
	if found == nil {
		return nil
	}
	for _, branch := range found.Branches {
		for _, node := range branch.Nodes {
			for _, state := range j.side(node.Before, node.After) {
				if node.Stable && node.Value >= x.Min && node.Value <= x.Max {
					values = append(values, state[variable])
				}
			}
		}
	}
	return values
}

// drawContinuation draws the branches and their bifurcations over the orbit diagram, and lists them.
func (j job) drawContinuation(panel sheet.Panel, variable, section int) {
	found := plot.Held[*branch.Result](j.Job, branch.Name)
	if found == nil {
		return
	}
	if len(found.Branches) == 0 {
		j.Notes = append(j.Notes, j.Model.Prose(found.Message))
		return
	}
	places := func(node *branch.BranchNode) (points []scene.Point) {
		for _, state := range j.side(node.Before, node.After) {
			points = append(points, panel.At(node.Value, state[variable]))
		}
		return points
	}
	for _, stable := range [...]bool{false, true} {
		for i := range slices.Backward(found.Branches) {
			branch, color := &found.Branches[i], j.Theme.Curve(0)
			if branch.Section != section {
				color = j.Theme.Nullclines[1]
			}
			j.drawBranch(panel.Box, branch, stable, color, places)
		}
	}
	j.drawBifurcations(panel.Box, found, places)
	j.Title += ", with the branches of periodic orbits"
	j.listBifurcations(found)
}

// drawBranch draws either the stable or the unstable stretches of a branch.
func (j job) drawBranch(box sheet.Box, branch *branch.Branch, stable bool, color scene.Color, places func(*branch.BranchNode) []scene.Point) {
	order, nodes := float64(branch.Order), branch.Nodes
	stroke := sheet.Stroke{Color: color, Width: max(1.8-0.25*math.Log2(order), 0.8)}
	if !stable {
		stroke = sheet.Stroke{Color: sheet.Translucent(j.Theme.Ink, min(1.1/math.Pow(order, 0.8), 0.85)), Width: max(1.15-0.1*order, 0.7), Dash: 4}
	}
	wanted := func(i int) bool { return i < len(nodes) && (nodes[i-1].Stable || nodes[i].Stable) == stable }
	for end := 1; end < len(nodes); end++ {
		if !wanted(end) {
			continue
		}
		first := end - 1
		for wanted(end) {
			end++
		}
		strands := make([][]scene.Point, len(nodes[first].Before))
		for i := first; i < end; i++ {
			points := places(&nodes[i])
			for k := range min(len(strands), len(points)) {
				strands[k] = append(strands[k], points[k])
			}
		}
		for _, strand := range strands {
			j.Curve(box, stroke, box.Smooth(chordLengths(strand), strand)...)
		}
	}
}

// chordLengths stands in for time along a curve that has none.
func chordLengths(line []scene.Point) []float64 {
	lengths := make([]float64, len(line))
	for i := 1; i < len(line); i++ {
		lengths[i] = lengths[i-1] + line[i].Sub(line[i-1]).Length()
	}
	return lengths
}

// drawBifurcations marks the points, the most telling first, and leaves out what would crowd them.
func (j job) drawBifurcations(box sheet.Box, found *branch.Result, places func(*branch.BranchNode) []scene.Point) {
	const markSpacing, labelSpacing, highestHidden, mostLabels = 7, 26, 2, 10
	rank := func(p branch.Bifurcation) int {
		if p.Visible {
			return p.Order
		}
		return 1000 + p.Order
	}
	points := slices.SortedStableFunc(slices.Values(found.Points), func(a, b branch.Bifurcation) int { return cmp.Compare(rank(a), rank(b)) })
	within := func(list []float64, x, spacing float64) bool {
		return len(list) > 0 && math.Abs(list[paths.NearestIndex(list, x)]-x) < spacing
	}
	var marked, labelled []float64
	for _, point := range points {
		spots := slices.DeleteFunc(places(&point.BranchNode), func(p scene.Point) bool { return !box.Holds(p) })
		if len(spots) == 0 || within(marked, spots[0].X, markSpacing) || !point.Visible && point.Order > highestHidden {
			continue
		}
		x := spots[0].X
		marked = append(marked, x)
		j.Marks(box, scene.Dots, j.Theme.Threshold, max(3.4-0.5*math.Log2(float64(point.Order)), 1.6), spots...)
		offer := j.Offer(plot.Choice{Name: found.Param, Value: point.Value, Digits: 8})
		offer.Text = slices.Concat(scene.Plain(fmt.Sprintf("%s of order %d at ", point.Type, point.Order)), offer.Text)
		for _, spot := range spots {
			j.Offers = append(j.Offers, plot.Offer{At: spot, Reading: offer})
		}
		if len(labelled) == mostLabels || within(labelled, x, labelSpacing) {
			continue
		}
		slices.SortFunc(spots, func(a, b scene.Point) int { return cmp.Compare(a.Y, b.Y) })
		name := slices.Concat(scene.Plain(point.Type), notation.Subscript(strconv.Itoa(point.Order)))
		if slices.ContainsFunc(spots, func(spot scene.Point) bool { return j.Note(box, spot, name, j.Theme.Threshold) }) {
			labelled = append(labelled, x)
		}
	}
}

func (j job) listBifurcations(found *branch.Result) {
	if len(found.Points) == 0 {
		j.Notes = append(j.Notes, scene.Plain("The branches have no bifurcation in this range."))
		return
	}
	param := j.Model.Symbol(found.Param)
	points := plot.Table{Title: "Bifurcations", Head: append([]scene.Text{param}, notation.Words("Type", "Order", "Period", "Branch")...)}
	for _, p := range found.Points {
		side := "unstable"
		if p.Visible {
			side = "stable on one side"
		}
		row := points.Add(notation.Number(p.Value, 9), scene.Plain(p.Type), scene.Plain(strconv.Itoa(p.Order)), notation.Number(p.Period, 5), scene.Plain(side))
		row.Set = map[string]float64{found.Param: p.Value}
	}
	points.Note = scene.Plain("Click a row to go to that value. In the diagram a label’s subscript is the order, and unstable branches are dashed.")
	j.Tables = append(j.Tables, points)
	cascades := plot.Table{
		Title: "Cascades of flips", Head: []scene.Text{scene.Plain("Orders"), slices.Concat(scene.Plain("Flips at "), param), scene.Plain("Ratios of gaps")},
		Note: scene.Plain("The ratios tend to Feigenbaum’s constant, 4.669."),
	}
	for _, c := range found.Cascades {
		cascades.Add(scene.Plain(fmt.Sprintf("%d to %d", c.Order, c.Order<<(len(c.Values)-1))), notation.Numbers(c.Values, 6), notation.Numbers(c.Ratios, 4))
	}
	if cascades.Rows != nil {
		j.Tables = append(j.Tables, cascades)
	}
}

// branchRows lists the orbits of the branches that are drawn, as the diagram's columns are listed.
func (j job) branchRows() (rows []tabular.Row) {
	found := plot.Held[*branch.Result](j.Job, branch.Name)
	if found == nil {
		return nil
	}
	for i, b := range found.Branches {
		for _, node := range b.Nodes {
			for k, before := range node.Before {
				rows = append(rows, tabular.Row{node.Value, "branch " + strconv.Itoa(i+1), notation.Stability(node.Stable, node.Neutral), b.Order, before, node.After[k]})
			}
		}
	}
	return rows
}

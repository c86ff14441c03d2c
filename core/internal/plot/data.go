package plot

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/tabular"
	"saltus/core/study"
)

type row = tabular.Row

// data is the numbers behind a picture. Columns that the command has too go by its names.
type data struct {
	header []string
	rows   iter.Seq[row]
	// note says what a row is.
	note string
}

// legend names the page's setting and then the compared ones, or nothing if none is compared.
func (j *job) legend() (names []string) {
	if len(j.others) == 0 {
		return nil
	}
	for _, s := range slices.Concat([]setting{{Key: j.key}}, j.others) {
		names = append(names, strings.ReplaceAll(s.Text.String(), "\u00a0", " "))
	}
	return names
}

// runData lists the samples of every trajectory. A setting or a start has a column only if there
// are several.
func (j *job) runData(runs []*study.Run) data {
	var header []string
	legend, settings := j.legend(), [][]*study.Run{runs}
	if legend != nil {
		header = append(header, "compared setting")
	}
	if len(runs) > 1 {
		header = append(header, "start number")
	}
	for _, s := range j.others {
		settings = append(settings, s.runs)
	}
	rows := func(yield func(row) bool) {
		for k, own := range settings {
			for start, run := range own {
				var lead row
				if legend != nil {
					lead = append(lead, legend[k])
				}
				if len(runs) > 1 {
					lead = append(lead, start+1)
				}
				if !yieldSamples(lead, run.Path, yield) {
					return
				}
			}
		}
	}
	return data{slices.Concat(header, []string{"t"}, runs[0].Path.Names), rows,
		"Each row is a point of a trajectory. A jump has two rows with the same time: before and after."}
}

func yieldSamples(lead row, path *study.Path, yield func(row) bool) bool {
	for i, t := range path.T {
		sample := append(slices.Clip(lead), t)
		for _, values := range path.Values {
			sample = append(sample, values[i])
		}
		if !yield(sample) {
			return false
		}
	}
	return true
}

func sides(variables []string) []string {
	return slices.Concat(tabular.Suffixed(variables, " before"), tabular.Suffixed(variables, " after"))
}

func (j *job) columnData(param string, columns []column, measures []measure) data {
	header := slices.Concat([]string{param, "status", "regime", "order"}, sides(j.model.Variables), j.Under)
	branches := j.branchRows()
	blank := [][]float64{slices.Repeat([]float64{math.NaN()}, len(j.model.Variables))}
	rows := func(yield func(row) bool) {
		for i, c := range columns {
			before, after := c.Before, c.After
			switch first := len(before) - max(c.Order, c.Listed); {
			case c.Rest != nil:
				before, after = [][]float64{c.Rest}, [][]float64{c.Rest}
			case len(before) == 0:
				before, after = blank, blank
			case c.Order > 0 && first > 0:
				before, after = before[first:], after[first:]
			}
			for k := range before {
				cells := row{c.Value, c.Status, c.Regime, c.Order, before[k], after[k]}
				for _, m := range measures {
					cells = append(cells, m.values[i])
				}
				if !yield(cells) {
					return
				}
			}
		}
		for _, cells := range branches {
			if !yield(append(cells, slices.Repeat([]float64{math.NaN()}, len(measures)))) {
				return
			}
		}
	}
	note := "Each row is a return. A cycle has its last turn, and an equilibrium has one row with its state."
	if branches != nil {
		note += " The branches follow the columns."
	}
	return data{header, rows, note}
}

// branchRows lists the orbits of the branches that are drawn, as the diagram's columns are listed.
func (j *job) branchRows() (rows []row) {
	found := held[*study.Branches](j.plotter, j.Spec, "branch")
	if found == nil {
		return nil
	}
	for i, b := range found.Branches {
		for _, node := range b.Nodes {
			for k, before := range node.Before {
				rows = append(rows, row{node.Value, "branch " + strconv.Itoa(i+1), stability(node.Stable, node.Neutral), b.Order, before, node.After[k]})
			}
		}
	}
	return rows
}

// rows has one for each solved node: its two values, and then what describe gives.
func (g *sampled[T]) rows(describe func(node int) row) iter.Seq[row] {
	return func(yield func(row) bool) {
		for node, source := range g.sources {
			if source == node && !yield(append(row{g.Xs[node%len(g.Xs)], g.Ys[node/len(g.Xs)]}, describe(node)...)) {
				return
			}
		}
	}
}

func (j *job) cellData(g *sampled[study.Cell], values []float64) data {
	header := slices.Concat(j.Shown, []string{"status", "regime", "order", "dying out", "no impulse"})
	if values != nil {
		header = append(header, j.Color)
	}
	return data{header, g.rows(func(node int) row {
		c := g.cells[node]
		cells := row{c.Status, c.Regime, c.Order, strings.Join(c.Extinct, " "), c.Silent}
		if values != nil {
			cells = append(cells, values[node])
		}
		return cells
	}), "Each row is a cell of the chart."}
}

func (j *job) basinData(g *sampled[int], basinOf func(int) *basin) data {
	return data{slices.Concat(j.Shown, []string{"basin", "kind"}), g.rows(func(node int) row {
		if b := basinOf(*g.cells[node]); b.Attractor != nil {
			return row{b.tile.Name, b.Description}
		}
		return row{"", "another"}
	}), "Each row is a start, with the attractor that it reaches."}
}

func (j *job) mapData(m *study.ReturnMap) data {
	header := []string{"curve", m.Variable, "next " + m.Variable, "slope", "change"}
	legend, all := j.legend(), []*study.ReturnMap{m}
	if legend != nil {
		header = slices.Insert(header, 0, "compared setting")
	}
	for _, s := range j.others {
		all = append(all, s.returnMap(m.Variable))
	}
	var rows []row
	for k, own := range all {
		if own == nil {
			continue
		}
		var lead row
		if legend != nil {
			lead = row{legend[k]}
		}
		add := func(cells ...any) { rows = append(rows, slices.Concat(lead, row(cells))) }
		for i, x := range own.Graph.X {
			add("graph", x, own.Graph.Y[i], own.Graph.Slope[i], "")
		}
		for i, x := range own.Successor.X {
			add("successor", x, "", "", own.Successor.Y[i])
		}
		for _, p := range own.Fixed {
			add("fixed point", p.Before, p.Before, "", "")
		}
		for i := 1; i < len(own.Cobweb) && k == 0; i++ {
			add("cobweb", own.Cobweb[i-1], own.Cobweb[i], "", "")
		}
	}
	return data{header, slices.Values(rows), "Each row is a point of the graph, of the successor function or of the cobweb, or a fixed point. " +
		"The successor function's values are those just after the impulse."}
}

func orbitData(found *study.Orbits) data {
	var rows []row
	for i, o := range found.Orbits {
		var stable any = o.Stable
		if o.Neutral {
			stable = "neutral"
		}
		for k, impulse := range o.Impulses {
			rows = append(rows, row{i + 1, impulse, o.FlightTimes[k], o.Before[k], o.After[k], o.Period, stable, o.Multipliers})
		}
	}
	header := slices.Concat([]string{"orbit number", "impulse", "flight"}, sides(found.Variables), []string{"period", "stable", "multipliers"})
	return data{header, slices.Values(rows), "Each row is an impulse of an orbit, with the flight that leads to it."}
}

func exponentData(found *study.Lyapunov) data {
	var rows []row
	for i, perTime := range found.PerTime {
		rows = append(rows, row{perTime, found.PerTimeError[i], found.PerReturn[i], found.PerReturnError[i]})
		if isBound(found, i) {
			rows[i][1], rows[i][3] = "upper bound", "upper bound"
		}
	}
	header := []string{"per time", "standard error", "per return", "standard error per return"}
	return data{header, slices.Values(rows), "Each row is an exponent, the largest first."}
}

func powerData(s *study.Spectrum) data {
	var rows []row
	for i, power := range s.Power {
		rows = append(rows, row{s.Frequency[i], power})
	}
	return data{[]string{"frequency", "power"}, slices.Values(rows), "Each row is a frequency, in cycles per unit time."}
}

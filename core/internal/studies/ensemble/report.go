package ensemble

import (
	"fmt"
	"slices"

	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(r *Result, _ lab.Request) lab.Report {
	return lab.Report{Data: r.BandTable(), Summary: r.Tables(r.Names)}
}

// BandTable has a row for each time of the bands.
func (r *Result) BandTable() tabular.Table {
	header, b := []string{"t", "paths"}, &r.Bands
	for _, name := range r.Names {
		header = append(header, name+" mean")
		for _, level := range b.Levels {
			header = append(header, fmt.Sprintf("%s %.0f%%", name, 100*level))
		}
	}
	return tabular.Table{Header: header, Rows: func(yield func(tabular.Row) bool) {
		for i, t := range b.T {
			row := tabular.Row{t, b.Counts[i]}
			for k, mean := range b.Mean {
				row = append(row, mean[i])
				for _, line := range b.Quantiles[k] {
					row = append(row, line[i])
				}
			}
			if !yield(row) {
				return
			}
		}
	}}
}

// FinalTable has a row for each of names, which are the variables and then the named quantities.
func (s *Summary) FinalTable(names []string) tabular.Table {
	var rows []tabular.Row
	for k, name := range names {
		f, i := s.SpreadOf(k)
		rows = append(rows, tabular.Row{name, f.Mean[i], f.MeanError[i], f.Variance[i], f.VarianceError[i], f.Low[i], f.Median[i], f.High[i]})
	}
	return tabular.TableOf([]string{"at the end", "mean", "mean error", "variance", "variance error", "5%", "median", "95%"}, rows...)
}

// Tables are for a terminal.
func (s *Summary) Tables(names []string) (tables []tabular.Table) {
	var rows []tabular.Row
	table := func(header ...string) {
		if rows != nil {
			tables, rows = append(tables, tabular.TableOf(header, rows...)), nil
		}
	}
	for _, e := range s.Endings {
		rows = append(rows, tabular.Row{e.Status, e.Count, e.Time})
	}
	table("status", "paths", "mean end")
	tables = append(tables, s.FinalTable(names))
	for _, i := range s.Impulses {
		rows = append(rows, tabular.Row{i.Text, i.Count, i.CountError, i.Share, i.ShareError, i.FirstTime, i.FirstTimeError})
	}
	table("impulse", "mean count", "error", "share of paths", "error", "first time", "error")
	for _, c := range s.Telling() {
		rows = append(rows, tabular.Row{c.Event, c.Chance, c.Error, c.Paths, c.Definition})
	}
	table("event", "chance", "error", "paths", "meaning")
	for _, g := range s.Growth {
		if g.Dying {
			rows = append(rows, tabular.Row{g.Name, g.Rate, g.Error, g.From})
		}
	}
	table("dying out", "growth rate", "error", "from t")
	return tables
}

// Stops reports whether the model stops any path before the end.
func (s *Summary) Stops() bool {
	return slices.ContainsFunc(s.Endings, func(e Ending) bool { return e.Status == string(hybrid.Stopped) })
}

// SpreadOf returns where one of the variables and named quantities is described.
func (s *Summary) SpreadOf(name int) (spread *Spread, index int) {
	if variables := len(s.Final.Mean); name >= variables {
		return s.Quantities, name - variables
	}
	return &s.Final, name
}

// Telling lists the chances that are worth a line: those asked for, and others that are not nothing. It leaves
// out a quasi-extinction that only repeats the extinction.
func (s *Summary) Telling() []Chance {
	return slices.DeleteFunc(slices.Clone(s.Chances), func(c Chance) bool {
		repeats := c.Event == QuasiExtinction && slices.ContainsFunc(s.Chances, func(other Chance) bool {
			return other.Event == Extinction && other.Name == c.Name && other.Chance == c.Chance
		})
		return repeats || !c.Set && c.Chance*float64(c.Paths) < 0.5
	})
}

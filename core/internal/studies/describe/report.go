package describe

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(d *Result, r lab.Request) lab.Report {
	if asText.In(r.Options) {
		return lab.Report{Text: d.Source}
	}
	var rows []tabular.Row
	for _, s := range d.States {
		row := tabular.Row{"variable", s.Name, s.Start, "", "", s.Label}
		if s.Discrete && !slices.Contains(d.Kinds, "map") {
			row[0] = "discrete"
		}
		if s.Drawn {
			row[2] = "drawn"
		}
		if !s.Recalls {
			rows = append(rows, row)
		}
	}
	for _, p := range d.Parameters {
		rows = append(rows, tabular.Row{"parameter", p.Name, p.Value, p.Min, p.Max, p.Label})
	}
	for _, q := range d.Quantities {
		rows = append(rows, tabular.Row{"quantity", q.Name, "", "", "", q.Label})
	}
	names := tabular.TableOf([]string{"kind", "name", "value", "min", "max", "label"}, rows...)
	return lab.Report{Data: names, Summary: slices.Concat(captionTables(d), []tabular.Table{names}, impulseTables(d), []tabular.Table{defaultsTable(d.Defaults)})}
}

func captionTables(d *Result) []tabular.Table {
	var rows []tabular.Row
	for _, text := range []string{d.Title, d.Citation, d.About} {
		if text != "" {
			rows = append(rows, tabular.Row{text})
		}
	}
	if len(d.Kinds) > 0 {
		rows = append(rows, tabular.Row{"Kinds: " + strings.Join(d.Kinds, ", ")})
	}
	if rows == nil {
		return nil
	}
	return []tabular.Table{tabular.TableOf(nil, rows...)}
}

func impulseTables(d *Result) []tabular.Table {
	var rows []tabular.Row
	for i, impulse := range d.Impulses {
		if impulse.Generation {
			continue
		}
		number := strconv.Itoa(i)
		if i == d.Section {
			number += " (section)"
		}
		rows = append(rows, tabular.Row{number, impulse.Text, impulse.Label})
	}
	if rows == nil {
		return nil
	}
	return []tabular.Table{tabular.TableOf([]string{"impulse", "occasion", "label"}, rows...)}
}

func defaultsTable(d lab.Defaults) tabular.Table {
	rows := []tabular.Row{{"run", fmt.Sprintf("--until %v", d.Until)}}
	if d.Param != "" {
		rows = append(rows, tabular.Row{"sweep", fmt.Sprintf("--param %s --from %v --to %v --points %d --transient %d --keep %d",
			d.Param, d.From, d.To, d.Points, d.Transient, d.Keep)})
	}
	return tabular.TableOf([]string{"verb", "defaults"}, rows...)
}

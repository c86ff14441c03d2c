package curves

import (
	"strconv"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var nodes, curves, points []tabular.Row
	for i, c := range result.Curves {
		for _, s := range c.Stretches {
			end := s.Last
			if end == len(c.Line)-1 {
				end++
			}
			for _, at := range c.Line[s.First:end] {
				nodes = append(nodes, tabular.Row{i, c.Type, orderCell(c.Order), at[0], at[1], s.Visible, s.Criticality})
			}
		}
		first, last := c.Line[0], c.Line[len(c.Line)-1]
		curves = append(curves, tabular.Row{i, c.Type, orderCell(c.Order), first[:], last[:], strings.Join(c.Ends[:], ", "), c.Visible})
	}
	for _, p := range result.Points {
		points = append(points, tabular.Row{p.Type, orderCell(p.Order), exactCell(p.Value), exactCell(p.Value2), p.State})
	}
	summary := []tabular.Table{tabular.TableOf([]string{"curve", "type", "order", "from " + result.Param, result.Param2, "to " + result.Param, result.Param2, "ends", "visible"}, curves...)}
	if points != nil {
		summary = append(summary, tabular.TableOf(append([]string{"point", "order", result.Param, result.Param2}, result.Variables...), points...))
	}
	header := []string{"curve", "type", "order", result.Param, result.Param2, "visible", "criticality"}
	return lab.Report{Data: tabular.TableOf(header, nodes...), Summary: summary, Notes: []string{result.Message}}
}

func orderCell(order int) any {
	if order == 0 {
		return ""
	}
	return order
}

// exactCell has more digits than a table usually shows, since points are located that well.
func exactCell(value float64) string { return strconv.FormatFloat(value, 'g', 10, 64) }

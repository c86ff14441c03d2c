package branch

import (
	"context"
	"fmt"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/lab/rest"
	"saltus/core/internal/steady"
	"saltus/core/internal/tabular"
)

// followEquilibria fills in the result's Equilibria.
func followEquilibria(ctx context.Context, s *lab.Setting, a grid.Axis, result *Result) (*steady.Diagram, error) {
	d, err := steady.Follow(ctx, rest.SurveyOf(s, s.Params, a.Index, min(a.From, a.To), max(a.From, a.To)))
	if err != nil {
		return nil, err
	}
	e := Equilibria{Message: equilibriaMessage(d), Branches: []EquilibriumBranch{}, Points: []EquilibriumPoint{}}
	for _, b := range d.Branches {
		branch := EquilibriumBranch{Kind: string(b.Kind), Absent: s.NamesOf(b.Absent)}
		for _, node := range b.Nodes {
			branch.Nodes = append(branch.Nodes, equilibriumNode(node))
		}
		for side, end := range b.Ends {
			branch.Ends[side] = end.Reason
			if end.Reason == steady.Lost {
				s.Warn(fmt.Sprintf("lost: A branch of %s equilibria could not be followed past %s = %.9g, because %s.",
					b.Kind, a.Name, b.Nodes[side*(len(b.Nodes)-1)].Value, end.Cause))
			}
		}
		e.Branches = append(e.Branches, branch)
	}
	for _, p := range d.Points {
		point := EquilibriumPoint{
			EquilibriumNode: equilibriumNode(&p.Node), Branch: p.Branch, Criticality: string(p.Criticality), Frequency: p.Frequency,
			Sentence: teller{s, a.Name, d, p}.sentence(),
		}
		if p.Type == steady.Hopf {
			coefficient := lab.Number(p.Coefficient)
			point.Lyapunov = &coefficient
		}
		e.Points = append(e.Points, point)
	}
	for _, value := range d.Unexplained {
		s.Warn(fmt.Sprintf("abrupt: An equilibrium's stability changes near %s = %.9g, where the equations jump or no point could be located.", a.Name, value))
	}
	if d.Sewn {
		s.Warn("incomplete: Both sides cross a switch at the same speed, so nothing slides on it. " +
			"The motion may still come to rest on that switch, and such points are not followed.")
	}
	if d.Relay {
		s.Warn("incomplete: " + rest.NoSliding)
	}
	if d.Unsure {
		s.Warn("limit: Some equilibria have too many roots to find all that grow. Hopf points there are left out, and so are stretches of unknown stability.")
	}
	if d.Truncated {
		s.Warn("limit: There are too many equilibria or switches, and only some were followed.")
	}
	result.Equilibria = e
	return d, nil
}

func equilibriumNode(n *steady.Node) EquilibriumNode {
	return EquilibriumNode{Value: n.Value, State: n.State, Stable: n.Stable, Eigenvalues: lab.Complexes(n.Eigenvalues), Type: string(n.Type)}
}

func equilibriaMessage(d *steady.Diagram) string {
	if d.None != "" {
		return d.None
	}
	message := fmt.Sprintf("Branches of equilibria: %d, with %s.", len(d.Branches), lab.Plural(len(d.Points), "bifurcation"))
	if len(d.Branches) == 0 {
		message = "No isolated equilibrium was found."
	}
	if d.Conserves {
		message += " Conserved totals keep their values at the start."
	}
	if d.Continuum {
		message += " Equilibria that form a continuum, or are degenerate throughout, are left out."
	}
	return message
}

// withEquilibria adds to a status and a message that tell only of cycles.
func withEquilibria(result *Result) {
	switch e := result.Equilibria; {
	case len(e.Branches) == 0:
		result.Message += " " + e.Message
	case len(result.Branches) == 0:
		result.Status, result.Message = "ok", e.Message+" No branch of cycles was found."
	default:
		result.Message = e.Message + " " + result.Message
	}
}

// reportEquilibria adds their points to the summary. Their nodes are the data if there are no cycles.
func reportEquilibria(result *Result, report lab.Report) lab.Report {
	var points, nodes []tabular.Row
	for _, p := range result.Equilibria.Points {
		var frequency any = ""
		if p.Frequency != 0 {
			frequency = p.Frequency
		}
		points = append(points, tabular.Row{p.Type, fmt.Sprintf("%.10g", p.Value), p.State, p.Criticality, frequency, p.Branch})
	}
	for i, b := range result.Equilibria.Branches {
		for _, n := range b.Nodes {
			nodes = append(nodes, tabular.Row{i, "", n.Value, "", n.Stable, "", n.State, n.State, b.Kind, n.Eigenvalues, n.Type})
		}
	}
	if len(result.Branches) == 0 && nodes != nil {
		// The cycles' columns stay, since programs read them.
		report.Data, report.Summary = tabular.TableOf(append(report.Data.Header, "kind", "eigenvalues", "type"), nodes...), nil
	}
	header := slices.Concat([]string{"equilibria", result.Param}, result.Variables, []string{"criticality", "frequency", "branch"})
	if points != nil || report.Summary == nil {
		report.Summary = append(report.Summary, tabular.TableOf(header, points...))
	}
	return report
}

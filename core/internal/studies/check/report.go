package check

import (
	"fmt"

	"saltus/core/internal/lab"
	"saltus/core/internal/tabular"
)

func report(result *Result, _ lab.Request) lab.Report {
	var full, short []tabular.Row
	differing, failed := 0, 0
	for _, c := range result.Claims {
		remark := "agrees"
		if !c.Agrees {
			remark = "differs"
			differing++
		}
		if !c.Pass {
			remark = "FAILED"
			failed++
		}
		full = append(full, tabular.Row{c.ID, c.Model, c.Place, c.Text, c.Shown[0], c.Shown[1], c.Pass, c.Agrees, c.Cause, c.Link})
		short = append(short, tabular.Row{c.ID, remark, c.Shown[0], c.Shown[1]})
	}
	var failure error
	if failed > 0 {
		failure = fmt.Errorf("%d of the claims did not give the reference value", failed)
	}
	return lab.Report{
		Failure: failure,
		Data:    tabular.TableOf([]string{"id", "model", "place", "text", "printed", "computed", "pass", "agrees", "cause", "link"}, full...),
		Summary: []tabular.Table{tabular.TableOf([]string{"claim", "", "printed", "computed"}, short...)},
		Notes: []string{fmt.Sprintf("%d of %d claims differ from print. We worked from text copies of the papers, so a slip may be the copy's. "+
			"--format csv gives the likely causes.", differing, len(result.Claims))},
	}
}

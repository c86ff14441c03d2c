package main

import (
	"context"
	"fmt"

	"saltus/core/study"
)

type checkVerb struct {
	Model  string   `arg:"" optional:"" help:"A built-in model (default: all)."`
	Claims []string `placeholder:"ID" help:"Check only these claims."`
	listOptions
}

func (v *checkVerb) Run(ctx context.Context, c *console) (err error) {
	r := study.Request{Study: "check", Claims: v.Claims}
	if v.Model != "" {
		if r.Model, r.Source, err = findModel(v.Model, c.stdin); err != nil {
			return err
		}
	}
	failed := 0
	err = answer(ctx, c, r, v.Format, func(result *study.Check) report {
		for _, claim := range result.Claims {
			if !claim.Pass {
				failed++
			}
		}
		return checkReport(result)
	})
	if err == nil && failed > 0 {
		return fmt.Errorf("%d of the claims did not give the reference value", failed)
	}
	return err
}

func checkReport(result *study.Check) report {
	var full, short []row
	differing := 0
	for _, c := range result.Claims {
		remark := "agrees"
		if !c.Agrees {
			remark = "differs"
			differing++
		}
		if !c.Pass {
			remark = "FAILED"
		}
		full = append(full, row{c.ID, c.Model, c.Place, c.Text, c.Shown[0], c.Shown[1], c.Pass, c.Agrees, c.Cause, c.Link})
		short = append(short, row{c.ID, remark, c.Shown[0], c.Shown[1]})
	}
	return report{
		data:    tableOf([]string{"id", "model", "place", "text", "printed", "computed", "pass", "agrees", "cause", "link"}, full...),
		summary: []table{tableOf([]string{"claim", "", "printed", "computed"}, short...)},
		notes: []string{fmt.Sprintf("%d of %d claims differ from print. We worked from text copies of the papers, so a slip may be the copy's. "+
			"--format csv gives the likely causes.", differing, len(result.Claims))},
	}
}

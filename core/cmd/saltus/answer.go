package main

import (
	"context"
	"encoding/json"
	"fmt"

	"saltus/core/figure"
	"saltus/core/study"
)

// report is a result as people read it.
type report struct {
	// data is what CSV holds.
	data table
	// summary, if there is one, stands in for data in a terminal.
	summary []table
	// notes are sentences about how the study went, for standard error.
	notes []string
}

// unlessOK returns the note for a study that ended early.
func unlessOK(status, message string) []string {
	if status == "ok" {
		return nil
	}
	return []string{status + ": " + message}
}

// answer solves r and prints its result, which has the type R, as a table, CSV or JSON.
func answer[R study.Result](ctx context.Context, c *console, r study.Request, format string, tabulate func(R) report) error {
	clearProgress := showProgress(&r, c.stderr)
	result, err := study.Solve(ctx, r)
	clearProgress()
	if err != nil {
		return err
	}
	typed, ok := result.(R)
	if !ok {
		return fmt.Errorf("%s gave a result of type %T", r.Study, result)
	}
	rep := tabulate(typed)
	switch {
	case format == "json":
		err = json.NewEncoder(c.stdout).Encode(result)
	case format == "csv":
		err = rep.data.writeCSV(c.stdout)
	case rep.summary != nil:
		err = writeAligned(c.stdout, rep.summary...)
	default:
		err = writeAligned(c.stdout, rep.data)
	}
	c.remark(result, rep)
	return err
}

// remark tells a result's warnings and its report's notes.
func (c *console) remark(result study.Result, rep report) {
	for _, warning := range result.Head().Warnings {
		c.say("warning: " + printable(warning))
	}
	for _, note := range rep.notes {
		c.say(printable(note))
	}
}

// answerOrDraw is answer for the verbs that offer a plot and its data too.
func answerOrDraw[R study.Result](ctx context.Context, c *console, r study.Request, o plotOptions, tabulate func(R) report) error {
	draw := map[string]func(context.Context, study.Request, figure.Options) ([]byte, error){"svg": figure.SVG, "data": figure.CSV}[o.Format]
	if draw == nil {
		if o.View != "" || o.Axes != nil || o.Plot != "" || o.Under != nil || o.Color != "" || o.After || o.Log {
			return badInput("--view, --axes, --plot, --under, --color, --after and --log choose what is drawn; add --format svg")
		}
		if o.Also != nil || o.Vs != nil || o.Branches != 0 {
			return badInput("--also, --vs and --branches add to a plot; add --format svg or --format data")
		}
		return answer(ctx, c, r, o.Format, tabulate)
	}
	options, err := o.figure()
	if err != nil {
		return err
	}
	clearProgress := showProgress(&r, c.stderr)
	var solved study.Result
	options.Solved = func(result study.Result) { solved = result }
	file, err := draw(ctx, r, options)
	clearProgress()
	if err != nil {
		return err
	}
	_, err = c.stdout.Write(file)
	if typed, ok := solved.(R); ok {
		c.remark(typed, tabulate(typed))
	}
	return err
}

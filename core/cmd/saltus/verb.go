package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strings"

	"saltus/core/internal/figures"
	"saltus/core/internal/garbage"
	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/run"
	"saltus/core/internal/tabular"
)

// verb is a study on the command line.
type verb struct {
	lab.Study
	studies *lab.Catalog
	views   []plot.View
	// flags is a struct that is made for kong to fill.
	flags reflect.Value
}

func verbOf(studies *lab.Catalog, views []plot.View, s lab.Study) *verb {
	v := &verb{Study: s, studies: studies, views: views}
	var fields []reflect.StructField
	switch s.Model {
	case lab.Solved:
		fields = append(fields, field[string]("Model", `arg:"" help:"A built-in model (see saltus models), a .saltus or .ode file, or - for standard input."`))
	case lab.Named:
		fields = append(fields, field[string]("Model", `arg:"" optional:"" help:"A built-in model (default: all)."`))
	case lab.NoModel:
	}
	fields = append(fields, flagsOf(s.AllOptions(), "")...)
	formats, help := []string{"table", "csv", "json"}, ""
	switch {
	case s.Prints:
		formats = []string{"text", "json"}
	case v.drawable():
		formats, help = append(formats, figures.SVG, figures.PDF, figures.Data), ", which is the plot's numbers as the page exports them"
	}
	fields = append(fields, field[string]("Format", fmt.Sprintf(`enum:%q default:%q placeholder:"F" help:"One of %s%s (default: %[2]s)."`,
		strings.Join(formats, ","), formats[0], strings.Join(formats, ", "), help)))
	if v.drawable() {
		fields = append(fields, v.plotFlags()...)
	}
	v.flags = reflect.New(reflect.StructOf(fields)).Elem()
	return v
}

// request returns what the parsed flags ask for.
func (v *verb) request(stdin io.Reader) (r lab.Request, err error) {
	r = lab.Request{Study: v.Name, Options: valuesOf(v.flags, v.AllOptions())}
	if v.Model == lab.NoModel || v.Model == lab.Named && v.flags.FieldByName("Model").IsZero() {
		return r, nil
	}
	r.Model, r.Source, err = findModel(v.flags.FieldByName("Model").String(), stdin)
	if err == nil && r.Source != "" && v.Model == lab.Solved {
		err = checkModel(r.Source)
	}
	if err == nil {
		r.Options, err = withTable(r.Options, stdin)
	}
	return r, err
}

func (v *verb) run(ctx context.Context, c *console) error {
	r, err := v.request(c.stdin)
	if err != nil {
		return err
	}
	format := v.flags.FieldByName("Format").String()
	var file []byte
	var result lab.Result
	clearProgress := showProgress(&r, c.stderr)
	if format == figures.SVG || format == figures.PDF || format == figures.Data {
		file, result, err = v.draw(ctx, r, format, c.stdin)
	} else if err = v.refusePlotFlags(); err == nil {
		r.Compact = true
		result, err = v.studies.Solve(ctx, r)
	}
	clearProgress()
	if err != nil {
		return err
	}
	report := v.Method.Report(result, r)
	if file != nil {
		_, err = c.stdout.Write(file)
	} else {
		err = v.write(c.stdout, format, result, report)
	}
	for _, warning := range result.Head().Warnings {
		c.say("warning: " + printable(warning))
	}
	for _, note := range report.Notes {
		c.say(printable(note))
	}
	return cmp.Or(err, report.Failure)
}

// longRun is a number of events from which memory matters more than time.
const longRun = 10_000

func (v *verb) write(to io.Writer, format string, result lab.Result, report lab.Report) error {
	trajectory, isRun := result.(*run.Result)
	if isRun && run.Count(trajectory) >= longRun {
		// Spelling out numbers leaves garbage, which would otherwise grow as large as the run.
		(&garbage.Allowance{Bytes: 16 << 20, MostPercent: 100}).Renew()
	}
	switch {
	case report.Text != "" && (format == "text" || !v.Prints):
		_, err := io.WriteString(to, report.Text)
		return err
	case format == "json" && isRun:
		return run.WriteJSON(to, trajectory)
	case format == "json":
		return json.NewEncoder(to).Encode(result)
	case format == "csv":
		return tabular.WriteCSV(to, report.Data.Header, report.Data.Rows)
	case report.Summary != nil:
		return writeAligned(to, report.Summary...)
	}
	return writeAligned(to, report.Data)
}

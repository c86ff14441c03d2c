package main

import (
	"context"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"saltus/core/internal/figures"
	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/link"
	"saltus/core/internal/option"
)

const (
	linkVerbName = "figure"
	linkVerbHelp = "Draw the plots of a link to the page."
)

// linkVerb draws links. Each of a link's options is a flag of the same name.
type linkVerb struct {
	link.Declared
	flags reflect.Value
}

func linkVerbOf(declared link.Declared) *linkVerb {
	const group = `group:"In place of what the link says"`
	v := &linkVerb{Declared: declared}
	var views, words []string
	for _, view := range declared.Views {
		views = append(views, view.Name)
		for _, overlay := range view.Overlays {
			if overlay.Show != "" && !slices.Contains(words, overlay.Show) {
				words = append(words, overlay.Show)
			}
		}
	}
	fields := slices.Concat([]reflect.StructField{
		field[string]("Link", `arg:"" help:"An address or the part after its #, in quotes, or - for standard input."`),
		field[string]("Format", `enum:"svg,pdf,data" default:"svg" placeholder:"F" help:"One of svg, pdf, data, which is the plot's numbers as the page exports them (default: svg)."`),
		field[string]("Size", sizeTags),
	}, flagsOf([]option.Any{lab.Workers}, ""), []reflect.StructField{
		field[[]string]("View", fmt.Sprintf(`placeholder:"V" help:"The plots to draw, of %s." %s`, strings.Join(views, ", "), group)),
		field[[]string]("Show", fmt.Sprintf(`placeholder:"a,b" help:"The additions: none, or any of %s." %s`, strings.Join(words, ", "), group)),
		field[ranges]("Zoom", `placeholder:"x=0..1,series.t=5..9" help:"The ranges of axes, in all plots or in one." `+group),
		field[bool]("Log", logTags+group),
		field[[]string]("Also", alsoTags+group),
		field[*int]("Cells", `placeholder:"N" help:"The cells along each side of a chart or of the basins." `+group),
	}, flagsOf(v.options(), group))
	v.flags = reflect.New(reflect.StructOf(fields)).Elem()
	return v
}

// keyed is an option whose flag is its link key.
type keyed struct{ option.Any }

// Spec implements option.Any. It has no default, since the link's value holds.
func (k keyed) Spec() option.Spec {
	spec := k.Any.Spec()
	spec.Flag, spec.Default, spec.Usual = spec.Link, nil, ""
	return spec
}

func (v *linkVerb) options() (options []option.Any) {
	for _, o := range slices.Concat([]option.Any{lab.Set, lab.Init}, v.Options()) {
		options = append(options, keyed{o})
	}
	return options
}

func (v *linkVerb) run(ctx context.Context, c *console) error {
	text, format := flagIn[string](v.flags, "Link"), flagIn[string](v.flags, "Format")
	if text == "-" {
		// Enough for the largest model, even if it does not deflate and is encoded again and again.
		const enough = 16 * lang.MaxBytes
		data, err := io.ReadAll(io.LimitReader(c.stdin, enough))
		if err != nil {
			return lab.BadInput("%v", err)
		}
		text = lang.Decode(data)
	}
	size, err := sizeIn(v.flags)
	if err != nil {
		return err
	}
	changes, err := v.changes(c.stdin)
	if err != nil {
		return err
	}
	changes.First, changes.Watch = format == figures.Data, func(r *lab.Request) func() { return showProgress(r, c.stderr) }
	plate, err := figures.OfLink(ctx, v.Declared, text, changes)
	if err != nil {
		return err
	}
	file, err := plate.File(ctx, format, size)
	if err != nil {
		return err
	}
	_, err = c.stdout.Write(file)
	for _, warning := range plate.Warnings {
		c.say("warning: " + printable(warning))
	}
	for _, remark := range plate.Remarks {
		c.say(printable(remark))
	}
	return err
}

func (v *linkVerb) changes(stdin io.Reader) (c figures.Changes, err error) {
	c = figures.Changes{
		Views: flagIn[[]string](v.flags, "View"), Values: valuesOf(v.flags, v.options()), Show: flagIn[[]string](v.flags, "Show"),
		Zoom: flagIn[ranges](v.flags, "Zoom"), Log: flagIn[bool](v.flags, "Log"), Cells: flagIn[*int](v.flags, "Cells"),
		Workers: lab.Workers.In(valuesOf(v.flags, []option.Any{lab.Workers})),
	}
	if slices.Equal(c.Show, []string{"none"}) {
		c.Show = []string{}
	}
	if c.Starts, err = readEach(flagIn[[]string](v.flags, "Also")); err != nil {
		return c, lab.BadInput("--also: %v", err)
	}
	c.Values, err = withTable(c.Values, stdin)
	return c, err
}

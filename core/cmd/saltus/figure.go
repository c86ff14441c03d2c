package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"saltus/core/internal/figures"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

// The tags of the flags that choose what is drawn.
const (
	plotGroup = `group:"With --format svg, pdf or data"`
	logTags   = `help:"Make the axes of variables logarithmic." `
	alsoTags  = `sep:"none" placeholder:"x=1,y=2" help:"A further start. May be repeated." `
	sizeTags  = `placeholder:"WxH" help:"The size of the figure, or only its width: in CSS pixels, or with mm, cm, in or pt, as in 120x80mm. Type keeps its size." `
)

// drawable reports whether the study has a figure.
func (v *verb) drawable() bool { return len(plot.FiguresOf(v.views, v.Name)) > 0 }

// viewOptions lists those of all views, but for any whose flag the study has itself.
func (v *verb) viewOptions() []option.Any {
	return slices.DeleteFunc(figures.Flags(v.views), func(o option.Any) bool {
		return slices.ContainsFunc(v.AllOptions(), func(own option.Any) bool { return own.Spec().Flag == o.Spec().Flag })
	})
}

// overlayOptions lists those of the additions to its views, but for any whose flag it has already.
func (v *verb) overlayOptions() []option.Any {
	taken := slices.Concat(v.AllOptions(), v.viewOptions())
	return slices.DeleteFunc(figures.OverlayOptions(v.studies, plot.FiguresOf(v.views, v.Name)), func(o option.Any) bool {
		return slices.ContainsFunc(taken, func(own option.Any) bool { return own.Spec().Flag == o.Spec().Flag })
	})
}

// plotFlags returns the fields of a drawable verb. Those that its views have no use for are accepted, but not in its help.
func (v *verb) plotFlags() []reflect.StructField {
	own := plot.FiguresOf(v.views, v.Name)
	var about []string
	starts, compares := false, false
	for _, view := range own {
		subject, _ := view.Subject(v.Name)
		starts, compares = starts || view.ShowsStarts(), compares || view.ComparesFor(subject)
		about = append(about, view.Name+": "+view.About)
	}
	tags := func(used bool) string {
		if used {
			return plotGroup
		}
		return plotGroup + ` hidden:""`
	}
	help := fmt.Sprintf("The plot (default: %s). %s", own[0].Name, strings.Join(about, " "))
	fields := []reflect.StructField{field[string]("View", fmt.Sprintf(`placeholder:"V" help:%q %s`, help, plotGroup))}
	for _, o := range v.viewOptions() {
		used := slices.ContainsFunc(figures.Flags(own), func(its option.Any) bool { return its.Spec().Flag == o.Spec().Flag })
		fields = append(fields, flagsOf([]option.Any{o}, tags(used))...)
	}
	words := figures.Words(own...)
	fields = append(fields, field[[]string]("Show", fmt.Sprintf(`placeholder:"a,b" help:"Additions, of %s." %s`, strings.Join(words, ", "), tags(words != nil))))
	return append(append(fields, flagsOf(v.overlayOptions(), `group:"For what is drawn besides"`)...),
		field[ranges]("Zoom", `placeholder:"x=0..1,y=0..2" help:"The ranges of axes." `+plotGroup),
		field[string]("Size", sizeTags+plotGroup),
		field[bool]("Log", logTags+plotGroup),
		field[[]string]("Also", alsoTags+tags(starts)),
		field[[]string]("Vs", `sep:"none" placeholder:"[MODEL:]a=1,x=2" `+
			`help:"A setting to compare with: other parameters or start values, or a built-in model. May be repeated." `+tags(compares)),
	)
}

// refusePlotFlags is for the formats that draw nothing.
func (v *verb) refusePlotFlags() error {
	if !v.drawable() {
		return nil
	}
	for _, f := range v.plotFlags() {
		if !v.flags.FieldByName(f.Name).IsZero() {
			flag := cmp.Or(f.Tag.Get("name"), strings.ToLower(f.Name))
			return lab.BadInput("--%s chooses what is drawn; add --format svg, pdf or data", flag)
		}
	}
	return nil
}

func (v *verb) figureOptions() (options figures.Options, err error) {
	options = figures.Options{
		View: flagIn[string](v.flags, "View"), Values: valuesOf(v.flags, v.viewOptions()), Log: flagIn[bool](v.flags, "Log"),
		Show: flagIn[[]string](v.flags, "Show"), Overlays: valuesOf(v.flags, v.overlayOptions()), Zoom: flagIn[ranges](v.flags, "Zoom"),
	}
	if options.Starts, err = readEach(flagIn[[]string](v.flags, "Also")); err != nil {
		return options, lab.BadInput("--also: %v", err)
	}
	for _, text := range flagIn[[]string](v.flags, "Vs") {
		var compared figures.Compared
		if model, rest, _ := strings.Cut(text, ":"); !strings.Contains(model, "=") {
			compared.Model, text = model, rest
		}
		groups, err := readEach(strings.Split(text, ":"))
		if err != nil {
			return options, lab.BadInput("--vs: %v", err)
		}
		compared.Set, compared.Starts = groups[0], groups[1:]
		options.Compared = append(options.Compared, compared)
	}
	return options, nil
}

// readEach reads lists of assignments, which may be empty.
func readEach(texts []string) (groups []map[string]float64, err error) {
	for _, text := range texts {
		group := assignments{}
		if err := group.read(text); text != "" && err != nil {
			return nil, err
		}
		groups = append(groups, group)
	}
	return groups, nil
}

// draw returns a figure or its numbers, and the result that it shows, with the figure's warnings added.
func (v *verb) draw(ctx context.Context, r lab.Request, format string, stdin io.Reader) (file []byte, solved lab.Result, err error) {
	options, err := v.figureOptions()
	if err != nil {
		return nil, nil, err
	}
	if options.Overlays, err = withTable(options.Overlays, stdin); err != nil {
		return nil, nil, err
	}
	size, err := sizeIn(v.flags)
	if err != nil {
		return nil, nil, err
	}
	f, err := figures.Solve(ctx, v.studies, v.views, r, options)
	if err != nil {
		return nil, nil, err
	}
	plate := f.Plate()
	file, err = plate.File(ctx, format, size)
	head := f.Result.Head()
	head.Warnings = slices.Concat(head.Warnings, plate.Warnings)
	return file, f.Result, err
}

func sizeIn(flags reflect.Value) (figures.Size, error) {
	if text := flagIn[string](flags, "Size"); text != "" {
		return figures.ParseSize(text)
	}
	return figures.Size{}, nil
}

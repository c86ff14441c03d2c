package main

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

const optionsPreamble = `<!-- Generated from the declarations by go run ./core/internal/generate. Do not edit. -->
# Options

Each option is a flag of [the command](command.md) and a key of a [script's request](links.md) or of a
[Go program's](go.md). The key is the flag without its hyphens, unless the table gives another. An option
that belongs to another study is ignored with the warning ` + "`option`" + `, and one that no study has is refused.
`

// optionsPage writes the manual's tables of options.
func optionsPage() ([]byte, error) {
	page := bytes.NewBufferString(optionsPreamble)
	page.WriteString("\n## Of a model\n\nEvery study that solves a model takes these.\n")
	writeOptions(page, append(lab.ModelOptions(), lab.Workers))
	page.WriteString("\n## Studies\n")
	for _, s := range catalog.Studies().Studies {
		fmt.Fprintf(page, "\n### %s\n\n%s", s.Name, s.Help)
		if s.Method.Report == nil {
			page.WriteString(" The command does not offer it.")
		}
		page.WriteString("\n")
		writeOptions(page, s.Options)
	}
	page.WriteString("\n## Views\n\nA view's options go with `--format svg` or `data`, as do [a few that all views share](command.md#formats).\n")
	for _, v := range catalog.Views() {
		fmt.Fprintf(page, "\n### %s: %s\n\n%s It draws %s.\n", v.Name, v.Title, v.About, strings.Join(subjectsOf(v), ", "))
		writeOptions(page, v.Options)
	}
	return page.Bytes(), nil
}

func subjectsOf(v plot.View) (names []string) {
	for _, s := range catalog.Studies().Studies {
		if _, drawn := v.Subject(s.Name); drawn {
			names = append(names, code(s.Name))
		}
	}
	return names
}

func writeOptions(page *bytes.Buffer, options []option.Any) {
	if len(options) > 0 {
		page.WriteString("\n| Option | Meaning | Default | Allowed | In a link |\n|---|---|---|---|---|\n")
	}
	for _, o := range options {
		spec := o.Spec()
		flag := code(strings.TrimSpace("--" + spec.Flag + " " + spec.Placeholder))
		if spec.Name != spec.Flag {
			flag += ", key " + code(spec.Name)
		}
		cells := []string{flag, strings.TrimSuffix(spec.Help, "."), spec.DefaultInWords(), allowed(spec), code(spec.Link)}
		fmt.Fprintf(page, "| %s |\n", strings.Join(cells, " | "))
	}
}

func allowed(spec option.Spec) string {
	switch {
	case spec.Choices != nil:
		choices := slices.Clone(spec.Choices)
		for i, choice := range choices {
			choices[i] = code(choice)
		}
		return strings.Join(choices, ", ")
	case spec.Min == 0 && spec.Max == 0:
		return ""
	case spec.Kind == option.Numbers:
		return "up to " + lab.Grouped(spec.Max) + " of them"
	case spec.Kind == option.Count:
		return lab.Grouped(spec.Min) + " to " + lab.Grouped(spec.Max)
	}
	return strings.NewReplacer("e+", "e", "-1e+", "−1e").Replace(strconv.FormatFloat(spec.Min, 'g', -1, 64) + " to " + strconv.FormatFloat(spec.Max, 'g', -1, 64))
}

func code(text string) string {
	if text == "" {
		return ""
	}
	return "`" + text + "`"
}

package main

import (
	"context"
	"encoding/json"
	"io"

	"saltus/core/study"
)

type convertVerb struct {
	Model  string      `arg:"" help:"A built-in model (see saltus models), a .saltus or .ode file, or - for standard input."`
	To     string      `enum:"ode,saltus," default:"" placeholder:"L" help:"One of ode, saltus (default: the one that the model is not in)."`
	Set    assignments `placeholder:"a=1,b=2" help:"Set the parameters that are written into the text."`
	Init   assignments `placeholder:"x=1,y=2" help:"Set its start values, in the same way."`
	Format string      `enum:"text,json" default:"text" placeholder:"F" help:"One of text, json (default: text)."`
}

func (v *convertVerb) Run(ctx context.Context, c *console) (err error) {
	r := study.Request{Study: "convert", Language: v.To, Set: v.Set, Init: v.Init}
	if r.Model, r.Source, err = findModel(v.Model, c.stdin); err != nil {
		return err
	}
	result, err := study.Solve(ctx, r)
	if err != nil {
		return err
	}
	if conversion, ok := result.(*study.Conversion); ok && v.Format == "text" {
		_, err = io.WriteString(c.stdout, conversion.Text)
	} else {
		err = json.NewEncoder(c.stdout).Encode(result)
	}
	for _, warning := range result.Head().Warnings {
		c.say("warning: " + printable(warning))
	}
	return err
}

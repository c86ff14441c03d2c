package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"

	"github.com/alecthomas/kong"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
)

const (
	exitOK       = 0
	exitFailure  = 1
	exitBadInput = 2
)

// console is where a verb reads and writes.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
}

func main() {
	os.Exit(execute(context.Background(), os.Args[1:], &console{os.Stdin, os.Stdout, os.Stderr}))
}

// execute runs one command line and returns its exit code.
func execute(ctx context.Context, args []string, c *console) int {
	helped := false
	settings := []kong.Option{
		kong.Name("saltus"),
		kong.Description("A laboratory for differential equations with jumps."),
		kong.Vars{"version": version()},
		kong.Writers(c.stdout, c.stderr),
		kong.Exit(func(int) { helped = true }),
		kong.WithHyphenPrefixedParameters(true),
		kong.KindMapper(reflect.Float64, kong.MapperFunc(decodeNumber)),
	}
	studies, verbs := catalog.Studies(), map[string]*verb{}
	for _, s := range studies.Studies {
		if s.Method.Report != nil {
			verbs[s.Name] = verbOf(studies, catalog.Views(), s)
			settings = append(settings, kong.DynamicCommand(s.Name, s.Help, "", verbs[s.Name].flags.Addr().Interface()))
		}
	}
	var common struct {
		Version kong.VersionFlag `help:"Print the version: the date and hash of the commit."`
	}
	if len(args) == 0 {
		args = []string{"--help"}
	}
	parsed, err := kong.Must(&common, settings...).Parse(args)
	switch {
	case helped:
		return exitOK
	case err != nil:
		c.say(fmt.Sprintf("saltus: %v\nSee saltus --help.", err))
		return exitBadInput
	}
	if err := verbs[parsed.Selected().Name].run(ctx, c); err != nil {
		c.say("saltus: " + err.Error())
		if _, bad := errors.AsType[*lab.InputError](err); bad {
			return exitBadInput
		}
		return exitFailure
	}
	return exitOK
}

// say writes a message to standard error. If that fails there is nowhere left to complain.
func (c *console) say(message string) { _, _ = fmt.Fprintln(c.stderr, message) }

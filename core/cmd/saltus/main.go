package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"runtime/debug"
	"slices"
	"time"

	"github.com/alecthomas/kong"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/link"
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
	// A short study is over before its first garbage is worth collecting.
	const shortStudy, patientPercent = 50 * time.Millisecond, 400
	usual := debug.SetGCPercent(patientPercent)
	time.AfterFunc(shortStudy, func() { debug.SetGCPercent(usual) })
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
	studies, views := catalog.Studies(), catalog.Views()
	verbs := map[string]func(context.Context, *console) error{}
	add := func(name, help string, flags reflect.Value, run func(context.Context, *console) error) {
		verbs[name], settings = run, append(settings, kong.DynamicCommand(name, help, "", flags.Addr().Interface()))
	}
	// Declaring the flags of every verb takes longer than a short study.
	isNamed := func(s lab.Study) bool { return len(args) > 0 && s.Name == args[0] && s.Method.Report != nil }
	anyNamed := slices.ContainsFunc(studies.Studies, isNamed)
	for _, s := range studies.Studies {
		if isNamed(s) || !anyNamed && s.Method.Report != nil {
			v := verbOf(studies, views, s)
			add(s.Name, s.Help, v.flags, v.run)
		}
	}
	if !anyNamed {
		linked := linkVerbOf(link.Declared{Studies: studies, Views: views})
		add(linkVerbName, linkVerbHelp, linked.flags, linked.run)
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
	if err := verbs[parsed.Selected().Name](ctx, c); err != nil {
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

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"

	"github.com/alecthomas/kong"

	"saltus/core/study"
)

const (
	exitOK       = 0
	exitFailure  = 1
	exitBadInput = 2
)

type commandLine struct {
	Version kong.VersionFlag `help:"Print the version: the date and hash of the commit."`

	Run        runVerb        `cmd:"" help:"Solve a model from its start values, and list its impulses."`
	Sweep      sweepVerb      `cmd:"" help:"Compute an orbit diagram: what the motion settles on as one parameter varies."`
	Verdict    verdictVerb    `cmd:"" help:"Say what the motion settles on, with its impulse rate, means and peaks."`
	Accuracy   accuracyVerb   `cmd:"" help:"Repeat a run at a tighter tolerance, and say how far it can be trusted."`
	Map        mapVerb        `cmd:"" help:"Graph a one-dimensional return map, with its fixed points and successor function."`
	Orbit      orbitVerb      `cmd:"" help:"Find the periodic orbits of one order, with their multipliers."`
	Branch     branchVerb     `cmd:"" help:"Follow periodic orbits through a parameter, and locate their bifurcations."`
	Lyapunov   lyapunovVerb   `cmd:"" help:"Compute the Lyapunov exponents."`
	Spectrum   spectrumVerb   `cmd:"" help:"Compute the power spectrum of a variable."`
	Equilibria equilibriaVerb `cmd:"" help:"Find the equilibria of the flow, with their eigenvalues."`
	Tangency   tangencyVerb   `cmd:"" help:"Find the orbit in the plane that just touches the threshold."`
	Chart      chartVerb      `cmd:"" help:"Chart what the motion settles on over two parameters."`
	Basins     basinsVerb     `cmd:"" help:"Find which attractor each start leads to. --param and --param2 name two variables."`
	Theorems   theoremsVerb   `cmd:"" help:"Evaluate the theorems of a built-in model's paper, with closed forms beside computed values."`
	Check      checkVerb      `cmd:"" help:"Recompute what the papers print, and set it beside the print."`
	Describe   describeVerb   `cmd:"" help:"List a model's variables, parameters, impulses and defaults."`
	Convert    convertVerb    `cmd:"" help:"Translate a model to or from XPPAUT's .ode format."`
	Models     modelsVerb     `cmd:"" help:"List the built-in models."`
}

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
	parser := kong.Must(new(commandLine),
		kong.Name("saltus"),
		kong.Description("A laboratory for differential equations with jumps."),
		kong.Vars{"version": version()},
		kong.Writers(c.stdout, c.stderr),
		kong.Exit(func(int) { helped = true }),
		kong.WithHyphenPrefixedParameters(true),
		kong.KindMapper(reflect.Float64, kong.MapperFunc(decodeNumber)),
		kong.BindFor(ctx),
	)
	if len(args) == 0 {
		args = []string{"--help"}
	}
	verb, err := parser.Parse(args)
	switch {
	case helped:
		return exitOK
	case err != nil:
		c.say(fmt.Sprintf("saltus: %v\nSee saltus --help.", err))
		return exitBadInput
	}
	if err := verb.Run(c); err != nil {
		c.say("saltus: " + err.Error())
		if _, bad := errors.AsType[*study.InputError](err); bad {
			return exitBadInput
		}
		return exitFailure
	}
	return exitOK
}

// say writes a message to standard error. If that fails there is nowhere left to complain.
func (c *console) say(message string) { _, _ = fmt.Fprintln(c.stderr, message) }

func badInput(format string, args ...any) error {
	return &study.InputError{Message: fmt.Sprintf(format, args...)}
}

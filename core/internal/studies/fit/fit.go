// Package fit estimates parameters and start values from observations, by least squares.
//
// problem.go turns the table into residuals, and misfit.go computes them with their slopes. Each of several
// searches (attempt.go) begins at a start of its own (starts.go) and is rough; rounds.go decides how many there are,
// and refines the best. The rest tells what the data determine: errors.go, combinations.go, band.go, doubts.go
// and aliasing.go.
package fit

import (
	"context"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/vary"
	"saltus/core/internal/model"
	"saltus/core/internal/observed"
	"saltus/core/internal/option"
)

// Name is the verb.
const Name = "fit"

// The limits of a fit.
const (
	MaxEstimates = 20
	MaxValues    = 100_000
	MaxTries     = 10_000
)

// The choices of Scale.
const (
	Linear = "linear"
	Log    = "log"
)

// The choices of Weigh.
const (
	Unweighted = "none"
	ByTable    = "table"
	BySeries   = "series"
)

// The study's own options.
var (
	Scale = option.Of[string]{
		Name: "scale", Link: "scale", Default: Linear, Choices: []string{Linear, Log},
		Help: "Whether a fit compares the values or their logarithms.",
	}
	Weigh = option.Of[string]{
		Name: "weigh", Link: "weigh", Default: Unweighted, Choices: []string{Unweighted, ByTable, BySeries},
		Help: "The weights of a fit: none, the table's weights or standard deviations, or those that make each series count alike.",
	}
	Tries = option.Of[int]{
		Name: "tries", Link: "tries", Placeholder: "N", Min: 1, Max: MaxTries, Usual: "as many as seem needed, up to 129",
		Help: "From how many starts a fit searches. The first is the present values.",
	}
)

// Study declares it.
func Study() lab.Study {
	varied := vary.Option
	varied.Usual = "the parameters and the observed starts"
	varied.Help = "The parameters and start values to estimate. A range bounds its estimate."
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Long: true, Batched: true,
		Help:    "Estimate parameters and start values from a table of observations, with standard errors.",
		Options: append([]option.Any{varied, Scale, Weigh, Tries, lab.Seed}, observed.Options()...),
		Takes:   model.AllKinds &^ model.Random,
		WhyNot: func(model.Kinds) string {
			return "Least squares would fit the accidents of one path, and its errors would be wrong. Fit the model without its randomness."
		},
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	p, err := problemOf(s)
	if err != nil {
		return nil, err
	}
	found, err := p.explore(ctx)
	if err != nil {
		return nil, err
	}
	return p.conclude(ctx, found)
}

// Package ensemble follows many paths of a random model, and describes them together.
//
// Each path leaves a record that depends on its number alone (walker.go), and all statistics are taken
// from the records in their order. So a result does not depend on how the paths were shared out.
package ensemble

import (
	"context"

	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// Name is the verb.
const Name = "ensemble"

// UsualPaths give a chance to about one part in sixty. MaxPaths is the limit.
const (
	UsualPaths = 1000
	MaxPaths   = 1_000_000
)

// The study's own options.
var (
	Paths = option.Of[int]{
		Name: "paths", Link: "paths", Placeholder: "N", Default: UsualPaths, Min: 1, Max: MaxPaths,
		Help: "How many paths of a random model to follow.",
	}
	ExtinctAt = option.Of[map[string]float64]{
		Name: "extinct", Link: "extinct", Placeholder: "x=0.01", Names: true, Usual: "0 for a count, else a thousandth of the start",
		Help: "The level at or below which a variable counts as extinct.",
	}
	OutbreakAt = option.Of[map[string]float64]{
		Name: "outbreak", Link: "outbreak", Placeholder: "x=50", Names: true, Usual: "ten times the start",
		Help: "The level at or above which a variable counts as an outbreak.",
	}
)

// Options lists all that choose an ensemble, besides those of a model.
func Options() []option.Any {
	return []option.Any{Paths, course.Until, course.Start, lab.Seed, ExtinctAt, OutbreakAt}
}

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.AllKinds, Long: true,
		Help:    "Follow many paths of a random model: means, bands, histograms, and the chance of extinction or outbreak.",
		Options: Options(), FromODE: course.FromODE,
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	p, err := planOf(s)
	if err != nil {
		return nil, err
	}
	share, all := s.Request.Share, &Part{}
	if share.To == 0 || share.To > p.paths {
		share.To = p.paths
	}
	if share.Raw {
		part, err := p.follow(ctx, min(max(share.From, 0), share.To), share.To)
		return &Result{Part: part}, err
	}
	for _, known := range share.Known {
		if r, ok := known.(*Result); ok && r.Part != nil && r.Part.First == len(all.Ends) {
			all.add(r.Part)
		}
	}
	if len(all.Ends) < share.To {
		rest, err := p.follow(ctx, len(all.Ends), share.To)
		if err != nil {
			return nil, err
		}
		all.add(rest)
	}
	return census{p, all}.result(ctx)
}

// Summarize follows the paths that a setting asks for with Options, for a study that needs no picture of them.
func Summarize(ctx context.Context, s *lab.Setting) (*Summary, error) {
	p, err := planOf(s)
	if err != nil {
		return nil, err
	}
	p.times = nil
	all, err := p.follow(ctx, 0, p.paths)
	if err != nil {
		return nil, err
	}
	return new(census{p, all}.summary()), nil
}

// Package spectrum computes the power spectrum of a variable.
package spectrum

import (
	"context"
	"math"
	"slices"

	"saltus/core/internal/chaos"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lang"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// Name is the verb.
const Name = "spectrum"

const (
	mostPeaks = 5
	maxLength = 1 << 22
	// Beyond anyLength, a length may have no prime factor above maxFactor.
	anyLength, maxFactor = 1 << 14, 100
)

// The study's options.
var (
	Variable = option.Of[string]{Name: "variable", Link: "variable", Placeholder: "x", Names: true, Usual: "the first", Help: "The variable or named quantity."}
	Window   = option.Of[string]{
		Name: "window", Link: "window", Placeholder: "W", Default: "hann", Choices: []string{"hann", "hamming", "blackman", "rectangular"},
		Help: "The window that tapers the samples.",
	}
	Length  = option.Of[int]{Name: "length", Link: "length", Placeholder: "N", Default: 4096, Min: 8, Max: maxLength, Help: "How many samples to take."}
	Spacing = option.Of[float64]{
		Name: "spacing", Link: "spacing", Placeholder: "DT", Min: 1 / lab.MaxTime, Max: lab.MaxTime,
		Usual: "a round time that resolves the motion", Help: "The time between samples.",
	}
	Skip = option.Of[float64]{
		Name: "skip", Link: "skip", Placeholder: "T", Max: lab.MaxTime,
		Usual: "about the length of the model's run", Help: "The time of the first sample.",
	}
)

// Study declares it.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report), Takes: model.Map | model.Delayed | model.Lagged,
		Help:    "Compute the power spectrum of a variable.",
		Options: []option.Any{Variable, Window, Length, Spacing, Skip},
	}
}

func asked(s *lab.Setting) (*Result, error) {
	given := s.Options
	result := &Result{
		Variable: lang.Canonical(Variable.Or(given, s.Variables[0])), Window: Window.In(given),
		Length: Length.In(given), Spacing: Spacing.In(given), Skip: Skip.Or(given, lab.DefaultsOf(s.Model).Until),
	}
	if _, err := lab.IndexOf(result.Variable, s.Names(), "variable"); err != nil {
		return nil, err
	}
	// The transform takes time in proportion to the length's largest prime factor.
	rest := result.Length
	for factor := 2; factor <= maxFactor; factor++ {
		for rest%factor == 0 {
			rest /= factor
		}
	}
	if rest > 1 && result.Length > anyLength {
		return nil, lab.BadInput("A length of %d has a large prime factor, which makes it very slow. Choose a round one.", result.Length)
	}
	return result, nil
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	result, err := asked(s)
	if err != nil {
		return nil, err
	}
	switch isMap := s.Model.Generation() >= 0; {
	case isMap && result.Spacing != math.Floor(result.Spacing):
		return nil, lab.BadInput("A map has values only at whole generations, so the spacing must be a whole number, not %v.", result.Spacing)
	case isMap:
		result.Spacing = max(result.Spacing, 1)
		result.Skip = Skip.Or(s.Options, max(result.Skip, lab.DefaultTransient))
	case result.Spacing == 0:
		chooseSampling(ctx, s, result)
	}
	run, point := s.Dynamics.Flow().NewSolver().Runs[0], course.NewSampler(s, 0, s.Start, 1)
	point.Recall(run, s.Start)
	entry := slices.Index(point.Names, result.Variable)
	if entry < 0 {
		return nil, lab.BadInput("%s has the spectrum of the variable that it recalls. Choose that.", result.Variable)
	}
	samples := make([]float64, 0, result.Length)
	timeOf := func(k int) float64 { return result.Skip + float64(float64(k)*result.Spacing) }
	run.OnStep = func(step hybrid.Step) {
		// A sample at the time of a jump is taken just after it, also when rounding puts it a hair before.
		for t := timeOf(len(samples)); len(samples) < result.Length && t < step.To-1e-14*t; t = timeOf(len(samples)) {
			samples = append(samples, point.Entry(entry, t, step, max(0, (t-step.From)/(step.To-step.From))))
		}
	}
	if err := course.Follow(ctx, s, run, course.Course{Rtol: s.Rtol, Until: timeOf(result.Length)}, nil); err != nil {
		return nil, err
	}
	s.Warn(run.Warnings...)
	result.Status, result.Message = string(run.Outcome.Status), run.Outcome.Message
	result.Frequency, result.Peaks = []float64{}, []int{}
	switch {
	case len(samples) < result.Length:
	case slices.ContainsFunc(samples, lab.NotFinite):
		result.Status, result.Message = string(hybrid.Undefined), result.Variable+" is undefined along part of the run."
	default:
		result.Frequency, result.Power = chaos.Periodogram(samples, result.Spacing, chaos.Windows[result.Window])
		result.Peaks = chaos.Peaks(result.Power, mostPeaks)
	}
	return result, nil
}

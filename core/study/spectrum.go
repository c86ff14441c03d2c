package study

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/chaos"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lang"
)

const mostPeaks = 5

func (s *setting) spectrumOptions() (result *Spectrum, err error) {
	r := s.request
	result = &Spectrum{Variable: lang.Canonical(cmp.Or(r.Variable, s.header.Variables[0])), Window: cmp.Or(r.Window, "hann")}
	if _, err = indexOf(result.Variable, s.names(), "variable"); err != nil {
		return nil, err
	}
	if chaos.Windows[result.Window] == nil {
		return nil, badInput("There is no window %q. Choose from %s.", r.Window, strings.Join(slices.Sorted(maps.Keys(chaos.Windows)), ", "))
	}
	if result.Length, err = option("length", r.Length, defaultSpectrumLength, 8, maxSpectrumLength); err != nil {
		return nil, err
	}
	// The transform takes time in proportion to the length's largest prime factor.
	rest := result.Length
	for factor := 2; factor <= maxSpectrumFactor; factor++ {
		for rest%factor == 0 {
			rest /= factor
		}
	}
	if rest > 1 && result.Length > 1<<14 {
		return nil, badInput("A length of %d has a large prime factor, which makes it very slow. Choose a round one.", result.Length)
	}
	if result.Spacing, err = option("spacing", r.Spacing, 0, 1/maxTime, maxTime); err != nil {
		return nil, err
	}
	result.Skip, err = option("skip", r.Skip, defaultsOf(s.model).Until, 0, maxTime)
	return result, err
}

func solveSpectrum(ctx context.Context, s *setting) (*Spectrum, error) {
	result, err := s.spectrumOptions()
	if err != nil {
		return nil, err
	}
	if result.Spacing == 0 {
		s.chooseSampling(ctx, result)
	}
	run, point := s.dynamics.Flow().NewSolver().Runs[0], newSampler(s, 0, s.start, 1)
	entry := slices.Index(point.Names, result.Variable)
	samples := make([]float64, 0, result.Length)
	timeOf := func(k int) float64 { return result.Skip + float64(float64(k)*result.Spacing) }
	run.OnStep = func(step hybrid.Step) {
		// A sample at the time of a jump is taken just after it, also when rounding puts it a hair before.
		for t := timeOf(len(samples)); len(samples) < result.Length && t < step.To-1e-14*t; t = timeOf(len(samples)) {
			step.At(max(0, (t-step.From)/(step.To-step.From)), point.state)
			point.truncate(0)
			point.add(t, point.state)
			samples = append(samples, point.Values[entry][0])
		}
	}
	if err := s.follow(ctx, run, course{rtol: s.rtol, until: timeOf(result.Length)}, nil); err != nil {
		return nil, err
	}
	s.warn(run.Warnings...)
	result.Header, result.Status, result.Message = s.header, string(run.Outcome.Status), run.Outcome.Message
	result.Frequency, result.Peaks = []float64{}, []int{}
	switch {
	case len(samples) < result.Length:
	case slices.ContainsFunc(samples, notFinite):
		result.Status, result.Message = string(hybrid.Undefined), result.Variable+" is undefined along part of the run."
	default:
		result.Frequency, result.Power = chaos.Periodogram(samples, result.Spacing, chaos.Windows[result.Window])
		result.Peaks = chaos.Peaks(result.Power, mostPeaks)
	}
	return result, nil
}

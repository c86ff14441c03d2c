package study

import "saltus/core/internal/studies/sensitivity"

// The result of "sensitivity", and its parts.
type (
	// Sensitivity tells how much each parameter or start matters to one measure.
	Sensitivity = sensitivity.Result
	// Influence is what it tells of one of them. Of the next four types, it has those that belong to the method.
	Influence = sensitivity.Parameter
	// LocalInfluence is an elasticity with its derivative.
	LocalInfluence = sensitivity.Local
	// SampledRange is where a name was sampled.
	SampledRange = sensitivity.Range
	// RankCorrelation is a partial rank correlation coefficient.
	RankCorrelation = sensitivity.Correlation
	// SobolIndices are the first-order and the total one.
	SobolIndices = sensitivity.Shares
	// SampleCensus describes the samples.
	SampleCensus = sensitivity.Census
	// SampleGap is one reason why samples had no value.
	SampleGap = sensitivity.Gap
)

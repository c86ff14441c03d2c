package study

import "saltus/core/internal/studies/ensemble"

// The result of "ensemble", and its parts.
type (
	// Ensemble describes many paths of one model.
	Ensemble = ensemble.Result
	// EnsembleSummary is an ensemble in a few numbers. The verdict of a random model has one too.
	EnsembleSummary = ensemble.Summary
	// PathEnding is one way in which paths end.
	PathEnding = ensemble.Ending
	// Spread describes a random state.
	Spread = ensemble.Spread
	// ImpulseTally tells how an impulse fires in an ensemble.
	ImpulseTally = ensemble.Impulse
	// Chance is that of extinction or an outbreak.
	Chance = ensemble.Chance
	// StochasticGrowth is the mean rate of change of a density's logarithm.
	StochasticGrowth = ensemble.Growth
	// Bands describe an ensemble over time.
	Bands = ensemble.Bands
	// Histogram counts values in bins.
	Histogram = ensemble.Histogram
)

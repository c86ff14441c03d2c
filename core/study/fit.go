package study

import "saltus/core/internal/studies/fit"

// The result of "fit", and its parts.
type (
	// Fit has estimates from observations, and how far they can be trusted.
	Fit = fit.Result
	// FitGroup is some estimates that the data cannot tell apart.
	FitGroup = fit.Group
	// FitMinimum is another local minimum of the misfit.
	FitMinimum = fit.Minimum
	// FitSeries has the observations of one variable or quantity, with their residuals.
	FitSeries = fit.Series
	// FitCurves are the fitted run, with its band.
	FitCurves = fit.Curves
)

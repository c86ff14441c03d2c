package study

import (
	"saltus/core/internal/observed"
	"saltus/core/internal/studies/data"
)

// The result of "data", and its parts.
type (
	// Observations are a table of data in a model's terms.
	Observations = data.Result
	// ObservedSeries holds those of one variable or named quantity.
	ObservedSeries = data.Series
	// ObservedColumn says what a column of the table is taken for.
	ObservedColumn = observed.Column
)

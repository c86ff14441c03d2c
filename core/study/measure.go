package study

import "saltus/core/internal/measure"

// MeasureValue is a measure at one column of a sweep or one cell of a chart, or the reason why it has no value there.
type MeasureValue = measure.Value

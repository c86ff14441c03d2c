package spectrum

import "saltus/core/internal/lab"

// Result is the result of "spectrum".
type Result struct {
	lab.Header
	// Status is "ok", or says why the run ended before it had all its samples.
	Status   string  `json:"status"`
	Message  string  `json:"message"`
	Variable string  `json:"variable"`
	Window   string  `json:"window"`
	Length   int     `json:"length"`
	Spacing  float64 `json:"spacing"`
	Skip     float64 `json:"skip"`
	// Frequency is in cycles per unit time. Power is the one-sided density, whose integral is the
	// variance.
	Frequency []float64   `json:"frequency"`
	Power     lab.Numbers `json:"power"`
	// Peaks indexes the strongest local maxima, strongest first.
	Peaks []int `json:"peaks"`
}

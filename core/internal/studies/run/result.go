package run

import (
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
)

// Result is one trajectory.
type Result struct {
	lab.Header
	// Status is "ok", or says why the run stopped early. Message says it in a sentence.
	Status  string `json:"status"`
	Message string `json:"message"`
	// T and State are where the run ended, after any impulse at that time.
	T     float64   `json:"t"`
	State []float64 `json:"state"`
	// Log10 has the common logarithm of the size of each variable. It is present only if a density
	// has fallen below 1e-300, where State cannot show it.
	Log10  lab.Numbers `json:"log10,omitempty"`
	Events []Event     `json:"events"`
	// Path is present if the request asked for it, and always for a map, whose generations it lists.
	Path *course.Path `json:"path,omitempty"`

	// ledger stands in for Events if the request was Compact.
	ledger *ledger
}

// Failed reports whether the run ended neither at its end time nor by the model's own "stop".
func (r *Result) Failed() bool {
	return r.Status != string(hybrid.OK) && r.Status != string(hybrid.Stopped)
}

// Event is one firing of an impulse. A generation is none.
type Event struct {
	T float64 `json:"t"`
	// Impulse counts from 0 in the order declared.
	Impulse int       `json:"impulse"`
	Before  []float64 `json:"before"`
	After   []float64 `json:"after"`
	// Lag is how long before T its occasion was, if it has a lag.
	Lag float64 `json:"lag,omitempty"`
}

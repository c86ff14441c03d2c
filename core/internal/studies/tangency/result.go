package tangency

import "saltus/core/internal/lab"

// Result is the result of "tangency": the orbit that just touches the section's threshold in the
// plane, with the points that Wei and Chen (2012) name on it. A point that does not exist is left out.
type Result struct {
	lab.Header
	// Status is "ok", or "notfound" if no orbit touches the threshold from the side it is met from.
	Status  string `json:"status"`
	Message string `json:"message"`
	// A is where it touches, and APlus the image of A under the jump.
	A     []float64 `json:"A,omitempty"`
	APlus []float64 `json:"APlus,omitempty"`
	// Followed backward from A, the orbit crosses the threshold's image at D, is farthest from the
	// threshold at G, and crosses the image again at C.
	D []float64 `json:"D,omitempty"`
	G []float64 `json:"G,omitempty"`
	C []float64 `json:"C,omitempty"`
	// Orbit lists its states, from A backward.
	Orbit [][]float64 `json:"orbit"`
	// Safe is a polygon of starts that never meet the threshold. It is empty if the orbit
	// encloses none.
	Safe [][]float64 `json:"safe"`
}

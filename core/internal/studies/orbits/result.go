package orbits

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/cycle"
)

// Result is the result of "orbit": the periodic orbits of one order.
type Result struct {
	lab.Header
	// Status is "ok", or "notfound" if there is no orbit to list. Message says how the search went.
	Status  string `json:"status"`
	Message string `json:"message"`
	// Order is the one sought.
	Order int `json:"order"`
	// Orbits has the one found from Near first, and then the stable ones.
	// MaximaOf is as in a Column.
	MaximaOf string        `json:"maximaOf,omitempty"`
	Orbits   []cycle.Orbit `json:"orbits"`
	// Complete is set if the search has left no room for other orbits of this order.
	Complete bool `json:"complete"`
}

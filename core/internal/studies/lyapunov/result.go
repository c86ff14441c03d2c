package lyapunov

import "saltus/core/internal/lab"

// Result is the result of "lyapunov". Exponents are natural logarithms, largest first. Where a
// jump flattens a direction altogether, one is minus infinity, which JSON shows as null.
type Result struct {
	lab.Header
	// Status is "ok", or says why the returns ended early. Message says it in a sentence.
	Status  string `json:"status"`
	Message string `json:"message"`
	// PerTime and PerReturn are the return map's exponents.
	PerTime        lab.Numbers `json:"perTime"`
	PerReturn      lab.Numbers `json:"perReturn"`
	PerTimeError   lab.Numbers `json:"perTimeError"`
	PerReturnError lab.Numbers `json:"perReturnError"`
	// Bounds, if any exponent cannot be resolved, says of each whether it is only an upper bound. Its
	// errors are then NaN. FlowBounds says the same of Flow.
	Bounds     []bool `json:"bounds,omitempty"`
	FlowBounds []bool `json:"flowBounds,omitempty"`
	// Flow has those of the flow per unit time, with the neutral one if time does not enter.
	Flow lab.Numbers `json:"flow"`
	// OnCycle is set if they come from a cycle's multipliers, and are no averages.
	OnCycle bool `json:"onCycle,omitempty"`
	// OnlyLargest is set where a delay or pending jumps bring further exponents, which are not computed.
	OnlyLargest bool `json:"onlyLargest,omitempty"`
	// Returns is how many were averaged, and MeanFlight their mean length.
	Returns    int        `json:"returns"`
	MeanFlight lab.Number `json:"meanFlight"`
}

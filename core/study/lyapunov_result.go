package study

// Exponent is the largest Lyapunov exponent of the return map. At an equilibrium it is that of the
// flow, and has no value per return.
type Exponent struct {
	PerTime   Number `json:"perTime"`
	PerReturn Number `json:"perReturn"`
	// The standard errors are NaN for a bound. On a cycle, whose exponent is no average, they are 0
	// unless it is neutral.
	PerTimeError   Number `json:"perTimeError"`
	PerReturnError Number `json:"perReturnError"`
	// Bound is set if the contraction is too strong to be resolved, and the exponent is at most this.
	Bound bool `json:"bound,omitempty"`
}

// Lyapunov is the result of "lyapunov". Exponents are natural logarithms, largest first. Where a
// jump flattens a direction altogether, one is minus infinity, which JSON shows as null.
type Lyapunov struct {
	Header
	// Status is "ok", or says why the returns ended early. Message says it in a sentence.
	Status  string `json:"status"`
	Message string `json:"message"`
	// PerTime and PerReturn are the return map's exponents.
	PerTime        Numbers `json:"perTime"`
	PerReturn      Numbers `json:"perReturn"`
	PerTimeError   Numbers `json:"perTimeError"`
	PerReturnError Numbers `json:"perReturnError"`
	// Bounds, if any exponent cannot be resolved, says of each whether it is only an upper bound. Its
	// errors are then NaN. FlowBounds says the same of Flow.
	Bounds     []bool `json:"bounds,omitempty"`
	FlowBounds []bool `json:"flowBounds,omitempty"`
	// Flow has those of the flow per unit time, with the neutral one if time does not enter.
	Flow Numbers `json:"flow"`
	// OnCycle is set if they come from a cycle's multipliers, and are no averages.
	OnCycle bool `json:"onCycle,omitempty"`
	// Returns is how many were averaged, and MeanFlight their mean length.
	Returns    int    `json:"returns"`
	MeanFlight Number `json:"meanFlight"`
}

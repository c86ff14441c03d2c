package sensitivity

import "saltus/core/internal/lab"

// Result tells how much each parameter or start matters to one measure.
type Result struct {
	lab.Header
	// Of is the measure.
	Of     string `json:"of"`
	Method string `json:"method"`
	// Parameters are in the order asked for, starts among them.
	Parameters []Parameter `json:"parameters"`
	// Lacking, unless empty, is a sentence on why none of them has an index.
	Lacking string `json:"lacking,omitempty"`
	// Value is the measure at the present setting, for elasticities. The other methods have a Census.
	Value *lab.Number `json:"value,omitempty"`
	*Census
}

// Census describes the samples.
type Census struct {
	Samples int `json:"samples"`
	Seed    int `json:"seed"`
	// Runs is the number of settings that the samples took. At Missing of them the measure had no value, and Gaps says why.
	Runs    int   `json:"runs"`
	Missing int   `json:"missing"`
	Gaps    []Gap `json:"gaps"`
	// Mean and Deviation are those of the measure where it has a value. Nine in ten lie between Low and High.
	Mean      lab.Number `json:"mean"`
	Deviation lab.Number `json:"deviation"`
	Low       lab.Number `json:"low"`
	Median    lab.Number `json:"median"`
	High      lab.Number `json:"high"`
	// Explained is the share of the variance that the indices account for: that of the ranks for prcc, and the sum
	// of the first-order indices for sobol.
	Explained lab.Number `json:"explained"`
}

// Gap is one reason for having no value, with the number of runs that had it.
type Gap struct {
	Reason string `json:"reason"`
	Count  int    `json:"count"`
}

// Parameter is one name that was varied, with the parts that belong to the method.
type Parameter struct {
	Name string `json:"name"`
	// Value is the present one.
	Value float64 `json:"value"`
	*Local
	*Range
	*Correlation
	*Shares
	// Note, unless empty, is a sentence on what is amiss with its index.
	Note string `json:"note,omitempty"`
}

// Local is the response to a small change.
type Local struct {
	// Elasticity is the relative change of the measure for each relative change of the parameter.
	Elasticity lab.Number `json:"elasticity"`
	Derivative lab.Number `json:"derivative"`
	// Exact says that the derivative does not come from differences. If it does, the elasticity lies within
	// about Error of the truth.
	Exact bool       `json:"exact"`
	Error lab.Number `json:"error"`
}

// Range is where a name was sampled, evenly.
type Range struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
	// Around says that it follows the present value.
	Around bool `json:"around"`
	// Trend has the mean of the measure in each of some equal slices of the range.
	Trend lab.Numbers `json:"trend"`
}

// Correlation is a partial rank correlation coefficient with its 95% confidence interval.
type Correlation struct {
	PRCC     lab.Number    `json:"prcc"`
	Interval [2]lab.Number `json:"interval"`
	// Turns says that the measure clearly both rises and falls with the parameter, which the coefficient then understates.
	Turns bool `json:"turns"`
}

// Shares are Sobol's indices with their 95% confidence intervals. First is the share of the variance that the
// parameter explains alone, and Total includes all its interactions.
type Shares struct {
	First         lab.Number    `json:"first"`
	FirstInterval [2]lab.Number `json:"firstInterval"`
	Total         lab.Number    `json:"total"`
	TotalInterval [2]lab.Number `json:"totalInterval"`
}

package fit

import "saltus/core/internal/lab"

// Result has the estimates, and how far they can be trusted.
type Result struct {
	lab.Header
	// Names lists what was estimated, with a start value as x(0). Vary has the same with the ranges that bound them.
	Names []string `json:"names"`
	Vary  []string `json:"vary"`
	// Estimates and their standard Errors go by name. There is no error for an estimate that is on a bound or that the
	// data do not determine, nor for any if there are too few data.
	Estimates map[string]lab.Number `json:"estimates"`
	Errors    map[string]lab.Number `json:"errors"`
	// Intervals hold the true values with a chance of 95%.
	Intervals map[string][2]lab.Number `json:"intervals"`
	// Correlations are in the order of Names.
	Correlations []lab.Numbers `json:"correlations"`
	// OnBound has "lower" or "upper" for each estimate that is on one.
	OnBound map[string]string `json:"onBound"`
	// Undetermined lists what the data cannot tell apart.
	Undetermined []Group `json:"undetermined"`

	// RSS is the sum of the squared residuals, on the Scale and with the weights of Weigh.
	RSS   float64 `json:"rss"`
	Scale string  `json:"scale"`
	Weigh string  `json:"weigh"`
	// Count is that of the observed values, and Freedom that less what was estimated from them.
	Count   int `json:"count"`
	Freedom int `json:"freedom"`
	// Deviation is the residuals' standard deviation, and Explained the share of the data's variation that the fit explains.
	Deviation lab.Number `json:"deviation"`
	Explained lab.Number `json:"explained"`
	Converged bool       `json:"converged"`
	// Exact is unset if the derivatives are differences.
	Exact bool `json:"exactDerivatives"`

	// Tries counts the searches, and Found those that ended at the estimates. Others are the next best minima.
	Tries  int       `json:"tries"`
	Found  int       `json:"found"`
	Others []Minimum `json:"others"`

	Series []Series `json:"series"`
	Curves Curves   `json:"curves"`
	// Notes say how the table was read, and what else is worth knowing.
	Notes []string `json:"notes"`
}

// Group is some unknowns that can change together without changing the fit, or one that can alone.
type Group struct {
	Names []string `json:"names"`
	// Combinations are formulas in them that the data do determine, where simple ones were found.
	Combinations []string `json:"combinations"`
	// Nearly says that the fit does change, but by less than the data can show.
	Nearly bool `json:"nearly"`
}

// Minimum is a local one.
type Minimum struct {
	Estimates map[string]lab.Number `json:"estimates"`
	RSS       float64               `json:"rss"`
	// Found counts the searches that ended there.
	Found int `json:"found"`
}

// Series has the observations of one variable or quantity that were fitted.
type Series struct {
	Name     string    `json:"name"`
	T        []float64 `json:"t"`
	Observed []float64 `json:"observed"`
	Fitted   []float64 `json:"fitted"`
	// Residuals are the observed less the fitted, on the fit's scale and times the roots of the weights.
	Residuals []float64 `json:"residuals"`
	// Deviations are the table's standard deviations, if it has any.
	Deviations lab.Numbers `json:"deviations,omitempty"`
}

// Curves are the fitted run, sampled closely enough to draw.
type Curves struct {
	// Names lists the variables, and then the quantities that are observed.
	Names []string  `json:"names"`
	T     []float64 `json:"t"`
	// Values[k][i] is Names[k] at T[i]. The true value lies between Low and High with a chance of 95%.
	Values []lab.Numbers `json:"values"`
	Low    []lab.Numbers `json:"low"`
	High   []lab.Numbers `json:"high"`
	// Jumps lists each i for which an impulse comes between the samples i-1 and i.
	Jumps []int `json:"jumps"`
	// Points is set for a map, whose samples are generations.
	Points bool `json:"points,omitempty"`
}

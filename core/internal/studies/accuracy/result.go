package accuracy

import "saltus/core/internal/lab"

// Result is the result of "accuracy": how far a run agrees with one at another tolerance.
type Result struct {
	lab.Header
	// Sentence says it for a student.
	Sentence string `json:"sentence"`
	// Agrees is set if the runs agree to their end, and settle on the same kind of motion.
	Agrees bool `json:"agrees"`
	// TrustedUntil is the time up to which they agree to plotting accuracy.
	TrustedUntil float64 `json:"trustedUntil"`
	// Difference is the largest over the whole run, as a share of the range of Variable.
	Difference lab.Number `json:"difference"`
	Variable   string     `json:"variable"`
	// ImpulsesAgree is set if the same impulses fire at the same times, to plotting accuracy.
	// ImpulseShift is the largest difference between the times of two that correspond.
	ImpulsesAgree bool    `json:"impulsesAgree"`
	ImpulseShift  float64 `json:"impulseShift"`
	// SameVerdict is set if the two runs have the same Motion and Status.
	SameVerdict bool `json:"sameVerdict"`
	// Runs has the run that was asked for, then the one that it is checked against.
	Runs [2]CheckedRun `json:"runs"`
	// BetterRtol, unless 0, is a tolerance that was tried and can be trusted further.
	BetterRtol float64 `json:"betterRtol,omitempty"`
	// Bias is present for a model with noise, unless its paths take too long.
	Bias *Bias `json:"bias,omitempty"`
}

// CheckedRun is one of the two runs of an Accuracy.
type CheckedRun struct {
	Rtol float64 `json:"rtol"`
	// Status and T are as in a Run.
	Status   string  `json:"status"`
	T        float64 `json:"t"`
	Impulses int     `json:"impulses"`
	// Motion is what it settles on, such as "order-2 cycle". It is empty if the run stopped early.
	Motion string `json:"motion"`
}

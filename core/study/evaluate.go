package study

import "saltus/core/internal/studies/evaluate"

// The result of "evaluate", and its parts.
type (
	// Evaluation has some measures at one setting, and conditions on them.
	Evaluation = evaluate.Result
	// JudgedCondition is a comparison with the values of its two sides.
	JudgedCondition = evaluate.Condition
)

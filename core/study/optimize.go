package study

import "saltus/core/internal/studies/optimize"

// The result of "optimize", and its parts.
type (
	// Optimization is the best policy, with what holds it in place and what it would hide.
	Optimization = optimize.Result
	// Policy is one setting of what varies, with its measure.
	Policy = optimize.Policy
	// LocalOptimum is a further optimum.
	LocalOptimum = optimize.Optimum
	// OptimizedRange is a parameter or a start that an optimization varies.
	OptimizedRange = optimize.Varied
	// PolicyConstraint is a constraint at the best policy.
	PolicyConstraint = optimize.Constraint
	// PolicyLongRun is what the best policy settles on.
	PolicyLongRun = optimize.LongRun
	// NearBifurcation is one that lies next to the best policy.
	NearBifurcation = optimize.Bifurcation
	// RivalAttractor is another attractor at the best policy.
	RivalAttractor = optimize.Rival
	// PolicyRecheck is the best policy measured from another start, or on other paths.
	PolicyRecheck = optimize.Recheck
	// TradeOff is the best objective for each level of a second measure.
	TradeOff = optimize.TradeOff
	// Trade is one point of a TradeOff.
	Trade = optimize.Trade
	// PolicyGap counts the settings that had no value for one reason.
	PolicyGap = optimize.Gap
	// LandscapeHeights has the objective at some settings.
	LandscapeHeights = optimize.Heights
	// LandscapeSlice is the objective along one range.
	LandscapeSlice = optimize.Slice
	// LandscapeMap is the objective over two ranges.
	LandscapeMap = optimize.Map
)

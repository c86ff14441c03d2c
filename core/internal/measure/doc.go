// Package measure computes the numbers that a setting leads to, for every study that asks for some.
//
// A Measure is an expression over parameters, derived values and Words. An Evaluator follows each case only
// as far as its measures' words need: not at all, to the end of the run, or into the long run. A measure
// without a value is a gap, which has a reason. docs/measures.md is the reference.
//
//	word.go, parse.go, constraint.go   what can be asked
//	evaluate.go, gap.go                cases in, outcomes out
//	longrun.go, run.go                 the two sorts of word
package measure

// Package influence tells how much each input of a function matters, from its values at points of the unit
// cube. It knows nothing of models. A value that is NaN is a gap, and each method says what it makes of those.
//
// Its sums are written out, and its products wrapped in float64(), where gonum's stat and samplemv would
// serve: theirs are added in another order by each processor's assembly, and so differ in the last bits.
package influence

// Package lab is what all studies stand on. A Request names a Study, a Catalog loads its model into a
// Setting and checks its options, and the study turns that into a Result, and the result into a Report.
//
// Each study is a package under studies/, listed in package catalog. What several of them share is
// in the packages below this one: course (one run), fate (the long run), cycle (periodic orbits),
// grid (ranges of values) and geometry (curves in a plane).
package lab

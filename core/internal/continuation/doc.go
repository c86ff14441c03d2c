// Package continuation follows a curve on which n equations in n + 1 unknowns hold, by
// pseudo-arclength continuation (Keller 1977), and locates the zeros of test functions on it.
//
// Most users need only System: give it the equations, their Jacobian and the tests, and call Trace.
// It runs on Tracer, which also serves curves whose points are more than a list of numbers, or
// whose unknowns change on the way. Those implement Curve.
//
// A step costs a few evaluations of the equations, each with a dense linear solve.
package continuation

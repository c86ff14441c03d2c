// Package chance makes random numbers that are functions of a key and a counter, so that a path does
// not depend on who computes it, in what order, or with what step.
//
// A [Stream] is named by a seed, a path and a purpose. [Probit], [Poisson] and [Binomial] turn its
// uniform numbers into others by inversion, so that a small change of a law moves a draw only a little.
// [Wiener] is a Brownian path that can be read at any time.
//
// All arithmetic here is what IEEE 754 rounds exactly. Products are wrapped in float64(), which keeps
// compilers from fusing them into sums, so the bits are the same on every platform.
package chance

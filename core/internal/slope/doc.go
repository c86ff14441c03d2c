// Package slope gives derivatives by parameters and start values.
//
// They come from the sensitivity equations, which a run carries as hybrid's columns, with a jump
// condition at each instant. A [Tracer] gives those of the state at given times, and [Of] those of a
// measure. Where these do not apply, central differences stand in, and the result says so.
// docs/derivatives.md has the rules.
package slope

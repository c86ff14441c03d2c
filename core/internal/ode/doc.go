// Package ode has the one-step methods, and the contract that they share.
//
// A [Trial] is where any method leaves a step with its dense output, and all that its readers know.
// A [Method] fills it by kernel blocks, so that a whole step with its control runs without leaving
// the kernel, for several trajectories abreast. [Radau], for stiff equations, fills it from Go.
package ode

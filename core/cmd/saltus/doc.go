// Saltus solves differential equations with jumps, and analyses their long-run behaviour.
//
// Usage:
//
//	saltus VERB MODEL [options]
//
// "saltus --help" lists the verbs, and docs/command.md is the reference.
//
// The verbs, their flags and their help derive from the studies' declarations.
package main

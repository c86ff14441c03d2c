// Saltus solves differential equations with jumps, and analyses their long-run behaviour.
//
// Usage:
//
//	saltus VERB MODEL [options]
//
// "saltus --help" lists the verbs, and docs/command.md is the reference.
//
// Each verb has a file here with its options and its table, and a field in commandLine. All the
// mathematics is behind package study.
package main

// Package hybrid follows flows and jumps: it fires thresholds and clocks, locates switches, carries
// tangents across both, and says why a run stopped.
//
// Compile turns a model into a System. A Solver of that system holds a few Runs, which advance
// alone or abreast with the same result. The kernel takes steps until one needs attention; the
// rules for impulses (docs/language.md) are then applied here, in Go.
package hybrid

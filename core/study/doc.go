// Package study answers requests about a model. It is the only door to the solver, for the page,
// the command and Go programs alike.
//
// A result depends on the request alone, not on the number of workers or on earlier requests.
package study

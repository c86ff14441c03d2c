// Package xpp translates between XPPAUT's .ode files and the model language.
//
// A file is read as XPPAUT 6.11 reads it, oddities included, and each oddity gets a warning. What
// has no exact counterpart is refused with its name and line. Both directions hold formulas as
// terms, which print in either language.
package xpp

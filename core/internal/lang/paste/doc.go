// Package paste rewrites mathematics, as papers print it and students type it, in the model
// language.
//
// It has to guess, so the parser never reads its result: the writer is shown it, and may take it.
// What it does not recognise it leaves as it is, for the parser to refuse.
package paste

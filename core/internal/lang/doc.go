// Package lang turns the text of a model into a model.Model.
//
// Package syntax scans and parses. This package resolves: it collects the declarations, puts them
// in the order of their dependence, and lowers each expression into the model's graph. The first
// fault ends the work, and is reported with its place, its cause and a way out.
// Package paste proposes a rewriting of a text that is refused.
//
// Stored models and links rely on what is accepted here, so a text that has a meaning keeps it.
// docs/language.md is the reference.
package lang

// Package models holds the built-in models, as text in the model language.
//
// Links rely on them: a model's equations, names, defaults, section and default views never change.
package models

import (
	"embed"
	"slices"
	"strings"
)

const extension = ".saltus"

// These are apart so that the linker drops the papers' files from a program that reads only texts.
var (
	//go:embed *.saltus
	texts embed.FS
	//go:embed */theory.json */claims.json
	paperFiles embed.FS
	//go:embed *.csv
	tables embed.FS
)

// papers are the models with a folder. They are listed before the others, in this order.
var papers = []string{"baek2012", "zhao2014", "nie2009", "dai2012", "wei2012"}

// Names lists the built-in models: those of the five papers, then any others alphabetically.
func Names() []string {
	entries, _ := texts.ReadDir(".") // The root always exists.
	var others []string
	for _, entry := range entries {
		if name := strings.TrimSuffix(entry.Name(), extension); !slices.Contains(papers, name) {
			others = append(others, name)
		}
	}
	slices.Sort(others)
	return slices.Concat(papers, others)
}

// Source returns the text of the named model, and whether there is such a model.
func Source(name string) (string, bool) {
	text, err := texts.ReadFile(name + extension)
	return string(text), err == nil
}

// PaperFile returns the theory.json or claims.json that goes with a model, and whether it has one.
func PaperFile(name, file string) ([]byte, bool) {
	data, err := paperFiles.ReadFile(name + "/" + file)
	return data, err == nil
}

// Data returns the table of observations that goes with a model, and whether it has one.
func Data(name string) (string, bool) {
	text, err := tables.ReadFile(name + ".csv")
	return string(text), err == nil
}

// Paper returns the main model of the paper that a model belongs to, or "" if there is none. The
// names of its variants add a hyphen and a word to its own.
func Paper(name string) string {
	main, _, _ := strings.Cut(name, "-")
	if !slices.Contains(papers, main) {
		return ""
	}
	return main
}

package models_test

import (
	"os"
	"slices"
	"testing"

	"saltus/models"
)

func TestThePapersComeFirst(t *testing.T) {
	want := []string{"baek2012", "zhao2014", "nie2009", "dai2012", "wei2012"}
	names := models.Names()
	if !slices.Equal(names[:len(want)], want) || !slices.IsSorted(names[len(want):]) {
		t.Errorf("Names() = %v, want %v and then the rest in order", names, want)
	}
	for _, name := range names {
		if source, ok := models.Source(name); !ok || source == "" {
			t.Errorf("%s has no source", name)
		}
	}
}

func TestEachFolderIsAPaper(t *testing.T) {
	for _, name := range models.Names() {
		_, err := os.Stat(name)
		if hasFolder := err == nil; hasFolder != (models.Paper(name) == name) {
			t.Errorf("%s must have a folder if and only if it is in the list of papers", name)
		}
	}
}

func TestUnknownNamesHaveNoSource(t *testing.T) {
	for _, name := range []string{"", "baek", "baek2012.saltus", "../models/baek2012"} {
		if _, ok := models.Source(name); ok {
			t.Errorf("Source(%q) exists", name)
		}
	}
}

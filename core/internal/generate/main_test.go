package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestOutputsAreUpToDate(t *testing.T) {
	for _, o := range outputs() {
		want, err := o.text()
		if err != nil {
			t.Fatalf("%s: %v", o.path, err)
		}
		got, err := os.ReadFile(filepath.Join("../../..", o.path))
		if err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is stale. Run: go run ./core/internal/generate", o.path)
		}
	}
}
